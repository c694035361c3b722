#include <algorithm>
#include <span>
#include <utility>

#include "encoding/rules.hpp"
#include "propagators/linear.hpp"
#include "propagators/reading.hpp"
#include "propagators/reservoir.hpp"

namespace lagnet {
namespace {

constexpr std::size_t kMostEventsForOrders = 250;
// Steps of the horizon for each activity. On a coarser scale, time points alone are twice as fast.
constexpr Time kFineTimeScale = 200;

// One limit of a storage, turned so that the level may not fall below 0.
class LimitEncoder {
    using Event = Reservoir<Moment>::Event;

  public:
    LimitEncoder(Variables& variables, Amount sign, Amount initial)
        : variables_(variables), sign_(sign), initial_(initial) {}

    void add_activity(Index activity, std::span<const Change> changes) {
        const Problem& problem = variables_.problem;
        std::vector<Amount> at_start(problem.modes_of(activity), 0);
        std::vector<Amount> at_finish = at_start;
        std::vector<Amount> net = at_start;
        for (const Change& change : changes) {
            const Index mode = change.mode - problem.first_mode[activity];
            const bool instant = problem.duration[change.mode] == 0;
            net[mode] = sign_ * (change.at_start + change.at_finish);
            at_start[mode] = instant ? net[mode] : sign_ * change.at_start;
            at_finish[mode] = net[mode] - at_start[mode];
        }
        for (const auto& [amount, condition] : parts(activity, at_start)) {
            add_event({variables_.start(activity), amount, condition}, activity, false);
        }
        for (const auto& [amount, condition] : parts(activity, at_finish)) {
            add_event({variables_.finish(activity), amount, condition}, activity, true);
        }
        for (const auto& [amount, condition] : parts(activity, net)) {
            taken_in_all_.add(condition, -amount);
        }
    }

    void finish() {
        Amount lowest = initial_;
        bool refills = false;
        for (const Event& event : events_) {
            lowest += std::min<Amount>(event.amount, 0);
            refills = refills || event.amount > 0;
        }
        if (lowest >= 0) {
            return;
        }
        // Without refills the last level is the lowest, and times play no part.
        variables_.store.add_propagator<Linear>(std::move(taken_in_all_), initial_);
        if (refills && variables_.problem.has_calendars()) {
            variables_.store.add_propagator<Reservoir<Reading>>(std::move(on_clock_), initial_);
        } else if (refills) {
            add_orders();
            variables_.store.add_propagator<Reservoir<Moment>>(std::move(events_), initial_);
        }
    }

  private:
    void add_event(const Event& event, Index activity, bool is_finish) {
        events_.push_back(event);
        if (variables_.problem.has_calendars()) {
            const auto of = is_finish ? Conversion::of_finish : Conversion::of_start;
            const Calendar& own = variables_.problem.calendar_of(activity);
            const Reading time{event.time.view, of(own, kClock, event.time.offset)};
            on_clock_.push_back({time, event.amount, event.condition});
        }
    }

    // Splits an amount that depends on the mode into parts that each count under one condition.
    std::vector<std::pair<Amount, Literal>> parts(Index activity,
                                                  const std::vector<Amount>& amounts) {
        std::vector<std::pair<Amount, Literal>> all;
        std::vector<Amount> sizes(amounts.size());
        for (const Amount side : {1, -1}) {
            std::ranges::transform(amounts, sizes.begin(), [&](Amount amount) {
                return std::max<Amount>(side * amount, 0);
            });
            for (const auto& [rise, reached] : variables_.rises(activity, sizes)) {
                all.emplace_back(side * rise, reached);
            }
        }
        return all;
    }

    // The level just after each withdrawal, in terms of which events come no later than it. What is
    // learnt about these orders holds wherever in time the events lie.
    void add_orders() {
        const bool certain = std::ranges::all_of(
            events_, [](const Event& event) { return event.condition == kTrue; });
        if (!certain || events_.size() > kMostEventsForOrders || variables_.root.distance.empty() ||
            variables_.problem.horizon < kFineTimeScale * variables_.problem.activities()) {
            return;
        }
        const auto place = [](const Event& event) {
            return NodeTime{Variables::node_of(event.time.view), event.time.offset};
        };
        for (const Event& withdrawal : events_) {
            if (withdrawal.amount > 0) {
                continue;
            }
            Linear::Sum taken;
            for (const Event& other : events_) {
                taken.add(
                    variables_.holds(Network::arc_between(place(other), place(withdrawal), 0)),
                    -other.amount);
            }
            variables_.store.add_propagator<Linear>(std::move(taken), initial_);
        }
    }

    Variables& variables_;
    Amount sign_;
    Amount initial_;
    std::vector<Event> events_;
    std::vector<Reservoir<Reading>::Event> on_clock_;
    Linear::Sum taken_in_all_;
};

}  // namespace

void encode_storages(Variables& variables) {
    const Problem& problem = variables.problem;
    if (problem.storages.empty()) {
        return;
    }
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    const Groups<Change> changes(problem.storages.size(), problem.changes,
                                 [](const Change& change) { return change.storage; });
    const auto encode_limit = [&](std::span<const Change> rows, Amount sign, Amount initial) {
        LimitEncoder encoder(variables, sign, initial);
        for (auto first = rows.begin(); first != rows.end();) {
            const Index activity = activity_of[first->mode];
            const auto last = std::find_if(first, rows.end(), [&](const Change& change) {
                return activity_of[change.mode] != activity;
            });
            encoder.add_activity(activity, {first, last});
            first = last;
        }
        encoder.finish();
    };
    for (std::size_t number = 0; number < problem.storages.size(); ++number) {
        const Storage& storage = problem.storages[number];
        if (storage.least != -kUnlimited) {
            encode_limit(changes[number], 1, storage.initial - storage.least);
        }
        if (storage.greatest != kUnlimited) {
            encode_limit(changes[number], -1, storage.greatest - storage.initial);
        }
    }
}

}  // namespace lagnet
