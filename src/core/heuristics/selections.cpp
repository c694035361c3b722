#include "heuristics/selections.hpp"

#include <algorithm>
#include <iterator>

#include "selection/least_costs.hpp"

namespace lagnet {
namespace {

constexpr std::int64_t kGreatestBlur = 300;
constexpr double kHighestPrice = 1e15;

}  // namespace

Selections::Selections(const Problem& problem, const Budgets& budgets) : problem_(problem) {
    if (problem.choices.empty()) {
        return;
    }
    choices_ = in_calling_order(problem);
    std::ranges::copy_if(choices_, std::back_inserter(forks_),
                         [&](const Choice& x) { return problem.members(x).size() > 1; });
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        costs_.push_back(static_cast<Cost>(std::min(budgets.least_price(activity), kHighestPrice)));
    }
    add_called_costs(problem, choices_, costs_);
}

bool Selections::invent(Modes& modes, Random& random) {
    const bool settled = choices_.empty() || settle(modes, random, false);
    blur_ = std::min(blur_ + 10, kGreatestBlur);
    return settled;
}

bool Selections::vary(Modes& modes, Random& random) {
    if (!forks_.empty() && random.below(2) == 0) {
        const auto members = problem_.members(forks_[random.below(std::ssize(forks_))]);
        const Index chosen = members[random.below(std::ssize(members))];
        const bool joins = modes[chosen] == kNone && random.below(4) == 0;
        for (const Index member : joins ? members.first(0) : members) {
            modes[member] = problem_.always_runs(member) ? modes[member] : kNone;
        }
        modes[chosen] = static_cast<std::int32_t>(random.below(problem_.modes_of(chosen)));
    }
    return choices_.empty() || settle(modes, random, true);
}

Index Selections::favourite(const Choice& choice, const Modes& modes, Random& random,
                            bool keeps) const {
    Index best = kNone;
    double least = 0;
    for (const Index member : problem_.members(choice)) {
        const double cost = (static_cast<double>(costs_[member]) + 1) *
                            static_cast<double>(100 + random.below(blur_));
        const double rank = keeps && modes[member] != kNone ? -1 / cost : cost;
        if (states_[member] == kOpen && (best == kNone || rank < least)) {
            best = member;
            least = rank;
        }
    }
    return best;
}

// By its turn a choice is in force or not for good, and what it settles is never undone.
bool Selections::settle(Modes& modes, Random& random, bool keeps) {
    states_.clear();
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        states_.push_back(problem_.always_runs(activity) ? kRuns : kOpen);
    }
    const auto runs = [&](Index activity) { return states_[activity] == kRuns; };
    for (const Choice& choice : choices_) {
        if (choice.when != kNone && !runs(choice.when)) {
            continue;
        }
        const auto running = std::ranges::count_if(problem_.members(choice), runs);
        if (running == 0) {
            const Index member = favourite(choice, modes, random, keeps);
            if (member == kNone) {
                return false;
            }
            states_[member] = kRuns;
        } else if (running > 1 && choice.exactly_one != 0) {
            return false;
        }
        for (const Index member : problem_.members(choice)) {
            if (states_[member] == kOpen && choice.exactly_one != 0) {
                states_[member] = kBarred;
            } else if (states_[member] == kOpen && keeps && modes[member] != kNone) {
                states_[member] = kRuns;
            }
        }
    }
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        if (!runs(activity)) {
            modes[activity] = kNone;
        } else if (modes[activity] == kNone) {
            modes[activity] = static_cast<std::int32_t>(random.below(problem_.modes_of(activity)));
        }
    }
    return true;
}

}  // namespace lagnet
