// How serial generation reads a start on another calendar, in either direction. Backward, every
// time counts down from the horizon, and an activity's finish plays the part of its start.
#pragma once

#include "model/conversion.hpp"

namespace lagnet {

// A reading on the start's own calendar.
struct Offset {
    Time length;

    Time at(Time start) const { return start + length; }
    Time least(Time value) const { return value - length; }
};

// The backward form of a conversion, for an activity of this duration.
struct Reflection {
    const Conversion& forward;
    Time horizon;
    Time duration;

    Time at(Time start) const { return horizon - forward.at(horizon - duration - start); }
    Time least(Time value) const {
        return horizon - duration + 1 - forward.least(horizon - value + 1);
    }
};

// Where something that an activity holds begins and ends.
struct Holding {
    Conversion from;
    Conversion until;

    // Calls `visit` with the readings of its beginning and its end in the given direction.
    template <class Visit>
    auto read(bool backward, Time horizon, Time duration, Visit visit) const {
        if (backward) {
            return visit(Reflection{until, horizon, duration}, Reflection{from, horizon, duration});
        }
        return visit(from, until);
    }
};

}  // namespace lagnet
