// What serial generation heeds on several calendars besides the constant lags: the bent arcs, and
// where each activity lies on the clock. A finish here is in the direction of the pass.
#pragma once

#include <vector>

#include "model/groups.hpp"
#include "model/problem.hpp"

namespace lagnet {

class Crossings {
  public:
    // Both kinds of arc lead from the finish of one activity to the start of another. The
    // `unheeded` ones would close a cycle.
    Crossings(const Problem& problem, const std::vector<BentArc>& heeded,
              std::vector<BentArc> unheeded);

    // The first time from `start` on that the arcs allow, given the finishes so far. A backward
    // pass keeps the deadlines, and ends by `end`.
    Time ready(Index activity, Time start, const std::vector<Time>& finish,
               const std::vector<Index>& modes) const;
    Time ready_backward(Index activity, Time start, ClockTime end, const std::vector<Time>& finish,
                        const std::vector<Index>& modes) const;
    // Backward this is the start on the clock, negated.
    Time finish_on_clock(Index activity, Time finish, bool backward) const;
    // After a forward pass: whether the arcs hold that it could not be sure of.
    bool hold(const Schedule& schedule, const std::vector<Time>& finish) const;

  private:
    const Problem& problem_;
    Groups<BentArc> incoming_;
    Groups<BentArc> outgoing_;
    // An arc from a milestone to itself keeps it out of breaks. It is applied once, and then
    // tested.
    Groups<BentArc> loops_;
    std::vector<BentArc> tested_;
};

}  // namespace lagnet
