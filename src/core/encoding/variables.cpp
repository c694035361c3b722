#include "encoding/variables.hpp"

#include <algorithm>

namespace lagnet {
namespace {

constexpr std::size_t kMostForPairwise = 8;

}  // namespace

Variables::Variables(const Root& shared_root, Store& own_store)
    : root(shared_root),
      problem(root.problem),
      store(own_store),
      runs_(problem.activities(), kTrue),
      units_(problem.resources(), kZero) {
    for (Index each = 0; each < root.network.nodes(); ++each) {
        store.trail.add_variable(root.network.earliest[each], root.network.latest[each]);
    }
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        if (problem.leader[activity] == activity) {
            runs_[activity] = store.add_boolean();
        }
    }
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        if (!problem.always_runs(activity)) {
            runs_[activity] = runs_[problem.leader[activity]];
        }
        add_modes(activity);
    }
    for (const Purchase& each : problem.objective.purchases) {
        const Amount most = root.demands.peak_capacity[each.resource] / each.unit;
        units_[each.resource] = store.trail.add_variable(each.least, most);
    }
}

void Variables::add_modes(Index activity) {
    const Literal present = runs(activity);
    const Index count = problem.modes_of(activity);
    if (count == 1) {
        modes_.push_back(present);
    } else if (count == 2 && present == kTrue) {
        const Literal first = store.add_boolean();
        modes_.insert(modes_.end(), {first, !first});
    } else {
        std::vector<Literal> outcomes{!present};
        for (Index mode = 0; mode < count; ++mode) {
            modes_.push_back(store.add_boolean());
            outcomes.push_back(modes_.back());
        }
        store.add_clause(outcomes);
        at_most_one(outcomes, kTrue);
    }
}

void Variables::at_most_one(const std::vector<Literal>& literals, Literal condition) {
    Literal earlier = kFalse;
    for (std::size_t at = 0; at < literals.size(); ++at) {
        if (literals.size() > kMostForPairwise) {
            store.add_clause({!condition, !earlier, !literals[at]});
            earlier = any_of({earlier, literals[at]});
            continue;
        }
        for (std::size_t other = 0; other < at; ++other) {
            store.add_clause({!condition, !literals[other], !literals[at]});
        }
    }
}

Literal Variables::any_of(std::vector<Literal> literals) {
    std::erase(literals, kFalse);
    std::ranges::sort(literals);
    literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
    if (std::ranges::find(literals, kTrue) != literals.end()) {
        return kTrue;
    }
    if (literals.size() <= 1) {
        return literals.empty() ? kFalse : literals[0];
    }
    const auto [gate, is_new] = gates_.try_emplace(literals, kTrue);
    if (is_new) {
        gate->second = store.add_boolean();
        definitions_.push_back({gate->second, literals, {}});
        for (const Literal input : literals) {
            store.add_clause({!input, gate->second});
        }
        literals.push_back(!gate->second);
        store.add_clause(literals);
    }
    return gate->second;
}

Literal Variables::reaches(Index activity, const std::vector<Amount>& measure, Amount threshold) {
    std::vector<Literal> inside;
    std::vector<Literal> outside;
    if (runs(activity) != kTrue) {
        outside.push_back(!runs(activity));
    }
    for (Index mode = 0; mode < std::ssize(measure); ++mode) {
        (measure[mode] >= threshold ? inside : outside)
            .push_back(uses_mode(problem.first_mode[activity] + mode));
    }
    if (outside.size() <= 1) {
        return !any_of(outside);
    }
    const Literal result = any_of(inside);
    if (inside.size() > 1) {
        // True as soon as the other modes are ruled out, though its own are still open.
        outside.push_back(result);
        store.add_clause(outside);
    }
    return result;
}

std::vector<std::pair<Amount, Literal>> Variables::rises(Index activity,
                                                         const std::vector<Amount>& measure) {
    if (measure.size() == 1 && measure[0] > 0) {
        return {{measure[0], runs(activity)}};
    }
    std::vector<Amount> sorted = measure;
    std::ranges::sort(sorted);
    std::vector<std::pair<Amount, Literal>> steps;
    Amount reached = 0;
    for (const Amount value : sorted) {
        if (value > reached) {
            steps.emplace_back(value - reached, reaches(activity, measure, value));
            reached = value;
        }
    }
    return steps;
}

Literal Variables::either(const Arc& arc, const Arc& otherwise) {
    const Literal order = store.add_boolean();
    store.add_arc(node(arc.from), node(arc.to), arc.lag, order);
    store.add_arc(node(otherwise.from), node(otherwise.to), otherwise.lag, !order);
    definitions_.push_back({order, {}, arc});
    return order;
}

Literal Variables::holds(const Arc& arc) {
    const auto implied = [&](const Arc& each) {
        return root.network.earliest[each.to] - root.network.latest[each.from] >= each.lag ||
               (!root.distance.empty() && root.distance(each.from, each.to) >= each.lag);
    };
    const Arc broken{arc.to, arc.from, 1 - arc.lag};
    if (implied(arc) || implied(broken)) {
        return implied(arc) ? kTrue : kFalse;
    }
    if (arc.from > arc.to) {
        return !holds(broken);
    }
    const auto [order, is_new] = orders_.try_emplace({arc.from, arc.to, arc.lag}, kTrue);
    if (is_new) {
        order->second = either(arc, broken);
    }
    return order->second;
}

std::optional<Literal> Variables::order(Index first, Index second) const {
    const auto precedes = [&](Index one, Index other) {
        const NodeTime end = root.network.finish(one);
        return !root.distance.empty() && root.distance(end.node, other) >= end.offset;
    };
    if (first == second || precedes(second, first)) {
        return kFalse;
    }
    if (precedes(first, second)) {
        return kTrue;
    }
    const auto found =
        pairs_.find(std::min(first, second) * problem.activities() + std::max(first, second));
    if (found == pairs_.end()) {
        return std::nullopt;
    }
    return first < second ? found->second : !found->second;
}

void Variables::set_order(Index first, Index second, Literal literal) {
    const Index key = std::min(first, second) * problem.activities() + std::max(first, second);
    pairs_[key] = first < second ? literal : !literal;
}

Schedule Variables::schedule() const {
    Schedule found{std::vector<Time>(problem.activities()),
                   std::vector<Index>(problem.activities(), kNone)};
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        found.start[activity] = store.trail.lower(start(activity));
        for (Index mode = 0; mode < problem.modes_of(activity); ++mode) {
            if (store.trail.is_true(uses_mode(problem.first_mode[activity] + mode))) {
                found.mode[activity] = mode;
            }
        }
    }
    return found;
}

std::vector<Value> Variables::values(const Schedule& schedule) const {
    std::vector<Value> value(store.trail.variables(), 0);
    const auto set = [&](Literal literal, bool truth) {
        if (variable(literal.view) != variable(kZero)) {
            value[variable(literal.view)] = truth != is_negative(literal.view) ? 1 : 0;
        }
    };
    const auto is_true = [&](Literal literal) {
        const Value plain = value[variable(literal.view)];
        return (is_negative(literal.view) ? -plain : plain) >= literal.value;
    };
    const auto time = [&](Index number) -> Value& { return value[variable(node(number).view)]; };
    for (Index point = 0; point < std::ssize(root.network.points); ++point) {
        const Index activity = problem.activity_of_point(point);
        const NodeTime place = root.network.points[point];
        const Index mode = schedule.mode[activity];
        // An absent activity has no time worth keeping, so it is tried early.
        time(place.node) = mode == kNone ? 0
                                         : schedule.start[activity] +
                                               problem.offset_of_point(point, mode) - place.offset;
    }
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        set(runs(activity), schedule.mode[activity] != kNone);
        for (Index mode = 0; mode < problem.modes_of(activity); ++mode) {
            set(uses_mode(problem.first_mode[activity] + mode), mode == schedule.mode[activity]);
        }
    }
    for (const auto& guide : guides) {
        guide(schedule, set);
    }
    for (const auto& [output, inputs, arc] : definitions_) {
        set(output, inputs.empty() ? time(arc.to) >= time(arc.from) + arc.lag
                                   : std::ranges::any_of(inputs, is_true));
    }
    return value;
}

}  // namespace lagnet
