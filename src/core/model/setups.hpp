// A resource whose users run one after another on the clock, with a least time between each and
// the next that depends on their families.
#pragma once

#include <algorithm>
#include <vector>

#include "model/conversion.hpp"

namespace lagnet {

struct Setups {
    // kNone for a mode that does not use the resource, and for the one past the last.
    std::vector<Index> family_of_mode;
    Index families = 0;
    // A square table, by the earlier user's family and the later one's.
    std::vector<Time> direct;
    // The same for two users that may have others between them.
    std::vector<Time> least;
    // The times count its work.
    const Calendar* calendar = &kClock;

    Time between(Index first, Index second) const { return direct[first * families + second]; }
    Time least_between(Index first, Index second) const { return least[first * families + second]; }

    // From one user's finish to the earliest start of the next, each on its own calendar.
    Bend bend(const Calendar& source, Time length, const Calendar& target) const {
        if (length == 0) {
            return Bend::of(Conversion::of_finish(source, target));
        }
        return {Conversion::of_finish(source, *calendar),
                Conversion::of_finish(*calendar, target, length)};
    }

    // `shortest` has, for each family, the least time for which one of its users is sure to work.
    void find_least(const std::vector<Time>& shortest) {
        least = direct;
        for (Index through = 0; through < families; ++through) {
            for (Index first = 0; first < families; ++first) {
                const Time lead = least_between(first, through) + shortest[through];
                for (Index second = 0; second < families; ++second) {
                    Time& known = least[first * families + second];
                    known = std::min(known, lead + least_between(through, second));
                }
            }
        }
    }
};

}  // namespace lagnet
