#include "deduction/workload_bound.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "timing/components.hpp"
#include "timing/longest_paths.hpp"

namespace lagnet {

Time workload_bound(const Network& network, const Demands& demands) {
    struct Load {
        Time head;
        Time tail;
        Amount work;
    };
    std::vector<Time> floors(network.nodes(), -kUnlimited);
    floors[network.end] = 0;
    const std::vector<Time> to_end = longest_paths(reversed(network.arcs), floors).time;
    Time bound = 0;
    std::vector<Load> loads;
    for (Index resource = 0; resource < std::ssize(demands.peak_capacity); ++resource) {
        const Amount capacity = std::max<Amount>(demands.peak_capacity[resource], 1);
        loads.clear();
        for (const SureDemand& demand : demands.of_resource[resource]) {
            const NodeTime finish = network.finish(demand.activity);
            loads.push_back({network.earliest[demand.activity], to_end[finish.node] - finish.offset,
                             demand.work});
        }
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
    }
    return bound;
}

}  // namespace lagnet
