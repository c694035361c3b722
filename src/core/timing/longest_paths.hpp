// The least times that keep every arc and lie at or above given floors (Schwindt, Algorithm 1.1).
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace lagnet {

struct LongestPaths {
    // -kUnlimited where neither a floor nor a path gives a time. Meaningless if there is a cycle.
    std::vector<Time> time;
    // The position of the arc that sets each time, or kNone where the floor does.
    std::vector<Index> driver;
    // The arcs of a cycle of positive length in order, if there is one.
    std::vector<Index> cycle;
};

// Linear on a network without cycles; label correcting only within each cycle structure.
LongestPaths longest_paths(const std::vector<Arc>& arcs, std::vector<Time> floors);

}  // namespace lagnet
