#include "deduction/reinforcement.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "deduction/cliques.hpp"
#include "deduction/workload_bound.hpp"

namespace lagnet {
namespace {

constexpr Index kMostToReinforce = 320;
constexpr int kMostCliques = 3;
constexpr double kLeastFill = 0.6;
constexpr std::size_t kMostBusyResources = 2;
constexpr double kLeastFillForEnergy = 0.9;
constexpr Time kMostStepsForEnergy = 1500;
constexpr Amount kLargestForEnergy = Amount{1} << 40;
// Where more run at once, the shares take long to find and say no more than the workload.
constexpr Time kMostAtOnceForShares = 4;

// Each is the longest, with what the earlier ones have covered counting half.
void add_cliques(const Root& root, double least_length, std::vector<Exclusion>& sets) {
    const Frame frame = plain_frame(root.problem, root.network, root.demands);
    const std::vector<Clique> cliques = find_cliques(root, frame);
    std::vector<double> worth(frame.length.begin(), frame.length.end());
    const auto worth_of = [&](const Clique& clique) {
        return std::accumulate(clique.begin(), clique.end(), 0.0,
                               [&](double sum, Index each) { return sum + worth[each]; });
    };
    for (int count = 0; count < kMostCliques && !cliques.empty(); ++count) {
        const Clique& longest = *std::ranges::max_element(cliques, {}, worth_of);
        if (worth_of(longest) < least_length / (count + 1)) {
            return;
        }
        sets.emplace_back();
        for (const Index each : longest) {
            worth[each] /= 2;
            sets.back().members.push_back(
                {each, std::vector<Amount>(root.problem.modes_of(each), 1)});
        }
    }
}

Time bound_of(const Shares& shares, const Frame& frame) {
    std::vector<Load> loads;
    for (Index each = 0; each < std::ssize(shares.of_activity); ++each) {
        if (shares.of_activity[each] > 0) {
            loads.push_back(frame.load(each, shares.of_activity[each]));
        }
    }
    return workload_bound(loads, shares.whole);
}

}  // namespace

std::vector<Exclusion> long_exclusions(const Root& root, const Race& race) {
    const Problem& problem = root.problem;
    if (problem.activities() > kMostToReinforce) {
        return {};
    }
    const Time end =
        problem.minimise_makespan ? race.bound() : root.network.earliest[root.network.end];
    const double least_length = kLeastFill * static_cast<double>(end);
    std::vector<Exclusion> sets;
    if (problem.has_calendars() || std::ssize(problem.duration) > problem.activities() ||
        !problem.choices.empty()) {
        sets = heavy_users(problem, root.demands, false);
    }
    if (!problem.has_calendars() && !root.has_only_machines) {
        add_cliques(root, least_length, sets);
    }
    return sets;
}

std::vector<Shares> busy_resources(const Root& root, Race& race) {
    const Problem& problem = root.problem;
    if (problem.has_calendars() || root.distance.empty() ||
        problem.activities() > kMostToReinforce || root.has_only_machines) {
        return {};
    }
    const Frame frame = plain_frame(problem, root.network, root.demands);
    std::vector<std::pair<Time, Shares>> found;
    for (Index resource = 0; resource < problem.resources(); ++resource) {
        Shares shares{std::vector<Amount>(problem.activities()),
                      root.demands.peak_capacity[resource]};
        for (const SureDemand& demand : root.demands.of_resource[resource]) {
            shares.of_activity[demand.activity] = std::min(demand.amount, shares.whole);
        }
        if (shares.whole < kLargestForEnergy) {
            found.emplace_back(bound_of(shares, frame), std::move(shares));
        }
    }
    const Time length = std::accumulate(frame.length.begin(), frame.length.end(), Time{0});
    if (length / kMostAtOnceForShares <= race.bound()) {
        Shares shares =
            find_shares(frame, pairs_kept_apart(root, root.demands), [&] { return race.over(); });
        found.emplace_back(bound_of(shares, frame), std::move(shares));
        race.prove(problem.minimise_makespan ? found.back().first : 0);
    }
    std::ranges::stable_sort(found, std::greater{}, &std::pair<Time, Shares>::first);
    const bool has_few_steps = root.network.latest[root.network.end] <= kMostStepsForEnergy;
    std::vector<Shares> busy;
    for (auto& [bound, shares] : found) {
        const bool is_near =
            static_cast<double>(bound) >=
            kLeastFillForEnergy * static_cast<double>(busy.empty() ? race.bound() : found[0].first);
        if (is_near && busy.size() < kMostBusyResources && shares.whole > 0 && has_few_steps) {
            busy.push_back(std::move(shares));
        }
    }
    return busy;
}

}  // namespace lagnet
