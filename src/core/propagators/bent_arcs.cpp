#include "propagators/bent_arcs.hpp"

#include <algorithm>
#include <utility>

namespace lagnet {

BentArcs::BentArcs(Trail& trail, std::vector<Rule> rules)
    : Propagator(trail), rules_(std::move(rules)), is_waiting_(kSides * rules_.size()) {
    for (int number = 0; number < std::ssize(rules_); ++number) {
        notify(kSides * number + kTarget);
        notify(kSides * number + kSource);
    }
}

std::vector<Propagator::Subscription> BentArcs::subscriptions() const {
    std::vector<Subscription> all;
    for (int number = 0; number < std::ssize(rules_); ++number) {
        const Rule& rule = rules_[number];
        all.push_back({rule.from, kSides * number + kTarget});
        all.push_back({-rule.to, kSides * number + kSource});
        if (rule.condition != kTrue) {
            all.push_back({rule.condition.view, kSides * number + kTarget});
            all.push_back({rule.condition.view, kSides * number + kSource});
        }
    }
    return all;
}

bool BentArcs::notify(int item) {
    if (is_waiting_[item] == 0) {
        is_waiting_[item] = 1;
        waiting_.push_back(item);
    }
    return true;
}

bool BentArcs::propagate(std::int64_t /*backtracks*/) {
    bool holds = true;
    for (const int item : waiting_) {
        is_waiting_[item] = 0;
        holds = holds && apply(item);
    }
    waiting_.clear();
    return holds;
}

bool BentArcs::apply(int item) {
    const Rule& rule = rules_[item / kSides];
    if (trail_.is_true(rule.condition)) {
        return item % kSides == kTarget
                   ? assign({rule.to, rule.bend.at(trail_.lower(rule.from))}, item)
                   : assign({-rule.from, -rule.bend.greatest(trail_.upper(rule.to))}, item);
    }
    if (!trail_.is_false(rule.condition) &&
        rule.bend.at(trail_.lower(rule.from)) > trail_.upper(rule.to)) {
        assign(!rule.condition, item - item % kSides + kCondition);
    }
    return true;
}

void BentArcs::explain(std::int32_t data, Literal implied, int position,
                       std::vector<Literal>& out) {
    const Rule& rule = rules_[data / kSides];
    if (data % kSides == kCondition) {
        const Literal in_time{-rule.to, trail_.lower_before(-rule.to, position)};
        out.push_back(in_time);
        out.push_back({rule.from, rule.bend.least((!in_time).value)});
        return;
    }
    if (data % kSides == kTarget) {
        out.push_back({rule.from, rule.bend.least(implied.value)});
    } else {
        out.push_back(!Literal{rule.to, rule.bend.at((!implied).value)});
    }
    if (rule.condition != kTrue) {
        out.push_back(rule.condition);
    }
}

bool BentArcs::is_broken(const Box& box) const {
    return std::ranges::any_of(rules_, [&](const Rule& rule) {
        return box.is_true(rule.condition) &&
               rule.bend.at(box.lower(rule.from)) > box.upper(rule.to);
    });
}

}  // namespace lagnet
