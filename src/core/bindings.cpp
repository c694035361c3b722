// The functions of lagnet._core. Nothing but integers crosses.
#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <tuple>
#include <vector>

#include "binding_plans.hpp"
#include "binding_rows.hpp"
#include "engines/solve.hpp"
#include "model/coarsen.hpp"
#include "timing/absences.hpp"
#include "timing/components.hpp"
#include "timing/longest_paths.hpp"
#include "uncertainty/intervals.hpp"
#include "work/breeding.hpp"

using namespace nb::literals;

namespace lagnet {
namespace {

template <class Row>
void def_table(nb::class_<Problem>& problem, const char* name, std::vector<Row> Problem::* table) {
    problem.def(name, [table](Problem& self, const std::vector<Fields<Row>>& given) {
        self.*table = rows<Row>(given);
    });
}

// These rows name their calendars by number.
struct ConversionRow {
    Index source;
    Index target;
    Time before;
    Time between;

    Conversion in(const Problem& problem) const {
        return {problem.calendars[source].get(), problem.calendars[target].get(), before, between};
    }
};

struct BendRow {
    ConversionRow first;
    ConversionRow second;
    Time after;
};

struct BentArcRow {
    Index from;
    Index to;
    Index bend;
    Index set;
};

void set_bent_arcs(Problem& problem, const std::vector<Fields<BentArcRow>>& arcs,
                   const std::vector<Fields<BendRow>>& bend_table) {
    const std::vector<BendRow> bends = rows<BendRow>(bend_table);
    problem.bent_arcs.clear();
    problem.bent_arcs.reserve(arcs.size());
    for (const auto [from, to, bend, set] : rows<BentArcRow>(arcs)) {
        const auto& [first, second, after] = bends[bend];
        problem.bent_arcs.push_back(
            {from, to, {first.in(problem), second.in(problem), after}, set});
    }
}

Measure measure_of(const Problem& problem, const std::vector<Fields<Penalty>>& penalties,
                   const std::vector<Fields<ConversionRow>>& scales, Integers mode_costs) {
    Measure measure;
    measure.penalties = rows<Penalty>(penalties);
    for (const ConversionRow& row : rows<ConversionRow>(scales)) {
        measure.scales.push_back(row.in(problem));
    }
    measure.mode_costs = std::move(mode_costs);
    return measure;
}

void set_objective(Problem& problem, const std::vector<Fields<Penalty>>& penalties,
                   const std::vector<Fields<ConversionRow>>& scales, Integers mode_costs,
                   const std::vector<Fields<Purchase>>& purchases) {
    problem.minimise_makespan = false;
    problem.objective = measure_of(problem, penalties, scales, std::move(mode_costs));
    problem.objective.purchases = rows<Purchase>(purchases);
}

void add_limit(Problem& problem, const std::vector<Fields<Penalty>>& penalties,
               const std::vector<Fields<ConversionRow>>& scales, Integers mode_costs, Cost limit) {
    problem.limits.push_back(measure_of(problem, penalties, scales, std::move(mode_costs)));
    problem.limits.back().limit = limit;
}

// `users` are (mode, family), and `times` a square table by family.
void add_setups(Problem& problem, const std::vector<std::array<Index, 2>>& users, Index families,
                Integers times, Index calendar) {
    Setups& setups = problem.setups.emplace_back();
    setups.family_of_mode.assign(problem.duration.size() + 1, kNone);
    setups.families = families;
    setups.direct = std::move(times);
    setups.calendar = problem.has_calendars() ? problem.calendars[calendar].get() : &kClock;
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    std::vector<Time> shortest(families, kUnlimited);
    for (const auto [mode, family] : users) {
        setups.family_of_mode[mode] = family;
        const bool counts = &problem.calendar_of(activity_of[mode]) == setups.calendar;
        shortest[family] = std::min(shortest[family], counts ? problem.duration[mode] : 0);
    }
    setups.find_least(shortest);
}

void def_calendar(nb::module_& module) {
    const auto make = [](Calendar* self, Time week_length, Time phase,
                         const std::vector<Fields<Calendar::Stretch>>& stretches,
                         const std::vector<Integers>& weeks, Time tabled) {
        new (self) Calendar(week_length, phase, rows<Calendar::Stretch>(stretches), weeks, tabled);
    };
    nb::class_<Calendar>(module, "Calendar")
        .def(nb::init())
        .def("__init__", make, "week_length"_a, "phase"_a, "stretches"_a, "weeks"_a, "tabled"_a)
        .def("count", [](const Calendar& self, Time time) { return self.count({time}).ticks; })
        .def("start_at",
             [](const Calendar& self, Time work) { return self.start_at({work}).ticks; })
        .def("finish_at",
             [](const Calendar& self, Time work) { return self.finish_at({work}).ticks; })
        .def("shift_end",
             [](const Calendar& self, Time time) { return self.shift_end({time}).ticks; });
}

Cost in_steps(Cost cost, Time unit) { return cost == kUnlimited ? cost : cost * unit; }

using Listener = std::optional<std::function<void(Cost, Cost)>>;

// Tells the listener how a race stands, with costs in the caller's `unit`. True on Ctrl-C.
bool tell(const Listener& listener, Cost best, Cost bound, Time unit) {
    return interrupts([&] {
        if (listener) {
            (*listener)(in_steps(best, unit), in_steps(bound, unit));
        }
    });
}

auto solve_problem(Problem& problem, double seconds, int workers, std::uint64_t seed,
                   const Listener& on_progress) {
    const Time unit = coarsen(problem);
    bool interrupted = false;
    const auto observe = [&](Cost best, Cost bound) {
        return interrupted = tell(on_progress, best, bound, unit);
    };
    Race race(seconds, observe, on_progress.has_value());
    Schedule schedule;
    {
        const nb::gil_scoped_release released;
        measure_absences(problem);
        schedule = solve(problem, race, workers, seed);
    }
    interrupted = was_interrupted() || interrupted;
    for (Time& start : schedule.start) {
        start *= unit;
    }
    const auto [nodes, failures, root_bound, seconds_to_best] = race.statistics();
    const Cost at_root = in_steps(root_bound == kNone ? race.bound() : root_bound, unit);
    return std::tuple(in_steps(race.best(), unit), in_steps(race.bound(), unit),
                      std::move(schedule.start), std::move(schedule.mode), interrupted,
                      std::tuple(nodes, failures, at_root, seconds_to_best));
}

// `times` are the horizon, a bound on the makespan, and the makespan to beat.
auto breed_shop(const std::vector<Fields<Job>>& jobs, const std::vector<Fields<Need>>& needs,
                const std::vector<Fields<Feed>>& feeds,
                const std::vector<Fields<CapacityStep>>& capacities, std::array<Time, 3> times,
                std::int64_t most_children, double seconds, int workers, std::uint64_t seed,
                const Listener& on_progress) {
    const Shop shop{rows<Job>(jobs), rows<Need>(needs), rows<Feed>(feeds),
                    rows<CapacityStep>(capacities), times[0]};
    bool interrupted = false;
    const auto observe = [&](Cost best, Cost bound) {
        return interrupted = tell(on_progress, best, bound, 1);
    };
    Race race(seconds, observe, on_progress.has_value());
    race.offer({}, times[2]);
    race.prove(times[1]);
    Curves curves;
    {
        const nb::gil_scoped_release released;
        curves = breed_curves(shop, race, workers, seed, most_children);
    }
    return std::tuple(std::move(curves.start), std::move(curves.done), interrupted);
}

auto find_longest_paths(const std::vector<Fields<Arc>>& arcs, Integers floors, bool backward) {
    LongestPaths paths =
        longest_paths(backward ? reversed(rows<Arc>(arcs)) : rows<Arc>(arcs), std::move(floors));
    return std::tuple(std::move(paths.time), std::move(paths.driver), std::move(paths.cycle));
}

Integers find_components(Index nodes, const std::vector<Fields<Arc>>& arcs) {
    return components(nodes, outgoing(nodes, rows<Arc>(arcs))).of_node;
}

auto interval_ranges(Times least, Times most, const std::vector<Fields<Arc>>& arcs, Index back_arcs,
                     const std::vector<Fields<Subject>>& subjects, int method, double seconds,
                     int workers) {
    const IntervalNetwork network(std::move(least), std::move(most), rows<Arc>(arcs), back_arcs);
    Tally tally(network, rows<Subject>(subjects));
    bool interrupted = false;
    Race clock = interruptible(seconds, interrupted);
    {
        const nb::gil_scoped_release released;
        find_ranges(tally, static_cast<Method>(method), workers, [&] { return clock.over(); });
    }
    std::vector<std::array<Time, kBounds>> proved;
    std::vector<std::array<Time, kBounds>> attained;
    std::vector<std::array<Path, kBounds>> witnesses;
    for (std::size_t at = 0; at < tally.findings.size(); ++at) {
        proved.push_back(tally.findings[at].proved);
        attained.push_back(tally.findings[at].attained);
        if (tally.subjects[at].wants_witnesses != 0) {
            witnesses.push_back(tally.findings[at].witness);
        }
    }
    return std::tuple(proved, attained, witnesses, tally.passes, interrupted);
}

}  // namespace
}  // namespace lagnet

NB_MODULE(_core, module) {
    using namespace lagnet;
    module.attr("UNLIMITED") = kUnlimited;

    def_calendar(module);
    def_plan(module);
    nb::class_<Problem> problem(module, "Problem");
    problem.def(nb::init())
        .def_rw("horizon", &Problem::horizon)
        .def_rw("calendars", &Problem::calendars)
        .def("set_bent_arcs", &set_bent_arcs)
        .def("set_objective", &set_objective)
        .def("add_setups", &add_setups)
        .def("add_limit", &add_limit);
    problem.def("discount", [](Problem& self, double rate, Time origin) {
        self.objective.is_discounted = true;
        self.objective.rate = rate;
        self.objective.origin = origin;
    });
    problem.def("set_options", [](Problem& self, bool use_vectors, int heuristics) {
        self.use_vectors = use_vectors;
        self.heuristics = static_cast<Heuristics>(heuristics);
    });
    problem.def("set_hint", [](Problem& self, Integers starts, Integers modes, bool is_valid) {
        self.hint = {std::move(starts), std::move(modes)};
        self.hint_is_valid = is_valid;
    });
    def_table(problem, "set_first_mode", &Problem::first_mode);
    def_table(problem, "set_duration", &Problem::duration);
    def_table(problem, "set_release", &Problem::release);
    def_table(problem, "set_deadline", &Problem::deadline);
    def_table(problem, "set_leader", &Problem::leader);
    def_table(problem, "set_arcs", &Problem::arcs);
    def_table(problem, "set_inner_points", &Problem::inner_points);
    def_table(problem, "set_inner_offsets", &Problem::inner_offsets);
    def_table(problem, "set_calendar", &Problem::calendar);
    def_table(problem, "set_lanes", &Problem::lanes);
    def_table(problem, "set_uses", &Problem::uses);
    def_table(problem, "set_capacities", &Problem::capacities);
    def_table(problem, "set_storages", &Problem::storages);
    def_table(problem, "set_changes", &Problem::changes);
    def_table(problem, "set_choices", &Problem::choices);
    def_table(problem, "set_picks", &Problem::picks);

    module.def(
        "solve", &solve_problem, "problem"_a, "seconds"_a, "workers"_a, "seed"_a,
        "on_progress"_a.none(),
        "Return the best cost, the bound, the starts, the modes, and whether Ctrl-C ended it.");
    module.def("breed_curves", &breed_shop, "jobs"_a, "needs"_a, "feeds"_a, "capacities"_a,
               "times"_a, "most_children"_a, "seconds"_a, "workers"_a, "seed"_a,
               "on_progress"_a.none(),
               "Return each job's start, its work done by each step, and whether Ctrl-C ended it.");
    module.def("components", &find_components, "nodes"_a, "arcs"_a,
               "Number each node's strong component, so that no arc leads to a lower number.");
    module.def("interval_ranges", &interval_ranges, "least"_a, "most"_a, "arcs"_a, "back_arcs"_a,
               "subjects"_a, "method"_a, "seconds"_a, "workers"_a,
               "Return the proved and the attained bounds, their witnesses, the passes made, and "
               "whether Ctrl-C ended it.");
    module.def("longest_paths", &find_longest_paths, "arcs"_a, "floors"_a, "backward"_a,
               nb::call_guard<nb::gil_scoped_release>(),
               "Return the least times, the arc that drives each, and a positive cycle if any.");
}
