// The strongly connected components of a network, numbered so that no arc leads to an earlier one.
#pragma once

#include <vector>

#include "model/groups.hpp"
#include "model/problem.hpp"

namespace lagnet {

struct OutArc {
    Index to;
    Time lag;
    Index position;
};

Groups<OutArc> outgoing(Index nodes, const std::vector<Arc>& arcs);
std::vector<Arc> reversed(std::vector<Arc> arcs);

struct Components {
    // All nodes, component by component; within one, in the order that a depth-first walk met them.
    std::vector<Index> order;
    std::vector<Index> of_node;
    Index count = 0;
};

// Tarjan (1972), without recursion. O(nodes + arcs).
Components components(Index nodes, const Groups<OutArc>& out);

}  // namespace lagnet
