#include "deduction/workload_bound.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "timing/components.hpp"
#include "timing/longest_paths.hpp"

namespace lagnet {

std::vector<Time> tails(const Network& network) {
    std::vector<Time> floors(network.nodes(), -kUnlimited);
    floors[network.end] = 0;
    const std::vector<Time> to_end = longest_paths(reversed(network.arcs), floors).time;
    std::vector<Time> tail;
    for (Index activity = 0; activity < network.activities; ++activity) {
        const NodeTime finish = network.finish(activity);
        tail.push_back(std::max<Time>(to_end[finish.node] - finish.offset, 0));
    }
    return tail;
}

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

Time workload_bound(const Network& network, const Demands& demands) {
    const std::vector<Time> tail = tails(network);
    Time bound = 0;
    std::vector<Load> loads;
    for (Index resource = 0; resource < std::ssize(demands.peak_capacity); ++resource) {
        loads.clear();
        for (const SureDemand& demand : demands.of_resource[resource]) {
            loads.push_back(
                {network.earliest[demand.activity], tail[demand.activity], demand.work});
        }
        const Amount capacity = std::max<Amount>(demands.peak_capacity[resource], 1);
        bound = std::max(bound, workload_bound(loads, capacity));
    }
    return bound;
}

}  // namespace lagnet
