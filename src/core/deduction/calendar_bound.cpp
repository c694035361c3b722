#include "deduction/calendar_bound.hpp"

#include <algorithm>
#include <functional>
#include <list>
#include <map>
#include <set>

#include "deduction/cliques.hpp"
#include "deduction/energy.hpp"
#include "deduction/workload_bound.hpp"
#include "timing/absences.hpp"
#include "timing/bent_paths.hpp"

namespace lagnet {
namespace {

// How many of the calendars with the most promise are tried.
constexpr std::size_t kScalesAtFirst = 2;
constexpr std::size_t kScalesInDepth = 5;
// Every trial sorts the users once for each rounding.
constexpr std::size_t kMostUsesForRounding = 20'000;

// The problem as one calendar sees it.
class Projection {
  public:
    Projection(const Root& root, const Calendar& scale, ClockTime until)
        : root_(root),
          scale_(scale),
          until_(until),
          demands_(root.problem,
                   [this](Index activity, Time length) { return shared(activity, length); }),
          frame_{demands_, {}, {}, {}} {
        const Problem& problem = root.problem;
        for (Index activity = 0; activity < problem.activities(); ++activity) {
            const auto start = Conversion::of_start(problem.calendar_of(activity), scale);
            frame_.head.push_back(start.at(root.network.earliest[activity]));
            frame_.length.push_back(shared(activity, problem.sure_duration(activity)));
        }
        frame_.tail.resize(frame_.head.size());
        for (Index resource = 0; resource < demands_.resources(); ++resource) {
            Amount work = 0;
            for (const SureDemand& demand : demands_.of_resource[resource]) {
                work = std::min(kUnlimited, work + demand.work);
                const Calendar& own = problem.calendar_of(demand.activity);
                is_unbroken_ = is_unbroken_ && (frame_.length[demand.activity] == 0 || covers(own));
            }
            const Amount capacity = std::max<Amount>(demands_.peak_capacity[resource], 1);
            promise_ = std::max(promise_, scale.finish_at({work / capacity}).ticks);
        }
    }

    // When the busiest resource could end, if it began at time 0.
    Time promise() const { return promise_; }

    void deepen() {
        is_deep_ = true;
        cliques_ = find_cliques(root_, frame_);
        chosen_work_ = chosen_work_bound(root_.problem, demands_);
    }

    // The makespan that the bounds call for, under the latest times that `trial` gives.
    Time demanded(ClockTime trial, const std::vector<Time>& latest, Race& race) {
        const Problem& problem = root_.problem;
        const Time end = scale_.count(trial).ticks;
        for (Index activity = 0; activity < problem.activities(); ++activity) {
            const NodeTime finish = root_.network.finish(activity);
            const auto conversion =
                Conversion::of_finish(problem.calendar_of(activity), scale_, finish.offset);
            frame_.tail[activity] = std::max<Time>(end - conversion.at(latest[finish.node]), 0);
        }
        Time bound =
            std::max({workload_bound(frame_), clique_bound(frame_, cliques_), chosen_work_});
        if (is_deep_ && bound <= end && problem.uses.size() <= kMostUsesForRounding) {
            bound = std::max(bound, rounded_work_bound(frame_, [&] { return race.over(); }));
        }
        if (is_deep_ && bound <= end && is_unbroken_ && is_overloaded(frame_, end)) {
            bound = end + 1;
        }
        return scale_.finish_at({bound}).ticks;
    }

  private:
    Time shared(Index activity, Time length) {
        const Calendar& own = root_.problem.calendar_of(activity);
        return absences_.try_emplace(&own, own, scale_, until_).first->second.least_shared(length);
    }

    bool covers(const Calendar& own) {
        const auto [entry, is_new] = is_covering_.try_emplace(&own, false);
        if (is_new) {
            entry->second = longest_absence(scale_, own, until_) == 0;
        }
        return entry->second;
    }

    const Root& root_;
    const Calendar& scale_;
    ClockTime until_;
    std::map<const Calendar*, Absences> absences_;
    std::map<const Calendar*, bool> is_covering_;
    Demands demands_;
    Frame frame_;
    Time promise_ = 0;
    // Whether every user that counts works whenever the scale does.
    bool is_unbroken_ = true;
    bool is_deep_ = false;
    std::vector<Clique> cliques_;
    Time chosen_work_ = 0;
};

// The calendars of the lanes and of their users, as far as they are worth a trial.
std::list<Projection> best_projections(const Root& root, Race& race, std::size_t count) {
    std::set<Index> scales;
    for (const auto& [own_and_lane, absence] : root.problem.absences) {
        scales.insert({own_and_lane.first, own_and_lane.second});
    }
    std::list<Projection> kept;
    for (const Index scale : scales) {
        if (race.over()) {
            break;
        }
        kept.emplace_back(root, *root.problem.calendars[scale], ClockTime{race.best()});
        kept.sort(
            [](const auto& one, const auto& other) { return one.promise() > other.promise(); });
        if (kept.size() > count) {
            kept.pop_back();
        }
    }
    return kept;
}

}  // namespace

void raise_calendar_bound(const Root& root, Race& race, bool in_depth) {
    if (race.best() == kUnlimited) {
        return;
    }
    std::list<Projection> projections =
        best_projections(root, race, in_depth ? kScalesInDepth : kScalesAtFirst);
    if (in_depth) {
        std::ranges::for_each(projections, &Projection::deepen);
    }
    const Network& network = root.network;
    const BentPaths backward(network, true);
    const auto demanded = [&](Time trial) {
        std::vector<Time> latest = network.latest;
        latest[network.end] = std::min(latest[network.end], trial);
        Time most = backward.tighten(latest, network.earliest) ? 0 : trial + 1;
        for (auto each = projections.begin(); each != projections.end() && most <= trial; ++each) {
            most = std::max(most, each->demanded({trial}, latest, race));
        }
        return most;
    };
    // What a refuted trial calls for is only a guess at the next, since the tails move with it.
    Time not_refuted = race.best();
    for (Time trial = race.bound(), step = 1; race.bound() < not_refuted && !race.over();) {
        trial = std::clamp(trial, race.bound(), std::max(race.bound(), not_refuted - 1));
        if (trial >= race.best()) {
            break;
        }
        if (const Time called_for = demanded(trial); called_for > trial) {
            race.prove(trial + 1);
            trial = std::max(called_for - 1, trial + step);
        } else {
            not_refuted = trial;
            trial -= step;
        }
        step = std::max<Time>(std::min(2 * step, (not_refuted - race.bound()) / 2), 1);
    }
}

}  // namespace lagnet
