// One worker's share of a genetic algorithm on activity lists, modes and choices: two-point
// crossover, a few shifts, serial generation in either direction, and justification.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristics/budgets.hpp"
#include "heuristics/packing.hpp"
#include "heuristics/population.hpp"
#include "heuristics/selections.hpp"

namespace lagnet {

class Genetic {
  public:
    Genetic(const Root& root, Race& race, Population& population, std::uint64_t seed);

    bool suits() const { return !generation_.has_cycles(); }
    // Breeds for a moment, and returns the effort. `spent` is the share of the time limit gone.
    std::int64_t advance(double spent);

  private:
    void breed();
    bool invent_modes();
    void set_modes();
    void invent();
    void pack();
    void adopt(const Schedule& schedule);
    void cross();
    void shift(List& list, bool backward);
    void drag(List& list, bool backward);
    void evaluate(List& list, bool backward, Cost to_match);
    Time pass(List& list, bool backward);

    const Root& root_;
    Race& race_;
    Population& population_;
    Random random_;
    SerialGeneration generation_;
    Budgets budgets_;
    Selections selections_;
    std::optional<Packing> packing_;
    // The logarithm of the breadth that has packed best, and its cost.
    double breadth_ = 8;
    Cost packed_cost_ = kUnlimited;
    int packings_ = 0;
    Cost last_cost_ = kUnlimited;
    Individual mother_;
    Individual father_;
    Individual child_;
    List list_;
    // On calendars, the activities that use resources.
    List users_;
    std::vector<std::int32_t> marks_;
    std::int64_t effort_ = 0;
    Cost own_best_ = kUnlimited;
};

}  // namespace lagnet
