// A bound that is too high only shows in an answer if the best schedule is still to be found. Here
// each is set against the optimum of a search that uses none of them.
#include "deduction/bounds.hpp"
#include "deduction/reinforcement.hpp"
#include "engines/solve.hpp"
#include "harness.hpp"
#include "model/random.hpp"

namespace lagnet::tests {

Race quiet_race() {
    return {60, [](Cost, Cost) { return false; }, false};
}

// By the seed: two shared resources, a choice among three machines, or weights for lateness.
Problem problem_for_bounds(std::uint64_t seed) {
    constexpr Index kSize = 7;
    Random random(seed);
    const bool is_shop = seed % 3 == 1;
    Problem problem;
    problem.heuristics = Heuristics::kNever;
    problem.first_mode = {0};
    problem.capacities = {{0, 0, is_shop ? 1 : 10}, {1, 0, is_shop ? 1 : 8}, {2, 0, 1}};
    for (Index activity = 0; activity < kSize; ++activity) {
        for (Index modes = 1 + random.below(2); modes > 0; --modes) {
            const Index mode = std::ssize(problem.duration);
            const Time duration = problem.duration.emplace_back(1 + random.below(6));
            problem.horizon += duration + 1;
            for (Index resource = 0; resource < (is_shop ? 1 : 2); ++resource) {
                problem.uses.push_back({mode, is_shop ? random.below(3) : resource, 0, duration,
                                        is_shop ? 1 : 1 + random.below(7)});
            }
        }
        problem.first_mode.push_back(std::ssize(problem.duration));
        for (Index count = activity > 1 ? random.below(3) : 0; count > 0; --count) {
            problem.arcs.push_back(
                {2 * random.below(activity) + 1, 2 * activity, random.below(3) - 1});
        }
        if (seed % 3 == 2) {
            problem.minimise_makespan = false;
            problem.objective.penalties.push_back(
                {2 * activity + 1, 1 + random.below(4), random.below(9)});
        }
    }
    problem.release.assign(kSize, 0);
    problem.deadline.assign(kSize, kUnlimited);
    problem.leader.assign(kSize, kNone);
    return problem;
}

TEST(no_bound_passes_the_optimum) {
    int reached = 0;
    for (std::uint64_t seed = 0; seed < 90; ++seed) {
        const Problem problem = problem_for_bounds(seed);
        Race solved = quiet_race();
        const Schedule best = solve(problem, solved, 1, 0);
        Race race = quiet_race();
        race.offer(best, solved.best() + 10);
        Root root(problem);
        EXPECT(root.network.tighten() && root.deduce(race));
        raise_bound(root, race);
        busy_resources(root, race);
        EXPECT(race.bound() <= solved.best());
        reached += race.bound() == solved.best() ? 1 : 0;
    }
    EXPECT(reached > 10);
}

}  // namespace lagnet::tests
