// A lower bound on the makespan from the work that each resource must do.
#pragma once

#include <vector>

#include "deduction/demands.hpp"
#include "timing/network.hpp"

namespace lagnet {

// Work that cannot start before `head`, and must leave `tail` after it.
struct Load {
    Time head;
    Time tail;
    Amount work;
};

// The least time from each activity's finish to the end.
std::vector<Time> tails(const Network& network);

// The loads with the greatest heads, or tails, have to fit in what remains. Reorders and mirrors
// them.
Time workload_bound(std::vector<Load>& loads, Amount capacity);
Time workload_bound(const Network& network, const Demands& demands);

}  // namespace lagnet
