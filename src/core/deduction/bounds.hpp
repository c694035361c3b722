// Lower bounds, told to the race.
#pragma once

#include "deduction/root.hpp"
#include "model/race.hpp"

namespace lagnet {

// The longest path and, without calendars, the workload. It is quick enough for every problem.
void prove_first_bound(const Root& root, Race& race);

// The bounds that are worth their cost only once a problem has proved hard. For the makespan: the
// work on groups of machines, that which choices and setups bring, that
// of rounded demands, activities that exclude each other, and energetic reasoning against trial
// makespans. For a sum, that of priced resources.
void raise_bound(const Root& root, Race& race);

}  // namespace lagnet
