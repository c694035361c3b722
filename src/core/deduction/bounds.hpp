// Lower bounds on the makespan that are worth their cost only once a problem has proved hard.
#pragma once

#include "deduction/root.hpp"
#include "model/race.hpp"

namespace lagnet {

// Tells the race the best of four bounds: the work that choices bring, the work of rounded demands,
// activities that exclude each other, and energetic reasoning against trial makespans.
void raise_bound(const Root& root, Race& race);

}  // namespace lagnet
