#include "deduction/root.hpp"

#include <algorithm>

namespace lagnet {
namespace {

constexpr std::size_t kMostOpenPairs = 300'000;

// The machines whose users are all sure to use them, and share one calendar.
std::vector<char> machines_with_sure_users(const Problem& problem, const Demands& demands) {
    std::vector<char> found = find_machines(problem, demands);
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    std::vector<Index> unsure_modes(found.size());
    for (const Use& use : problem.uses) {
        ++unsure_modes[use.resource];
        if (!problem.is_on_own_calendar(activity_of[use.mode], use)) {
            found[use.resource] = 0;
        }
    }
    for (Index resource = 0; resource < problem.resources(); ++resource) {
        for (const SureDemand& demand : demands.of_resource[resource]) {
            unsure_modes[resource] -= problem.modes_of(demand.activity);
        }
        found[resource] = unsure_modes[resource] == 0 ? found[resource] : 0;
    }
    return found;
}

}  // namespace

bool Root::deduce(Race& race, Index most_nodes_for_matrix) {
    if (problem.minimise_makespan) {
        network.latest[network.end] = std::min(network.latest[network.end], race.best() - 1);
        network.earliest[network.end] = std::max(network.earliest[network.end], race.bound());
    }
    if (network.nodes() <= most_nodes_for_matrix) {
        const auto give_up = [&] { return race.over(); };
        distance = DistanceMatrix(network.nodes(), network.arcs, give_up);
        if (!distance.empty()) {
            open_pairs = disjunctions(problem, network, demands);
            if (!force_orders(open_pairs, network, distance, give_up)) {
                return false;
            }
            if (open_pairs.size() <= kMostOpenPairs) {
                kept_by_pairs = machines_with_sure_users(problem, demands);
            }
            open_pairs.resize(std::min(open_pairs.size(), kMostOpenPairs));
            network.arcs = distance.essential(network.arcs);
        }
    }
    if (!network.tighten()) {
        return false;
    }
    exclusions = heavy_users(problem, demands, true);
    has_only_machines =
        !exclusions.empty() && std::ranges::min(find_machines(problem, demands)) != 0;
    deferral = deferral_of(problem, network, distance);
    return true;
}

}  // namespace lagnet
