#include "selection/least_costs.hpp"

#include <algorithm>
#include <iterator>

#include "model/groups.hpp"

namespace lagnet {
namespace {

std::vector<Index> offers_of_each(const Problem& problem) {
    std::vector<Index> offers(problem.activities());
    for (const Index member : problem.picks) {
        ++offers[member];
    }
    return offers;
}

}  // namespace

std::vector<Choice> in_calling_order(const Problem& problem) {
    std::vector<Index> waits = offers_of_each(problem);
    const Groups<Choice> called(problem.activities() + 1, problem.choices,
                                [](const Choice& choice) { return choice.when + 1; });
    std::vector<Choice> ordered;
    std::ranges::copy_if(problem.choices, std::back_inserter(ordered),
                         [&](const Choice& x) { return x.when == kNone || waits[x.when] == 0; });
    for (std::size_t at = 0; at < ordered.size(); ++at) {
        for (const Index member : problem.members(ordered[at])) {
            if (--waits[member] == 0) {
                std::ranges::copy(called[member + 1], std::back_inserter(ordered));
            }
        }
    }
    return ordered;
}

Cost add_called_costs(const Problem& problem, const std::vector<Choice>& ordered,
                      std::vector<Cost>& costs) {
    const std::vector<Index> offers = offers_of_each(problem);
    Cost sure = 0;
    for (auto choice = ordered.rbegin(); choice != ordered.rend(); ++choice) {
        Cost cheapest = kUnlimited;
        for (const Index member : problem.members(*choice)) {
            cheapest = std::min(cheapest,
                                problem.always_runs(member) ? 0 : costs[member] / offers[member]);
        }
        const bool in_force = choice->when == kNone || problem.always_runs(choice->when);
        Cost& payer = in_force ? sure : costs[choice->when];
        payer = std::min(payer + cheapest, kUnlimited);
    }
    return sure;
}

}  // namespace lagnet
