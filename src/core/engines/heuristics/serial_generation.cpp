#include "engines/heuristics/serial_generation.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace lagnet {
namespace {

constexpr Index kPlacementsBetweenClockReadings = 256;

}  // namespace

bool SerialGeneration::suits(const Problem& problem) {
    return std::ssize(problem.duration) == problem.activities() && problem.storages.empty() &&
           problem.choices.empty();
}

SerialGeneration::SerialGeneration(const Root& root, Race& race)
    : root_(root),
      problem_(root.problem),
      race_(race),
      uses_(problem_.activities(), problem_.uses, [](const Use& use) { return use.mode; }),
      capacities_(problem_.resources(), problem_.capacities,
                  [](const CapacityStep& step) { return step.resource; }),
      free_(problem_.resources()),
      schedule_{{}, std::vector<Index>(problem_.activities(), 0)},
      by_finish_(problem_.activities()) {
    const Network& network = root.network;
    const Components parts = components(network.nodes(), outgoing(network.nodes(), network.arcs));
    const auto rank = [&](Index node) { return std::pair(network.earliest[node], node); };
    std::vector<Arc> heeded;
    for (const Arc& arc : network.arcs) {
        if (arc.to != network.end) {
            const bool onward =
                parts.of_node[arc.from] != parts.of_node[arc.to] || rank(arc.from) < rank(arc.to);
            (onward ? heeded : unheeded_).push_back(arc);
        }
    }
    forward_ = direction(problem_.activities(), heeded);
    for (Arc& arc : heeded) {
        arc = {arc.to, arc.from, arc.lag + problem_.duration[arc.to] - problem_.duration[arc.from]};
    }
    backward_ = direction(problem_.activities(), heeded);
}

SerialGeneration::Direction SerialGeneration::direction(Index activities,
                                                        const std::vector<Arc>& arcs) {
    Direction result{outgoing(activities, arcs), std::vector<Index>(activities, 0)};
    for (const Arc& arc : arcs) {
        ++result.predecessor_count[arc.to];
    }
    return result;
}

void SerialGeneration::generate(const std::vector<Time>& priority) {
    const auto latest_first = [&]() -> const std::vector<Time>& {
        for (Index activity = 0; activity < problem_.activities(); ++activity) {
            by_finish_[activity] = -(schedule_.start[activity] + problem_.duration[activity]);
        }
        return by_finish_;
    };
    // Seen from the end, a capacity that varies has no fixed place in time.
    const bool reversible =
        std::ssize(problem_.capacities) == problem_.resources() && !has_cycles();
    Time shortest = kUnlimited;
    for (Time makespan = pass(priority, false); makespan < shortest;) {
        shortest = makespan;
        offer();
        if (!reversible || race_.over() || pass(latest_first(), true) == kUnlimited) {
            return;
        }
        makespan = pass(latest_first(), false);
    }
}

Time SerialGeneration::pass(const std::vector<Time>& priority, bool backward) {
    const Direction& way = backward ? backward_ : forward_;
    const Index count = problem_.activities();
    for (Index resource = 0; resource < problem_.resources(); ++resource) {
        free_[resource].reset(capacities_[resource]);
    }
    waiting_for_ = way.predecessor_count;
    std::vector<Time>& start = schedule_.start;
    start.assign(count, 0);
    eligible_.clear();
    for (Index activity = 0; activity < count; ++activity) {
        start[activity] = backward ? 0 : root_.network.earliest[activity];
        if (waiting_for_[activity] == 0) {
            eligible_.emplace_back(priority[activity], activity);
        }
    }
    std::ranges::make_heap(eligible_, std::greater{});
    Time makespan = 0;
    for (Index placed = 1; placed <= count; ++placed) {
        std::ranges::pop_heap(eligible_, std::greater{});
        const Index activity = eligible_.back().second;
        eligible_.pop_back();
        start[activity] = place(activity, start[activity], backward);
        if (start[activity] == kUnlimited ||
            (placed % kPlacementsBetweenClockReadings == 0 && race_.over())) {
            return kUnlimited;
        }
        makespan = std::max(makespan, start[activity] + problem_.duration[activity]);
        for (const OutArc& arc : way.successors[activity]) {
            start[arc.to] = std::max(start[arc.to], start[activity] + arc.lag);
            if (--waiting_for_[arc.to] == 0) {
                eligible_.emplace_back(priority[arc.to], arc.to);
                std::ranges::push_heap(eligible_, std::greater{});
            }
        }
    }
    return makespan;
}

Time SerialGeneration::place(Index activity, Time start, bool backward) {
    const auto uses = uses_[activity];
    const auto offset = [&](const Use& use) {
        return backward ? problem_.duration[activity] - use.offset - use.length : use.offset;
    };
    for (std::size_t at = 0, fitting = 0; fitting < uses.size();
         at = at + 1 < uses.size() ? at + 1 : 0) {
        const Use& use = uses[at];
        const Time fit = free_[use.resource].first_fit(start + offset(use), use.length, use.amount);
        if (fit == kUnlimited) {
            return kUnlimited;
        }
        fitting = fit == start + offset(use) ? fitting + 1 : 1;
        start = fit - offset(use);
    }
    for (const Use& use : uses) {
        free_[use.resource].book(start + offset(use), use.length, use.amount);
    }
    return start;
}

void SerialGeneration::offer() {
    const std::vector<Time>& start = schedule_.start;
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        if (start[activity] > root_.network.latest[activity]) {
            return;
        }
    }
    if (std::ranges::all_of(unheeded_, [&](const Arc& arc) {
            return start[arc.to] >= start[arc.from] + arc.lag;
        })) {
        race_.offer(schedule_, cost_of(problem_, schedule_));
    }
}

}  // namespace lagnet
