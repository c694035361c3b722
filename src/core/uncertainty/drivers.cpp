#include "uncertainty/drivers.hpp"

#include <algorithm>
#include <set>

namespace lagnet {
namespace {

// Whether a successor is sure to finish no earlier, on the clock.
bool is_outlasted(const Plan& plan, Index task) {
    return std::ranges::any_of(plan.outgoing[task], [&](const Plan::Tie& tie) {
        const Plan::Task& target = plan.tasks[tie.target];
        const bool keeps_time = tie.target_side == kStart || target.is(Plan::kCanBeDrawnOut);
        return tie.source_side == kFinish && tie.lag >= 0 && tie.is_simple() && keeps_time &&
               !target.is(Plan::kFixed) && plan.is_bent[tie.target] == 0;
    });
}

bool hands_on_its_float(const Plan& plan, const Plan::Tie& tie) {
    const Plan::Task& source = plan.tasks[tie.source];
    const Plan::Task& target = plan.tasks[tie.target];
    return source.calendar == target.calendar &&
           (tie.lag == 0 || tie.calendar == target.calendar) && tie.is_simple() &&
           tie.set == kNone && !source.is(Plan::kManual) && plan.is_bent[tie.target] == 0;
}

}  // namespace

Drivers::Drivers(const Plan& plan, Lengths box, const Envelope& envelope) {
    const Passes passes(plan, box);
    std::vector<Plan::Tie> found;
    for (Index task = 0; task < plan.size(); ++task) {
        const Plan::Task& own = plan.tasks[task];
        const Shifts& calendar = plan.calendar_of(task);
        const Pair first = envelope.early[0][task].count;
        const bool is_bent = plan.is_bent[task] != 0;
        Pair sure{0, 0};
        for (const Plan::Tie& tie :
             own.is(Plan::kFixed) ? std::span<const Plan::Tie>() : plan.incoming[task]) {
            if (is_bent || calendar.count(passes.ready(tie, envelope.early[1][tie.source])) >=
                               first[tie.target_side]) {
                found.push_back(tie);
            }
            if (tie.set == kNone) {
                sure[tie.target_side] = std::max(sure[tie.target_side],
                                                 passes.ready(tie, envelope.early[0][tie.source]));
            }
        }
        const auto can_hold = [&](Index side) {
            return own.floors[side] > sure[side] && calendar.count(own.floors[side]) >= first[side];
        };
        const bool is_tied = !found.empty() && found.back().target == task;
        can_stand_alone.push_back(!is_tied || is_bent || can_hold(kStart) || can_hold(kFinish) ? 1
                                                                                               : 0);
    }
    ties = {plan.tasks.size(), found, [](const Plan::Tie& tie) { return tie.target; }};
}

void prove_always_critical(const Plan& plan, const Drivers& drivers, Extents& proved) {
    const auto can_be_critical = [&](Index task) { return proved.rows[task][kTotalFloat][0] == 0; };
    std::set<Index> ahead;
    for (Index task = 0; task < plan.size(); ++task) {
        if (proved.rows[task][kEarlyFinish][1] >= proved.end[0] && can_be_critical(task) &&
            !is_outlasted(plan, task)) {
            ahead.insert(task);
        }
    }
    while (!ahead.empty()) {
        const Index task = ahead.extract(std::prev(ahead.end())).value();
        if (ahead.empty()) {
            proved.rows[task][kTotalFloat][1] = 0;
        }
        if (drivers.can_stand_alone[task] != 0) {
            return;
        }
        for (const Plan::Tie& tie : drivers.ties[task]) {
            if (!hands_on_its_float(plan, tie)) {
                return;
            }
            if (can_be_critical(tie.source)) {
                ahead.insert(tie.source);
            }
        }
    }
}

}  // namespace lagnet
