// Lower bounds on a makespan on several calendars. Measured in any one calendar's time, each
// activity works for at least some length, so the plain bounds hold there. The tails depend on
// where in the week the project ends, so they are worked out anew for each trial makespan.
#pragma once

#include "deduction/root.hpp"

namespace lagnet {

// Refutes makespans below the race's best, if it has one: by the workload or, if `in_depth`, by all
// the bounds.
void raise_calendar_bound(const Root& root, Race& race, bool in_depth);

}  // namespace lagnet
