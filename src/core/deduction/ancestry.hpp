// Heads and tails that count the work before and after each activity, and not only the paths
// (Laborie, 2003). They matter where links and resources bind together.
#pragma once

#include <functional>

#include "deduction/frame.hpp"

namespace lagnet {

// For a frame without calendars. A very large problem is left as it is.
void raise_heads_and_tails(Frame& frame, const Problem& problem,
                           const std::function<bool()>& give_up);

}  // namespace lagnet
