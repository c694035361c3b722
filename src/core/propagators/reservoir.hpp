// A level that may not fall below 0 at any time from 0 on. The best case has every refill at its
// earliest and every withdrawal at its latest. At a fixed point that case holds, and would still
// hold with any one event moved to its other extreme.
#pragma once

#include <vector>

#include "learning/propagator.hpp"

namespace lagnet {

// A point is a `Moment`, or a `Reading` on another calendar.
template <class Point>
class Reservoir final : public Propagator {
  public:
    // Adds `amount`, which is negative for a withdrawal, if `condition` is true.
    struct Event {
        Point time;
        Value amount;
        Literal condition;
    };

    Reservoir(Trail& trail, std::vector<Event> events, Value initial);

    std::vector<Subscription> subscriptions() const override;
    bool propagate(std::int64_t backtracks) override;
    void explain(std::int32_t data, Literal implied, int position,
                 std::vector<Literal>& out) override;
    bool is_broken(const Box& box) const override;

  private:
    struct Placed {
        Value time;
        Value amount;
        int event;
    };

    struct Step {
        Value from;
        Value level;
    };

    struct Witness {
        int since;
        int event;
    };

    void build_best_case();
    bool delay_withdrawal(int item);
    bool hasten_refill(int item);
    bool deduce(Literal literal, int item, Value time);

    std::vector<Event> events_;
    Value initial_;
    Value largest_ = 0;
    std::vector<Placed> placed_;
    // Only steps that some event could empty are kept, each with the time at which it ends.
    std::vector<Step> low_steps_;
    std::vector<Value> low_ends_;
    std::vector<Witness> witnesses_;
};

}  // namespace lagnet
