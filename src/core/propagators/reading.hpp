// A point, as `Moment` is, that reads a variable on another calendar than its own.
#pragma once

#include "learning/literal.hpp"
#include "model/conversion.hpp"

namespace lagnet {

struct Reading {
    View view;
    Conversion conversion;

    Value at(Value value) const { return conversion.at(value); }
    Literal at_least(Value value) const { return {view, conversion.least(value)}; }
    Literal at_most(Value value) const { return !at_least(value + 1); }
};

}  // namespace lagnet
