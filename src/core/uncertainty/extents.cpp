#include "uncertainty/extents.hpp"

namespace lagnet {

bool Envelope::find(const Plan& plan, Lengths box) {
    const Passes passes(plan, box);
    if (!passes.forward<Pass::kLower>(early[0]) || !passes.forward<Pass::kUpper>(early[1])) {
        return false;
    }
    end = {Passes::end_of(early[0]), Passes::end_of(early[1])};
    passes.backward<Pass::kLower>(early[0], end[0], late[0]);
    passes.backward<Pass::kUpper>(early[1], end[1], late[1]);
    return true;
}

// The float of the start is that of the finish, except where the dates are fixed.
Pair float_between(const Plan::Task& task, const Placed& early_low, const Placed& early_high,
                   const Placed& late_low, const Placed& late_high) {
    const auto least = [&](Index side) { return late_low.count[side] - early_high.count[side]; };
    const auto most = [&](Index side) { return late_high.count[side] - early_low.count[side]; };
    const Time floor = task.is(Plan::kFixed) ? std::min(least(kStart), least(kFinish))
                                             : std::max(least(kStart), least(kFinish));
    return {floor, std::min(most(kStart), most(kFinish))};
}

Extents Envelope::extents(const Plan& plan) const {
    Extents found(plan.size());
    found.end = end;
    for (Index task = 0; task < plan.size(); ++task) {
        const Pair slack = float_between(plan.tasks[task], early[0][task], early[1][task],
                                         late[0][task], late[1][task]);
        found.rows[task] = {Pair{early[0][task].time[kStart], early[1][task].time[kStart]},
                            Pair{early[0][task].time[kFinish], early[1][task].time[kFinish]},
                            Pair{late[0][task].time[kStart], late[1][task].time[kStart]},
                            Pair{std::max<Time>(slack[0], 0), slack[1]}};
    }
    return found;
}

}  // namespace lagnet
