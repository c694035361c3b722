// Lags between variables, each in force while its condition is true. At a fixed point every arc in
// force holds between the lower bounds and between the upper bounds, and an arc that cannot hold
// has a false condition.
#pragma once

#include <vector>

#include "learning/box.hpp"
#include "learning/trail.hpp"
#include "model/groups.hpp"

namespace lagnet {

class Arcs {
  public:
    explicit Arcs(Trail& trail) : trail_(trail) {}

    // to >= from + lag. The condition is kTrue or a Boolean.
    void add(View from, View to, Value lag, Literal condition);
    // Ends the adding, and applies every arc once.
    bool start();

    // Follows up a risen lower bound.
    bool propagate(View view);
    void explain(Reason reason, Literal implied, int position, std::vector<Literal>& out) const;
    bool is_broken(Reason reason, const Box& box) const;

  private:
    // Rules 2k and 2k + 1 are one arc, seen from the lower and from the upper bounds.
    struct Rule {
        View from;
        View to;
        Value lag;
        Literal condition;
    };

    struct Step {
        Value lag;
        View to;
        std::int32_t rule;
    };

    struct GuardedStep {
        Value lag;
        View to;
        View condition;
        std::int32_t threshold;
        std::int32_t rule;
    };

    bool push_guarded(std::int32_t rule);
    bool closes_cycle(std::int32_t rule);
    bool has_positive_cycle(const Box& box) const;

    Trail& trail_;
    std::vector<Rule> rules_;
    Groups<Step> steps_;
    Groups<GuardedStep> guarded_steps_;
    Groups<std::int32_t> enabled_by_;
    std::vector<Literal> cycle_;
};

}  // namespace lagnet
