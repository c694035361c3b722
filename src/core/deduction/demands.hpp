// What each activity is sure to need, whichever mode it takes, and the most each resource offers.
#pragma once

#include <functional>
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
    // How much of a length of an activity's work is sure to count.
    using Measure = std::function<Time(Index activity, Time length)>;

    // With a measure, the first lane of each resource lists all its users, and the others none.
    explicit Demands(const Problem& problem, const Measure& measure = {});

    Index resources() const { return std::ssize(peak_capacity); }

    // That of a lane is the peak of its whole resource.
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
