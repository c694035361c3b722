#include "deduction/exclusions.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace lagnet {
namespace {

constexpr std::size_t kFewestForASet = 3;
constexpr std::size_t kMostForASet = 120;

bool is_heavy(const Problem& problem, const Demands& demands, const Use& use) {
    return use.length == problem.duration[use.mode] &&
           2 * use.amount > demands.peak_capacity[use.resource];
}

}  // namespace

std::vector<Exclusion> heavy_users(const Problem& problem, const Demands& demands,
                                   bool on_machines) {
    const std::vector<char> is_machine = find_machines(problem, demands);
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    std::map<std::pair<Index, Index>, Exclusion> found;
    for (const Use& use : problem.uses) {
        const Index activity = activity_of[use.mode];
        if ((is_machine[use.resource] != 0) != on_machines || !is_heavy(problem, demands, use)) {
            continue;
        }
        const Index calendar = problem.has_calendars() ? problem.calendar[activity] : 0;
        auto& members = found[{problem.whole_of(use.resource), calendar}].members;
        if (members.empty() || members.back().activity != activity) {
            members.push_back({activity, std::vector<Amount>(problem.modes_of(activity))});
        }
        members.back().belongs[use.mode - problem.first_mode[activity]] = 1;
    }
    std::vector<Exclusion> sets;
    sets.reserve(found.size());
    for (auto& [key, set] : found) {
        if (kFewestForASet <= set.members.size() && set.members.size() <= kMostForASet) {
            sets.push_back(std::move(set));
        }
    }
    return sets;
}

std::vector<char> find_machines(const Problem& problem, const Demands& demands) {
    std::vector<char> is_machine(problem.resources(), 1);
    for (const CapacityStep& step : problem.capacities) {
        if (step.level != demands.peak_capacity[step.resource]) {
            is_machine[step.resource] = 0;
        }
    }
    for (const Use& use : problem.uses) {
        if (!is_heavy(problem, demands, use) || use.amount > demands.peak_capacity[use.resource]) {
            is_machine[use.resource] = 0;
        }
    }
    for (const Purchase& each : problem.objective.purchases) {
        for (Index lane = 0; lane < problem.resources(); ++lane) {
            is_machine[lane] = problem.whole_of(lane) == each.resource ? 0 : is_machine[lane];
        }
    }
    return is_machine;
}

}  // namespace lagnet
