#include "timing/components.hpp"

#include <algorithm>
#include <utility>

namespace lagnet {

Groups<OutArc> outgoing(Index nodes, const std::vector<Arc>& arcs) {
    return {static_cast<std::size_t>(nodes), arcs, [](const Arc& arc) { return arc.from; },
            [&](const Arc& arc) { return OutArc{arc.to, arc.lag, &arc - arcs.data()}; }};
}

std::vector<Arc> reversed(std::vector<Arc> arcs) {
    for (Arc& arc : arcs) {
        std::swap(arc.from, arc.to);
    }
    return arcs;
}

Components components(Index nodes, const Groups<OutArc>& out) {
    struct Visit {
        Index node;
        Index next_arc;
        Index low;
    };
    Components found{{}, std::vector<Index>(nodes, kNone), 0};
    found.order.reserve(nodes);
    std::vector<Index> number(nodes, kNone);
    std::vector<Index> open;
    std::vector<Visit> walk;
    Index numbered = 0;
    const auto enter = [&](Index node) {
        number[node] = numbered++;
        open.push_back(node);
        walk.push_back({node, 0, number[node]});
    };
    for (Index root = nodes - 1; root >= 0; --root) {
        if (number[root] == kNone) {
            enter(root);
        }
        while (!walk.empty()) {
            Visit& visit = walk.back();
            if (visit.next_arc < std::ssize(out[visit.node])) {
                const Index next = out[visit.node][visit.next_arc++].to;
                if (number[next] == kNone) {
                    enter(next);
                } else if (found.of_node[next] == kNone) {
                    visit.low = std::min(visit.low, number[next]);
                }
                continue;
            }
            const Visit done = visit;
            walk.pop_back();
            if (done.low < number[done.node]) {
                walk.back().low = std::min(walk.back().low, done.low);
                continue;
            }
            while (found.of_node[done.node] == kNone) {
                found.of_node[open.back()] = found.count;
                found.order.push_back(open.back());
                open.pop_back();
            }
            ++found.count;
        }
    }
    std::ranges::reverse(found.order);
    for (Index& component : found.of_node) {
        component = found.count - 1 - component;
    }
    return found;
}

}  // namespace lagnet
