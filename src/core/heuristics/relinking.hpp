// Tabu searches that each begin between two good machine orders (after Peng, Lü and Cheng, 2015).
// The workers share those. As in `Population`, a newcomer that is near a member competes with that
// member alone, and what counts as near shrinks with time.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

#include "heuristics/tabu.hpp"
#include "model/race.hpp"

namespace lagnet {

class Elites {
  public:
    struct Member {
        Cost cost = kUnlimited;
        Schedule schedule;
    };

    // False while there are too few.
    bool draw(Random& random, Schedule& mother, Schedule& father);
    void admit(Member newcomer, double spent);

  private:
    std::mutex mutex_;
    std::vector<Member> members_;
    double first_spread_ = 0;
};

class Relinking {
  public:
    Relinking(const MachineShop& shop, Race& race, Elites& elites, std::uint64_t seed);

    // Searches for a moment, and returns the effort. `spent` is the share of the time limit gone.
    std::int64_t advance(double spent);

  private:
    void begin_walk();
    MachineOrders::Plan blended(const Schedule& mother, const Schedule& father);
    MachineOrders::Plan spliced(const Schedule& mother, const Schedule& father);
    MachineOrders::Plan invented();
    MachineOrders::Plan plan_by(std::vector<double> keys, const std::vector<Index>& modes) const;
    void keep_if_best();

    const MachineShop& shop_;
    Race& race_;
    Elites& elites_;
    Random random_;
    Tabu tabu_;
    // The best of this walk, and the steps since it was found.
    Elites::Member best_;
    std::int64_t idle_steps_ = 0;
    std::int64_t steps_ = 0;
    bool is_walking_ = false;
    Cost known_best_ = kUnlimited;
};

}  // namespace lagnet
