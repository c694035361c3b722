// Sets of activities of which no two overlap, for the search to reason on.
#pragma once

#include <vector>

#include "deduction/demands.hpp"

namespace lagnet {

struct Exclusion {
    struct Member {
        Index activity;
        // 1 for each of its modes in which it belongs to the set, and otherwise 0.
        std::vector<Amount> belongs;
    };

    // They are on one calendar, since one might otherwise work within another's break.
    std::vector<Member> members;
};

// For each resource and calendar, the users that need more than half of it throughout: on the
// machines, or on the other resources. Very small and very large sets are left out.
std::vector<Exclusion> heavy_users(const Problem& problem, const Demands& demands,
                                   bool on_machines);

// For each resource, whether it has one capacity, and is full with any one user, all the time that
// this runs.
std::vector<char> find_machines(const Problem& problem, const Demands& demands);

}  // namespace lagnet
