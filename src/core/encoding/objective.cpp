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
    for (std::size_t at = 0; at < problem.penalties.size(); ++at) {
        const auto [activity, weight, due] = problem.penalties[at];
        const Moment finish = variables.finish(activity);
        const Conversion scale =
            problem.penalty_scales.empty() ? Conversion{} : problem.penalty_scales[at];
        const Time last_finish = problem.calendar_of(activity).count({problem.horizon}).ticks;
        const Time longest_delay = std::max<Time>(scale.at(last_finish) - due, 0);
        most += weight * longest_delay;
        const bool is_straight = scale.source == scale.target;
        if (is_straight && problem.always_runs(activity) && store.trail.lower(finish) >= due) {
            sum.add(finish.view, weight);
            sum.constant += weight * (finish.offset - due);
            continue;
        }
        const View delay = store.trail.add_variable(0, longest_delay);
        sum.add(delay, weight);
        if (is_straight) {
            store.add_arc(finish, {delay, 0}, -due, variables.runs(activity));
        } else {
            const Bend bend = Bend::of(scale).shifted(finish.offset, due);
            variables.bent_arcs.push_back({finish.view, delay, bend, variables.runs(activity)});
        }
    }
    variables.objective = store.trail.add_variable(0, most);
    sum.add(variables.objective, -1);
    store.add_propagator<Linear>(std::move(sum), 0);
}

}  // namespace lagnet
