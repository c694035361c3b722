// A project as rows of integers, in which every index is in range.
// On several calendars, an activity's times count the ticks that its own calendar has worked, so
// durations are constant and windows have no holes. The makespan and the storages are on the clock.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "model/conversion.hpp"
#include "model/integers.hpp"
#include "model/measure.hpp"
#include "model/setups.hpp"

namespace lagnet {

// time[to] >= time[from] + lag
struct Arc {
    Index from;
    Index to;
    Time lag;
};

// time[to] >= bend.at(time[from]). The arcs of one `set` are adjacent and have one target. They are
// alternatives: of those whose activities run, one must hold.
struct BentArc {
    Index from;
    Index to;
    Bend bend;
    Index set = kNone;
};

// A resource that several calendars share is split into lanes: one for each class of time in which
// the same ones work. Each lane is a resource of its own, with times in its calendar's count.
struct Lane {
    Index calendar;
    // The first lane of the same resource.
    Index whole;
};

// A mode holds `amount` over [start + offset, start + offset + length).
struct Use {
    Index mode;
    Index resource;
    Time offset;
    Time length;
    Amount amount;
};

// A resource's steps are adjacent and in order of time, the first at 0.
struct CapacityStep {
    Index resource;
    Time from;
    Amount level;
};

struct Storage {
    Amount initial;
    Amount least;
    Amount greatest;
};

struct Change {
    Index mode;
    Index storage;
    Amount at_start;
    Amount at_finish;
};

// A point within an activity's work; `first_offset` indexes one offset for each of its modes.
struct InnerPoint {
    Index activity;
    Index first_offset;
};

// The members are picks[first_pick, last_pick).
struct Choice {
    Index when;
    Index exactly_one;
    Index first_pick;
    Index last_pick;
};

// `mode` counts within the activity, and is kNone for one that does not run.
struct Schedule {
    std::vector<Time> start;
    std::vector<Index> mode;
};

// When the heuristics and the dearer bounds join the proof search.
enum class Heuristics : std::uint8_t { kOnceHard, kAtOnce, kNever };

struct Problem {
    // Activity i has the modes [first_mode[i], first_mode[i + 1]).
    std::vector<Index> first_mode;
    std::vector<Time> duration;
    std::vector<Time> release;
    std::vector<Time> deadline;
    // Activities with one leader run together or not at all; kNone for those that always run.
    std::vector<Index> leader;
    // Point 2i is the start of activity i, 2i + 1 its finish, and inner points follow.
    std::vector<Arc> arcs;
    std::vector<InnerPoint> inner_points;
    std::vector<Time> inner_offsets;
    // The first is the clock.
    std::vector<std::shared_ptr<Calendar>> calendars;
    // One for each activity. This and the next three are empty unless there are several calendars.
    std::vector<Index> calendar;
    std::vector<BentArc> bent_arcs;
    std::vector<Lane> lanes;
    // For a user's calendar and a lane's, the longest that the first works without the second.
    std::map<std::pair<Index, Index>, Time> absences;
    // In order of mode, as `changes` is.
    std::vector<Use> uses;
    std::vector<CapacityStep> capacities;
    // These resources have their rows in `uses` too.
    std::vector<Setups> setups;
    std::vector<Storage> storages;
    std::vector<Change> changes;
    std::vector<Choice> choices;
    std::vector<Index> picks;
    // Optional activities that are made to run.
    std::vector<Index> required;
    // Otherwise `objective`, which may be empty, is minimised.
    bool minimise_makespan = true;
    Measure objective;
    std::vector<Measure> limits;
    // If any schedule exists, a best one ends by this time on the clock.
    Time horizon = 0;
    // A schedule to start from, if any. Unless it is valid, it only suggests an order.
    Schedule hint;
    bool hint_is_valid = false;
    // Whether schedule generation may use vector instructions. The results are the same.
    bool use_vectors = true;
    Heuristics heuristics = Heuristics::kOnceHard;

    Index activities() const { return std::ssize(release); }
    Index resources() const { return capacities.empty() ? 0 : capacities.back().resource + 1; }
    Index modes_of(Index activity) const { return first_mode[activity + 1] - first_mode[activity]; }
    bool always_runs(Index activity) const { return leader[activity] == kNone; }
    bool has_calendars() const { return !calendar.empty(); }

    Index whole_of(Index lane) const { return has_calendars() ? lanes[lane].whole : lane; }

    // Whether moving an activity earlier can make a schedule worse.
    bool rewards_waiting() const {
        return objective.rewards_waiting() ||
               std::ranges::any_of(limits, &Measure::rewards_waiting);
    }

    // The least duration of an activity, or 0 if it may not run.
    Time sure_duration(Index activity) const {
        const auto first = duration.begin() + first_mode[activity];
        return always_runs(activity) ? *std::min_element(first, first + modes_of(activity)) : 0;
    }

    const Calendar& calendar_of(Index activity) const {
        return has_calendars() ? *calendars[calendar[activity]] : kClock;
    }

    const Calendar& calendar_of_lane(Index resource) const {
        return has_calendars() ? *calendars[lanes[resource].calendar] : kClock;
    }

    Time start_on_clock(Index activity, Time start) const {
        return has_calendars() ? calendar_of(activity).start_at({start}).ticks : start;
    }

    Time finish_on_clock(Index activity, Time finish) const {
        return has_calendars() ? calendar_of(activity).finish_at({finish}).ticks : finish;
    }

    std::vector<Time> starts_on_clock(std::vector<Time> starts) const {
        for (Index activity = 0; has_calendars() && activity < activities(); ++activity) {
            starts[activity] = start_on_clock(activity, starts[activity]);
        }
        return starts;
    }

    bool is_on_own_calendar(Index activity, const Use& use) const {
        return !has_calendars() || calendar[activity] == lanes[use.resource].calendar;
    }

    // Whether the use can fall wholly outside the time of its lane.
    bool may_miss_lane(Index activity, const Use& use) const {
        return has_calendars() &&
               use.length <= absences.at({calendar[activity], lanes[use.resource].calendar});
    }

    // From an activity's start to where its use begins in the lane.
    Conversion beginning_of(Index activity, const Use& use) const {
        return Conversion::of_start(calendar_of(activity), calendar_of_lane(use.resource),
                                    use.offset);
    }

    // In a lane that goes on in the activity's breaks, a use lasts until the work moves on.
    Conversion end_of(Index activity, const Use& use) const {
        const Time end = use.offset + use.length;
        const auto of = end == duration[use.mode] ? Conversion::of_finish : Conversion::of_start;
        return of(calendar_of(activity), calendar_of_lane(use.resource), end);
    }

    // A mode's place among all. An activity that does not run gets the one past the last.
    Index mode_number(Index activity, Index mode) const {
        return mode == kNone ? std::ssize(duration) : first_mode[activity] + mode;
    }

    std::span<const Index> members(const Choice& choice) const {
        return {picks.data() + choice.first_pick, picks.data() + choice.last_pick};
    }

    Index activity_of_point(Index point) const {
        const Index inner = point - 2 * activities();
        return inner < 0 ? point / 2 : inner_points[inner].activity;
    }

    // How long after its activity's start the point lies; `mode` counts within the activity.
    Time offset_of_point(Index point, Index mode) const {
        const Index inner = point - 2 * activities();
        if (inner >= 0) {
            return inner_offsets[inner_points[inner].first_offset + mode];
        }
        return point % 2 == 0 ? 0 : duration[first_mode[point / 2] + mode];
    }

    std::vector<Index> activity_of_each_mode() const {
        std::vector<Index> activity(duration.size());
        for (Index i = 0; i < activities(); ++i) {
            for (Index mode = first_mode[i]; mode < first_mode[i + 1]; ++mode) {
                activity[mode] = i;
            }
        }
        return activity;
    }
};

}  // namespace lagnet
