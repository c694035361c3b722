#include "propagators/reservoir.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "model/integers.hpp"
#include "propagators/reading.hpp"

namespace lagnet {
namespace {

constexpr int kNoEvent = -1;

}  // namespace

template <class Point>
Reservoir<Point>::Reservoir(Trail& trail, std::vector<Event> events, Value initial)
    : Propagator(trail), events_(std::move(events)), initial_(initial) {
    for (int item = 0; item < std::ssize(events_); ++item) {
        largest_ = std::max(largest_, std::abs(events_[item].amount));
        placed_.push_back({0, 0, item});
    }
}

template <class Point>
std::vector<Propagator::Subscription> Reservoir<Point>::subscriptions() const {
    std::vector<Subscription> all;
    for (const Event& event : events_) {
        all.push_back({event.amount > 0 ? event.time.view : -event.time.view, 0});
        if (event.condition != kTrue) {
            all.push_back({event.condition.view, 0});
            all.push_back({-event.condition.view, 0});
        }
    }
    return all;
}

template <class Point>
void Reservoir<Point>::build_best_case() {
    for (Placed& placed : placed_) {
        const Event& event = events_[placed.event];
        const bool refill = event.amount > 0;
        const bool counts =
            refill ? !trail_.is_false(event.condition) : trail_.is_true(event.condition);
        placed.time = refill ? trail_.lower(event.time) : trail_.upper(event.time);
        placed.amount = counts ? event.amount : 0;
    }
    // The order changes little between calls, which suits insertion until it proves otherwise.
    std::ptrdiff_t moves_left = 16 * std::ssize(placed_);
    for (std::size_t next = 1; next < placed_.size() && moves_left >= 0; ++next) {
        const Placed moved = placed_[next];
        std::size_t at = next;
        for (; at > 0 && placed_[at - 1].time > moved.time; --at, --moves_left) {
            placed_[at] = placed_[at - 1];
        }
        placed_[at] = moved;
    }
    if (moves_left < 0) {
        std::ranges::sort(placed_, {}, &Placed::time);
    }
    low_steps_.clear();
    low_ends_.clear();
    Step step{0, initial_};
    const auto close = [&](Value end) {
        if (end > step.from && step.level < largest_) {
            low_steps_.push_back(step);
            low_ends_.push_back(end);
        }
    };
    for (const Placed& placed : placed_) {
        close(placed.time);
        step = {placed.time, step.level + placed.amount};
    }
    close(kUnlimited);
}

template <class Point>
bool Reservoir<Point>::propagate(std::int64_t /*backtracks*/) {
    build_best_case();
    for (std::size_t at = 0; at < low_steps_.size(); ++at) {
        if (low_steps_[at].level < 0) {
            return deduce(kFalse, kNoEvent, std::midpoint(low_steps_[at].from, low_ends_[at] - 1));
        }
    }
    if (low_steps_.empty()) {
        return true;
    }
    // `placed_` keeps the times that the steps were built from, while bounds move on.
    for (int item = 0; item < std::ssize(placed_); ++item) {
        const Event& event = events_[placed_[item].event];
        if (!trail_.is_false(event.condition) &&
            !(event.amount > 0 ? hasten_refill(item) : delay_withdrawal(item))) {
            return false;
        }
    }
    return true;
}

template <class Point>
bool Reservoir<Point>::deduce(Literal literal, int item, Value time) {
    return trail_.is_true(literal) || assign(literal, trail_.note({item, time}));
}

template <class Point>
bool Reservoir<Point>::delay_withdrawal(int item) {
    const Placed& placed = placed_[item];
    const Event& event = events_[placed.event];
    const bool counted = placed.amount != 0;
    const Value soonest = counted ? trail_.lower(event.time) : placed.time;
    for (auto at = std::ssize(low_steps_) - 1; at >= 0 && low_ends_[at] > soonest; --at) {
        if (low_steps_[at].level + event.amount >= 0 ||
            (counted && low_steps_[at].from >= placed.time)) {
            continue;
        }
        return counted ? deduce(event.time.at_least(low_ends_[at]), placed.event, low_ends_[at] - 1)
                       : deduce(!event.condition, placed.event, low_ends_[at] - 1);
    }
    return true;
}

template <class Point>
bool Reservoir<Point>::hasten_refill(int item) {
    const Placed& placed = placed_[item];
    const Event& event = events_[placed.event];
    for (const Step& step : low_steps_) {
        if (step.from >= placed.time && step.level < event.amount) {
            return deduce(event.condition, placed.event, step.from) &&
                   deduce(event.time.at_most(step.from), placed.event, step.from);
        }
    }
    return true;
}

// Cites just enough withdrawals made and refills missed by one time to empty the reservoir then.
template <class Point>
void Reservoir<Point>::explain(std::int32_t data, Literal implied, int position,
                               std::vector<Literal>& out) {
    const auto subject = static_cast<int>(trail_.noted(data)[0]);
    const Value time = trail_.noted(data)[1];
    Value spare = -initial_ - 1;
    witnesses_.clear();
    const auto since = [&](Literal literal) {
        return trail_.is_true(literal) ? trail_.position_of(literal) : position;
    };
    for (int item = 0; item < std::ssize(events_); ++item) {
        const Event& event = events_[item];
        if (item == subject) {
            if (event.amount < 0) {
                spare -= event.amount;
                out.push_back(implied.view == event.time.view ? event.condition
                                                              : event.time.at_most(time));
            }
            continue;
        }
        const int settled =
            event.amount > 0
                ? std::min(since(!event.condition), since(event.time.at_least(time + 1)))
                : std::max(since(event.condition), since(event.time.at_most(time)));
        if (settled < position && settled != Trail::kRoot) {
            witnesses_.push_back({settled, item});
        }
        spare -= (settled < position) == (event.amount < 0) ? event.amount : 0;
    }
    std::ranges::sort(witnesses_, [](const Witness& left, const Witness& right) {
        return std::pair(left.since, left.event) > std::pair(right.since, right.event);
    });
    for (const Witness& witness : witnesses_) {
        const Event& event = events_[witness.event];
        if (std::abs(event.amount) <= spare) {
            spare -= std::abs(event.amount);
        } else if (event.amount < 0) {
            out.push_back(event.condition);
            out.push_back(event.time.at_most(time));
        } else {
            out.push_back(since(!event.condition) == witness.since ? !event.condition
                                                                   : event.time.at_least(time + 1));
        }
    }
}

template <class Point>
bool Reservoir<Point>::is_broken(const Box& box) const {
    const auto is_short_at = [&](Value time) {
        Value level = initial_;
        for (const Event& event : events_) {
            const bool counts =
                event.amount > 0 ? !box.is_false(event.condition) && box.lower(event.time) <= time
                                 : box.is_true(event.condition) && box.upper(event.time) <= time;
            level += counts ? event.amount : 0;
        }
        return level < 0;
    };
    return is_short_at(0) || std::ranges::any_of(events_, [&](const Event& event) {
               return is_short_at(box.upper(event.time));
           });
}

template class Reservoir<Moment>;
template class Reservoir<Reading>;

}  // namespace lagnet
