#include "deduction/bounds.hpp"

#include <algorithm>

#include "deduction/calendar_bound.hpp"
#include "deduction/cliques.hpp"
#include "deduction/energy.hpp"
#include "deduction/machine_bound.hpp"
#include "deduction/priced_bound.hpp"
#include "deduction/workload_bound.hpp"

namespace lagnet {

void prove_first_bound(const Root& root, Race& race) {
    if (!root.problem.minimise_makespan) {
        return;
    }
    race.prove(root.network.earliest[root.network.end]);
    if (!root.problem.has_calendars()) {
        race.prove(workload_bound(plain_frame(root.problem, root.network, root.demands)));
    }
}

void raise_bound(const Root& root, Race& race) {
    if (!root.problem.minimise_makespan) {
        raise_priced_bound(root, race);
        return;
    }
    if (root.problem.has_calendars()) {
        raise_calendar_bound(root, race, true);
        return;
    }
    const auto give_up = [&] { return race.over(); };
    const Frame frame = plain_frame(root.problem, root.network, root.demands);
    race.prove(workload_bound(frame));
    race.prove(machine_group_bound(root.problem, frame));
    race.prove(setup_bound(root.problem, frame));
    race.prove(chosen_work_bound(root.problem, root.demands));
    race.prove(rounded_work_bound(frame, give_up));
    race.prove(clique_bound(frame, find_cliques(root, frame)));
    // Destructive improvement: the least makespan that energetic reasoning does not refute.
    for (Time step = 1; step > 0 && race.best() < kUnlimited && !race.over();) {
        const Time trial = std::min(race.bound() + step, race.best()) - 1;
        const bool refuted = is_overloaded(frame, trial);
        race.prove(refuted ? trial + 1 : 0);
        step = refuted ? 2 * step : step / 4;
    }
}

}  // namespace lagnet
