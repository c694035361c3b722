#include "engines/solve.hpp"

#include <exception>
#include <future>
#include <vector>

#include "deduction/workload_bound.hpp"
#include "engines/heuristics/sampling.hpp"
#include "engines/root.hpp"
#include "engines/search/search.hpp"

namespace lagnet {
namespace {

// Starting the other workers costs more than most problems take to solve.
constexpr std::int64_t kFailuresWhenHard = 100;

void search_together(const Root& root, Race& race, int workers, std::uint64_t seed) {
    Exchange exchange;
    std::vector<std::future<void>> helpers;
    const auto help = [&](int worker) {
        Search search(root, race, &exchange, worker, seed);
        while (search.advance()) {
        }
    };
    try {
        Search search(root, race, workers > 1 ? &exchange : nullptr, 0, seed);
        while (search.advance()) {
            if (helpers.empty() && search.failures() >= kFailuresWhenHard) {
                for (int worker = 1; worker < workers; ++worker) {
                    helpers.push_back(std::async(std::launch::async, help, worker));
                }
            }
        }
    } catch (...) {
        race.stop();
        throw;
    }
    race.stop();
    for (std::future<void>& helper : helpers) {
        helper.get();
    }
}

}  // namespace

void solve(const Problem& problem, Race& race, int workers, std::uint64_t seed) {
    Root root(problem);
    if (!root.network.tighten()) {
        race.prove(kUnlimited);
        return;
    }
    if (problem.minimise_makespan) {
        race.prove(std::max(root.network.earliest[root.network.end],
                            workload_bound(root.network, root.demands)));
    }
    sample_schedules(root, race, seed);
    if (race.over()) {
        return;
    }
    if (!root.deduce(race)) {
        race.prove(kUnlimited);
    } else if (!race.over()) {
        search_together(root, race, workers, seed);
    }
}

}  // namespace lagnet
