// A project as rows of integers. Every index is in range and every number is within the limits
// that the Python model enforces, so sums of times or of amounts fit in 64 bits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lagnet {

using Time = std::int64_t;
using Amount = std::int64_t;
using Cost = std::int64_t;
using Index = std::int64_t;

// Stands for "no limit". Two of them, and any real time, can be added without overflow.
inline constexpr std::int64_t kUnlimited = std::int64_t{1} << 61;
inline constexpr Index kNone = -1;

// time[to] >= time[from] + lag
struct Arc {
    Index from;
    Index to;
    Time lag;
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

// Costs weight * max(0, finish - due).
struct Penalty {
    Index activity;
    Cost weight;
    Time due;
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
    // In order of mode, as `changes` is.
    std::vector<Use> uses;
    std::vector<CapacityStep> capacities;
    std::vector<Storage> storages;
    std::vector<Change> changes;
    std::vector<Choice> choices;
    std::vector<Index> picks;
    // Optional activities that are made to run.
    std::vector<Index> required;
    std::vector<Penalty> penalties;
    // Otherwise the sum of the penalties, which may be empty, is minimised.
    bool minimise_makespan = true;
    // If any schedule exists, a best one ends by this time.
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
