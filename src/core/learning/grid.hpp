// Cuts each variable's root domain into a bounded number of cells, so that watches and branching
// scores are kept by value at a cost that does not depend on the time scale.
// A literal and its negation share a cell. Only literals that are open at the root have one.
#pragma once

#include <algorithm>
#include <vector>

#include "learning/trail.hpp"

namespace lagnet {

class Grid {
  public:
    Grid() = default;

    explicit Grid(const Trail& trail) {
        Value wide = 1;
        for (std::size_t each = 0; each < trail.variables(); ++each) {
            wide += width(trail, view_of(each)) > 1 ? 1 : 0;
        }
        const Value most = std::clamp<Value>(kCellsInAll / wide, 1, kCellsPerVariable);
        axes_.reserve(trail.variables());
        for (std::size_t each = 0; each < trail.variables(); ++each) {
            const Value span = width(trail, view_of(each));
            int shift = 0;
            while (((span - 1) >> shift) >= most) {
                ++shift;
            }
            axes_.push_back({trail.root_lower(view_of(each)) + 1, cells_, shift});
            cells_ += static_cast<int>(((span - 1) >> shift) + 1);
        }
    }

    int cells() const { return cells_; }

    int cell(Literal literal) const {
        const Axis& axis = axes_[variable(literal.view)];
        const Value threshold = is_negative(literal.view) ? 1 - literal.value : literal.value;
        return axis.first_cell + static_cast<int>((threshold - axis.first_value) >> axis.shift);
    }

  private:
    static constexpr Value kCellsPerVariable = 128;
    static constexpr Value kCellsInAll = 1 << 18;

    struct Axis {
        Value first_value;
        int first_cell;
        int shift;
    };

    static Value width(const Trail& trail, View view) {
        return -trail.root_lower(-view) - trail.root_lower(view);
    }

    std::vector<Axis> axes_;
    int cells_ = 0;
};

}  // namespace lagnet
