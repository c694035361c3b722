#include "heuristics/machine_shop.hpp"

#include <algorithm>
#include <numeric>

#include "deduction/exclusions.hpp"
#include "heuristics/serial_generation.hpp"
#include "timing/components.hpp"

namespace lagnet {
namespace {

using Number = MachineShop::Number;

// Whether all its users together fit each resource.
std::vector<char> find_ample(const Problem& problem) {
    std::vector<Amount> room(problem.resources(), kUnlimited);
    for (const CapacityStep& step : problem.capacities) {
        room[step.resource] = std::min(room[step.resource], step.level);
    }
    for (const Use& use : problem.uses) {
        room[use.resource] = std::max<Amount>(room[use.resource] - use.amount, -1);
    }
    std::vector<char> is_ample(room.size());
    std::ranges::transform(room, is_ample.begin(), [](Amount left) { return left >= 0; });
    return is_ample;
}

// False if some mode needs two machines, or a scarce resource of another kind.
bool take_ways(MachineShop& shop, const Root& root) {
    const Problem& problem = root.problem;
    const std::vector<char> is_machine = find_machines(problem, root.demands);
    const std::vector<char> is_ample = find_ample(problem);
    for (const Time duration : problem.duration) {
        shop.ways.push_back({duration, kNone, 0});
    }
    for (const Use& use : problem.uses) {
        if (is_ample[use.resource] != 0) {
            continue;
        }
        if (is_machine[use.resource] == 0 || shop.ways[use.mode].machine != kNone) {
            return false;
        }
        shop.ways[use.mode].machine = static_cast<Number>(use.resource);
    }
    shop.setups.resize(problem.resources());
    for (const Setups& setups : problem.setups) {
        for (std::size_t mode = 0; mode < shop.ways.size(); ++mode) {
            MachineShop::Way& way = shop.ways[mode];
            if (setups.family_of_mode[mode] != kNone && way.machine != kNone) {
                shop.setups[way.machine] = &setups;
                way.family = static_cast<Number>(setups.family_of_mode[mode]);
            }
        }
    }
    return true;
}

// False if the lags close a cycle.
bool take_ties(MachineShop& shop, const Problem& problem) {
    std::vector<Arc> arcs;
    for (const auto [source, target, lag] : problem.arcs) {
        const Index from = problem.activity_of_point(source);
        const Time to_finish =
            problem.duration[problem.first_mode[from]] - problem.offset_of_point(source, 0);
        arcs.push_back({from, problem.activity_of_point(target),
                        lag - to_finish - problem.offset_of_point(target, 0)});
    }
    const Index count = problem.activities();
    const std::vector<Index> part = components(count, outgoing(count, arcs)).of_node;
    if (std::ranges::any_of(arcs, [&](const Arc& arc) { return part[arc.from] == part[arc.to]; })) {
        return false;
    }
    shop.ranked.resize(count);
    std::iota(shop.ranked.begin(), shop.ranked.end(), 0);
    std::ranges::sort(shop.ranked, {}, [&](Number each) { return part[each]; });
    const auto keys = static_cast<std::size_t>(count);
    shop.predecessors = {
        keys, arcs, [](const Arc& arc) { return arc.to; },
        [](const Arc& x) { return MachineShop::Tie{x.lag, static_cast<Number>(x.from)}; }};
    shop.successors = {
        keys, arcs, [](const Arc& arc) { return arc.from; },
        [](const Arc& x) { return MachineShop::Tie{x.lag, static_cast<Number>(x.to)}; }};
    return true;
}

}  // namespace

std::optional<MachineShop> MachineShop::of(const Root& root) {
    const Problem& problem = root.problem;
    if (!problem.minimise_makespan || !problem.limits.empty() || problem.has_calendars() ||
        !problem.storages.empty() || !problem.choices.empty() ||
        !SerialGeneration::suits(problem)) {
        return std::nullopt;
    }
    MachineShop shop{&problem};
    if (!take_ways(shop, root) || !take_ties(shop, problem)) {
        return std::nullopt;
    }
    shop.has_deadlines = std::ranges::min(problem.deadline) < kUnlimited;
    return shop;
}

}  // namespace lagnet
