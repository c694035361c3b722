#include "heuristics/packing.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <utility>

namespace lagnet {
namespace {

constexpr double kRounding = 1e-9;
constexpr double kSharpness = 16;

}  // namespace

Packing::Packing(const Root& root, const SerialGeneration& generation)
    : root_(root),
      generation_(generation),
      resources_(root.problem.resources()),
      demands_((root.problem.duration.size() + 1) * resources_),
      weights_(resources_) {
    for (const Use& use : root.problem.uses) {
        const auto capacity = static_cast<double>(root.demands.peak_capacity[use.resource]);
        const auto amount = static_cast<double>(use.amount);
        double& demand = demands_[use.mode * resources_ + use.resource];
        demand = std::max(demand, amount / std::max({capacity, amount, 1.0}));
    }
}

const double* Packing::demands(Index activity) const {
    return &demands_[generation_.mode_number(activity) * resources_];
}

void Packing::make_ready(Index activity) {
    const auto latest = [&](Index each) { return latest_[each]; };
    ready_.insert(std::ranges::upper_bound(ready_, latest(activity), std::greater{}, latest),
                  activity);
}

void Packing::hold(Index activity, double sign) {
    for (Index resource = 0; resource < resources_; ++resource) {
        free_[resource] -= sign * demands(activity)[resource];
    }
}

// Idleness costs most on the resources that have the most work left.
Index Packing::best_fit(Index breadth) {
    const double most = std::ranges::max(work_left_) + kRounding;
    for (Index resource = 0; resource < resources_; ++resource) {
        weights_[resource] = std::pow(std::max(work_left_[resource], 0.0) / most, kSharpness);
    }
    Index best = kNone;
    double least = 0;
    for (Index at = std::ssize(ready_) - 1; at >= 0 && (breadth-- > 0 || best == kNone); --at) {
        const double* demand = demands(ready_[at]);
        double idle = 0;
        double tightest = 0;
        for (Index resource = 0; resource < resources_; ++resource) {
            const double left = free_[resource] - demand[resource];
            idle += weights_[resource] * left * left;
            tightest = std::min(tightest, left);
        }
        if (tightest > -kRounding && (best == kNone || idle < least)) {
            best = at;
            least = idle;
        }
    }
    return best;
}

std::vector<Time> Packing::starts(Index breadth, Race& race) {
    const Problem& problem = root_.problem;
    const auto work = [&](Index activity, double sign) {
        for (Index resource = 0; resource < resources_; ++resource) {
            work_left_[resource] += sign * demands(activity)[resource] *
                                    static_cast<double>(generation_.duration(activity));
        }
    };
    latest_ = generation_.urgencies();
    free_.assign(resources_, 1);
    work_left_.assign(resources_, 0);
    ready_.clear();
    std::vector<Index> waits(problem.activities());
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        work(activity, 1);
        generation_.for_each_predecessor(activity, false, [&](Index) { ++waits[activity]; });
        if (waits[activity] == 0) {
            make_ready(activity);
        }
    }
    // Until an activity is started, this holds the time that its predecessors allow.
    std::vector<Time> start(problem.activities());
    using Event = std::pair<Time, Index>;
    using Queue = std::priority_queue<Event, std::vector<Event>, std::greater<>>;
    Queue running;
    Queue waiting;
    const auto next_of = [](const Queue& queue) {
        return queue.empty() ? kUnlimited : queue.top().first;
    };
    for (Time now = 0; now < kUnlimited && !race.over();) {
        if (const Index at = best_fit(breadth); at != kNone) {
            const Index activity = ready_[at];
            const Time finish = now + generation_.duration(activity);
            ready_.erase(ready_.begin() + at);
            start[activity] = now;
            hold(activity, 1);
            work(activity, -1);
            running.emplace(finish, activity);
            generation_.for_each_successor(activity, [&](Index next, Time lag) {
                start[next] = std::max({start[next], finish + lag, now});
                if (--waits[next] == 0) {
                    waiting.emplace(start[next], next);
                }
            });
            continue;
        }
        now = std::min(next_of(running), next_of(waiting));
        for (; !running.empty() && running.top().first == now; running.pop()) {
            hold(running.top().second, -1);
        }
        for (; !waiting.empty() && waiting.top().first == now; waiting.pop()) {
            make_ready(waiting.top().second);
        }
    }
    return start;
}

}  // namespace lagnet
