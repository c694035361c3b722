// The heaviest set of activities that can run together, by branch and bound. The bound is that of a
// knapsack, with all resources mixed into one.
#pragma once

#include <cstdint>
#include <vector>

#include "deduction/frame.hpp"

namespace lagnet {

class HeaviestSet {
  public:
    HeaviestSet(const Frame& frame, const std::vector<char>& apart);

    // Seeks a set that weighs more than `to_beat`, and then better ones. True if it saw them all
    // within so many nodes.
    bool search(const std::vector<Amount>& weights, Amount to_beat, std::int64_t most_nodes);

    // Empty if none was heavier.
    const std::vector<Index>& best() const { return best_; }
    Amount best_weight() const { return best_weight_; }
    // The candidates that all searches have looked at.
    std::int64_t work() const { return work_; }

  private:
    struct Item {
        Index activity;
        Amount weight;
        double size;
    };

    void grow(std::size_t first, std::size_t last, Amount weight, double room);
    bool can_beat(std::size_t first, std::size_t last, Amount weight, double room) const;
    bool fits(Index activity) const;

    const std::vector<char>& apart_;
    Index count_;
    Index resources_;
    // By activity and resource.
    std::vector<Amount> amounts_;
    std::vector<double> sizes_;
    std::vector<Amount> left_;
    // The candidates of each open node, one list behind the other, the densest first.
    std::vector<Item> items_;
    std::vector<Index> chosen_;
    std::vector<Index> best_;
    Amount best_weight_ = 0;
    std::int64_t nodes_left_ = 0;
    std::int64_t work_ = 0;
};

}  // namespace lagnet
