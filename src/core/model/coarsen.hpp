// Where all times share a factor, rounding each start down to a multiple of it keeps a schedule
// valid and costs nothing. The search then need not tell apart the times in between.
#pragma once

#include <algorithm>
#include <numeric>

#include "model/problem.hpp"

namespace lagnet {

template <class Visit>
void for_each_time(Problem& problem, Visit visit) {
    for (auto* times : {&problem.duration, &problem.release, &problem.inner_offsets}) {
        std::ranges::for_each(*times, visit);
    }
    std::ranges::for_each(problem.arcs, visit, &Arc::lag);
    std::ranges::for_each(problem.uses, visit, &Use::offset);
    std::ranges::for_each(problem.uses, visit, &Use::length);
    std::ranges::for_each(problem.capacities, visit, &CapacityStep::from);
    std::ranges::for_each(problem.objective.penalties, visit, &Penalty::due);
    for (Setups& setups : problem.setups) {
        std::ranges::for_each(setups.direct, visit);
        std::ranges::for_each(setups.least, visit);
    }
    for (Measure& measure : problem.limits) {
        std::ranges::for_each(measure.penalties, visit, &Penalty::due);
    }
}

// Whether it is a sum of times that no earlier start makes greater.
inline bool shrinks_with_time(const Measure& measure) {
    return !measure.rewards_waiting() && !measure.is_discounted && measure.mode_costs.empty() &&
           measure.purchases.empty();
}

// Divides all times by their greatest common divisor, and returns it. Costs shrink by it too.
inline Time coarsen(Problem& problem) {
    if (!problem.calendars.empty()) {
        return 1;  // Their ticks are as coarse as they can be already.
    }
    if (!shrinks_with_time(problem.objective) ||
        !std::ranges::all_of(problem.limits, shrinks_with_time)) {
        return 1;
    }
    Time unit = 0;
    for_each_time(problem, [&](Time time) { unit = unit == 1 ? 1 : std::gcd(unit, time); });
    if (unit <= 1) {
        return 1;
    }
    for_each_time(problem, [&](Time& time) { time /= unit; });
    const auto round_down = [&](Time& limit) {
        limit = limit == kUnlimited || limit < 0 ? limit : limit / unit;
    };
    std::ranges::for_each(problem.deadline, round_down);
    std::ranges::for_each(problem.hint.start, round_down);
    std::ranges::for_each(problem.limits, round_down, &Measure::limit);
    round_down(problem.horizon);
    return unit;
}

}  // namespace lagnet
