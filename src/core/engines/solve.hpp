// The native engine: bounds, quick schedules, deduction at the root, then clause-learning search.
#pragma once

#include <cstdint>

#include "model/race.hpp"

namespace lagnet {

// Returns the best schedule, and leaves its cost and the bound in the race. With one worker the
// course depends on the seed alone.
Schedule solve(const Problem& problem, Race& race, int workers, std::uint64_t seed);

}  // namespace lagnet
