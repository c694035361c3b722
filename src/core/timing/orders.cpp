#include "timing/orders.hpp"

#include "timing/components.hpp"

namespace lagnet {

std::vector<char> sure_orders(const Problem& problem) {
    const Index count = problem.activities();
    // Each of these joins two points of which the second is no earlier.
    std::vector<Arc> steps;
    const auto add = [&](Index from, Index to) {
        const bool is_into_start = to < 2 * count && to % 2 == 0;
        if (is_into_start && from < 2 * count && problem.always_runs(from / 2) &&
            problem.always_runs(to / 2)) {
            steps.push_back({from, to, 0});
        }
    };
    for (const Arc& arc : problem.arcs) {
        if (arc.lag >= 0) {
            add(arc.from, arc.to);
        }
    }
    for (const BentArc& arc : problem.bent_arcs) {
        if (arc.set == kNone && arc.bend.runs_forward()) {
            add(arc.from, arc.to);
        }
    }
    for (Index activity = 0; activity < count; ++activity) {
        steps.push_back({2 * activity, 2 * activity + 1, 0});
    }
    const Groups<OutArc> out = outgoing(2 * count, steps);
    std::vector<char> follows(count * count);
    std::vector<Index> seen_from(2 * count, kNone);
    for (Index first = 0; first < count; ++first) {
        for (std::vector<Index> open{2 * first + 1}; !open.empty();) {
            const Index point = open.back();
            open.pop_back();
            follows[first * count + point / 2] |= point % 2 == 0 ? 1 : 0;
            for (const OutArc& step : out[point]) {
                if (seen_from[step.to] != first) {
                    seen_from[step.to] = first;
                    open.push_back(step.to);
                }
            }
        }
    }
    return follows;
}

}  // namespace lagnet
