// Sets of activities of which no two ever work at once, and the bound on the makespan they give.
#pragma once

#include <vector>

#include "deduction/frame.hpp"
#include "deduction/root.hpp"

namespace lagnet {

using Clique = std::vector<Index>;

// A square table of whether a resource or the lags keep two activities apart. It needs the
// distance matrix.
std::vector<char> pairs_kept_apart(const Root& root, const Demands& demands);

// Each is grown greedily from one of the longest activities. A large problem gets none.
std::vector<Clique> find_cliques(const Root& root, const Frame& frame);
Time clique_bound(const Frame& frame, const std::vector<Clique>& cliques);

}  // namespace lagnet
