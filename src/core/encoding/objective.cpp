#include <algorithm>
#include <utility>

#include "encoding/rules.hpp"
#include "propagators/linear.hpp"

namespace lagnet {

void encode_objective(Variables& variables) {
    const Problem& problem = variables.problem;
    Store& store = variables.store;
    if (problem.minimise_makespan) {
        variables.objective = Variables::node(variables.root.network.end).view;
        return;
    }
    Linear::Sum sum;
    Cost most = 0;
    for (const auto& [activity, weight, due] : problem.penalties) {
        const Moment finish = variables.finish(activity);
        const Time longest_delay = std::max<Time>(problem.horizon - due, 0);
        most += weight * longest_delay;
        if (problem.always_runs(activity) && store.trail.lower(finish) >= due) {
            sum.add(finish.view, weight);
            sum.constant += weight * (finish.offset - due);
        } else {
            const View delay = store.trail.add_variable(0, longest_delay);
            store.add_arc(finish, {delay, 0}, -due, variables.runs(activity));
            sum.add(delay, weight);
        }
    }
    variables.objective = store.trail.add_variable(0, most);
    sum.add(variables.objective, -1);
    store.add_propagator<Linear>(std::move(sum), 0);
}

}  // namespace lagnet
