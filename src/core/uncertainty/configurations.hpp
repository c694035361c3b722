// The methods of Dubois, Fargier and Fortin (2005), which try chosen extreme configurations of a
// network without cycles. Each returns whether it tried them all before `give_up` said to stop.
#pragma once

#include "uncertainty/tally.hpp"

namespace lagnet {

// Algorithm 1: all 2^n of them.
bool try_corners(Tally& tally, const std::function<bool()>& give_up);
// Section 3.6: one for each path from a subject to the end. Whole paths suffice for floats alone.
bool try_paths(Tally& tally, bool floats_only, const std::function<bool()>& give_up);
// Algorithms 2 and 3: four for each subject, if the network is series-parallel.
bool try_series_parallel(Tally& tally, const std::function<bool()>& give_up);

}  // namespace lagnet
