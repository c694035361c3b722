// The length of the longest path between every two nodes of a network that has no cycle of
// positive length. Where no path leads, the entry is -kUnlimited.
#pragma once

#include <functional>
#include <vector>

#include "model/problem.hpp"

namespace lagnet {

class DistanceMatrix {
  public:
    DistanceMatrix() = default;
    // The matrix is left empty if `give_up` says so on the way.
    DistanceMatrix(Index nodes, const std::vector<Arc>& arcs, const std::function<bool()>& give_up);

    bool empty() const { return entries_.empty(); }
    Time operator()(Index from, Index to) const { return entries_[from * nodes_ + to]; }
    const std::vector<Time>& entries() const { return entries_; }

    // Schwindt, Algorithm 1.3. False, with nothing changed, if the arc closes a positive cycle.
    bool add(const Arc& arc);

    // The arcs that remain when those implied by others are dropped one by one.
    std::vector<Arc> essential(const std::vector<Arc>& arcs) const;

  private:
    bool extend_row(Index row, Index through, Time lag);

    Index nodes_ = 0;
    std::vector<Time> entries_;
    std::vector<Index> columns_;
};

}  // namespace lagnet
