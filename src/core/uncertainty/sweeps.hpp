// Bounds from sweeps of the network. They are proved on any network, over the durations that leave
// a schedule. Without cycles they are attained too, given the time.
#pragma once

#include "uncertainty/tally.hpp"

namespace lagnet {

// O(arcs): the early starts and the least late starts, and brackets for the rest as by Dubois,
// Fargier and Fortin, (9) and (10).
void bracket(Tally& tally, const std::function<bool()>& give_up);

// The bracket, then the greatest late start and float in O(arcs) for each subject, and then the
// search for its least float. `give_up` is called from all workers.
void tighten(Tally& tally, int workers, const std::function<bool()>& give_up);

}  // namespace lagnet
