// What can hold each task where it is, in a plan without cycles.
#pragma once

#include <vector>

#include "uncertainty/extents.hpp"

namespace lagnet {

struct Drivers {
    Drivers(const Plan& plan, Lengths box, const Envelope& envelope);

    // The ties into each task that can reach its earliest dates.
    Groups<Plan::Tie> ties;
    // Whether it can be held by no tie at all.
    std::vector<char> can_stand_alone;
};

// From the task that ends the project, the ties that hold each task lead back through tasks with no
// float, for as long as they stay on one calendar. A task that no such chain can avoid never has
// any, and `proved` is told so.
void prove_always_critical(const Plan& plan, const Drivers& drivers, Extents& proved);

}  // namespace lagnet
