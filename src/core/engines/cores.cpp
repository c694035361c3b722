#include "engines/cores.hpp"
#include "encoding/rules.hpp"

#include <algorithm>
#include <utility>

namespace lagnet {
namespace {

constexpr std::int64_t kFirstBudget = 200;
constexpr std::int64_t kMostBudget = 2000;
constexpr std::int64_t kFailuresToShrink = 10;
constexpr std::int64_t kFailuresToExhaust = 50;
constexpr std::size_t kLargestCoreToShrink = 40;
// Sums of many terms of this size still fit.
constexpr Cost kLargestCost = Cost{1} << 40;

}  // namespace

Cores::Cores(const Root& root, Race& race, std::uint64_t seed)
    : root_(root), race_(race), seed_(seed), budget_(kFirstBudget) {
    search_ = std::make_unique<Search>(root, race, nullptr, 0, seed);
    search_->keep_lessons();
    const Variables& variables = search_->variables();
    const Trail& trail = variables.store.trail;
    sum_.bound = variables.terms.constant;
    for (const auto [view, weight] : variables.terms.terms) {
        sum_.terms.push_back({weight, trail.lower(view)});
        sum_.bound += weight * trail.lower(view);
        threshold_ = std::max(threshold_, weight);
    }
    stated_ = exhausted_ = std::ssize(sum_.terms);
    is_usable_ = trail.upper(variables.objective) < kLargestCost;
}

bool Cores::advance() {
    if (!is_usable_ || !search_->settle_root()) {
        return false;
    }
    take_floors();
    if (exhausted_ < stated_) {
        exhaust(exhausted_++);
        return !race_.over();
    }
    const std::vector<Index> terms = heavy_terms();
    const Search::Trial trial = assume(terms, budget_);
    const bool has_waiting_sums = stated_ < std::ssize(sum_.terms);
    if (trial.outcome == Search::Outcome::kRefuted) {
        relax(shrunk(trial.core));
    } else if (trial.outcome == Search::Outcome::kAbandoned) {
        return false;
    } else if (has_waiting_sums) {
        begin_round();
    } else if (threshold_ > 1) {
        lower_threshold();
    } else {
        budget_ = std::min(2 * budget_, kMostBudget);
    }
    return !race_.over();
}

// A search takes no new variables, so another begins, with what the last one has learnt.
void Cores::begin_round() {
    spent_ += search_->effort() + 10 * (root_.network.nodes() + std::ssize(root_.network.arcs));
    std::vector<Exchange::Shared> lessons = search_->take_lessons();
    search_ = std::make_unique<Search>(
        root_, race_, nullptr, 0, ++seed_,
        [&](Variables& variables) { encode_restatement(variables, sum_); });
    search_->keep_lessons(std::move(lessons));
    stated_ = std::ssize(sum_.terms);
}

void Cores::take_floors() {
    const Variables& variables = search_->variables();
    for (Index at = 0; at < stated_; ++at) {
        Restatement::Term& term = sum_.terms[at];
        const Value floor = variables.store.trail.lower(variables.terms.terms[at].view);
        sum_.bound += term.weight * std::max<Value>(floor - term.floor, 0);
        term.floor = std::max(term.floor, floor);
    }
    race_.prove(sum_.bound);
}

// A core shows only that its sum is one above its floors. It is often much more.
void Cores::exhaust(Index term) {
    const Variables& variables = search_->variables();
    const Moment sum{variables.terms.terms[term].view, 0};
    for (Value stride = 0; stride >= 0 && search_->settle_root();) {
        const Value limit = variables.store.trail.lower(sum) + stride;
        const Search::Trial trial = search_->assume({sum.at_most(limit)}, kFailuresToExhaust);
        const bool is_refuted = trial.outcome == Search::Outcome::kRefuted;
        stride = is_refuted ? 2 * stride + 1 : stride / 4 - 1;
    }
}

std::vector<Index> Cores::heavy_terms() const {
    std::vector<Index> terms;
    for (Index at = 0; at < stated_; ++at) {
        if (sum_.terms[at].weight >= threshold_) {
            terms.push_back(at);
        }
    }
    std::ranges::stable_sort(terms, {}, [&](Index at) { return -sum_.terms[at].weight; });
    return terms;
}

// The core of the trial names terms.
Search::Trial Cores::assume(const std::vector<Index>& terms, std::int64_t failure_budget) {
    std::vector<Literal> assumptions;
    assumptions.reserve(terms.size());
    for (const Index at : terms) {
        const Moment term{search_->variables().terms.terms[at].view, 0};
        assumptions.push_back(term.at_most(sum_.terms[at].floor));
    }
    Search::Trial trial = search_->assume(assumptions, failure_budget);
    for (Index& member : trial.core) {
        member = terms[member];
    }
    return trial;
}

// Tries to do without each member, the lightest first.
std::vector<Index> Cores::shrunk(std::vector<Index> core) {
    std::ranges::sort(core, {}, [&](Index at) { return std::pair(sum_.terms[at].weight, at); });
    for (const Index member : core.size() <= kLargestCoreToShrink ? core : std::vector<Index>()) {
        std::vector<Index> rest = core;
        if (std::erase(rest, member) == 0 || rest.empty() || !search_->settle_root()) {
            continue;
        }
        Search::Trial trial = assume(rest, kFailuresToShrink);
        if (trial.outcome == Search::Outcome::kRefuted) {
            core = std::move(trial.core);
        }
    }
    return core;
}

void Cores::relax(const std::vector<Index>& core) {
    if (core.size() == 1) {
        return;  // The search has raised its floor.
    }
    Restatement::Term sum{kUnlimited, 1, 0, core};
    for (const Index member : core) {
        sum.weight = std::min(sum.weight, sum_.terms[member].weight);
        sum.floor += sum_.terms[member].floor;
    }
    for (const Index member : core) {
        sum_.terms[member].weight -= sum.weight;
    }
    sum_.bound += sum.weight;
    const Variables& variables = search_->variables();
    const Cost room = variables.store.trail.upper(variables.objective) - sum_.bound;
    sum.ceiling = sum.floor + std::max<Cost>(room, 0) / sum.weight;
    sum_.terms.push_back(std::move(sum));
    race_.prove(sum_.bound);
}

void Cores::lower_threshold() {
    Cost next = 0;
    for (const Restatement::Term& term : sum_.terms) {
        next = term.weight < threshold_ ? std::max(next, term.weight) : next;
    }
    threshold_ = std::max<Cost>(std::min(next, (threshold_ + 1) / 2), 1);
}

}  // namespace lagnet
