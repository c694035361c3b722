// Under ThreadSanitizer, these runs are also the test of what the workers share.
#include "engines/solve.hpp"
#include "harness.hpp"
#include "model/random.hpp"
#include "timing/absences.hpp"

namespace lagnet::tests {

Problem crowded_problem(Index size, std::uint64_t seed) {
    Random random(seed);
    Problem problem;
    problem.first_mode = {0};
    problem.capacities = {{0, 0, 10}, {1, 0, 10}};
    for (Index activity = 0; activity < size; ++activity) {
        const Time duration = 1 + random.below(6);
        problem.first_mode.push_back(activity + 1);
        problem.duration.push_back(duration);
        problem.horizon += duration;
        problem.uses.push_back({activity, 0, 0, duration, 1 + random.below(7)});
        problem.uses.push_back({activity, 1, 0, duration, 1 + random.below(7)});
        if (activity > 2) {
            problem.arcs.push_back({2 * random.below(activity) + 1, 2 * activity, 0});
        }
    }
    problem.release.assign(size, 0);
    problem.deadline.assign(size, kUnlimited);
    problem.leader.assign(size, kNone);
    return problem;
}

// Every other activity works six days a week, and the rest five. Each resource then has a lane for
// the weekdays, and one for the Saturdays.
Problem on_two_calendars(Problem problem) {
    const auto working = [](Time from, Time to) {
        return std::make_shared<Calendar>(Calendar(7, 0, {{0, 0}}, {{from, to}}, 50));
    };
    problem.calendars = {std::make_shared<Calendar>(), working(0, 5), working(0, 6), working(5, 6)};
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        problem.calendar.push_back(1 + activity % 2);
    }
    problem.lanes = {{1, 0}, {3, 0}, {1, 2}, {3, 2}};
    problem.capacities = {{0, 0, 10}, {1, 0, 10}, {2, 0, 10}, {3, 0, 10}};
    for (Use use : std::exchange(problem.uses, {})) {
        use.resource *= 2;
        for (Index lanes = problem.calendar[use.mode]; lanes > 0; --lanes, ++use.resource) {
            problem.uses.push_back(use);
        }
    }
    for (const Arc& arc : std::exchange(problem.arcs, {})) {
        const Conversion across = Conversion::of_finish(problem.calendar_of(arc.from / 2),
                                                        problem.calendar_of(arc.to / 2));
        problem.bent_arcs.push_back({arc.from, arc.to, Bend::of(across)});
    }
    problem.horizon = 2 * problem.horizon;
    measure_absences(problem);
    return problem;
}

void expect_workers_to_agree(Problem problem) {
    const auto proved_by = [&](int workers, Heuristics heuristics) {
        problem.heuristics = heuristics;
        Race race(600, [](Cost, Cost) { return false; }, true);
        solve(problem, race, workers, 0);
        EXPECT(race.bound() == race.best());
        return race.best();
    };
    EXPECT(proved_by(3, Heuristics::kAtOnce) == proved_by(1, Heuristics::kNever));
}

TEST(three_workers_prove_what_one_does) {
    for (int seed = 0; seed < 8; ++seed) {
        expect_workers_to_agree(crowded_problem(13, seed));
    }
}

TEST(three_workers_prove_what_one_does_on_calendars) {
    for (int seed = 0; seed < 6; ++seed) {
        expect_workers_to_agree(on_two_calendars(crowded_problem(11, seed)));
    }
}

}  // namespace lagnet::tests
