// Under ThreadSanitizer, these runs are also the test of what the workers share.
#include "engines/solve.hpp"
#include "harness.hpp"
#include "model/random.hpp"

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

}  // namespace lagnet::tests
