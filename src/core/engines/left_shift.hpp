// A best schedule may hold needless waits, which a reader would take for constraints.
// One descent by time, in which nothing may finish later than it did, takes them out.
#pragma once

#include "model/problem.hpp"

namespace lagnet {

// Keeps the modes and choices. Returns the schedule as it is if that would take long.
Schedule shifted_left(const Problem& problem, Schedule schedule);

}  // namespace lagnet
