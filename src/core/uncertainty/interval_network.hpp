// Nodes whose durations lie in intervals, joined by finish-to-start arcs. Node 0 is the source and
// the last node the sink; both last 0, and every node lies on a path between them.
// A longest path needs at most `back_arcs` arcs that lead to a lower number.
#pragma once

#include <functional>
#include <vector>

#include "timing/components.hpp"

namespace lagnet {

using Times = std::vector<Time>;
using Path = std::vector<Index>;

// The network seen from one end. The reach of a node is the longest path from its near edge to the
// far end: forward, from its start to the project's end; backward, its earliest finish.
class Side {
  public:
    Side(Index nodes, const std::vector<Arc>& arcs, bool forward, Index back_arcs);

    std::span<const OutArc> next(Index node) const { return next_[node]; }
    Index far_end() const { return forward_ ? nodes_ - 1 : 0; }

    // Raises each value to the node's duration plus the best of what follows it.
    // -kUnlimited stands for no value. It may stop early on cycles, with values still too low.
    void extend(const Times& duration, Times& value, const std::function<bool()>& give_up) const;
    // The same from the far end alone, but no value passes its cap. Values are never too low.
    void extend_capped(const Times& duration, const Times& cap, Times& value,
                       const std::function<bool()>& give_up) const;
    // Appends `node` and the nodes that give it its value, up to the far end.
    void trace(Index node, const Times& value, Path& path) const;

  private:
    Time best_next(Index node, const Times& value) const;
    template <class Update>
    bool sweep(Update update, const std::function<bool()>& give_up) const;

    Groups<OutArc> next_;
    Index nodes_;
    Index back_arcs_;
    bool forward_;
};

struct IntervalNetwork {
    IntervalNetwork(Times lower, Times upper, const std::vector<Arc>& arcs, Index back_arcs);

    Index nodes() const { return std::ssize(least); }
    Index sink() const { return nodes() - 1; }
    const Side& opposite(const Side& side) const { return &side == &forward ? backward : forward; }

    // The most by which the reach of each node can exceed that of `subject`, in O(arcs).
    //
    // At worst a path from the node has its greatest durations and all else the least. The subject
    // then keeps up by joining that path wherever it gains most, which caps the lead at each node.
    // Without cycles this is exact, and `trace` gives the path; with them it is an upper bound.
    void leads(const Side& side, Index subject, Times& lead, Times& cap,
               const std::function<bool()>& give_up) const;

    Times least;
    Times most;
    Side forward;
    Side backward;
    bool acyclic;
    // No path without a repeated node is longer.
    Time horizon = 0;
};

}  // namespace lagnet
