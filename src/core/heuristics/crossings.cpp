#include "heuristics/crossings.hpp"

#include <algorithm>
#include <utility>

namespace lagnet {

Crossings::Crossings(const Problem& problem, const std::vector<BentArc>& heeded,
                     std::vector<BentArc> unheeded)
    : problem_(problem), tested_(std::move(unheeded)) {
    std::vector<BentArc> between;
    std::vector<BentArc> loops;
    for (const BentArc& arc : heeded) {
        (arc.from == arc.to ? loops : between).push_back(arc);
    }
    const auto count = static_cast<std::size_t>(problem.activities());
    incoming_ = {count, between, [](const BentArc& arc) { return arc.to; }};
    outgoing_ = {count, between, [](const BentArc& arc) { return arc.from; }};
    loops_ = {count, loops, [](const BentArc& arc) { return arc.to; }};
    tested_.insert(tested_.end(), loops.begin(), loops.end());
}

Time Crossings::ready(Index activity, Time start, const std::vector<Time>& finish,
                      const std::vector<Index>& modes) const {
    const auto arcs = incoming_[activity];
    Time first = kUnlimited;
    for (auto arc = arcs.begin(); arc != arcs.end(); ++arc) {
        if (modes[arc->from] != kNone) {
            first = std::min(first, arc->bend.at(finish[arc->from]));
        }
        const bool ends_set = arc->set == kNone || arc + 1 == arcs.end() || arc[1].set != arc->set;
        if (ends_set && first < kUnlimited) {
            start = std::max(start, std::exchange(first, kUnlimited));
        }
    }
    for (const BentArc& loop : loops_[activity]) {
        start = std::max(start, loop.bend.at(start));
    }
    return start;
}

// Every member of a set of alternatives is heeded here, which only draws them all forward.
Time Crossings::ready_backward(Index activity, Time start, ClockTime end,
                               const std::vector<Time>& finish,
                               const std::vector<Index>& modes) const {
    const Time horizon = problem_.horizon;
    Time latest =
        std::min(problem_.deadline[activity], problem_.calendar_of(activity).count(end).ticks);
    for (const BentArc& arc : outgoing_[activity]) {
        if (modes[arc.to] != kNone) {
            latest = std::min(latest, arc.bend.greatest(horizon - finish[arc.to]));
        }
    }
    return std::max(start, horizon - latest);
}

Time Crossings::finish_on_clock(Index activity, Time finish, bool backward) const {
    const Calendar& calendar = problem_.calendar_of(activity);
    return backward ? -calendar.start_at({problem_.horizon - finish}).ticks
                    : calendar.finish_at({finish}).ticks;
}

bool Crossings::hold(const Schedule& schedule, const std::vector<Time>& finish) const {
    return std::ranges::all_of(tested_, [&](const BentArc& arc) {
        return schedule.mode[arc.from] == kNone || schedule.mode[arc.to] == kNone ||
               schedule.start[arc.to] >= arc.bend.at(finish[arc.from]);
    });
}

}  // namespace lagnet
