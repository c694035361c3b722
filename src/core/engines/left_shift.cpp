#include "engines/left_shift.hpp"

#include <algorithm>
#include <utility>

#include "deduction/root.hpp"
#include "encoding/rules.hpp"
#include "engines/search.hpp"
#include "heuristics/serial_generation.hpp"
#include "model/race.hpp"

namespace lagnet {
namespace {

constexpr Index kMostToSearch = 500;
constexpr double kMostSeconds = 0.1;

// In the order of its starts. It may find nothing, or something worse.
Schedule generated_anew(const Problem& problem, const Schedule& schedule, Race& trial) {
    Root root(problem);
    if (!SerialGeneration::suits(problem) || !root.network.tighten()) {
        return {};
    }
    SerialGeneration generation(root, trial);
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        generation.set_mode(activity, schedule.mode[activity]);
    }
    List list = generation.list_by(problem.starts_on_clock(schedule.start));
    const bool is_valid = generation.cost(generation.pass(list, false)) < kUnlimited;
    return is_valid ? generation.schedule() : Schedule{};
}

Schedule searched_anew(const Problem& problem, Race& trial) {
    Root root(problem);
    if (root.network.tighten()) {
        Search(root, trial, nullptr, 0, 0).advance();
    }
    return trial.schedule();
}

}  // namespace

Schedule shifted_left(const Problem& problem, Schedule schedule) {
    if (schedule.start.empty() || problem.objective.is_discounted) {
        return schedule;
    }
    Problem part = problem;
    part.hint = schedule;
    const std::vector<Time> wishes = wished_starts(problem);
    part.capacities = capacities_with(problem, units_needed(problem, schedule));
    part.objective.purchases.clear();
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        if (const Index mode = schedule.mode[activity]; mode != kNone) {
            part.release[activity] = std::max(problem.release[activity],
                                              std::min(wishes[activity], schedule.start[activity]));
            part.deadline[activity] =
                schedule.start[activity] + problem.offset_of_point(2 * activity + 1, mode);
            if (problem.leader[activity] == activity) {
                part.required.push_back(activity);
            }
        }
    }
    Race trial(kMostSeconds, [](Cost, Cost) { return false; }, false);
    Schedule shifted = problem.activities() > kMostToSearch || has_too_many_setups(problem)
                           ? generated_anew(part, schedule, trial)
                           : searched_anew(part, trial);
    const bool is_as_good =
        shifted.mode == schedule.mode && cost_of(problem, shifted) <= cost_of(problem, schedule);
    return is_as_good ? std::move(shifted) : std::move(schedule);
}

}  // namespace lagnet
