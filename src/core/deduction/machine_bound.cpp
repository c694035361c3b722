#include "deduction/machine_bound.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <vector>

#include "deduction/exclusions.hpp"
#include "deduction/workload_bound.hpp"

namespace lagnet {
namespace {

constexpr Index kMostInclusionTests = 2'000'000;

// In rising order.
using Machines = std::vector<Index>;

// The activities that need a machine in every mode, by the machines that they can choose from.
std::map<Machines, std::vector<Index>> by_choice(const Problem& problem, const Frame& frame) {
    const std::vector<char> is_machine = find_machines(problem, frame.demands);
    std::vector<Index> machine_of(problem.duration.size(), kNone);
    for (const Use& use : problem.uses) {
        machine_of[use.mode] = is_machine[use.resource] != 0 ? use.resource : machine_of[use.mode];
    }
    std::map<Machines, std::vector<Index>> found;
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        const std::set<Index> own(&machine_of[problem.first_mode[activity]],
                                  machine_of.data() + problem.first_mode[activity + 1]);
        if (problem.always_runs(activity) && !own.contains(kNone)) {
            found[{own.begin(), own.end()}].push_back(activity);
        }
    }
    return found;
}

// The groups that the choices join, directly or through each other.
std::vector<Machines> joined(const std::map<Machines, std::vector<Index>>& choices,
                             Index resources) {
    std::vector<Index> label(resources);
    std::iota(label.begin(), label.end(), 0);
    for (const auto& [machines, users] : choices) {
        for (const Index each : machines) {
            std::ranges::replace(label, Index{label[each]}, Index{label[machines[0]]});
        }
    }
    std::vector<Machines> groups(resources);
    for (Index resource = 0; resource < resources; ++resource) {
        groups[label[resource]].push_back(resource);
    }
    return groups;
}

// With as many loads as machines, some best schedule begins and ends each machine with one.
Time bound_on(Index machines, std::vector<Load>& loads) {
    Time bound = workload_bound(loads, machines);
    if (std::ssize(loads) < machines) {
        return bound;
    }
    Time total = 0;
    for (const auto side : {&Load::head, &Load::tail}) {
        std::ranges::sort(loads, {}, side);
        for (const Load& each : std::span(loads).first(machines)) {
            total = std::min(kUnlimited, total + each.*side);
        }
    }
    for (const Load& each : loads) {
        total = std::min(kUnlimited, total + each.work);
    }
    return std::max(bound, (total + machines - 1) / machines);
}

}  // namespace

Time machine_group_bound(const Problem& problem, const Frame& frame) {
    if (std::ssize(problem.duration) == problem.activities()) {
        return 0;
    }
    const std::map<Machines, std::vector<Index>> choices = by_choice(problem, frame);
    std::vector<Machines> groups = joined(choices, problem.resources());
    for (const auto& [machines, users] : choices) {
        if (std::ssize(groups) * problem.activities() < kMostInclusionTests) {
            groups.push_back(machines);
        }
    }
    Time bound = 0;
    for (const Machines& group : groups) {
        std::vector<Load> loads;
        for (const auto& [machines, users] : choices) {
            if (std::ranges::includes(group, machines)) {
                std::ranges::transform(users, std::back_inserter(loads),
                                       [&](Index each) { return frame.load(each, 1); });
            }
        }
        bound = group.empty() ? bound : std::max(bound, bound_on(std::ssize(group), loads));
    }
    return bound;
}

Time setup_bound(const Problem& problem, const Frame& frame) {
    Time bound = 0;
    for (const Setups& setups : problem.setups) {
        std::set<Index> families;
        Load all{kUnlimited, kUnlimited, 0};
        for (Index activity = 0; activity < problem.activities(); ++activity) {
            const auto own = std::span(setups.family_of_mode)
                                 .subspan(problem.first_mode[activity], problem.modes_of(activity));
            if (problem.always_runs(activity) && std::ranges::min(own) != kNone) {
                families.insert(own[0]);
                all = {std::min(all.head, frame.head[activity]),
                       std::min(all.tail, frame.tail[activity]), all.work + frame.length[activity]};
            }
        }
        // Others may run in between, so it is the least times that count.
        Time dearest = 0;
        for (const Index family : families) {
            Time entry = families.size() > 1 ? kUnlimited : 0;
            for (const Index before : families) {
                entry = before == family ? entry
                                         : std::min(entry, setups.least_between(before, family));
            }
            all.work += entry;
            dearest = std::max(dearest, entry);
        }
        bound =
            families.empty() ? bound : std::max(bound, all.head + all.work - dearest + all.tail);
    }
    return bound;
}

}  // namespace lagnet
