// Longest paths through a network in which some arcs cross from one calendar to another.
#pragma once

#include <vector>

#include "model/groups.hpp"
#include "timing/components.hpp"
#include "timing/network.hpp"

namespace lagnet {

// Round a cycle, times can creep from week to week. Each walk stops after a bounded effort, and
// what it leaves is still a valid bound.
class BentPaths {
  public:
    // Backward, the walk lowers the latest times. Forward, it raises the earliest.
    BentPaths(const Network& network, bool backward);

    // False as soon as a time passes its limit in `opposite`.
    bool tighten(std::vector<Time>& times, const std::vector<Time>& opposite) const;

  private:
    Time offer(Index node, const OutArc& arc, const std::vector<Time>& times) const;

    const Network& network_;
    bool backward_;
    // Arcs are numbered: the constant ones, the bent ones, and then the members of alternatives.
    Groups<OutArc> out_;
    Components parts_;
    Index arc_count_ = 0;
};

}  // namespace lagnet
