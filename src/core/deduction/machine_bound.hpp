// Lower bounds on the makespan from machines, for a frame without calendars.
#pragma once

#include "deduction/frame.hpp"

namespace lagnet {

// What can only run on a group of machines must share them (Carlier, 1987).
Time machine_group_bound(const Problem& problem, const Frame& frame);

// A resource with setups does all its work, and changes to each family but one.
Time setup_bound(const Problem& problem, const Frame& frame);

}  // namespace lagnet
