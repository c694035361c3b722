// What the bounds on the makespan know of each activity, all measured in one calendar's time.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "deduction/demands.hpp"
#include "timing/network.hpp"

namespace lagnet {

// Work that cannot start before `head`, and must leave `tail` after it.
struct Load {
    Time head;
    Time tail;
    Amount work;
};

struct Frame {
    Load load(Index activity, Amount amount) const {
        return {head[activity], tail[activity], capped_product(amount, length[activity])};
    }

    const Demands& demands;
    std::vector<Time> head;
    std::vector<Time> tail;
    // The least time for which it works, which is 0 if it may not run.
    std::vector<Time> length;
};

// The least whole number that is sure to reach a sum of positive doubles, whatever their rounding.
inline std::int64_t safe_ceiling(double sum) {
    constexpr std::int64_t kMost = kUnlimited / 4;
    const double lowered = std::min(sum * (1 - 1e-11) - 1e-7, static_cast<double>(kMost));
    return static_cast<std::int64_t>(std::ceil(std::max(lowered, 0.0)));
}

// The frame of a problem without calendars.
Frame plain_frame(const Problem& problem, const Network& network, const Demands& demands);

}  // namespace lagnet
