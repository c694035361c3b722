#include "timing/network.hpp"

#include <algorithm>
#include <functional>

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
    end = node_count++;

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
        const Arc to_end = arc_between(last, {end, 0}, 0);
        earliest[activity] = problem.release[activity];
        if (problem.always_runs(activity)) {
            latest[last.node] = std::min(problem.horizon, problem.deadline[activity]) - last.offset;
            arcs.push_back(to_end);
        } else {
            optional_arcs.push_back({to_end, activity, activity});
        }
    }
}

bool Network::tighten() {
    LongestPaths forward = longest_paths(arcs, earliest);
    if (!forward.cycle.empty()) {
        return false;
    }
    earliest = std::move(forward.time);
    std::ranges::transform(latest, latest.begin(), std::negate{});
    std::ranges::transform(longest_paths(reversed(arcs), latest).time, latest.begin(),
                           std::negate{});
    return std::ranges::equal(earliest, latest, std::less_equal{});
}

}  // namespace lagnet
