// What each optional activity brings with it through the choices that it puts in force.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace lagnet {

// The choices, each after all that offer its `when`.
std::vector<Choice> in_calling_order(const Problem& problem);

// Adds to each activity's cost that of the cheapest member of each of its choices, and returns the
// sum for the choices that are always in force. A member's cost is split among the choices that
// offer it, so no selection pays less than that sum for its optional activities.
Cost add_called_costs(const Problem& problem, const std::vector<Choice>& ordered,
                      std::vector<Cost>& costs);

}  // namespace lagnet
