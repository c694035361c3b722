#include "timing/longest_paths.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "timing/components.hpp"

namespace lagnet {
namespace {

// Goldberg and Radzik (1993): each pass scans the nodes that can still gain in topological order,
// so a long chain costs one pass whichever way it is numbered.
class LabelCorrector {
  public:
    LabelCorrector(const std::vector<Arc>& arcs, std::vector<Time> floors)
        : arcs_(arcs),
          nodes_(std::ssize(floors)),
          out_(outgoing(nodes_, arcs)),
          parts_(components(nodes_, out_)),
          paths_{std::move(floors), std::vector<Index>(nodes_, kNone), {}},
          mark_(nodes_, 0) {}

    LongestPaths run() {
        for (Index first = 0, last = 0; first < nodes_; first = last) {
            const Index part = parts_.of_node[parts_.order[first]];
            while (last < nodes_ && parts_.of_node[parts_.order[last]] == part) {
                ++last;
            }
            if (!settle(std::span(parts_.order).subspan(first, last - first))) {
                break;
            }
        }
        return std::move(paths_);
    }

  private:
    bool settle(std::span<const Index> members) {
        raised_.clear();
        for (const Index node : members) {
            scan(node);
        }
        Index work = std::ssize(members);
        while (!raised_.empty()) {
            if (work >= std::ssize(members)) {
                work = 0;
                if (find_cycle(members)) {
                    return false;
                }
            }
            order_pass();
            raised_.clear();
            for (auto node = pass_.rbegin(); node != pass_.rend(); ++node) {
                scan(*node);
            }
            work += std::ssize(pass_);
        }
        return true;
    }

    void scan(Index node) {
        if (paths_.time[node] == -kUnlimited) {
            return;
        }
        for (const OutArc& arc : out_[node]) {
            if (paths_.time[node] + arc.lag > paths_.time[arc.to]) {
                paths_.time[arc.to] = paths_.time[node] + arc.lag;
                paths_.driver[arc.to] = arc.position;
                if (parts_.of_node[arc.to] == parts_.of_node[node]) {
                    raised_.push_back(arc.to);
                }
            }
        }
    }

    // Lists in post-order what the raised nodes reach over arcs that are tight or broken.
    void order_pass() {
        const Index seen = ++stamp_;
        pass_.clear();
        for (const Index root : raised_) {
            const auto gains = [&](const OutArc& arc) {
                return paths_.time[root] + arc.lag > paths_.time[arc.to];
            };
            if (mark_[root] == seen || std::ranges::none_of(out_[root], gains)) {
                continue;
            }
            mark_[root] = seen;
            walk_.emplace_back(root, 0);
            while (!walk_.empty()) {
                const auto [node, next] = walk_.back();
                if (next == std::ssize(out_[node])) {
                    pass_.push_back(node);
                    walk_.pop_back();
                    continue;
                }
                ++walk_.back().second;
                const OutArc& arc = out_[node][next];
                if (mark_[arc.to] != seen && parts_.of_node[arc.to] == parts_.of_node[node] &&
                    paths_.time[node] + arc.lag >= paths_.time[arc.to]) {
                    mark_[arc.to] = seen;
                    walk_.emplace_back(arc.to, 0);
                }
            }
        }
    }

    // A cycle among the driving arcs has positive length, and one appears if any such cycle exists.
    bool find_cycle(std::span<const Index> members) {
        const Index before = stamp_;
        for (const Index root : members) {
            const Index this_walk = ++stamp_;
            Index node = root;
            while (mark_[node] <= before && paths_.driver[node] != kNone &&
                   parts_.of_node[node] == parts_.of_node[root]) {
                mark_[node] = this_walk;
                node = arcs_[paths_.driver[node]].from;
            }
            if (mark_[node] == this_walk) {
                for (Index at = node; paths_.cycle.empty() || at != node;
                     at = arcs_[paths_.driver[at]].from) {
                    paths_.cycle.push_back(paths_.driver[at]);
                }
                std::ranges::reverse(paths_.cycle);
                return true;
            }
        }
        return false;
    }

    const std::vector<Arc>& arcs_;
    Index nodes_;
    Groups<OutArc> out_;
    Components parts_;
    LongestPaths paths_;
    std::vector<Index> mark_;
    Index stamp_ = 0;
    std::vector<Index> raised_;
    std::vector<Index> pass_;
    std::vector<std::pair<Index, Index>> walk_;
};

}  // namespace

LongestPaths longest_paths(const std::vector<Arc>& arcs, std::vector<Time> floors) {
    return LabelCorrector(arcs, std::move(floors)).run();
}

}  // namespace lagnet
