// Functions from one calendar's working time to another's. None ever falls, and `least` is the
// exact inverse of `at`: at(x) >= y exactly if x >= least(y).
#pragma once

#include "model/calendar.hpp"

namespace lagnet {

// Adds `before`, goes to the clock, adds `between`, and counts on the target.
struct Conversion {
    const Calendar* source = &kClock;
    const Calendar* target = &kClock;
    Time before = 0;
    Time between = 0;

    // Where work that begins `offset` after the given count begins.
    static Conversion of_start(const Calendar& source, const Calendar& target, Time offset = 0) {
        return {&source, &target, offset, 0};
    }

    // Where work that ends `offset` after the given count ends: just past its last tick.
    static Conversion of_finish(const Calendar& source, const Calendar& target, Time offset = 0) {
        return {&source, &target, offset - 1, 1};
    }

    Time at(Time value) const {
        return target->count({source->start_at({value + before}).ticks + between}).ticks;
    }

    Time least(Time value) const {
        return source->count({target->finish_at({value}).ticks - between}).ticks - before;
    }
};

// What a lag comes to between calendars: from the source's to the lag's, and on to the target's.
struct Bend {
    Conversion first;
    Conversion second;
    Time after = 0;

    static Bend of(const Conversion& only, Time after = 0) { return {only, {}, after}; }

    Time at(Time value) const { return second.at(first.at(value)) + after; }
    Time least(Time value) const { return first.least(second.least(value - after)); }
    // The greatest value that is taken no further than `limit`.
    Time greatest(Time limit) const { return least(limit + 1) - 1; }

    // Whether, between two points, it never lets the target lie before the source on the clock.
    bool runs_forward() const {
        return first.before + first.between >= 0 && first.between >= 0 && second.before >= 0 &&
               second.between >= 0 && after >= 0;
    }

    // The same lag, for two times that lie these offsets before its points.
    Bend shifted(Time source_offset, Time target_offset) const {
        Bend moved = *this;
        moved.first.before += source_offset;
        moved.after -= target_offset;
        return moved;
    }
};

}  // namespace lagnet
