// What is left of the resources over time, as steps. Its cost does not depend on the time scale.
#pragma once

#include <vector>

#include "deduction/root.hpp"
#include "heuristics/free_capacity.hpp"

namespace lagnet {

class Steps {
  public:
    explicit Steps(const Root& root)
        : problem_(root.problem),
          uses_(problem_.duration.size() + 1, problem_.uses,
                [](const Use& use) { return use.mode; }),
          capacities_(problem_.resources(), problem_.capacities,
                      [](const CapacityStep& step) { return step.resource; }),
          free_(problem_.resources()) {}

    void reset() {
        for (Index resource = 0; resource < problem_.resources(); ++resource) {
            free_[resource].reset(capacities_[resource]);
        }
    }

    // The first time from `start` on at which the mode fits, or kUnlimited.
    Time first_fit(Index mode, Time start, bool backward) const {
        const auto uses = uses_[mode];
        for (std::size_t at = 0, fitting = 0; fitting < uses.size();
             at = at + 1 < uses.size() ? at + 1 : 0) {
            const Use& use = uses[at];
            const Time from = start + offset(use, backward);
            const Time fit = free_[use.resource].first_fit(from, use.length, use.amount);
            if (fit == kUnlimited) {
                return kUnlimited;
            }
            fitting = fit == from ? fitting + 1 : 1;
            start += fit - from;
        }
        return !uses.empty() && start + problem_.duration[mode] > problem_.horizon ? kUnlimited
                                                                                   : start;
    }

    void book(Index mode, Time start, bool backward) {
        for (const Use& use : uses_[mode]) {
            free_[use.resource].book(start + offset(use, backward), use.length, use.amount);
        }
    }

    // Books the mode at its first fit, and returns that.
    Time place(Index mode, Time start, bool backward) {
        start = first_fit(mode, start, backward);
        if (start < kUnlimited) {
            book(mode, start, backward);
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
    Time offset(const Use& use, bool backward) const {
        return backward ? problem_.duration[use.mode] - use.offset - use.length : use.offset;
    }

    const Problem& problem_;
    Groups<Use> uses_;
    Groups<CapacityStep> capacities_;
    std::vector<FreeCapacity> free_;
};

}  // namespace lagnet
