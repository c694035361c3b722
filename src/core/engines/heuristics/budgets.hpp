// Picks modes that keep the budgets: the storages that are only ever taken from.
#pragma once

#include <cstdint>
#include <vector>

#include "engines/random.hpp"
#include "engines/root.hpp"

namespace lagnet {

class Budgets {
  public:
    // One for each activity, or none if no activity has a choice.
    using Modes = std::vector<std::int32_t>;

    explicit Budgets(const Root& root);

    bool has_modes() const { return !flexible_.empty(); }
    // Each returns false if it could not keep the budgets.
    bool invent(Modes& modes, Random& random);
    bool vary(Modes& modes, Random& random);

  private:
    bool repair(Modes& modes, Random& random);
    // The overdraft if one mode were swapped for another.
    double overdraft(Index old_mode, Index new_mode) const;
    void swap(Modes& modes, Index activity, Index mode);

    const Problem& problem_;
    Index count_;
    std::vector<Index> flexible_;
    // For each mode, what it takes of each budget, and its time and work as one price.
    std::vector<Amount> takes_;
    std::vector<double> price_;
    std::vector<Amount> room_;
    std::vector<Amount> left_;
};

}  // namespace lagnet
