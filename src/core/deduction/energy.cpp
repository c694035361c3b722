#include "deduction/energy.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace lagnet {
namespace {

constexpr Index kMostForEnergy = 400;

// The work that must lie in [left, right) grows with `right` in straight pieces.
bool overflows_from(Time left, const Frame& frame, Index resource, Time makespan,
                    std::vector<std::pair<Time, Amount>>& corners) {
    corners.clear();
    for (const SureDemand& demand : frame.demands.of_resource[resource]) {
        const Index each = demand.activity;
        const Time length = frame.length[each];
        const Time most = std::min(length, frame.head[each] + length - left);
        if (most > 0 && demand.amount > 0) {
            const Time from = std::max(left, makespan - frame.tail[each] - length);
            corners.insert(corners.end(), {{from, demand.amount}, {from + most, -demand.amount}});
        }
    }
    std::ranges::sort(corners);
    Amount slope = -frame.demands.peak_capacity[resource];
    Amount excess = 0;
    for (const auto& [time, change] : corners) {
        excess += slope * (time - std::exchange(left, time));
        slope += change;
        if (excess > 0) {
            return true;
        }
    }
    return false;
}

}  // namespace

bool is_overloaded(const Frame& frame, Time makespan) {
    if (std::ssize(frame.length) > kMostForEnergy) {
        return false;
    }
    std::vector<std::pair<Time, Amount>> corners;
    for (Index resource = 0; resource < frame.demands.resources(); ++resource) {
        const Amount capacity = frame.demands.peak_capacity[resource];
        if (capped_product(capacity, makespan) > kUnlimited / kMostForEnergy) {
            continue;
        }
        std::vector<Time> lefts;
        for (const SureDemand& demand : frame.demands.of_resource[resource]) {
            const Index each = demand.activity;
            lefts.push_back(frame.head[each]);
            lefts.push_back(makespan - frame.tail[each] - frame.length[each]);
        }
        std::ranges::sort(lefts);
        lefts.erase(std::unique(lefts.begin(), lefts.end()), lefts.end());
        for (const Time left : lefts) {
            if (overflows_from(left, frame, resource, makespan, corners)) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace lagnet
