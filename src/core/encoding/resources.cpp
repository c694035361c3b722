#include <algorithm>
#include <span>
#include <utility>

#include "encoding/rules.hpp"
#include "propagators/linear.hpp"
#include "propagators/timetable.hpp"

namespace lagnet {
namespace {

class ResourceEncoder {
  public:
    ResourceEncoder(Variables& variables, Index resource)
        : variables_(variables),
          problem_(variables.problem),
          capacity_(variables.root.demands.peak_capacity[resource]) {}

    // What the resource lacks of its peak is held by tasks that cannot move.
    void add_shortfalls(std::span<const CapacityStep> steps) {
        for (std::size_t at = 0; at < steps.size(); ++at) {
            const Time until = at + 1 < steps.size() ? steps[at + 1].from : kUnlimited;
            if (steps[at].level < capacity_) {
                add_task({kZero, steps[at].from}, {kZero, until},
                         {{capacity_ - steps[at].level, kTrue}});
            }
        }
    }

    void add_activity(Index activity, std::span<const Use> uses) {
        const Index first_mode = problem_.first_mode[activity];
        amounts_.assign(problem_.modes_of(activity), 0);
        works_.assign(amounts_.size(), 0);
        const Moment start = variables_.start(activity);
        for (const Use& use : uses) {
            Amount& work = works_[use.mode - first_mode];
            work = std::min(kUnlimited, work + capped_product(use.amount, use.length));
            if (use.length == problem_.duration[use.mode]) {
                amounts_[use.mode - first_mode] = use.amount;
            } else {
                add_task({start.view, use.offset}, {start.view, use.offset + use.length},
                         {{use.amount, variables_.uses_mode(use.mode)}});
            }
        }
        std::vector<Timetable::Level> levels;
        for (const auto& [rise, reached] : variables_.rises(activity, amounts_)) {
            levels.push_back({rise + (levels.empty() ? 0 : levels.back().amount), reached});
        }
        add_task(start, variables_.finish(activity), std::move(levels));
        for (const auto& [rise, reached] : variables_.rises(activity, works_)) {
            most_work_ = std::min(kUnlimited, most_work_ + rise);
            if (most_work_ < kUnlimited) {
                workload_.add(reached, rise);
            }
        }
    }

    void finish() {
        if (total_ <= capacity_) {
            return;
        }
        Store& store = variables_.store;
        store.add_propagator<Timetable>(std::move(tasks_), capacity_);
        // Where the work depends on modes or choices, it bounds the makespan as they are made.
        const bool fits = most_work_ < kUnlimited / 2 &&
                          capped_product(capacity_, problem_.horizon) < kUnlimited / 2;
        if (fits && !workload_.terms.empty()) {
            workload_.add(Variables::node(variables_.root.network.end).view, -capacity_);
            store.add_propagator<Linear>(std::move(workload_), 0);
        }
    }

  private:
    void add_task(Moment start, Moment finish, std::vector<Timetable::Level> levels) {
        for (; !levels.empty() && levels.back().amount > capacity_; levels.pop_back()) {
            variables_.store.add_clause({!levels.back().condition});
        }
        if (levels.empty()) {
            return;
        }
        total_ += levels.back().amount;
        Amount sure = 0;
        if (levels[0].condition == kTrue) {
            sure = levels[0].amount;
            levels.erase(levels.begin());
        }
        tasks_.push_back({start, finish, sure, std::move(levels)});
    }

    Variables& variables_;
    const Problem& problem_;
    Amount capacity_;
    Amount total_ = 0;
    Amount most_work_ = 0;
    std::vector<Timetable::Task> tasks_;
    Linear::Sum workload_;
    std::vector<Amount> amounts_;
    std::vector<Amount> works_;
};

}  // namespace

void encode_resources(Variables& variables) {
    const Problem& problem = variables.problem;
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    const auto by_resource = [](const auto& row) { return row.resource; };
    const Groups<Use> uses(problem.resources(), problem.uses, by_resource);
    const Groups<CapacityStep> steps(problem.resources(), problem.capacities, by_resource);
    for (Index resource = 0; resource < problem.resources(); ++resource) {
        ResourceEncoder encoder(variables, resource);
        encoder.add_shortfalls(steps[resource]);
        for (auto first = uses[resource].begin(); first != uses[resource].end();) {
            const Index activity = activity_of[first->mode];
            const auto last = std::find_if(first, uses[resource].end(), [&](const Use& use) {
                return activity_of[use.mode] != activity;
            });
            encoder.add_activity(activity, {first, last});
            first = last;
        }
        encoder.finish();
    }
    for (const Disjunction& pair : variables.root.open_pairs) {
        variables.either(pair.forward, pair.backward);
    }
}

}  // namespace lagnet
