// Pairs of activities that no resource lets overlap, and the orders that the lags force on them.
#pragma once

#include <functional>
#include <vector>

#include "deduction/demands.hpp"
#include "timing/distance_matrix.hpp"
#include "timing/network.hpp"

namespace lagnet {

// One of the two arcs holds: `forward` puts the first activity before the second.
struct Disjunction {
    Arc forward;
    Arc backward;
};

// Both are on one calendar: otherwise one might work wholly within a break of the other.
std::vector<Disjunction> disjunctions(const Problem& problem, const Network& network,
                                      const Demands& demands);

// De Reyck and Herroelen (1998), Theorem 6, to a fixed point: where one order is impossible the
// other joins the network, and only the pairs still open remain. False if a pair has no order.
bool force_orders(std::vector<Disjunction>& pairs, Network& network, DistanceMatrix& distance,
                  const std::function<bool()>& give_up);

}  // namespace lagnet
