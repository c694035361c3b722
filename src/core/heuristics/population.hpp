// The schedules that all workers breed from. A newcomer that is near a member competes with that
// member alone. What counts as near shrinks over an epoch, so the population converges at its end;
// the next epoch starts afresh, and is longer.
#pragma once

#include <cstdint>
#include <mutex>
#include <vector>

#include "heuristics/serial_generation.hpp"
#include "model/random.hpp"

namespace lagnet {

struct Individual {
    Cost cost = kUnlimited;
    // Forward and backward. The second is empty if generation is not reversible.
    std::array<List, 2> lists;
    std::vector<std::int32_t> modes;
    // A byte for each activity, by which distances are measured.
    std::vector<std::uint8_t> traits;
};

class Population {
  public:
    explicit Population(Index activities)
        : activities_(static_cast<double>(activities)), size_(activities > 1000 ? 4 : 12) {}

    // Copies two members' lists and modes, and returns the cost that a child has to match.
    // Returns nothing while the population is being filled.
    std::optional<Cost> draw(Random& random, bool backward, Individual& mother, Individual& father);
    // `child` is left with unspecified content.
    void admit(Individual& child);
    // `spent` is the share of the time limit that is gone.
    void pass_time(std::int64_t children, double spent);

  private:
    static std::int64_t distance(const Individual& one, const Individual& other);
    void find_worst();

    std::mutex mutex_;
    std::vector<Individual> members_;
    double activities_;
    std::size_t size_;
    std::size_t worst_ = 0;
    std::int64_t children_ = 0;
    std::int64_t epoch_length_ = 300;
    double epoch_began_ = 0;
    double progress_ = 0;
    double first_spread_ = 0;
};

}  // namespace lagnet
