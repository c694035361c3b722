// Lengths that are tried, for the extremes that they attain. As in Dubois, Fargier and Fortin
// (2005), most have one path at its greatest lengths and all else at the least.
#pragma once

#include <cstdint>
#include <vector>

#include "model/random.hpp"
#include "uncertainty/extents.hpp"

namespace lagnet {

class Witnesses {
  public:
    Witnesses(const Plan& plan, Lengths box, const Envelope& envelope, std::uint64_t seed);

    // The lengths that give the earliest dates, the greatest lengths, and those for the latest end.
    void try_extremes();
    void try_latest(Index task, Index side);
    // Each attempt takes another path through the task, or another place in the week.
    void try_critical(Index task, int attempt);
    void try_random();
    void try_lengths(const std::vector<Time>& lengths);

    Extents attained;

  private:
    void evaluate();
    void find_quickest();
    void stretch_path_to(Index task, Index side, const Dates& early);
    void stretch_path_from(Index task, const Dates& early, const Dates& late);

    const Plan& plan_;
    Lengths box_;
    const Envelope& envelope_;
    Random random_;
    std::vector<Time> quickest_;
    std::vector<Time> lengths_;
    Dates early_;
    Dates late_;
};

}  // namespace lagnet
