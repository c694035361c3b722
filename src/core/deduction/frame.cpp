#include "deduction/frame.hpp"

#include <algorithm>

#include "timing/components.hpp"
#include "timing/longest_paths.hpp"

namespace lagnet {

Frame plain_frame(const Problem& problem, const Network& network, const Demands& demands) {
    std::vector<Time> floors(network.nodes(), -kUnlimited);
    floors[network.end] = 0;
    const std::vector<Time> to_end = longest_paths(reversed(network.arcs), floors).time;
    Frame frame{demands, network.earliest, {}, {}};
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        const NodeTime finish = network.finish(activity);
        frame.tail.push_back(std::max<Time>(to_end[finish.node] - finish.offset, 0));
        frame.length.push_back(problem.sure_duration(activity));
    }
    return frame;
}

}  // namespace lagnet
