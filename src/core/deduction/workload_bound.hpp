// A lower bound on the makespan from the work that each resource must do.
#pragma once

#include "deduction/demands.hpp"
#include "timing/network.hpp"

namespace lagnet {

// The work of the activities that cannot start before some time, or that must leave some time
// after them, has to fit in what remains. O(n log n) for each resource.
Time workload_bound(const Network& network, const Demands& demands);

}  // namespace lagnet
