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
    const auto runs = [&](Index activity) { return schedule.mode[activity] != kNone; };
    const auto finish = [&](Index activity) {
        return schedule.start[activity] +
               problem.offset_of_point(2 * activity + 1, schedule.mode[activity]);
    };
    Cost cost = 0;
    for (Index activity = 0; problem.minimise_makespan && activity < problem.activities();
         ++activity) {
        if (runs(activity)) {
            cost = std::max(cost, problem.finish_on_clock(activity, finish(activity)));
        }
    }
    for (std::size_t at = 0; at < problem.penalties.size(); ++at) {
        const auto [activity, weight, due] = problem.penalties[at];
        if (runs(activity)) {
            const Time time = problem.penalty_scales.empty()
                                  ? finish(activity)
                                  : problem.penalty_scales[at].at(finish(activity));
            cost += weight * std::max<Time>(time - due, 0);
        }
    }
    return cost;
}

}  // namespace lagnet
