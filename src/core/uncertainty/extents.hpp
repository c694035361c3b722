// The least and the greatest values of a plan's dates and floats: those that are proved to hold
// over a box of lengths, or those that some lengths are known to attain.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "uncertainty/passes.hpp"

namespace lagnet {

enum Quantity : std::uint8_t { kEarlyStart, kEarlyFinish, kLateStart, kTotalFloat, kQuantities };

struct Extents {
    using Row = std::array<Pair, kQuantities>;

    static constexpr Pair kEmpty{kUnlimited, -kUnlimited};

    explicit Extents(Index size) : rows(size, Row{kEmpty, kEmpty, kEmpty, kEmpty}) {}

    static void widen(Pair& own, Pair other) {
        own = {std::min(own[0], other[0]), std::max(own[1], other[1])};
    }

    template <class Visit>
    void for_each_pair(const Extents& other, Visit visit) {
        visit(end, other.end);
        for (std::size_t task = 0; task < rows.size(); ++task) {
            for (std::size_t quantity = 0; quantity < kQuantities; ++quantity) {
                visit(rows[task][quantity], other.rows[task][quantity]);
            }
        }
    }

    void widen(const Extents& other) {
        for_each_pair(other, [](Pair& own, Pair theirs) { widen(own, theirs); });
    }

    void narrow(const Extents& other) {
        for_each_pair(other, [](Pair& own, Pair theirs) {
            own = {std::max(own[0], theirs[0]), std::min(own[1], theirs[1])};
        });
    }

    bool operator==(const Extents&) const = default;

    std::vector<Row> rows;
    Pair end = kEmpty;
};

// The four passes that bound a box.
struct Envelope {
    // False if the ties leave no schedule, or the bound from above does not settle.
    bool find(const Plan& plan, Lengths box);
    Extents extents(const Plan& plan) const;

    // From below and from above.
    std::array<Dates, 2> early;
    std::array<Dates, 2> late;
    Pair end{};
};

// Bounds on a float, given those on the early and the late dates.
Pair float_between(const Plan::Task& task, const Placed& early_low, const Placed& early_high,
                   const Placed& late_low, const Placed& late_high);

}  // namespace lagnet
