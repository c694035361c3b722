#include "deduction/priced_bound.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <ranges>
#include <vector>

#include "deduction/frame.hpp"

namespace lagnet {
namespace {

constexpr Index kMostCells = 1'000'000;
constexpr Index kCellsInAllRounds = 60'000'000;
constexpr Index kMostRounds = 600;
constexpr Index kRoundsPerHalving = 15;
constexpr double kMomentum = 0.7;

class PricedForest {
  public:
    // Starts are told apart below `end`. From there on the resources are free.
    PricedForest(const Root& root, Time end)
        : root_(root),
          problem_(root.problem),
          end_(end),
          parent_(problem_.activities(), Arc{kNone, kNone, 0}),
          order_(parent_.size()),
          penalties_(parent_.size() * (end + 1)),
          costs_(penalties_.size()),
          starts_(parent_.size()),
          prices_(problem_.resources() * end),
          direction_(prices_.size()) {
        const std::vector<Time>& earliest = root.network.earliest;
        for (const Arc& arc : root.network.arcs) {
            if (std::max(arc.from, arc.to) >= problem_.activities() ||
                earliest[arc.from] >= earliest[arc.to]) {
                continue;
            }
            Arc& known = parent_[arc.to];
            if (arc.lag >= 0 && (known.from == kNone ||
                                 earliest[arc.from] + arc.lag > earliest[known.from] + known.lag)) {
                known = arc;
            }
        }
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::sort(order_, {}, [&](Index each) { return earliest[each]; });
        take_penalties();
    }

    // The least cost at the present prices, less the worth of the capacities.
    double solve() {
        costs_ = penalties_;
        double total = -charge_for_resources();
        for (const Index activity : order_ | std::views::reverse) {
            double* cost = row(activity);
            for (Time time = end_ - 1; time >= 0; --time) {
                cost[time] = time < root_.network.earliest[activity]
                                 ? cost[time + 1]
                                 : std::min(cost[time], cost[time + 1]);
            }
            const auto [parent, child, lag] = parent_[activity];
            total += parent == kNone ? cost[0] : 0;
            for (Time time = 0; parent != kNone && time <= end_; ++time) {
                row(parent)[time] += cost[std::min(time + lag, end_)];
            }
        }
        for (const Index activity : order_) {
            const auto [parent, child, lag] = parent_[activity];
            Time time = std::max(root_.network.earliest[activity],
                                 parent == kNone ? 0 : starts_[parent] + lag);
            while (time < end_ && row(activity)[time] == row(activity)[time + 1]) {
                ++time;
            }
            starts_[activity] = std::min(time, end_);
        }
        return total;
    }

    // Moves the prices by as much as would gain `wanted`, if the gain were linear.
    void reprice(double wanted) {
        for (Index resource = 0; resource < problem_.resources(); ++resource) {
            double* excess = &direction_[resource * end_];
            const auto capacity =
                static_cast<double>(std::max<Amount>(root_.demands.peak_capacity[resource], 1));
            for (Time time = 0; time < end_; ++time) {
                excess[time] = kMomentum * excess[time] - (1 - kMomentum);
            }
            for (const SureDemand& demand : root_.demands.of_resource[resource]) {
                const Time start = starts_[demand.activity];
                for (Time time = start;
                     time < std::min(start + problem_.sure_duration(demand.activity), end_);
                     ++time) {
                    excess[time] += (1 - kMomentum) * static_cast<double>(demand.amount) / capacity;
                }
            }
        }
        double norm = 1e-9;
        for (std::size_t at = 0; at < prices_.size(); ++at) {
            norm += prices_[at] > 0 || direction_[at] > 0 ? direction_[at] * direction_[at] : 0;
        }
        for (std::size_t at = 0; at < prices_.size(); ++at) {
            prices_[at] = std::clamp(prices_[at] + wanted / norm * direction_[at], 0.0, most_price);
        }
    }

    // It keeps the sums small enough for their rounding not to matter.
    double most_price = 0;

  private:
    double* row(Index activity) { return &costs_[activity * (end_ + 1)]; }

    // Of a set only the first counts.
    void take_penalties() {
        const Measure& measure = problem_.objective;
        for (std::size_t at = 0; at < measure.penalties.size(); ++at) {
            const Penalty& penalty = measure.penalties[at];
            const Index activity = penalty.point / 2;
            if (penalty.is_for_earliness != 0 || measure.continues_set(at) ||
                !problem_.always_runs(activity)) {
                continue;
            }
            const Time offset = penalty.point % 2 * problem_.sure_duration(activity);
            for (Time time = 0; time <= end_; ++time) {
                penalties_[activity * (end_ + 1) + time] +=
                    static_cast<double>(penalty.weight) *
                    static_cast<double>(std::max<Time>(time + offset - penalty.due, 0));
            }
        }
    }

    // A price is that of the whole capacity. Returns what all of it costs, all the time.
    double charge_for_resources() {
        double worth = 0;
        std::vector<double> until(end_ + 1);
        for (Index resource = 0; resource < problem_.resources(); ++resource) {
            const double* prices = &prices_[resource * end_];
            std::partial_sum(prices, prices + end_, until.begin() + 1);
            worth += until.back();
            const auto capacity =
                static_cast<double>(std::max<Amount>(root_.demands.peak_capacity[resource], 1));
            for (const SureDemand& demand : root_.demands.of_resource[resource]) {
                const double share = static_cast<double>(demand.amount) / capacity;
                const Time length = problem_.sure_duration(demand.activity);
                double* cost = row(demand.activity);
                for (Time time = 0; time < end_; ++time) {
                    cost[time] += share * (until[std::min(time + length, end_)] - until[time]);
                }
            }
        }
        return worth;
    }

    const Root& root_;
    const Problem& problem_;
    Time end_;
    std::vector<Arc> parent_;
    // Parents come first.
    std::vector<Index> order_;
    // These two are by activity and start.
    std::vector<double> penalties_;
    std::vector<double> costs_;
    std::vector<Time> starts_;
    // And these by resource and time.
    std::vector<double> prices_;
    std::vector<double> direction_;
};

}  // namespace

void raise_priced_bound(const Root& root, Race& race) {
    const Problem& problem = root.problem;
    const Measure& measure = problem.objective;
    const Schedule schedule = race.schedule();
    if (problem.has_calendars() || measure.is_discounted || measure.penalties.empty() ||
        !measure.scales.empty() || schedule.start.empty()) {
        return;
    }
    const Time end = std::ranges::max(schedule.start) + 1;
    const Index cells = capped_product(end, problem.activities() + std::ssize(problem.uses));
    if (cells > kMostCells) {
        return;
    }
    PricedForest forest(root, end);
    const auto target = static_cast<double>(race.best());
    forest.most_price = target;
    double best = 0;
    double boldness = 0.5;
    const Index rounds = std::min(kMostRounds, kCellsInAllRounds / cells);
    for (Index round = 0, idle = 0; round < rounds && !race.over(); ++round) {
        const double bound = forest.solve();
        idle = bound > best ? 0 : idle + 1;
        boldness /= idle > 0 && idle % kRoundsPerHalving == 0 ? 2 : 1;
        best = std::max(best, bound);
        forest.reprice(boldness * (target - best));
    }
    // No sum is above the price of every cell, and each keeps fifteen digits.
    race.prove(safe_ceiling(best - 1e-13 * target * static_cast<double>(cells)));
}

}  // namespace lagnet
