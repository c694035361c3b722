// One worker's turns among the proof search, the genetic algorithm, large-neighbourhood search and,
// for the last worker, a search that refutes costs from below.
// Turns are shared out by counted effort, not by the clock, so a lone worker is repeatable. A
// method keeps a large share until it has gone long without a better schedule.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>

#include "engines/cores.hpp"
#include "engines/neighbourhoods.hpp"
#include "engines/search.hpp"
#include "heuristics/genetic.hpp"
#include "heuristics/relinking.hpp"
#include "heuristics/thrift.hpp"

namespace lagnet {

enum Approach : std::uint8_t { kProof, kGenetic, kNeighbourhoods, kRefutation, kMethods };

// What the workers on one problem have in common, beside the race.
struct Team {
    const Root& root;
    Race& race;
    int workers;
    std::uint64_t seed;
    Exchange exchange{};
    Population population{root.problem.activities()};
    std::optional<MachineShop> shop = MachineShop::of(root);
    Elites elites{};
    // Each method's effort by all workers: so far, and when it last gained anything.
    std::array<std::atomic<std::int64_t>, kMethods> effort{};
    std::array<std::atomic<std::int64_t>, kMethods> effort_at_gain{};
    std::atomic<bool> bounded = false;
    std::atomic<bool> decomposed = false;
};

class Portfolio {
  public:
    Portfolio(Team& team, int worker);

    // Takes one turn. False once the race is over.
    bool advance();
    // Whether the problem has outlasted the time that starting other workers would take.
    bool is_hard() const;

  private:
    bool is_eager() const;
    bool has_weak_bounds() const;
    bool is_ready(Approach method, bool has_schedule) const;
    bool breeds_alone(bool has_schedule) const;
    double weight(Approach method) const;
    Search& proof();
    Search& refutation(std::uint64_t seed);
    std::int64_t run(Approach method);
    double spent() const;

    Team& team_;
    int worker_;
    // The cube of the problem's size, which is 1 for 60 plain activities.
    double bulk_;
    std::optional<Search> search_;
    std::optional<Search> refutation_;
    std::optional<Cores> cores_;
    std::optional<Genetic> genetic_;
    // It takes the genetic algorithm's turns where capacities are bought.
    std::optional<Thrift> thrift_;
    // And this does where machines are all that binds.
    std::optional<Relinking> relinking_;
    std::optional<Neighbourhoods> neighbourhoods_;
    std::array<bool, kMethods> usable_{};
    // Effort over weight. The method with the least has the next turn.
    std::array<double, kMethods> due_{};
    std::int64_t effort_ = 0;
    // How many times dearer than the proof search's its steps are.
    std::int64_t refutation_cost_ = 1;
};

}  // namespace lagnet
