#include "uncertainty/configurations.hpp"

#include <algorithm>
#include <utility>

namespace lagnet {
namespace {

bool try_paths_from(Tally& tally, Index first, const std::function<bool()>& give_up) {
    const IntervalNetwork& network = tally.network;
    Path path{first};
    std::vector<std::size_t> taken{0};
    while (!path.empty()) {
        const auto next = network.forward.next(path.back());
        if (taken.back() < next.size()) {
            path.push_back(next[taken.back()++].to);
            taken.push_back(0);
            continue;
        }
        if (next.empty()) {
            if (give_up()) {
                return false;
            }
            tally.observe(path);
        }
        path.pop_back();
        taken.pop_back();
    }
    return true;
}

void mark_reachable(const Side& side, Index first, std::vector<char>& marked) {
    for (Path waiting{first}; !waiting.empty();) {
        const Index node = waiting.back();
        waiting.pop_back();
        for (const OutArc& arc : side.next(node)) {
            if (std::exchange(marked[arc.to], 1) == 0) {
                waiting.push_back(arc.to);
            }
        }
    }
}

}  // namespace

bool try_corners(Tally& tally, const std::function<bool()>& give_up) {
    const IntervalNetwork& network = tally.network;
    Path uncertain;
    for (Index node = 0; node < network.nodes(); ++node) {
        if (network.least[node] < network.most[node]) {
            uncertain.push_back(node);
        }
    }
    // Counts in binary. The nodes whose digit is 1 are stacked, the lowest on top.
    for (Path longer; longer.size() < uncertain.size();) {
        if (give_up()) {
            return false;
        }
        auto digit = uncertain.begin();
        for (; !longer.empty() && longer.back() == *digit; ++digit) {
            longer.pop_back();
        }
        longer.push_back(*digit);
        if (longer.size() < uncertain.size()) {
            tally.observe(longer);
        }
    }
    return true;
}

bool try_paths(Tally& tally, bool floats_only, const std::function<bool()>& give_up) {
    Path firsts;
    if (floats_only) {
        firsts.push_back(0);
    } else {
        for (const Subject& subject : tally.subjects) {
            firsts.push_back(subject.tail);
        }
        std::erase(firsts, tally.network.sink());
    }
    return std::ranges::all_of(firsts,
                               [&](Index first) { return try_paths_from(tally, first, give_up); });
}

bool try_series_parallel(Tally& tally, const std::function<bool()>& give_up) {
    const IntervalNetwork& network = tally.network;
    for (const Subject& subject : tally.subjects) {
        std::vector<char> related(network.nodes(), 0);
        related[subject.tail] = 1;
        for (const Side* side : {&network.forward, &network.backward}) {
            if (give_up()) {
                return false;
            }
            mark_reachable(*side, subject.tail, related);
            std::array<Path, 2> halves;
            for (Index node = 0; node < network.nodes(); ++node) {
                halves[related[node] == 0 ? 0 : 1].push_back(node);
            }
            tally.observe(halves[0]);
            tally.observe(halves[1]);
        }
    }
    return true;
}

}  // namespace lagnet
