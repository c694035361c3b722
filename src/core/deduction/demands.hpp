// What each activity is sure to need, whichever mode it takes, and the most each resource offers.
#pragma once

#include <vector>

#include "model/groups.hpp"
#include "model/problem.hpp"

namespace lagnet {

struct SureDemand {
    Index activity;
    Index resource;
    // Held from start to finish. If positive, so is the duration.
    Amount amount;
    // Amount times length, summed over the activity; capped at kUnlimited.
    Amount work;
};

struct Demands {
    explicit Demands(const Problem& problem);

    std::vector<Amount> peak_capacity;
    // Only activities that always run are listed.
    Groups<SureDemand> of_resource;
    // What the others need if they run.
    Groups<SureDemand> optional;
};

// left * right for numbers that are not negative, capped at kUnlimited.
inline std::int64_t capped_product(std::int64_t left, std::int64_t right) {
    const double estimate = static_cast<double>(left) * static_cast<double>(right);
    return estimate >= static_cast<double>(kUnlimited) ? kUnlimited : left * right;
}

}  // namespace lagnet
