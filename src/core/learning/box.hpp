// The root's bounds, narrowed by some literals that are taken to be true. The checking build asks
// each rule whether it is broken everywhere in such a box.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "learning/trail.hpp"

namespace lagnet {

class Box {
  public:
    explicit Box(const Trail& trail) : trail_(trail) {}

    void assume(Literal literal) {
        assumed_[literal.view] = std::max(lower(literal.view), literal.value);
        is_empty_ = is_empty_ || lower(literal.view) > upper(literal.view);
    }

    bool is_empty() const { return is_empty_; }

    Value lower(View view) const {
        const auto found = assumed_.find(view);
        return found == assumed_.end() ? trail_.root_lower(view) : found->second;
    }

    Value upper(View view) const { return -lower(-view); }

    template <class Point>
    Value lower(const Point& point) const {
        return point.at(lower(point.view));
    }

    template <class Point>
    Value upper(const Point& point) const {
        return point.at(upper(point.view));
    }

    bool is_true(Literal literal) const { return lower(literal.view) >= literal.value; }
    bool is_false(Literal literal) const { return is_true(!literal); }

  private:
    const Trail& trail_;
    std::unordered_map<View, Value> assumed_;
    bool is_empty_ = false;
};

}  // namespace lagnet
