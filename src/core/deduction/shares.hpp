// A resource that the project has without saying so: each activity gets a share, such that no set
// which the lags and the real resources let run together has more than the whole. The best shares
// are the dual prices of a linear program that covers each activity's length with such sets
// (Mingozzi, Maniezzo, Ricciardelli and Bianco, 1998).
#pragma once

#include <functional>
#include <vector>

#include "deduction/frame.hpp"

namespace lagnet {

struct Shares {
    std::vector<Amount> of_activity;
    // 0 if none were found.
    Amount whole = 0;
};

// `apart` is a square table of the pairs that never run together.
Shares find_shares(const Frame& frame, const std::vector<char>& apart,
                   const std::function<bool()>& give_up);

}  // namespace lagnet
