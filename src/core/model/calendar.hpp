// Working time, as stretches of the clock that each follow one week. `count` never falls, and
// start_at(k) >= t exactly if k >= count(t). Before time 0 every calendar is the clock itself.
// A question costs a lookup or two bisections, however fine the ticks and far apart the dates.
#pragma once

#include <cstddef>
#include <vector>

#include "model/integers.hpp"

namespace lagnet {

// Ticks of the clock since time 0.
struct ClockTime {
    Time ticks;
};

// Ticks that one calendar has worked since time 0.
struct WorkTime {
    Time ticks;
};

class Calendar {
  public:
    // From this tick on, the week of that number holds.
    struct Stretch {
        Time from;
        Index week;
    };

    // The clock, which always works.
    Calendar() = default;
    // A week lists where its shifts begin and end, in turn. Time 0 lies `phase` ticks into a week,
    // and the first stretch begins there. The first `tabled` ticks are answered by lookup.
    Calendar(Time week_length, Time phase, const std::vector<Stretch>& stretches,
             const std::vector<std::vector<Time>>& weeks, Time tabled);

    bool is_clock() const { return spells_.empty(); }

    WorkTime count(ClockTime time) const {
        if (static_cast<std::size_t>(time.ticks) < counts_.size()) {
            return {counts_[time.ticks]};
        }
        return {is_clock() || time.ticks < 0 ? time.ticks : search_count(time.ticks)};
    }

    // A count at the edge of a shift has two clock times: this is the later.
    ClockTime start_at(WorkTime work) const {
        if (static_cast<std::size_t>(work.ticks) < starts_.size()) {
            return {starts_[work.ticks]};
        }
        return {is_clock() || work.ticks < 0 ? work.ticks : search_start(work.ticks)};
    }

    ClockTime finish_at(WorkTime work) const { return {start_at({work.ticks - 1}).ticks + 1}; }

    // For a tick of work: a later one, up to which the work goes on without a break.
    ClockTime shift_end(ClockTime time) const;
    // Until then the calendar repeats from week to week.
    ClockTime stretch_end(ClockTime time) const;
    Time week_length() const { return week_length_; }

  private:
    struct Week {
        std::vector<Time> starts;
        // The work done before each shift, and last that of the whole week.
        std::vector<Time> before{0};
    };

    // A stretch, with the count at its beginning and what that lacks of its week's own count.
    struct Spell {
        Time from;
        Index week;
        Time count;
        Time offset;
    };

    void add_week(const std::vector<Time>& edges);
    void add_spell(Stretch stretch);
    const Spell& spell_at(Time time) const;
    Time count_in(const Week& week, Time time) const;
    Time search_count(Time time) const;
    Time search_start(Time work) const;

    Time week_length_ = 1;
    Time phase_ = 0;
    std::vector<Week> weeks_;
    std::vector<Spell> spells_;
    std::vector<std::int32_t> counts_;
    std::vector<std::int32_t> starts_;
};

inline const Calendar kClock;

}  // namespace lagnet
