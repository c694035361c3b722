// A lower bound on a sum of penalties for lateness, by Lagrangian relaxation (Fisher, 1973). Each
// resource has a price at each time and no limit, and each activity keeps one lag to a predecessor.
// What is left is a forest, whose cheapest times are found from its leaves. The prices then rise
// where those overload a resource.
#pragma once

#include "deduction/root.hpp"
#include "model/race.hpp"

namespace lagnet {

// The race must have a schedule. A problem with calendars, or with too many steps, gets no bound.
void raise_priced_bound(const Root& root, Race& race);

}  // namespace lagnet
