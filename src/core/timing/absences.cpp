#include "timing/absences.hpp"

#include <algorithm>

namespace lagnet {
namespace {

// Some thousand years of days. Past them, the other calendar is taken to be away for good.
constexpr Index kMostShiftsListed = 400'000;

}  // namespace

Time longest_absence(const Calendar& own, const Calendar& other, ClockTime until) {
    const Time week = std::max(own.week_length(), other.week_length());
    Time longest = 0;
    Time steady_since = 0;
    Time steady_until = 0;
    for (Time time = 0; time < until.ticks;) {
        const ClockTime back = other.start_at(other.count({time}));
        longest = std::max(longest, own.count(back).ticks - own.count({time}).ticks);
        time = other.shift_end(back).ticks;
        if (time >= steady_until) {
            steady_since = time;
            steady_until = std::min(
                {own.stretch_end({time}).ticks, other.stretch_end({time}).ticks, until.ticks});
        } else if (time - steady_since > 2 * week) {
            time += std::max<Time>((steady_until - time) / week - 1, 0) * week;
        }
    }
    return longest;
}

void measure_absences(Problem& problem) {
    if (!problem.has_calendars()) {
        return;
    }
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    for (const Use& use : problem.uses) {
        const Index own = problem.calendar[activity_of[use.mode]];
        const Index lane = problem.lanes[use.resource].calendar;
        const auto [entry, is_new] = problem.absences.try_emplace({own, lane}, 0);
        if (is_new && own != lane) {
            entry->second = longest_absence(*problem.calendars[own], *problem.calendars[lane],
                                            {problem.horizon});
        }
    }
}

Absences::Absences(const Calendar& own, const Calendar& other, ClockTime until) {
    if (&own == &other || longest_absence(own, other, until) == 0) {
        return;
    }
    Index shifts = 0;
    for (ClockTime time{0}; time.ticks < until.ticks; ++shifts) {
        const ClockTime back =
            shifts < kMostShiftsListed ? other.start_at(other.count(time)) : until;
        const Run run{own.count(time).ticks, own.count(back).ticks};
        if (run.from < run.to) {
            runs_.push_back(run);
        }
        time = back.ticks < until.ticks ? other.shift_end(back) : until;
    }
}

// Work loses the most if it begins where a run does.
Time Absences::least_shared(Time length) {
    const auto [entry, is_new] = known_.try_emplace(length, length);
    Time whole_runs = 0;
    for (std::size_t first = 0, next = 0; is_new && first < runs_.size(); ++first) {
        const Time end = runs_[first].from + length;
        for (; next < runs_.size() && runs_[next].to <= end; ++next) {
            whole_runs += runs_[next].to - runs_[next].from;
        }
        const Time part = next < runs_.size() ? std::max<Time>(end - runs_[next].from, 0) : 0;
        entry->second = std::min(entry->second, length - whole_runs - part);
        if (entry->second == 0) {
            break;
        }
        whole_runs -= runs_[first].to - runs_[first].from;
    }
    return entry->second;
}

}  // namespace lagnet
