// Lower bounds on the makespan from the work that each resource must do.
#pragma once

#include <functional>
#include <vector>

#include "deduction/frame.hpp"

namespace lagnet {

// The loads with the greatest heads, or tails, have to fit in what remains. Reorders and mirrors
// them.
Time workload_bound(std::vector<Load>& loads, Amount capacity);
// The work that is sure to be done.
Time workload_bound(const Frame& frame);
// The sure work, and the least that any selection adds to it.
Time chosen_work_bound(const Problem& problem, const Demands& demands);
// The sure work with rounded demands. Dual feasible functions (Fekete and Schepers, 2001) keep
// every set of demands that fits.
Time rounded_work_bound(const Frame& frame, const std::function<bool()>& give_up);

}  // namespace lagnet
