#include "heuristics/population.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace lagnet {
namespace {

// Of the mean distance among an epoch's first members.
constexpr double kFirstNearness = 0.3;
constexpr double kBreadth = 3600;
constexpr std::int64_t kEpochGrowth = 8;

}  // namespace

std::optional<Cost> Population::draw(Random& random, bool backward, Individual& mother,
                                     Individual& father) {
    const std::scoped_lock lock(mutex_);
    if (members_.size() < size_) {
        return std::nullopt;
    }
    for (Individual* parent : {&mother, &father}) {
        const Individual& chosen = members_[random.below(std::ssize(members_))];
        parent->lists[0] = chosen.lists[backward ? 1 : 0];
        parent->modes = chosen.modes;
    }
    return members_[worst_].cost;
}

std::int64_t Population::distance(const Individual& one, const Individual& other) {
    int sum = 0;
    for (std::size_t at = 0; at < one.traits.size(); ++at) {
        sum += std::abs(one.traits[at] - other.traits[at]);
    }
    return sum;
}

void Population::find_worst() {
    const std::size_t first = worst_ + 1;
    for (std::size_t step = 0; step < members_.size(); ++step) {
        const std::size_t at = (first + step) % members_.size();
        worst_ = step == 0 || members_[at].cost > members_[worst_].cost ? at : worst_;
    }
}

void Population::admit(Individual& child) {
    const std::scoped_lock lock(mutex_);
    if (members_.size() < size_) {
        members_.push_back(child);
        const auto gap = static_cast<double>(distance(child, members_[members_.size() / 2]));
        first_spread_ += gap / static_cast<double>(size_);
        find_worst();
        return;
    }
    if (child.cost > members_[worst_].cost) {
        return;
    }
    const double near = std::max(kFirstNearness * first_spread_ * (1 - progress_), 1.0);
    std::size_t rival = worst_;
    bool has_neighbour = false;
    for (std::size_t at = 0; at < members_.size(); ++at) {
        if (static_cast<double>(distance(child, members_[at])) < near) {
            if (members_[at].cost < child.cost) {
                return;
            }
            rival = !has_neighbour || members_[at].cost > members_[rival].cost ? at : rival;
            has_neighbour = true;
        }
    }
    std::swap(members_[rival], child);
    find_worst();
}

void Population::pass_time(std::int64_t children, double spent) {
    const std::scoped_lock lock(mutex_);
    children_ += children;
    const double by_work = static_cast<double>(children_) / static_cast<double>(epoch_length_);
    const double by_time = (spent - epoch_began_) / std::max(1 - epoch_began_, 1e-9);
    progress_ = std::min(std::max(by_work, by_time), 1.0);
    if (by_work < 1) {
        return;
    }
    // An epoch that would leave too little time for the next is made the last.
    const bool is_last = (spent - epoch_began_) * 40 > 1 - spent;
    const double share = (1 - spent) / std::max(spent - epoch_began_, 1e-9);
    epoch_length_ *=
        is_last ? std::max<std::int64_t>(static_cast<std::int64_t>(share), 1) : kEpochGrowth;
    // A larger project needs more generations, and so gets a smaller population.
    const double wanted = std::sqrt(kBreadth * static_cast<double>(epoch_length_)) /
                          std::max<double>(activities_, 120);
    size_ = static_cast<std::size_t>(std::clamp(wanted, 6.0, 1000.0));
    epoch_length_ *= is_last ? 4 : 1;  // So that the clock ends it.
    members_.clear();
    children_ = 0;
    epoch_began_ = spent;
    progress_ = first_spread_ = 0;
}

}  // namespace lagnet
