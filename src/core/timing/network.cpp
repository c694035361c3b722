#include "timing/network.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "timing/bent_paths.hpp"
#include "timing/components.hpp"
#include "timing/longest_paths.hpp"

namespace lagnet {
namespace {

// An arc into an optional activity can be kept even when that does not run, provided that such
// arcs form no cycle and none leads back to an activity that runs. Bounds then flow through
// branches that are not yet chosen.
bool harmless_when_absent(const Problem& problem, Index from, Index to) {
    return problem.always_runs(from) || (problem.leader[from] == problem.leader[to] && from < to);
}

}  // namespace

Network::Network(const Problem& problem) : activities(problem.activities()) {
    const Index point_count = 2 * activities + std::ssize(problem.inner_points);
    Index node_count = activities;
    points.reserve(point_count);
    arcs.reserve(problem.arcs.size() + activities);
    for (Index point = 0; point < point_count; ++point) {
        const Index activity = problem.activity_of_point(point);
        Time least = kUnlimited;
        Time most = 0;
        for (Index mode = 0; mode < problem.modes_of(activity); ++mode) {
            least = std::min(least, problem.offset_of_point(point, mode));
            most = std::max(most, problem.offset_of_point(point, mode));
        }
        if (least == most) {
            points.push_back({activity, least});
        } else {
            points.push_back({node_count, 0});
            arcs.push_back({activity, node_count, least});
            arcs.push_back({node_count, activity, -most});
            ++node_count;
        }
    }
    node_count = add_ends(problem, node_count);
    add_bent_arcs(problem);

    // Absent activities wait past the horizon: each adds at most its release, length and one lag.
    Time parking = problem.horizon;
    for (const Arc& link : problem.arcs) {
        const Index from = problem.activity_of_point(link.from);
        const Index to = problem.activity_of_point(link.to);
        const Arc arc = arc_between(points[link.from], points[link.to], link.lag);
        if (!harmless_when_absent(problem, from, to)) {
            optional_arcs.push_back({arc, from, to});
            continue;
        }
        arcs.push_back(arc);
        parking += problem.always_runs(to) ? 0 : std::max<Time>(link.lag, 0);
    }
    Time last_release = 0;
    for (Index activity = 0; activity < activities; ++activity) {
        if (!problem.always_runs(activity)) {
            const auto durations = problem.duration.begin() + problem.first_mode[activity];
            parking += *std::max_element(durations, durations + problem.modes_of(activity));
            last_release = std::max(last_release, problem.release[activity]);
        }
    }

    earliest.assign(node_count, 0);
    latest.assign(node_count, parking + last_release);
    latest[end] = problem.horizon;
    for (Index activity = 0; activity < activities; ++activity) {
        const NodeTime last = finish(activity);
        const Index own_end =
            problem.has_calendars() ? end_on_calendar[problem.calendar[activity]] : end;
        const Arc to_end = arc_between(last, {own_end, 0}, 0);
        earliest[activity] = problem.release[activity];
        if (problem.always_runs(activity)) {
            latest[last.node] = std::min(problem.horizon, problem.deadline[activity]) - last.offset;
            arcs.push_back(to_end);
        } else {
            optional_arcs.push_back({to_end, activity, activity});
        }
    }
}

// Returns the number of nodes with them. A node for each calendar keeps most arcs constant.
Index Network::add_ends(const Problem& problem, Index node_count) {
    end = node_count++;
    if (!problem.has_calendars()) {
        return node_count;
    }
    end_on_calendar.assign(problem.calendars.size(), kNone);
    end_on_calendar[0] = end;
    for (const Index calendar : problem.calendar) {
        if (Index& own_end = end_on_calendar[calendar]; own_end == kNone) {
            own_end = node_count++;
            const auto on_clock = Conversion::of_finish(*problem.calendars[calendar], kClock);
            bent_arcs.push_back({own_end, end, Bend::of(on_clock)});
        }
    }
    return node_count;
}

void Network::add_bent_arcs(const Problem& problem) {
    Index open_set = kNone;
    for (const BentArc& link : problem.bent_arcs) {
        const Index first = problem.activity_of_point(link.from);
        const Index second = problem.activity_of_point(link.to);
        const NodeTime from = points[link.from];
        const NodeTime to = points[link.to];
        const BentArc arc{from.node, to.node, link.bend.shifted(from.offset, to.offset)};
        const bool is_sure = problem.always_runs(first) && problem.always_runs(second);
        if (link.set != kNone) {
            if (std::exchange(open_set, link.set) != link.set) {
                alternatives.emplace_back();
            }
            alternatives.back().members.push_back({arc, first, second});
            alternatives.back().always_binds = alternatives.back().always_binds || is_sure;
        } else if (is_sure) {
            bent_arcs.push_back(arc);
        } else {
            optional_bent_arcs.push_back({arc, first, second});
        }
    }
}

bool Network::tighten() {
    LongestPaths forward = longest_paths(arcs, earliest);
    if (!forward.cycle.empty()) {
        return false;
    }
    earliest = std::move(forward.time);
    if (!end_on_calendar.empty()) {
        return BentPaths(*this, false).tighten(earliest, latest) &&
               BentPaths(*this, true).tighten(latest, earliest) &&
               std::ranges::equal(earliest, latest, std::less_equal{});
    }
    std::ranges::transform(latest, latest.begin(), std::negate{});
    std::ranges::transform(longest_paths(reversed(arcs), latest).time, latest.begin(),
                           std::negate{});
    return std::ranges::equal(earliest, latest, std::less_equal{});
}

}  // namespace lagnet
