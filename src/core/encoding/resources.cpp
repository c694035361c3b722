#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

#include "encoding/rules.hpp"
#include "propagators/linear.hpp"
#include "propagators/reading.hpp"
#include "propagators/timetable.hpp"

namespace lagnet {
namespace {

// The points are readings if some user is on another calendar than the resource's lane.
template <class Point>
class ResourceEncoder {
    using Level = typename Timetable<Point>::Level;

  public:
    ResourceEncoder(Variables& variables, Index resource)
        : variables_(variables),
          problem_(variables.problem),
          resource_(resource),
          capacity_(variables.root.demands.peak_capacity[resource]) {
        for (const Purchase& each : problem_.objective.purchases) {
            if (each.resource == problem_.whole_of(resource)) {
                bought_ = {variables.units_bought(resource), each.unit};
            }
        }
    }

    // What the resource lacks of its peak is held by tasks that cannot move.
    void add_shortfalls(std::span<const CapacityStep> steps) {
        for (std::size_t at = 0; at < steps.size(); ++at) {
            const Time until = at + 1 < steps.size() ? steps[at + 1].from : kUnlimited;
            if (steps[at].level < capacity_) {
                add_task({fixed(steps[at].from), fixed(until), 0, {}},
                         {{capacity_ - steps[at].level, kTrue}});
            }
        }
    }

    void add_activity(Index activity, std::span<const Use> uses) {
        const Index first_mode = problem_.first_mode[activity];
        amounts_.assign(problem_.modes_of(activity), 0);
        works_.assign(amounts_.size(), 0);
        const Moment start = variables_.start(activity);
        bool may_be_empty = false;
        for (const Use& use : uses) {
            Amount& work = works_[use.mode - first_mode];
            work = std::min(kUnlimited, work + capped_product(use.amount, use.length));
            if (use.length == problem_.duration[use.mode]) {
                amounts_[use.mode - first_mode] = use.amount;
                may_be_empty = may_be_empty || problem_.may_miss_lane(activity, use);
            } else {
                const Point from = read(start.view, problem_.beginning_of(activity, use));
                const Point until = read(start.view, problem_.end_of(activity, use));
                add_task({from, until, 0, {}, problem_.may_miss_lane(activity, use)},
                         {{use.amount, variables_.uses_mode(use.mode)}});
            }
        }
        std::vector<Level> levels;
        for (const auto& [rise, reached] : variables_.rises(activity, amounts_)) {
            levels.push_back({rise + (levels.empty() ? 0 : levels.back().amount), reached});
        }
        const Calendar& own = problem_.calendar_of(activity);
        const Calendar& lane = problem_.calendar_of_lane(resource_);
        const Moment finish = variables_.finish(activity);
        const Point from = read(start.view, Conversion::of_start(own, lane));
        const Point until = read(finish.view, Conversion::of_finish(own, lane, finish.offset));
        add_task({from, until, 0, {}, may_be_empty}, std::move(levels));
        for (const auto& [rise, reached] : variables_.rises(activity, works_)) {
            most_work_ = std::min(kUnlimited, most_work_ + rise);
            if (most_work_ < kUnlimited) {
                workload_.add(reached, rise);
            }
        }
    }

    void finish() {
        Store& store = variables_.store;
        if (total_ <= (bought_ ? bought_.unit * store.trail.lower(bought_.units) : capacity_)) {
            return;
        }
        store.add_propagator<Timetable<Point>>(std::move(tasks_), capacity_, bought_);
        // Where the work depends on modes or choices, it bounds the makespan as they are made.
        const bool fits = most_work_ < kUnlimited / 2 &&
                          capped_product(capacity_, problem_.horizon) < kUnlimited / 2;
        if (fits && !workload_.terms.empty()) {
            workload_.add(Variables::node(end_node()).view, -capacity_);
            store.add_propagator<Linear>(std::move(workload_), 0);
        }
    }

  private:
    static constexpr bool kConverts = std::is_same_v<Point, Reading>;

    static Point read(View view, const Conversion& conversion) {
        if constexpr (kConverts) {
            return {view, conversion};
        } else {
            return {view, conversion.before + conversion.between};
        }
    }

    static Point fixed(Time time) {
        return read(kZero, Conversion::of_start(kClock, kClock, time));
    }

    // The end in a time that counts all of the users' work.
    Index end_node() const {
        const Network& network = variables_.root.network;
        return problem_.has_calendars() && !kConverts
                   ? network.end_on_calendar[problem_.lanes[resource_].calendar]
                   : network.end;
    }

    void add_task(typename Timetable<Point>::Task task, std::vector<Level> levels) {
        for (; !levels.empty() && levels.back().amount > capacity_; levels.pop_back()) {
            variables_.store.add_clause({!levels.back().condition});
        }
        if (levels.empty()) {
            return;
        }
        total_ += levels.back().amount;
        for (const Level& level : bought_ ? std::span(levels) : std::span<Level>()) {
            variables_.store.add_clause({!level.condition, bought_.covers(level.amount)});
        }
        if (levels[0].condition == kTrue) {
            task.sure = levels[0].amount;
            levels.erase(levels.begin());
        }
        task.levels = std::move(levels);
        tasks_.push_back(std::move(task));
    }

    Variables& variables_;
    const Problem& problem_;
    Index resource_;
    Amount capacity_;
    BoughtCapacity bought_;
    Amount total_ = 0;
    Amount most_work_ = 0;
    std::vector<typename Timetable<Point>::Task> tasks_;
    Linear::Sum workload_;
    std::vector<Amount> amounts_;
    std::vector<Amount> works_;
};

template <class Point>
void encode_resource(Variables& variables, Index resource, std::span<const CapacityStep> steps,
                     std::span<const Use> uses, const std::vector<Index>& activity_of) {
    ResourceEncoder<Point> encoder(variables, resource);
    encoder.add_shortfalls(steps);
    for (auto first = uses.begin(); first != uses.end();) {
        const Index activity = activity_of[first->mode];
        const auto last = std::find_if(
            first, uses.end(), [&](const Use& use) { return activity_of[use.mode] != activity; });
        encoder.add_activity(activity, {first, last});
        first = last;
    }
    encoder.finish();
}

}  // namespace

void encode_resources(Variables& variables) {
    const Problem& problem = variables.problem;
    const std::vector<Index> activity_of = problem.activity_of_each_mode();
    const auto by_resource = [](const auto& row) { return row.resource; };
    const Groups<Use> uses(problem.resources(), problem.uses, by_resource);
    const Groups<CapacityStep> steps(problem.resources(), problem.capacities, by_resource);
    for (Index resource = 0; resource < problem.resources(); ++resource) {
        if (variables.root.is_kept_by_pairs(resource)) {
            continue;
        }
        const bool is_plain = std::ranges::all_of(uses[resource], [&](const Use& use) {
            return problem.is_on_own_calendar(activity_of[use.mode], use);
        });
        const auto encode = is_plain ? encode_resource<Moment> : encode_resource<Reading>;
        encode(variables, resource, steps[resource], uses[resource], activity_of);
    }
    for (const Disjunction& pair : variables.root.open_pairs) {
        const Index first = pair.backward.to;
        const Index second = pair.forward.to;
        if (problem.setups.empty() || !variables.order(first, second)) {
            variables.either(pair.forward, pair.backward);
        }
    }
}

}  // namespace lagnet
