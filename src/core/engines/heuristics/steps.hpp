// What is left of the resources over time, as steps. Its cost does not depend on the time scale.
#pragma once

#include <vector>

#include "engines/heuristics/free_capacity.hpp"
#include "engines/root.hpp"

namespace lagnet {

class Steps {
  public:
    explicit Steps(const Root& root)
        : problem_(root.problem),
          uses_(problem_.duration.size(), problem_.uses, [](const Use& use) { return use.mode; }),
          capacities_(problem_.resources(), problem_.capacities,
                      [](const CapacityStep& step) { return step.resource; }),
          free_(problem_.resources()) {}

    void reset() {
        for (Index resource = 0; resource < problem_.resources(); ++resource) {
            free_[resource].reset(capacities_[resource]);
        }
    }

    // Books the mode at the first time from `start` on at which it fits, or returns kUnlimited.
    Time place(Index mode, Time start, bool backward) {
        const auto uses = uses_[mode];
        const auto offset = [&](const Use& use) {
            return backward ? problem_.duration[mode] - use.offset - use.length : use.offset;
        };
        for (std::size_t at = 0, fitting = 0; fitting < uses.size();
             at = at + 1 < uses.size() ? at + 1 : 0) {
            const Use& use = uses[at];
            const Time fit =
                free_[use.resource].first_fit(start + offset(use), use.length, use.amount);
            if (fit == kUnlimited) {
                return kUnlimited;
            }
            fitting = fit == start + offset(use) ? fitting + 1 : 1;
            start = fit - offset(use);
        }
        if (!uses.empty() && start + problem_.duration[mode] > problem_.horizon) {
            return kUnlimited;
        }
        for (const Use& use : uses) {
            free_[use.resource].book(start + offset(use), use.length, use.amount);
        }
        return start;
    }

    // As capacities, which are true from `from` on.
    std::vector<CapacityStep> left_from(Time from) const {
        std::vector<CapacityStep> left;
        for (Index resource = 0; resource < problem_.resources(); ++resource) {
            free_[resource].append_from(from, resource, left);
        }
        return left;
    }

  private:
    const Problem& problem_;
    Groups<Use> uses_;
    Groups<CapacityStep> capacities_;
    std::vector<FreeCapacity> free_;
};

}  // namespace lagnet
