// Places activities one at a time, each as early as its predecessors and the resources allow.
// Arcs that would close a cycle, and deadlines, are only tested afterwards, so it may find nothing.
#pragma once

#include <vector>

#include "engines/heuristics/free_capacity.hpp"
#include "engines/race.hpp"
#include "engines/root.hpp"
#include "timing/components.hpp"

namespace lagnet {

class SerialGeneration {
  public:
    // One mode each, every activity runs, and there are no storages.
    static bool suits(const Problem& problem);

    SerialGeneration(const Root& root, Race& race);

    // Takes activities in rising order of `priority` where the arcs allow, then shifts the schedule
    // right and left again for as long as that shortens it. Offers what is valid to the race.
    void generate(const std::vector<Time>& priority);
    bool has_cycles() const { return !unheeded_.empty(); }

  private:
    struct Direction {
        Groups<OutArc> successors;
        std::vector<Index> predecessor_count;
    };

    static Direction direction(Index activities, const std::vector<Arc>& arcs);
    // Returns the makespan, or kUnlimited. Backward times count from the end.
    Time pass(const std::vector<Time>& priority, bool backward);
    Time place(Index activity, Time start, bool backward);
    void offer();

    const Root& root_;
    const Problem& problem_;
    Race& race_;
    Direction forward_;
    Direction backward_;
    std::vector<Arc> unheeded_;
    Groups<Use> uses_;
    Groups<CapacityStep> capacities_;
    std::vector<FreeCapacity> free_;
    Schedule schedule_;
    std::vector<Time> by_finish_;
    std::vector<Index> waiting_for_;
    std::vector<std::pair<Time, Index>> eligible_;
};

}  // namespace lagnet
