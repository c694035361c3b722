// Picks modes with which every storage ends within its limits, which is all that a budget asks.
#pragma once

#include <cstdint>
#include <vector>

#include "deduction/root.hpp"
#include "heuristics/rooms.hpp"
#include "model/random.hpp"

namespace lagnet {

// One for each activity, with kNone if it does not run. Empty if there is nothing to choose.
using Modes = std::vector<std::int32_t>;

class Budgets {
  public:
    explicit Budgets(const Root& root);

    bool has_modes() const { return !flexible_.empty(); }
    double least_price(Index activity) const;
    void invent(Modes& modes, Random& random) const;
    void vary(Modes& modes, Random& random) const;
    // False if it could not keep the budgets.
    bool repair(Modes& modes, Random& random);

  private:
    // The overdraft if one mode were swapped for another.
    double overdraft(Index old_mode, Index new_mode) const;
    void swap(Modes& modes, Index activity, Index mode);

    const Problem& problem_;
    Rooms rooms_;
    Index count_;
    std::vector<Index> flexible_;
    // For each mode, what it takes of each budget, and its time and work as one price.
    std::vector<Amount> takes_;
    std::vector<double> price_;
    std::vector<Amount> left_;
};

}  // namespace lagnet
