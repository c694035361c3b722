// The summed height of some intervals over time. A step begins wherever an interval begins or ends,
// even if the height stays the same, so within one step the same intervals are present.
#pragma once

#include <limits>
#include <vector>

#include "learning/literal.hpp"

namespace lagnet {

class Profile {
  public:
    struct Step {
        Value from;
        Value height;
        int edges;
    };

    // The step that contains `time`. One more always follows it.
    const Step* step_at(Value time) const { return &steps_[find(time)]; }

    // Returns the greatest height within the interval afterwards.
    Value add(Value from, Value to, Value height) {
        const std::size_t first = hold(from);
        return raise(first, hold(to), height);
    }

    void remove(Value from, Value to, Value height) {
        const std::size_t first = find(from);
        std::size_t last = first;
        for (; steps_[last].from < to; ++last) {
            steps_[last].height -= height;
        }
        release(last);
        release(first);
    }

  private:
    std::size_t find(Value time) const {
        std::size_t first = 0;
        for (std::size_t count = steps_.size(); count > 1;) {
            const std::size_t half = count / 2;
            first += steps_[first + half].from <= time ? half : 0;
            count -= half;
        }
        return first;
    }

    std::size_t hold(Value time) {
        std::size_t at = find(time);
        if (steps_[at].from != time) {
            const Step split{time, steps_[at].height, 0};
            steps_.insert(steps_.begin() + static_cast<std::ptrdiff_t>(++at), split);
        }
        ++steps_[at].edges;
        return at;
    }

    void release(std::size_t at) {
        if (--steps_[at].edges == 0) {
            steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(at));
        }
    }

    Value raise(std::size_t first, std::size_t last, Value height) {
        Value peak = 0;
        for (std::size_t at = first; at < last; ++at) {
            steps_[at].height += height;
            peak = std::max(peak, steps_[at].height);
        }
        return peak;
    }

    std::vector<Step> steps_{{std::numeric_limits<Value>::min(), 0, 1},
                             {std::numeric_limits<Value>::max(), 0, 1}};
};

}  // namespace lagnet
