// Energetic reasoning: some span of time must hold more work than a resource can do in it.
#pragma once

#include "deduction/frame.hpp"

namespace lagnet {

// Whether that refutes a makespan. Each activity must work its length in the frame without a break.
// A large problem is never refuted.
bool is_overloaded(const Frame& frame, Time makespan);

}  // namespace lagnet
