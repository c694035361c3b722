// Small random calendars, each with a plain list of its ticks to judge it by.
#pragma once

#include <algorithm>
#include <vector>

#include "model/conversion.hpp"
#include "model/random.hpp"

namespace lagnet::tests {

class ListedCalendar {
  public:
    static constexpr Time kWeek = 7;
    static constexpr Time kListed = 3000;

    // A usual week, a stretch of another, and the usual one again. All have `phase` in common.
    ListedCalendar(Random& random, Time phase, Time tabled = 0) {
        const std::vector weeks{random_week(random, true), random_week(random, false)};
        const Time from = 1 + random.below(10);
        const Time to = from + 1 + random.below(10);
        calendar = Calendar(kWeek, phase, {{0, 0}, {from, 1}, {to, 0}}, weeks, tabled);
        for (Time time = 0; time < kListed; ++time) {
            const std::vector<Time>& edges = weeks[time >= from && time < to ? 1 : 0];
            const Time tick = (time + phase) % kWeek;
            if (std::ranges::count_if(edges, [&](Time edge) { return edge <= tick; }) % 2 == 1) {
                ticks.push_back(time);
            }
        }
    }

    Time count(Time time) const { return std::ranges::lower_bound(ticks, time) - ticks.begin(); }
    bool works(Time time) const { return std::ranges::binary_search(ticks, time); }

    Calendar calendar;
    // The ticks of the clock in which it works.
    std::vector<Time> ticks;

  private:
    static std::vector<Time> random_week(Random& random, bool must_work) {
        std::vector<Time> edges;
        bool works = false;
        for (Time tick = 0; tick <= kWeek; ++tick) {
            const bool will_work = tick < kWeek && random.below(3) > 0;
            if (will_work != works) {
                edges.push_back(tick);
            }
            works = will_work;
        }
        return edges.empty() && must_work ? std::vector<Time>{2, 3} : edges;
    }
};

// A lag of some ticks on `lag`, from a start on `source` to a start on `target`.
inline Bend lag_between(const ListedCalendar& source, const ListedCalendar& lag, Time ticks,
                        const ListedCalendar& target) {
    return {Conversion::of_start(source.calendar, lag.calendar),
            Conversion::of_finish(lag.calendar, target.calendar, ticks)};
}

// The same by the lists: whether the lag's calendar works so many ticks between the two starts.
inline bool keeps_lag(const ListedCalendar& source, Time from, const ListedCalendar& lag,
                      Time ticks, const ListedCalendar& target, Time to) {
    return lag.count(target.ticks[to]) - lag.count(source.ticks[from]) >= ticks;
}

}  // namespace lagnet::tests
