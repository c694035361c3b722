// Large-neighbourhood search. Most activities keep their modes and their order on each resource,
// and the exact search places the rest anew. Schedules of equal cost are accepted, to keep moving.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "deduction/root.hpp"
#include "model/race.hpp"
#include "model/random.hpp"

namespace lagnet {

class Neighbourhoods {
  public:
    Neighbourhoods(const Root& root, Race& race, std::uint64_t seed);

    // Searches one neighbourhood of the best schedule, which must exist. Returns the effort.
    std::int64_t advance();

  private:
    enum Kind : std::uint8_t { kWindow, kTwoWindows, kScattered, kKinds };

    void choose_free(Kind kind);
    Problem restricted() const;
    void keep_orders(Problem& part) const;

    const Root& root_;
    Problem problem_;
    Race& race_;
    Random random_;
    Schedule current_;
    Cost cost_ = kUnlimited;
    // How many activities each kind frees. It grows when a search ends, and shrinks when none does.
    std::array<double, kKinds> sizes_{};
    std::vector<Index> by_start_;
    std::vector<char> is_free_;
};

}  // namespace lagnet
