#include "engines/portfolio.hpp"

#include <algorithm>

#include "deduction/bounds.hpp"
#include "deduction/reinforcement.hpp"
#include "encoding/rules.hpp"
#include "engines/cycle_structures.hpp"

namespace lagnet {
namespace {

// Effort counts placements of an activity, and what takes about as long.
constexpr double kEffortPerSecond = 1.5e7;
constexpr std::int64_t kFailuresWhenHard = 100;
constexpr std::int64_t kEffortBeforeBounds = 300'000;
constexpr std::int64_t kEffortWhenHard = 100'000;
constexpr Index kMediumProject = 250;
constexpr Index kLargeProject = 2500;
constexpr std::int64_t kEffortBeforeRefutation = 2'000'000;
constexpr std::int64_t kFirstEffortInAShop = 30'000;
// Proofs reach further on machines than on other resources.
constexpr double kBulkOfAShop = 0.1;
constexpr std::int64_t kFirstPasses = 20;

// Beside the proof search's share of 1. The first three are for 60 activities, and grow with the
// cube.
constexpr double kGeneticShare = 2;
constexpr double kRefutationShare = 1;
constexpr double kPatience = 4;
constexpr double kNeighbourhoodShare = 0.3;
// Only neighbourhoods put payments off, since serial generation starts everything early.
constexpr double kDeferringShare = 5;
// Without calendars, most of what refutation can gain comes at once.
constexpr double kPartForPlainBounds = 0.12;
constexpr double kCoresShare = 2;
constexpr double kLeastShare = 0.05;
constexpr double kGreatestShare = 40;
constexpr double kGrace = 1e4;
constexpr double kEffortAtFullShare = 4e6;
// An optional activity counts for little: it may not run, and the proof search is quick to rule out
// whole alternatives.
constexpr double kOptionalSize = 0.1;

double bulk_of(const Problem& problem) {
    double size = 0;
    for (Index each = 0; each < problem.activities(); ++each) {
        size += static_cast<double>(1 + problem.modes_of(each)) *
                (problem.always_runs(each) ? 1 : kOptionalSize);
    }
    size /= 120;
    return size * size * size;
}

}  // namespace

Portfolio::Portfolio(Team& team, int worker)
    : team_(team),
      worker_(worker),
      bulk_(bulk_of(team.root.problem) * (team.shop ? kBulkOfAShop : 1)) {
    const Problem& problem = team.root.problem;
    const bool wanted = problem.heuristics != Heuristics::kNever;
    const bool breeds = wanted && SerialGeneration::suits(problem);
    const bool searches = !breeds || !has_too_many_setups(problem);
    usable_ = {
        searches, breeds, wanted && searches,
        wanted && searches && !problem.objective.is_discounted && worker == team.workers - 1};
}

bool Portfolio::is_eager() const { return team_.root.problem.heuristics == Heuristics::kAtOnce; }

bool Portfolio::has_weak_bounds() const {
    return team_.root.problem.has_calendars() || !team_.root.problem.minimise_makespan;
}

bool Portfolio::is_hard() const {
    return is_eager() || !usable_[kProof] || effort_ > kEffortWhenHard ||
           (search_ && search_->failures() >= kFailuresWhenHard) ||
           team_.root.problem.activities() > kLargeProject;
}

double Portfolio::spent() const {
    const double seconds = static_cast<double>(effort_) / kEffortPerSecond;
    return team_.workers > 1 ? team_.race.spent() : std::min(seconds / team_.race.seconds(), 1.0);
}

double Portfolio::weight(Approach method) const {
    if (method == kProof || is_eager()) {
        return 1;
    }
    // The larger the project, the longer a heuristic may go between gains, and the rarer a proof.
    const double patience = 1 + kPatience * bulk_;
    const auto effort = static_cast<double>(team_.effort[method]);
    const double gained = static_cast<double>(team_.effort_at_gain[method]) + kGrace;
    const double heat = std::min(1.0, patience * gained / (effort + 1));
    const double age = std::min(1.0, 0.05 + static_cast<double>(effort_) / kEffortAtFullShare);
    const std::array<double, kMethods> shares{1, kGeneticShare * bulk_, kNeighbourhoodShare,
                                              kRefutationShare * bulk_};
    if (method == kRefutation && !team_.root.problem.minimise_makespan) {
        return std::max(kLeastShare, kCoresShare * heat);
    }
    const bool defers = method == kNeighbourhoods && team_.root.problem.objective.is_discounted;
    const double most = defers ? kDeferringShare * bulk_ : shares[method];
    const double part = method == kRefutation && !has_weak_bounds() ? kPartForPlainBounds : 1;
    return std::max(kLeastShare, part * std::min(most, kGreatestShare) * heat * heat * age);
}

// One descent of the exact search through a large project can take seconds.
bool Portfolio::breeds_alone(bool has_schedule) const {
    const Index activities = team_.root.problem.activities();
    const std::int64_t effort = team_.effort[kGenetic];
    if (team_.shop && effort < kFirstEffortInAShop) {
        return true;
    }
    if (!has_schedule) {
        return (activities > kMediumProject || is_eager()) && effort < kFirstPasses * activities;
    }
    return activities > kLargeProject &&
           (spent() < 0.5 || effort < 4 * team_.effort_at_gain[kGenetic] + 1000 * activities);
}

bool Portfolio::is_ready(Approach method, bool has_schedule) const {
    const bool can_wait = method == kRefutation && !has_weak_bounds() && !is_eager();
    if (can_wait && effort_ < kEffortBeforeRefutation) {
        return false;
    }
    return usable_[method] && (has_schedule || method == kGenetic) && is_hard();
}

bool Portfolio::advance() {
    Race& race = team_.race;
    if (race.best() == kUnlimited && is_hard() && usable_[kNeighbourhoods] &&
        !team_.decomposed.exchange(true)) {
        schedule_cycle_structures(team_.root, race, team_.seed);
    }
    const bool has_schedule = race.best() < kUnlimited;
    const bool wants_bounds = (effort_ > kEffortBeforeBounds || is_eager()) && has_schedule;
    if (wants_bounds && team_.root.problem.heuristics != Heuristics::kNever &&
        !team_.bounded.exchange(true)) {
        raise_bound(team_.root, race);
    }
    const bool only_breeds = usable_[kGenetic] && breeds_alone(has_schedule);
    Approach next = only_breeds ? kGenetic : kProof;
    for (const Approach method : {kGenetic, kNeighbourhoods, kRefutation}) {
        const bool ready = is_ready(method, has_schedule);
        due_[method] = ready ? due_[method] : due_[kProof];
        next =
            ready && !only_breeds && (due_[method] < due_[next] || !usable_[next]) ? method : next;
    }
    if (!usable_[next]) {
        return false;
    }
    const Cost best = race.best();
    const Cost bound = race.bound();
    const std::int64_t effort = run(next) + 1;
    effort_ += effort;
    team_.effort[next] += effort;
    const bool is_shorter = race.best() < best && race.own_best() < best;
    if (next == kRefutation ? race.bound() > bound : is_shorter) {
        team_.effort_at_gain[next] = team_.effort[next].load();
    }
    due_[next] += only_breeds ? 0 : static_cast<double>(effort) / weight(next);
    return !race.over();
}

// Every second worker reasons on the sets that are hidden in larger resources.
Search& Portfolio::proof() {
    if (!search_) {
        const auto reinforce = [&](Variables& variables) {
            if (worker_ % 2 == 1 || is_eager()) {
                encode_exclusions(variables, long_exclusions(team_.root, team_.race));
            }
        };
        Exchange* exchange = team_.workers > 1 ? &team_.exchange : nullptr;
        search_.emplace(team_.root, team_.race, exchange, worker_, team_.seed, reinforce);
        if (team_.shop && usable_[kGenetic]) {
            search_->aim_high();
        }
    }
    return *search_;
}

Search& Portfolio::refutation(std::uint64_t seed) {
    if (!refutation_) {
        const auto reinforce = [&](Variables& variables) {
            for (const Shares& shares : busy_resources(team_.root, team_.race)) {
                encode_energy(variables, shares);
                ++refutation_cost_;
            }
            encode_exclusions(variables, long_exclusions(team_.root, team_.race));
        };
        refutation_.emplace(team_.root, team_.race, nullptr, 0, seed, reinforce).aim_low();
    }
    return *refutation_;
}

std::int64_t Portfolio::run(Approach method) {
    const std::uint64_t seed = Random(team_.seed + worker_).next() + method;
    if (method == kRefutation && !team_.root.problem.minimise_makespan) {
        const std::int64_t before = cores_ ? cores_->effort() : 0;
        if (!cores_) {
            cores_.emplace(team_.root, team_.race, seed);
        }
        usable_[method] = cores_->advance();
        return cores_->effort() - before;
    }
    if (method == kProof || method == kRefutation) {
        const std::optional<Search>& known = method == kProof ? search_ : refutation_;
        const std::int64_t before = known ? known->effort() : 0;
        Search& search = method == kProof ? proof() : refutation(seed);
        usable_[method] = search.advance();
        return (search.effort() - before) * (method == kProof ? 1 : refutation_cost_);
    }
    if (method == kGenetic && !team_.root.problem.objective.purchases.empty()) {
        if (!thrift_) {
            thrift_.emplace(team_.root.problem, team_.race, seed);
        }
        return thrift_->advance();
    }
    if (method == kGenetic && team_.shop) {
        if (!relinking_) {
            relinking_.emplace(*team_.shop, team_.race, team_.elites, seed);
        }
        return relinking_->advance(spent());
    }
    if (method == kGenetic) {
        if (!genetic_) {
            genetic_.emplace(team_.root, team_.race, team_.population, seed);
        }
        usable_[kGenetic] = genetic_->suits();
        return usable_[kGenetic] ? genetic_->advance(spent()) : 0;
    }
    if (!neighbourhoods_) {
        neighbourhoods_.emplace(team_.root, team_.race, seed);
    }
    return neighbourhoods_->advance();
}

}  // namespace lagnet
