#include "deduction/disjunctions.hpp"

#include <algorithm>

namespace lagnet {

std::vector<Disjunction> disjunctions(const Problem& problem, const Network& network,
                                      const Demands& demands) {
    const Index count = problem.activities();
    std::vector<char> clash(count * count, 0);
    for (Index resource = 0; resource < problem.resources(); ++resource) {
        const auto users = demands.of_resource[resource];
        for (auto first = users.begin(); first != users.end(); ++first) {
            if (first->amount == 0) {
                continue;
            }
            const Amount room =
                std::max<Amount>(demands.peak_capacity[resource] - first->amount, 0);
            for (auto second = first + 1; second != users.end(); ++second) {
                clash[first->activity * count + second->activity] |= second->amount > room ? 1 : 0;
            }
        }
    }
    std::vector<Disjunction> pairs;
    // Near neighbours come first: their orders, once forced, imply most of the others.
    for (Index gap = 1; gap < count; ++gap) {
        for (Index first = 0, second = gap; second < count; ++first, ++second) {
            if (clash[first * count + second] != 0 &&
                &problem.calendar_of(first) == &problem.calendar_of(second)) {
                pairs.push_back(
                    {Network::arc_between(network.finish(first), network.start(second), 0),
                     Network::arc_between(network.finish(second), network.start(first), 0)});
            }
        }
    }
    return pairs;
}

bool force_orders(std::vector<Disjunction>& pairs, Network& network, DistanceMatrix& distance,
                  const std::function<bool()>& give_up) {
    const auto holds = [&](const Arc& arc) { return distance(arc.from, arc.to) >= arc.lag; };
    const auto fails = [&](const Arc& arc) { return distance(arc.to, arc.from) + arc.lag > 0; };
    for (bool changed = true; changed;) {
        changed = false;
        auto open = pairs.begin();
        for (const Disjunction& pair : pairs) {
            if (holds(pair.forward) || holds(pair.backward)) {
                continue;
            }
            if ((!fails(pair.forward) && !fails(pair.backward)) || give_up()) {
                *open++ = pair;
                continue;
            }
            const Arc forced = fails(pair.forward) ? pair.backward : pair.forward;
            if (!distance.add(forced)) {
                return false;
            }
            network.arcs.push_back(forced);
            changed = true;
        }
        pairs.erase(open, pairs.end());
    }
    return true;
}

}  // namespace lagnet
