// Rules on sets of activities. They follow from those of the resources.
#include <algorithm>
#include <utility>

#include "encoding/rules.hpp"
#include "propagators/disjunctive.hpp"
#include "propagators/energetic.hpp"

namespace lagnet {

void encode_exclusions(Variables& variables, const std::vector<Exclusion>& sets) {
    const Problem& problem = variables.problem;
    for (const Exclusion& set : sets) {
        std::vector<Disjunctive::Task> tasks;
        std::vector<Disjunctive::Task> mirrored;
        for (const auto& [activity, belongs] : set.members) {
            Time length = kUnlimited;
            for (Index mode = 0; mode < std::ssize(belongs); ++mode) {
                if (belongs[mode] != 0) {
                    length =
                        std::min(length, problem.duration[problem.first_mode[activity] + mode]);
                }
            }
            tasks.push_back({variables.start(activity), variables.finish(activity), length,
                             variables.reaches(activity, belongs, 1)});
            mirrored.push_back(tasks.back().mirrored());
        }
        variables.store.add_propagator<Disjunctive>(std::move(tasks));
        variables.store.add_propagator<Disjunctive>(std::move(mirrored));
    }
}

void encode_energy(Variables& variables, const Shares& shares) {
    std::vector<Energetic::Task> tasks;
    for (Index activity = 0; activity < std::ssize(shares.of_activity); ++activity) {
        const Time length = variables.problem.sure_duration(activity);
        if (length > 0 && shares.of_activity[activity] > 0) {
            tasks.push_back({variables.start(activity).view, length, shares.of_activity[activity]});
        }
    }
    variables.store.add_propagator<Energetic>(std::move(tasks), shares.whole);
}

}  // namespace lagnet
