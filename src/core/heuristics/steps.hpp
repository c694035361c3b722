// What is left of the resources over time, as steps. Its cost does not depend on the time scale.
#pragma once

#include <vector>

#include "deduction/root.hpp"
#include "heuristics/free_capacity.hpp"
#include "heuristics/reflection.hpp"

namespace lagnet {

class Steps {
  public:
    explicit Steps(const Root& root);

    void reset(bool backward);
    // The first time from `start` on at which the mode fits, or kUnlimited.
    Time first_fit(Index mode, Time start, bool backward) const;
    void book(Index mode, Time start, bool backward);

    // Books the mode at its first fit, and returns that.
    Time place(Index mode, Time start, bool backward) {
        start = first_fit(mode, start, backward);
        if (start < kUnlimited) {
            book(mode, start, backward);
        }
        return start;
    }

    // Nothing is placed past this. A backward pass on calendars may run on before time 0.
    Time limit(bool backward) const {
        return (backward && problem_.has_calendars() ? 2 : 1) * problem_.horizon;
    }

    // As capacities, which are true from `from` on.
    std::vector<CapacityStep> left_from(ClockTime from) const;

  private:
    struct Need {
        Use use;
        // Its place in `holdings_`, or kNone if the lane is on the activity's own calendar.
        std::int32_t holding;
        bool may_miss_lane;
    };

    Time fit_of(const Need& need, Time start, bool backward) const;
    Time offset(const Use& use, bool backward) const {
        return backward ? problem_.duration[use.mode] - use.offset - use.length : use.offset;
    }

    const Problem& problem_;
    Groups<Need> needs_;
    std::vector<Holding> holdings_;
    Groups<CapacityStep> capacities_;
    std::vector<FreeCapacity> free_;
};

}  // namespace lagnet
