// Suggests an order for a large project with scarce resources. Whenever something finishes, it
// starts the ready activity that leaves the least of the resources idle, until none fits.
// Calendars, storages and amounts that vary are left to serial generation.
#pragma once

#include <vector>

#include "heuristics/serial_generation.hpp"
#include "model/random.hpp"

namespace lagnet {

class Packing {
  public:
    Packing(const Root& root, const SerialGeneration& generation);

    // Returns starts, for the modes that `generation` has. It chooses among the `breadth` most
    // urgent of the ready activities.
    std::vector<Time> starts(Index breadth, Race& race);

  private:
    const double* demands(Index activity) const;
    void make_ready(Index activity);
    // The place in `ready_` of the best fit, or kNone.
    Index best_fit(Index breadth);
    void hold(Index activity, double sign);

    const Root& root_;
    const SerialGeneration& generation_;
    Index resources_;
    // For each mode, as shares of the capacities.
    std::vector<double> demands_;
    std::vector<double> free_;
    std::vector<double> work_left_;
    std::vector<double> weights_;
    std::vector<Time> latest_;
    // The most urgent is the last.
    std::vector<Index> ready_;
};

}  // namespace lagnet
