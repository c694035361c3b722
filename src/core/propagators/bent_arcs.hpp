// Lags from one calendar to another, each in force while its condition is true. At a fixed point
// every arc in force holds between the lower bounds and between the upper bounds, and an arc that
// cannot hold has a false condition. They are kept apart from `Arcs`, which sums constant lags.
#pragma once

#include <vector>

#include "learning/propagator.hpp"
#include "model/conversion.hpp"

namespace lagnet {

class BentArcs final : public Propagator {
  public:
    // to >= bend.at(from)
    struct Rule {
        View from;
        View to;
        Bend bend;
        Literal condition;
    };

    BentArcs(Trail& trail, std::vector<Rule> rules);

    std::vector<Subscription> subscriptions() const override;
    bool notify(int item) override;
    bool propagate(std::int64_t backtracks) override;
    void explain(std::int32_t data, Literal implied, int position,
                 std::vector<Literal>& out) override;
    bool is_broken(const Box& box) const override;

  private:
    // An item is a rule's number times `kSides`, plus what it is to work out.
    enum Side : std::uint8_t { kTarget, kSource, kCondition, kSides };

    bool apply(int item);

    std::vector<Rule> rules_;
    std::vector<int> waiting_;
    std::vector<char> is_waiting_;
};

}  // namespace lagnet
