#include "deduction/workload_bound.hpp"

#include <algorithm>
#include <utility>

#include "selection/least_costs.hpp"

namespace lagnet {
namespace {

constexpr Amount kMostThresholds = 24;
constexpr Amount kFinestRounding = 6;
constexpr Amount kLargestForRounding = Amount{1} << 24;

template <class Rounded>
Time bound_with(const Frame& frame, Index resource, Amount capacity, Rounded rounded) {
    std::vector<Load> loads;
    for (const SureDemand& demand : frame.demands.of_resource[resource]) {
        if (const Amount amount = rounded(demand.amount); amount > 0) {
            loads.push_back(frame.load(demand.activity, amount));
        }
    }
    return workload_bound(loads, capacity);
}

}  // namespace

Time workload_bound(std::vector<Load>& loads, Amount capacity) {
    Time bound = 0;
    for (int side = 0; side < 2; ++side) {
        std::ranges::sort(loads, std::greater{}, &Load::head);
        Amount work = 0;
        Time tail = kUnlimited;
        for (Load& load : loads) {
            work = std::min(kUnlimited, work + load.work);
            tail = std::min(tail, load.tail);
            bound = std::max(bound, load.head + (work + capacity - 1) / capacity + tail);
            std::swap(load.head, load.tail);
        }
    }
    return bound;
}

Time workload_bound(const Frame& frame) {
    Time bound = 0;
    std::vector<Load> loads;
    for (Index resource = 0; resource < frame.demands.resources(); ++resource) {
        loads.clear();
        for (const SureDemand& demand : frame.demands.of_resource[resource]) {
            const Index activity = demand.activity;
            loads.push_back({frame.head[activity], frame.tail[activity], demand.work});
        }
        const Amount capacity = std::max<Amount>(frame.demands.peak_capacity[resource], 1);
        bound = std::max(bound, workload_bound(loads, capacity));
    }
    return bound;
}

Time chosen_work_bound(const Problem& problem, const Demands& demands) {
    const std::vector<Choice> ordered = in_calling_order(problem);
    Time bound = 0;
    for (Index resource = 0; resource < demands.resources(); ++resource) {
        const Amount capacity = demands.peak_capacity[resource];
        if (capacity == 0 || demands.optional[resource].empty()) {
            continue;
        }
        std::vector<Cost> works(problem.activities());
        for (const SureDemand& demand : demands.optional[resource]) {
            works[demand.activity] = demand.work;
        }
        std::vector<Load> loads{{0, 0, add_called_costs(problem, ordered, works)}};
        for (const SureDemand& demand : demands.of_resource[resource]) {
            loads.push_back({0, 0, demand.work});
        }
        bound = std::max(bound, workload_bound(loads, capacity));
    }
    return bound;
}

Time rounded_work_bound(const Frame& frame, const std::function<bool()>& give_up) {
    Time bound = 0;
    for (Index resource = 0; resource < frame.demands.resources(); ++resource) {
        const Amount capacity = frame.demands.peak_capacity[resource];
        if (capacity == 0 || capacity > kLargestForRounding) {
            continue;
        }
        const Amount stride = capacity / 2 / kMostThresholds + 1;
        for (Amount small = 1; small <= capacity / 2 && !give_up(); small += stride) {
            const auto without_small = [&](Amount amount) -> Amount {
                if (amount > capacity - small) {
                    return capacity;
                }
                return amount < small ? 0 : amount;
            };
            bound = std::max(bound, bound_with(frame, resource, capacity, without_small));
        }
        for (Amount parts = 1; parts <= kFinestRounding && !give_up(); ++parts) {
            const auto in_parts = [&](Amount amount) {
                const Amount whole = (parts + 1) * amount / capacity;
                return whole * ((parts + 1) * amount % capacity == 0 ? parts : parts + 1);
            };
            bound = std::max(bound, bound_with(frame, resource, parts * (parts + 1), in_parts));
        }
    }
    return bound;
}

}  // namespace lagnet
