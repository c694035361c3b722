// A first schedule for a project in which maximum lags defeat serial generation and the search.
// The cycle structures, the strong components of the links, are placed one after another, each by
// the exact search in what the earlier ones leave. If one has no schedule alone, there is none.
#pragma once

#include <cstdint>

#include "deduction/root.hpp"
#include "model/race.hpp"

namespace lagnet {

// Does nothing under choices, storages, setups or alternative arcs, which tie the structures.
void schedule_cycle_structures(const Root& root, Race& race, std::uint64_t seed);

}  // namespace lagnet
