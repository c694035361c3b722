#include "learning/arcs.hpp"

namespace lagnet {

void Arcs::add(View from, View to, Value lag, Literal condition) {
    rules_.push_back({from, to, lag, condition});
    rules_.push_back({-to, -from, lag, condition});
}

bool Arcs::start() {
    std::vector<std::int32_t> plain;
    std::vector<std::int32_t> guarded;
    for (std::int32_t rule = 0; rule < std::ssize(rules_); ++rule) {
        (rules_[rule].condition == kTrue ? plain : guarded).push_back(rule);
    }
    const std::size_t views = 2 * trail_.variables();
    const auto source = [&](std::int32_t rule) { return index(rules_[rule].from); };
    steps_ = {views, plain, source,
              [&](std::int32_t rule) { return Step{rules_[rule].lag, rules_[rule].to, rule}; }};
    guarded_steps_ = {views, guarded, source, [&](std::int32_t rule) {
                          const Rule& arc = rules_[rule];
                          return GuardedStep{arc.lag, arc.to, arc.condition.view,
                                             static_cast<std::int32_t>(arc.condition.value), rule};
                      }};
    enabled_by_ = {views, guarded,
                   [&](std::int32_t rule) { return index(rules_[rule].condition.view); }};
    for (std::size_t view = 0; view < views; ++view) {
        if (!propagate(static_cast<View>(view))) {
            return false;
        }
    }
    return true;
}

bool Arcs::propagate(View view) {
    const Value bound = trail_.lower(view);
    for (const Step& step : steps_[index(view)]) {
        if (!trail_.assign({step.to, bound + step.lag}, {kArc, step.rule})) {
            return false;
        }
    }
    for (const GuardedStep& step : guarded_steps_[index(view)]) {
        const Literal condition{step.condition, step.threshold};
        const Literal pushed{step.to, bound + step.lag};
        if (trail_.is_true(pushed) || trail_.is_false(condition)) {
            continue;
        }
        if (trail_.is_true(condition)) {
            if (!push_guarded(step.rule)) {
                return false;
            }
        } else if (trail_.is_false(pushed)) {
            trail_.assign(!condition, {kArcCondition, step.rule});
        }
    }
    for (const std::int32_t rule : enabled_by_[index(view)]) {
        if (trail_.is_true(rules_[rule].condition) && !push_guarded(rule)) {
            return false;
        }
    }
    return true;
}

bool Arcs::push_guarded(std::int32_t rule) {
    const Rule& arc = rules_[rule];
    const Literal pushed{arc.to, trail_.lower(arc.from) + arc.lag};
    if (trail_.is_true(pushed)) {
        return true;
    }
    if (closes_cycle(rule)) {
        return trail_.assign(kFalse, {kArcCycle, 0});
    }
    return trail_.assign(pushed, {kArc, rule});
}

// Bounds would creep round a cycle of positive length until a window closes. Every such cycle has
// a guarded arc, so it shows here: the arc is about to raise the bound that its own source came
// from.
bool Arcs::closes_cycle(std::int32_t rule) {
    const View head = rules_[rule].to;
    cycle_.clear();
    if (rules_[rule].from != head && trail_.last_change(head) < trail_.level_start()) {
        return false;
    }
    Value length = 0;
    for (int position = trail_.last_change(rules_[rule].from);;) {
        const Rule& arc = rules_[rule];
        length += arc.lag;
        if (arc.condition != kTrue) {
            cycle_.push_back(arc.condition);
        }
        if (arc.from == head) {
            return length > 0;
        }
        if (position < trail_.level_start() || trail_[position].reason.source != kArc) {
            return false;
        }
        rule = trail_[position].reason.data;
        position =
            trail_.position_of({rules_[rule].from, trail_[position].after - rules_[rule].lag});
    }
}

void Arcs::explain(Reason reason, Literal implied, int position, std::vector<Literal>& out) const {
    if (reason.source == kArcCycle) {
        out.insert(out.end(), cycle_.begin(), cycle_.end());
        return;
    }
    const Rule& arc = rules_[reason.data];
    if (reason.source == kArc) {
        out.push_back({arc.from, implied.value - arc.lag});
        if (arc.condition != kTrue) {
            out.push_back(arc.condition);
        }
        return;
    }
    const Value negated_upper = trail_.lower_before(-arc.to, position);
    out.push_back({-arc.to, negated_upper});
    out.push_back({arc.from, 1 - negated_upper - arc.lag});
}

bool Arcs::is_broken(Reason reason, const Box& box) const {
    if (reason.source == kArcCycle) {
        return has_positive_cycle(box);
    }
    const Rule& arc = rules_[reason.data];
    return box.is_true(arc.condition) && box.lower(arc.from) + arc.lag > box.upper(arc.to);
}

// Bellman and Ford, among the arcs that are in force.
bool Arcs::has_positive_cycle(const Box& box) const {
    std::vector<Value> reach(2 * trail_.variables(), 0);
    bool has_risen = true;
    for (std::size_t round = 0; has_risen && round <= reach.size(); ++round) {
        has_risen = false;
        for (const Rule& arc : rules_) {
            const Value offer = reach[index(arc.from)] + arc.lag;
            if (offer > reach[index(arc.to)] && box.is_true(arc.condition)) {
                reach[index(arc.to)] = offer;
                has_risen = true;
            }
        }
    }
    return has_risen;
}

}  // namespace lagnet
