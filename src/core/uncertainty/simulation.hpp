// Monte Carlo runs of a plan. Each run has random numbers of its own, and each sum is made in a
// fixed order, so the answer does not depend on the number of workers.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "uncertainty/distribution.hpp"

namespace lagnet {

struct Experiment {
    // A date is met if all the points that name it are.
    struct Limit {
        Index date;
        Index task;
        Index side;
        Time count;
    };

    Index runs;
    Shape shape;
    double correlation;
    std::uint64_t seed;
    // The makespan counts this calendar's work, and no run ends before `floor`.
    Index calendar;
    Time floor;
    // In order of date.
    std::vector<Limit> limits;
    // The finishes of these tasks are kept, for the first `kept_runs` runs.
    std::vector<Index> watched;
    Index kept_runs;
};

struct Simulation {
    // For each run that was made; kNone if it has no schedule.
    std::vector<Time> ends;
    // The same, as counts.
    std::vector<Time> counts;
    // By run and watched task.
    std::vector<Time> finishes;
    // In how many runs each date is met, and each task is on a longest path.
    std::vector<Index> met;
    std::vector<Index> critical;
    // Of each task's length with the makespan.
    std::vector<double> correlations;
};

// `goes_on` is told now and then how many runs are done.
Simulation simulate(const Plan& plan, const Experiment& experiment, int workers,
                    const std::function<bool(Index)>& goes_on);

}  // namespace lagnet
