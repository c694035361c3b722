#include "learning/store.hpp"

#include <algorithm>

namespace lagnet {
namespace {

constexpr std::int64_t kStepsBetweenClockReadings = 128;
// Bounds can creep between a storage and a lag, a unit at a time. This caps the memory they take.
constexpr int kLongestTrail = 1 << 24;

}  // namespace

void Store::add_arc(Moment from, Moment to, Value lag, Literal condition) {
    if (!trail.is_false(condition)) {
        arcs_.add(from.view, to.view, from.offset + lag - to.offset, condition);
    }
}

void Store::add_clause(std::vector<Literal> literals, int glue) {
    if (std::ranges::any_of(literals, [&](Literal each) { return trail.is_true(each); })) {
        return;
    }
    std::erase_if(literals, [&](Literal each) { return trail.is_false(each); });
    std::ranges::sort(literals);
    const auto repeated = std::ranges::unique(literals, {}, &Literal::view);
    literals.erase(repeated.begin(), repeated.end());
    if (literals.empty()) {
        contradictory_ = true;
    } else if (literals.size() == 1) {
        trail.assign(literals[0], {kDecision, 0});
    } else if (started_) {
        clauses.watch(clauses.store(literals, glue));
    } else {
        model_clauses_.push_back(std::move(literals));
    }
}

void Store::start() {
    clauses.rewatch();
    started_ = true;
    for (std::vector<Literal>& literals : model_clauses_) {
        add_clause(std::move(literals));
    }
    model_clauses_ = {};
    std::vector<Listener> listeners;
    for (int number = 0; number < std::ssize(propagators_); ++number) {
        for (const auto [view, item] : propagators_[number]->subscriptions()) {
            listeners.push_back({view, number, item});
        }
        is_waiting_.push_back(0);
        wake(number);
    }
    listeners_ = {2 * trail.variables(), listeners,
                  [](const Listener& listener) { return index(listener.view); }};
    contradictory_ = contradictory_ || !arcs_.start();
}

void Store::wake(int number) {
    if (is_waiting_[number] == 0) {
        is_waiting_[number] = 1;
        if (number != urgent_) {
            waiting_.push_back(number);
        }
    }
}

bool Store::follow(int position) {
    if constexpr (kChecking) {
        check_change(position);
    }
    const Trail::Entry change = trail[position];
    if (!clauses.propagate(change)) {
        return false;
    }
    if (trail.last_change(change.view) != position) {
        return true;
    }
    for (const Listener& listener : listeners_[index(change.view)]) {
        if (propagators_[listener.propagator]->notify(listener.item)) {
            wake(listener.propagator);
        }
    }
    return arcs_.propagate(change.view);
}

Propagation Store::propagate() {
    if (contradictory_) {
        return Propagation::kFailed;
    }
    while (true) {
        if (++steps_ % kStepsBetweenClockReadings == 0 &&
            (give_up_() || trail.size() > kLongestTrail)) {
            return Propagation::kAbandoned;
        }
        if (followed_ < trail.size()) {
            if (!follow(followed_++)) {
                return Propagation::kFailed;
            }
        } else if (const bool is_urgent = urgent_ >= 0 && is_waiting_[urgent_] != 0;
                   is_urgent || next_waiting_ < waiting_.size()) {
            const int number = is_urgent ? urgent_ : waiting_[next_waiting_++];
            is_waiting_[number] = 0;
            if (!propagators_[number]->propagate(backtracks_)) {
                return Propagation::kFailed;
            }
        } else {
            break;
        }
    }
    waiting_.clear();
    next_waiting_ = 0;
    if (trail.level() == 0) {
        trail.settle_root();
        followed_ = 0;
    }
    return Propagation::kFixedPoint;
}

void Store::backtrack(int level) {
    if (level >= trail.level()) {
        return;
    }
    trail.backtrack(level);
    followed_ = trail.size();
    ++backtracks_;
    for (const int number : waiting_) {
        is_waiting_[number] = 0;
    }
    waiting_.clear();
    next_waiting_ = 0;
}

void Store::explain(Reason reason, Literal implied, int position, std::vector<Literal>& out) {
    [[maybe_unused]] const std::size_t first = out.size();
    if (reason.source >= 0) {
        propagators_[reason.source]->explain(reason.data, implied, position, out);
    } else if (reason.source == kClause) {
        clauses.explain(reason.data, implied.view, out);
    } else {
        arcs_.explain(reason, implied, position, out);
    }
    if constexpr (kChecking) {
        audit.check_explanation(std::span(out).subspan(first), implied, position,
                                [&](const Box& box) { return is_broken(reason, box); });
    }
}

// Most changes are never explained to the analysis, and those at the root never are.
void Store::check_change(int position) {
    const Trail::Entry change = trail[position];
    if (change.reason.source != kDecision) {
        std::vector<Literal> premises;
        explain(change.reason, {change.view, change.after}, position, premises);
        audit.forget_steps();
    }
}

bool Store::is_broken(Reason reason, const Box& box) const {
    if (reason.source >= 0) {
        return propagators_[reason.source]->is_broken(box);
    }
    return reason.source == kClause ? clauses.is_broken(reason.data, box)
                                    : arcs_.is_broken(reason, box);
}

}  // namespace lagnet
