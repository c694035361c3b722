#include "heuristics/budgets.hpp"

#include <algorithm>

namespace lagnet {
namespace {

constexpr double kPriceOfWork = 4;
constexpr int kTrialsOfAFirstMode = 4;
constexpr int kMostChanges = 2;
constexpr int kTrialsOfASwap = 12;

}  // namespace

Budgets::Budgets(const Root& root)
    : problem_(root.problem),
      rooms_(problem_),
      count_(std::ssize(rooms_.initial)),
      takes_((problem_.duration.size() + 1) * count_),
      price_(problem_.duration.begin(), problem_.duration.end()) {
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        if (problem_.modes_of(activity) > 1) {
            flexible_.push_back(activity);
        }
    }
    for (Index mode = 0; mode < std::ssize(problem_.duration); ++mode) {
        for (const Take& take : rooms_.takes[mode]) {
            takes_[mode * count_ + take.room] = take.in_all;
        }
    }
    for (const Use& use : problem_.uses) {
        const Amount capacity = root.demands.peak_capacity[use.resource];
        const double share = static_cast<double>(use.amount) / static_cast<double>(capacity + 1);
        price_[use.mode] +=
            use.amount > capacity ? 1e30 : kPriceOfWork * share * static_cast<double>(use.length);
    }
}

double Budgets::least_price(Index activity) const {
    return *std::min_element(price_.begin() + problem_.first_mode[activity],
                             price_.begin() + problem_.first_mode[activity + 1]);
}

void Budgets::invent(Modes& modes, Random& random) const {
    modes.assign(has_modes() || !problem_.choices.empty() ? problem_.activities() : 0, 0);
    for (const Index activity : flexible_) {
        const double* price = &price_[problem_.first_mode[activity]];
        for (int trial = 0; trial < kTrialsOfAFirstMode; ++trial) {
            const auto mode = static_cast<std::int32_t>(random.below(problem_.modes_of(activity)));
            modes[activity] =
                trial == 0 || price[mode] < price[modes[activity]] ? mode : modes[activity];
        }
    }
}

void Budgets::vary(Modes& modes, Random& random) const {
    for (auto count = has_modes() ? random.below(kMostChanges + 1) : 0; count > 0; --count) {
        const Index activity = flexible_[random.below(std::ssize(flexible_))];
        const auto mode = static_cast<std::int32_t>(random.below(problem_.modes_of(activity)));
        modes[activity] = modes[activity] == kNone ? modes[activity] : mode;
    }
}

double Budgets::overdraft(Index old_mode, Index new_mode) const {
    Amount sum = 0;
    for (Index each = 0; each < count_; ++each) {
        const Amount more = takes_[new_mode * count_ + each] - takes_[old_mode * count_ + each];
        sum = std::min(sum + std::max<Amount>(more - left_[each], 0), kUnlimited);
    }
    return static_cast<double>(sum);
}

void Budgets::swap(Modes& modes, Index activity, Index mode) {
    const Index first = problem_.first_mode[activity];
    for (Index each = 0; each < count_; ++each) {
        left_[each] += takes_[(first + modes[activity]) * count_ + each] -
                       takes_[(first + mode) * count_ + each];
    }
    modes[activity] = static_cast<std::int32_t>(mode);
}

// Of a few random swaps, takes the one that lessens the overdraft at the lowest price.
bool Budgets::repair(Modes& modes, Random& random) {
    left_ = rooms_.initial;
    for (Index activity = 0; activity < problem_.activities() && count_ > 0; ++activity) {
        const Index mode = problem_.mode_number(activity, modes.empty() ? 0 : modes[activity]);
        for (Index each = 0; each < count_; ++each) {
            left_[each] -= takes_[mode * count_ + each];
        }
    }
    double owed = overdraft(0, 0);
    for (Index round = 0; owed > 0 && round < 3 * std::ssize(flexible_); ++round) {
        double cheapest = 1e29;
        std::pair<Index, Index> chosen{kNone, 0};
        for (int trial = 0; trial < kTrialsOfASwap; ++trial) {
            const Index activity = flexible_[random.below(std::ssize(flexible_))];
            const Index first = problem_.first_mode[activity];
            const Index mode = random.below(problem_.modes_of(activity));
            if (modes[activity] == kNone) {
                continue;
            }
            const double gain = owed - overdraft(first + modes[activity], first + mode);
            const double price = (price_[first + mode] - price_[first + modes[activity]]) / gain;
            if (gain > 0 && price < cheapest) {
                cheapest = price;
                chosen = {activity, mode};
            }
        }
        if (chosen.first != kNone) {
            swap(modes, chosen.first, chosen.second);
            owed = overdraft(0, 0);
        }
    }
    return owed == 0;
}

}  // namespace lagnet
