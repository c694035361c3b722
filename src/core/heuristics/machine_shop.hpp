// A project as the search on machine orders sees it: operations that each need one machine or
// none, with lags from finishes to starts that close no cycle.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "deduction/root.hpp"
#include "model/groups.hpp"

namespace lagnet {

struct MachineShop {
    using Number = std::int32_t;

    // One of an operation's modes.
    struct Way {
        Time duration;
        // kNone if it needs none.
        Number machine;
        Number family;
    };

    struct Tie {
        Time lag;
        Number other;
    };

    // Nothing unless the makespan is sought, and machines are all that the project is short of.
    static std::optional<MachineShop> of(const Root& root);

    Number operations() const { return static_cast<Number>(problem->activities()); }

    const Problem* problem;
    std::vector<Way> ways{};
    Groups<Tie> predecessors{};
    Groups<Tie> successors{};
    // Each operation comes after its predecessors.
    std::vector<Number> ranked{};
    // For each machine, or null.
    std::vector<const Setups*> setups{};
    // Those of the activities, which the search tests afterwards.
    bool has_deadlines = false;
};

}  // namespace lagnet
