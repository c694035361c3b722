#include "deduction/demands.hpp"

#include <algorithm>

namespace lagnet {

Demands::Demands(const Problem& problem) : peak_capacity(problem.resources(), 0) {
    for (const CapacityStep& step : problem.capacities) {
        peak_capacity[step.resource] = std::max(peak_capacity[step.resource], step.level);
    }
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    const Groups<Use> uses(problem.resources(), problem.uses,
                           [](const Use& use) { return use.resource; });
    std::vector<SureDemand> demands;
    std::vector<SureDemand> others;
    for (Index resource = 0; resource < problem.resources(); ++resource) {
        const auto rows = uses[resource];
        for (auto row = rows.begin(); row != rows.end();) {
            SureDemand sure{activity_of[row->mode], resource, kUnlimited, kUnlimited};
            Index modes = 0;
            for (; row != rows.end() && activity_of[row->mode] == sure.activity; ++modes) {
                const Index mode = row->mode;
                Amount least = kUnlimited;
                Amount work = 0;
                Time covered = 0;
                for (; row != rows.end() && row->mode == mode; ++row) {
                    least = std::min(least, row->amount);
                    work = std::min(kUnlimited, work + capped_product(row->amount, row->length));
                    covered += row->length;
                }
                sure.amount = std::min(sure.amount, covered == problem.duration[mode] ? least : 0);
                sure.work = std::min(sure.work, work);
            }
            if (modes == problem.modes_of(sure.activity)) {
                (problem.always_runs(sure.activity) ? demands : others).push_back(sure);
            }
        }
    }
    const auto resource_of = [](const SureDemand& demand) { return demand.resource; };
    of_resource = {peak_capacity.size(), demands, resource_of};
    optional = {peak_capacity.size(), others, resource_of};
}

}  // namespace lagnet
