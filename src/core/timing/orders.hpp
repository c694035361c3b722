// Which activities the links keep one after the other on the clock, across any calendars.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace lagnet {

// A square table: whether the activity of the column cannot start before that of the row has
// finished. Only activities that always run are ordered.
std::vector<char> sure_orders(const Problem& problem);

}  // namespace lagnet
