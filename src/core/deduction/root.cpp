#include "deduction/root.hpp"

#include <algorithm>

namespace lagnet {
namespace {

constexpr std::size_t kMostOpenPairs = 300'000;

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
            open_pairs.resize(std::min(open_pairs.size(), kMostOpenPairs));
            network.arcs = distance.essential(network.arcs);
        }
    }
    return network.tighten();
}

Cost cost_of(const Problem& problem, const Schedule& schedule) {
    const auto finish = [&](Index activity) {
        const Index mode = schedule.mode[activity];
        return mode == kNone
                   ? 0
                   : schedule.start[activity] + problem.offset_of_point(2 * activity + 1, mode);
    };
    Cost cost = 0;
    if (problem.minimise_makespan) {
        for (Index activity = 0; activity < problem.activities(); ++activity) {
            cost = std::max(cost, finish(activity));
        }
    }
    for (const Penalty& penalty : problem.penalties) {
        if (schedule.mode[penalty.activity] != kNone) {
            cost += penalty.weight * std::max<Time>(finish(penalty.activity) - penalty.due, 0);
        }
    }
    return cost;
}

}  // namespace lagnet
