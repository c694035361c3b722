// A rule that tightens bounds and can say afterwards why. It must fail on any complete assignment
// that breaks the rule.
#pragma once

#include <vector>

#include "learning/box.hpp"
#include "learning/trail.hpp"

namespace lagnet {

class Propagator {
  public:
    // A view whose rise matters, and the number under which the propagator wants to hear of it.
    struct Subscription {
        View view;
        int item;
    };

    explicit Propagator(Trail& trail) : trail_(trail) {}
    Propagator(const Propagator&) = delete;
    Propagator& operator=(const Propagator&) = delete;
    virtual ~Propagator() = default;

    virtual std::vector<Subscription> subscriptions() const = 0;
    // Returns whether `propagate` should run.
    virtual bool notify(int /*item*/) { return true; }
    // False on a failure, which the trail then holds. `backtracks` counts the times that the trail
    // has been undone, always to a fixed point.
    virtual bool propagate(std::int64_t backtracks) = 0;
    // Adds literals that were true before `position` and imply `implied`, which may be weaker than
    // what was assigned.
    virtual void explain(std::int32_t data, Literal implied, int position,
                         std::vector<Literal>& out) = 0;
    // For the checking build: a slow, plain test that no assignment in the box keeps the rule. It
    // reads nothing of the propagator's state, and may miss cases that no explanation relies on.
    virtual bool is_broken(const Box& box) const = 0;

    void set_number(std::int32_t number) { number_ = number; }

  protected:
    bool assign(Literal literal, std::int32_t data) {
        return trail_.assign(literal, {number_, data});
    }

    Trail& trail_;

  private:
    std::int32_t number_ = 0;
};

}  // namespace lagnet
