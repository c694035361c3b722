#include "deduction/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "deduction/workload_bound.hpp"
#include "selection/least_costs.hpp"

namespace lagnet {
namespace {

constexpr Amount kMostThresholds = 24;
constexpr Amount kFinestRounding = 6;
constexpr Index kMostForCliques = 1200;
constexpr Index kCliqueSeeds = 40;
constexpr Index kMostForEnergy = 400;
constexpr Amount kLargestForRounding = Amount{1} << 24;

class Bounds {
  public:
    Bounds(const Root& root, Race& race)
        : root_(root), race_(race), tail_(tails(root.network)), length_(root.problem.activities()) {
        const Problem& problem = root.problem;
        for (Index each = 0; each < problem.activities(); ++each) {
            const auto first = problem.duration.begin() + problem.first_mode[each];
            length_[each] = problem.always_runs(each)
                                ? *std::min_element(first, first + problem.modes_of(each))
                                : 0;
        }
    }

    // Dual feasible functions (Fekete and Schepers, 2001) keep every set of demands that fits.
    void round_demands(Index resource) {
        const Amount capacity = root_.demands.peak_capacity[resource];
        if (capacity == 0 || capacity > kLargestForRounding) {
            return;
        }
        const Amount stride = capacity / 2 / kMostThresholds + 1;
        for (Amount small = 1; small <= capacity / 2 && !race_.over(); small += stride) {
            try_demands(resource, capacity, [&](Amount amount) {
                return amount > capacity - small ? capacity : amount < small ? 0 : amount;
            });
        }
        for (Amount parts = 1; parts <= kFinestRounding && !race_.over(); ++parts) {
            try_demands(resource, parts * (parts + 1), [&](Amount amount) {
                const Amount whole = (parts + 1) * amount / capacity;
                return whole * ((parts + 1) * amount % capacity == 0 ? parts : parts + 1);
            });
        }
    }

    // The sure work, and the least that any selection adds to it.
    void chosen_work(Index resource, const std::vector<Choice>& ordered) {
        const Amount capacity = root_.demands.peak_capacity[resource];
        if (capacity == 0 || root_.demands.optional[resource].empty() || race_.over()) {
            return;
        }
        std::vector<Cost> works(length_.size());
        for (const SureDemand& demand : root_.demands.optional[resource]) {
            works[demand.activity] = demand.work;
        }
        loads_ = {{0, 0, add_called_costs(root_.problem, ordered, works)}};
        for (const SureDemand& demand : root_.demands.of_resource[resource]) {
            loads_.push_back({0, 0, demand.work});
        }
        race_.prove(workload_bound(loads_, capacity));
    }

    // No two members of a clique overlap. Each is grown greedily from one of the longest
    // activities.
    void cliques() {
        const Index count = std::ssize(length_);
        if (count > kMostForCliques || root_.distance.empty()) {
            return;
        }
        std::vector<char> apart(count * count);
        const auto precedes = [&](Index first, Index second) {
            const NodeTime finish = root_.network.finish(first);
            return root_.distance(finish.node, second) >= finish.offset;
        };
        for (Index resource = 0; resource < root_.problem.resources(); ++resource) {
            for (const SureDemand& one : root_.demands.of_resource[resource]) {
                for (const SureDemand& other : root_.demands.of_resource[resource]) {
                    const bool clash =
                        one.amount > 0 && other.amount > 0 &&
                        one.amount + other.amount > root_.demands.peak_capacity[resource];
                    apart[one.activity * count + other.activity] |= clash ? 1 : 0;
                }
            }
        }
        std::vector<double> promise(count);
        for (Index one = 0; one < count; ++one) {
            for (Index other = 0; other < count; ++other) {
                apart[one * count + other] |= precedes(one, other) || precedes(other, one) ? 1 : 0;
                promise[one] += apart[one * count + other] * static_cast<double>(length_[other]);
            }
        }
        std::vector<Index> order(count);
        std::iota(order.begin(), order.end(), 0);
        std::erase_if(order, [&](Index each) { return length_[each] == 0; });
        for (const double power : {0.0, 0.15, 0.5}) {
            std::ranges::stable_sort(order, std::greater{}, [&](Index x) {
                return promise[x] * std::pow(static_cast<double>(length_[x]), power);
            });
            for (Index seed = 0; seed < std::min<Index>(kCliqueSeeds, std::ssize(order)); ++seed) {
                std::vector<Index> open = order;
                std::rotate(open.begin(), open.begin() + seed, open.begin() + seed + 1);
                for (loads_.clear(); !open.empty();) {
                    const Index member = open[0];
                    loads_.push_back(load(member, 1));
                    std::erase_if(open, [&](Index x) {
                        return x == member || apart[member * count + x] == 0;
                    });
                }
                race_.prove(workload_bound(loads_, 1));
            }
        }
    }

    // Destructive improvement: the least makespan that energetic reasoning does not refute.
    void energy() {
        if (std::ssize(length_) > kMostForEnergy || race_.best() == kUnlimited) {
            return;
        }
        for (Time step = 1; step > 0 && !race_.over();) {
            const Time trial = std::min(race_.bound() + step, race_.best()) - 1;
            const bool refuted = is_overloaded(trial);
            race_.prove(refuted ? trial + 1 : 0);
            step = refuted ? 2 * step : step / 4;
        }
    }

  private:
    Load load(Index activity, Amount amount) const {
        return {root_.network.earliest[activity], tail_[activity],
                capped_product(amount, length_[activity])};
    }

    template <class Rounded>
    void try_demands(Index resource, Amount capacity, Rounded rounded) {
        loads_.clear();
        for (const SureDemand& demand : root_.demands.of_resource[resource]) {
            if (const Amount amount = rounded(demand.amount); amount > 0) {
                loads_.push_back(load(demand.activity, amount));
            }
        }
        race_.prove(workload_bound(loads_, capacity));
    }

    bool is_overloaded(Time makespan) {
        for (Index resource = 0; resource < root_.problem.resources(); ++resource) {
            const Amount capacity = root_.demands.peak_capacity[resource];
            if (capped_product(capacity, makespan) > kUnlimited / kMostForEnergy) {
                continue;
            }
            std::vector<Time> lefts;
            for (const SureDemand& demand : root_.demands.of_resource[resource]) {
                const Index each = demand.activity;
                lefts.insert(lefts.end(), {root_.network.earliest[each],
                                           makespan - tail_[each] - length_[each]});
            }
            std::ranges::sort(lefts);
            lefts.erase(std::unique(lefts.begin(), lefts.end()), lefts.end());
            if (std::ranges::any_of(
                    lefts, [&](Time x) { return overflows_from(x, resource, makespan); })) {
                return true;
            }
        }
        return false;
    }

    // The work that must lie in [left, right) grows with `right` in straight pieces.
    bool overflows_from(Time left, Index resource, Time makespan) {
        bends_.clear();
        for (const SureDemand& demand : root_.demands.of_resource[resource]) {
            const Index each = demand.activity;
            const Time most =
                std::min(length_[each], root_.network.earliest[each] + length_[each] - left);
            if (most > 0 && demand.amount > 0) {
                const Time from = std::max(left, makespan - tail_[each] - length_[each]);
                bends_.insert(bends_.end(), {{from, demand.amount}, {from + most, -demand.amount}});
            }
        }
        std::ranges::sort(bends_);
        Amount slope = -root_.demands.peak_capacity[resource];
        Amount excess = 0;
        for (const auto& [time, change] : bends_) {
            excess += slope * (time - std::exchange(left, time));
            slope += change;
            if (excess > 0) {
                return true;
            }
        }
        return false;
    }

    const Root& root_;
    Race& race_;
    std::vector<Time> tail_;
    std::vector<Time> length_;
    std::vector<Load> loads_;
    std::vector<std::pair<Time, Amount>> bends_;
};

}  // namespace

void raise_bound(const Root& root, Race& race) {
    if (!root.problem.minimise_makespan) {
        return;
    }
    Bounds bounds(root, race);
    const std::vector<Choice> ordered = in_calling_order(root.problem);
    for (Index resource = 0; resource < root.problem.resources(); ++resource) {
        bounds.chosen_work(resource, ordered);
        bounds.round_demands(resource);
    }
    bounds.cliques();
    bounds.energy();
}

}  // namespace lagnet
