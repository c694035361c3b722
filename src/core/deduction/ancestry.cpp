#include "deduction/ancestry.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <ranges>
#include <vector>

#include "timing/components.hpp"
#include "timing/longest_paths.hpp"

namespace lagnet {
namespace {

constexpr Index kMostForAncestry = 12'000;
constexpr Index kBitsOfAWord = 64;
constexpr Index kResourcesWeighed = 4;

// The links that keep one activity wholly before another, between those that always run.
std::vector<Arc> whole_orders(const Problem& problem) {
    std::vector<Arc> arcs;
    for (const auto [source, target, lag] : problem.arcs) {
        const Index from = problem.activity_of_point(source);
        const Index to = problem.activity_of_point(target);
        Time gap = kUnlimited;
        for (Index mode = 0; mode < problem.modes_of(from); ++mode) {
            gap = std::min(gap, lag + problem.offset_of_point(source, mode) -
                                    problem.offset_of_point(2 * from + 1, mode));
        }
        if (target == 2 * to && gap >= 0 && problem.always_runs(from) && problem.always_runs(to)) {
            arcs.push_back({from, to, gap});
        }
    }
    return arcs;
}

// For each activity, the time that its work takes of each of the busiest resources.
using Busy = std::array<double, kResourcesWeighed>;

std::vector<Busy> busy_times(const Frame& frame) {
    const Demands& demands = frame.demands;
    const auto time_of = [&](const SureDemand& demand) {
        return static_cast<double>(demand.work) /
               static_cast<double>(std::max<Amount>(demands.peak_capacity[demand.resource], 1));
    };
    std::vector<std::pair<double, Index>> totals;
    for (Index resource = 0; resource < demands.resources(); ++resource) {
        totals.emplace_back(0, resource);
        for (const SureDemand& demand : demands.of_resource[resource]) {
            totals.back().first += time_of(demand);
        }
    }
    std::ranges::sort(totals, std::greater{});
    std::vector<Busy> times(frame.length.size());
    for (Index at = 0; at < std::min(kResourcesWeighed, demands.resources()); ++at) {
        for (const SureDemand& demand : demands.of_resource[totals[at].second]) {
            times[demand.activity][at] = time_of(demand);
        }
    }
    return times;
}

// The ancestors that cannot start before some time must all be done between then and the head.
void raise_heads(std::vector<Time>& head, const std::vector<Time>& length,
                 const std::vector<Arc>& arcs, const std::vector<Busy>& busy,
                 const std::function<bool()>& give_up) {
    const Index count = std::ssize(head);
    const Index words = count / kBitsOfAWord + 1;
    const std::vector<Index> part = components(count, outgoing(count, arcs)).of_node;
    const Groups<Arc> incoming(count, arcs, [](const Arc& arc) { return arc.to; });
    std::vector<Index> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index each) { return part[each]; });
    std::vector<std::uint64_t> ancestors(count * words);
    struct Done {
        double head;
        Busy busy;
        Index activity;
    };
    std::vector<Done> by_head;
    for (const Index activity : order) {
        std::uint64_t* own = &ancestors[activity * words];
        for (const auto [from, to, lag] : incoming[activity]) {
            std::transform(own, own + words, &ancestors[from * words], own, std::bit_or{});
            own[from / kBitsOfAWord] |= std::uint64_t{1} << (from % kBitsOfAWord);
            head[activity] = std::max(head[activity], head[from] + length[from] + lag);
        }
        Busy work{};
        Busy end{};
        for (const Done& each : by_head | std::views::reverse) {
            if ((own[each.activity / kBitsOfAWord] >> (each.activity % kBitsOfAWord) & 1U) != 0) {
                for (Index at = 0; at < kResourcesWeighed; ++at) {
                    work[at] += each.busy[at];
                    end[at] = std::max(end[at], each.head + work[at]);
                }
            }
        }
        head[activity] = std::max(head[activity], safe_ceiling(std::ranges::max(end)));
        const Done done{static_cast<double>(head[activity]), busy[activity], activity};
        by_head.insert(std::ranges::upper_bound(by_head, done.head, {}, &Done::head), done);
        if (by_head.size() % kBitsOfAWord == 0 && give_up()) {
            return;
        }
    }
}

}  // namespace

void raise_heads_and_tails(Frame& frame, const Problem& problem,
                           const std::function<bool()>& give_up) {
    if (problem.activities() > kMostForAncestry) {
        return;
    }
    const std::vector<Arc> arcs = whole_orders(problem);
    const std::vector<Busy> busy = busy_times(frame);
    frame.head.resize(problem.activities());
    raise_heads(frame.head, frame.length, arcs, busy, give_up);
    raise_heads(frame.tail, frame.length, reversed(arcs), busy, give_up);
}

}  // namespace lagnet
