// Least floats by splitting time, in a plan without cycles. The envelope takes the path to a task
// at its longest and everything else at its shortest, though they share their beginnings. An anchor
// is a start or finish on that path. Its window is cut into slices, and within one slice the two
// can differ only by what lies after it. A task's float is then at least the best bound of any
// anchor, on the worst of its paths.
#pragma once

#include <functional>
#include <vector>

#include "uncertainty/drivers.hpp"

namespace lagnet {

// Raises the least floats of `subjects` in `proved`.
void raise_least_floats(const Plan& plan, Lengths box, const Envelope& envelope,
                        const Drivers& drivers, const std::vector<Index>& subjects, Index slices,
                        int workers, const std::function<bool()>& give_up, Extents& proved);

}  // namespace lagnet
