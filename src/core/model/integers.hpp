// The kinds of number in the core. Every one is within the limits that the Python model enforces,
// so sums of times or of amounts fit in 64 bits.
#pragma once

#include <cstdint>

namespace lagnet {

using Time = std::int64_t;
using Amount = std::int64_t;
using Cost = std::int64_t;
using Index = std::int64_t;

// Stands for "no limit". Two of them, and any real time, can be added without overflow.
inline constexpr std::int64_t kUnlimited = std::int64_t{1} << 61;
inline constexpr Index kNone = -1;

}  // namespace lagnet
