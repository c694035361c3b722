// Lower bounds on the makespan, told to the race.
#pragma once

#include "deduction/root.hpp"
#include "model/race.hpp"

namespace lagnet {

// The longest path and, without calendars, the workload. It is quick enough for every problem.
void prove_first_bound(const Root& root, Race& race);

// The best of four bounds that are worth their cost only once a problem has proved hard: the work
// that choices bring, the work of rounded demands, activities that exclude each other, and
// energetic reasoning against trial makespans.
void raise_bound(const Root& root, Race& race);

}  // namespace lagnet
