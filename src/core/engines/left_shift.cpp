#include "engines/left_shift.hpp"

#include <utility>

#include "deduction/root.hpp"
#include "engines/search.hpp"
#include "model/race.hpp"

namespace lagnet {
namespace {

constexpr Index kMostActivities = 500;
constexpr double kMostSeconds = 0.1;

}  // namespace

Schedule shifted_left(const Problem& problem, Schedule schedule) {
    if (schedule.start.empty() || problem.activities() > kMostActivities) {
        return schedule;
    }
    Problem part = problem;
    part.hint = schedule;
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        if (const Index mode = schedule.mode[activity]; mode != kNone) {
            part.deadline[activity] =
                schedule.start[activity] + problem.offset_of_point(2 * activity + 1, mode);
            if (problem.leader[activity] == activity) {
                part.required.push_back(activity);
            }
        }
    }
    Root root(part);
    Race trial(kMostSeconds, [](Cost, Cost) { return false; }, false);
    if (root.network.tighten()) {
        Search(root, trial, nullptr, 0, 0).advance();
    }
    Schedule shifted = trial.schedule();
    return shifted.mode == schedule.mode ? std::move(shifted) : std::move(schedule);
}

}  // namespace lagnet
