#include "timing/bent_paths.hpp"

#include <algorithm>
#include <deque>

namespace lagnet {
namespace {

constexpr Index kScansOfEachArc = 64;
constexpr Index kScansForCreeping = 1 << 20;

}  // namespace

BentPaths::BentPaths(const Network& network, bool backward)
    : network_(network), backward_(backward) {
    std::vector<Arc> arcs = network.arcs;
    for (const BentArc& arc : network.bent_arcs) {
        arcs.push_back({arc.from, arc.to, 0});
    }
    // Any one member of a set of alternatives may be late, so they say nothing backward. In place
    // of a lag, each has the number of its set.
    for (Index set = 0; set < std::ssize(network.alternatives) && !backward; ++set) {
        if (network.alternatives[set].always_binds) {
            for (const OptionalBentArc& member : network.alternatives[set].members) {
                arcs.push_back({member.arc.from, member.arc.to, set});
            }
        }
    }
    arc_count_ = std::ssize(arcs);
    out_ = outgoing(network.nodes(), backward ? reversed(arcs) : arcs);
    parts_ = components(network.nodes(), out_);
}

Time BentPaths::offer(Index node, const OutArc& arc, const std::vector<Time>& times) const {
    const Index bent = arc.position - std::ssize(network_.arcs);
    if (bent < 0) {
        return times[node] + (backward_ ? -arc.lag : arc.lag);
    }
    if (bent < std::ssize(network_.bent_arcs)) {
        const Bend& bend = network_.bent_arcs[bent].bend;
        return backward_ ? bend.greatest(times[node]) : bend.at(times[node]);
    }
    Time first = kUnlimited;
    for (const OptionalBentArc& member : network_.alternatives[arc.lag].members) {
        first = std::min(first, member.arc.bend.at(times[member.arc.from]));
    }
    return first;
}

bool BentPaths::tighten(std::vector<Time>& times, const std::vector<Time>& opposite) const {
    const Time sign = backward_ ? -1 : 1;
    Index scans_left = kScansOfEachArc * arc_count_ + kScansForCreeping;
    std::vector<char> is_waiting(times.size(), 1);
    std::deque<Index> waiting;
    for (auto next = parts_.order.begin(); next != parts_.order.end();) {
        const Index part = parts_.of_node[*next];
        for (; next != parts_.order.end() && parts_.of_node[*next] == part; ++next) {
            waiting.push_back(*next);
        }
        for (; !waiting.empty(); waiting.pop_front()) {
            const Index node = waiting.front();
            is_waiting[node] = 0;
            if (sign * times[node] > sign * opposite[node]) {
                return false;
            }
            scans_left -= std::ssize(out_[node]);
            for (const OutArc& arc : out_[node]) {
                const Time time = offer(node, arc, times);
                if (sign * time <= sign * times[arc.to]) {
                    continue;
                }
                times[arc.to] = time;
                if (is_waiting[arc.to] == 0 && scans_left > 0) {
                    is_waiting[arc.to] = 1;
                    waiting.push_back(arc.to);
                }
            }
        }
    }
    return true;
}

}  // namespace lagnet
