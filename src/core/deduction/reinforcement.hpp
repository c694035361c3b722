// Rules that follow from the others, and that repay their cost only in a hard problem.
#pragma once

#include <vector>

#include "deduction/root.hpp"
#include "deduction/shares.hpp"

namespace lagnet {

// Sets of which no two overlap, hidden in larger resources and across them, that fill much of the
// best schedule. A large problem gets none.
std::vector<Exclusion> long_exclusions(const Root& root, const Race& race);

// The resources whose work fills most of the best schedule, for energetic reasoning. One may be
// that of `find_shares`, whose bound is told to the race. There are none with calendars, or where
// the schedule has many steps.
std::vector<Shares> busy_resources(const Root& root, Race& race);

}  // namespace lagnet
