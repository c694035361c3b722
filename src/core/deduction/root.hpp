// What is known about a problem before any search. Workers share it and only read it.
#pragma once

#include <vector>

#include "deduction/deferral.hpp"
#include "deduction/demands.hpp"
#include "deduction/disjunctions.hpp"
#include "deduction/exclusions.hpp"
#include "model/costs.hpp"
#include "model/race.hpp"
#include "timing/distance_matrix.hpp"
#include "timing/network.hpp"

namespace lagnet {

struct Root {
    explicit Root(const Problem& given) : problem(given), network(given), demands(given) {}

    // Narrows the network to schedules better than the race's best. False if there are none.
    bool deduce(Race& race, Index most_nodes_for_matrix = 2500);

    // Whether the orders of pairs are all that the resource asks for.
    bool is_kept_by_pairs(Index resource) const {
        return !kept_by_pairs.empty() && kept_by_pairs[resource] != 0;
    }

    const Problem& problem;
    Network network;
    Demands demands;
    // Both know the constant arcs alone, and are empty for a project too large for quadratic work.
    DistanceMatrix distance;
    std::vector<Disjunction> open_pairs;
    std::vector<char> kept_by_pairs;
    // Those of the machines.
    std::vector<Exclusion> exclusions;
    bool has_only_machines = false;
    Deferral deferral;
};

}  // namespace lagnet
