#include "uncertainty/simulation.hpp"

#include <algorithm>
#include <cmath>

#include "uncertainty/in_parallel.hpp"
#include "uncertainty/passes.hpp"

namespace lagnet {
namespace {

// Run r adds to the sums of batch r modulo this, whichever worker makes it.
constexpr Index kBatches = 32;
constexpr Index kTasksPlacedInAWave = 3'000'000;

// Of a length's and the makespan's distances from their likeliest.
struct Moments {
    double sum = 0;
    double squares = 0;
    double products = 0;
};

struct Batch {
    std::vector<Moments> moments;
    Moments of_makespan;
};

class Runner {
  public:
    Runner(const Plan& plan, const Experiment& experiment, const Distribution& distribution)
        : met(experiment.limits.empty() ? 0 : experiment.limits.back().date + 1),
          critical(plan.size()),
          plan_(plan),
          experiment_(experiment),
          distribution_(distribution),
          last_counts_(plan.calendars.size()),
          seen_in_(plan.size(), kNone) {
        for (const Plan::Task& task : plan.tasks) {
            lengths_.push_back(task.likeliest);
        }
        Passes(plan, {lengths_, lengths_}).forward<Pass::kExact>(early_);
        usual_count_ = plan.calendars[experiment.calendar].count(Passes::end_of(early_));
    }

    void run(Index number, Batch& batch, Simulation& all) {
        distribution_.draw(Random(Random(experiment_.seed ^ Random(number).next()).next()),
                           lengths_);
        const Passes passes(plan_, {lengths_, lengths_});
        if (!passes.forward<Pass::kExact>(early_)) {
            return;
        }
        const Time end = Passes::end_of(early_);
        all.ends[number] = std::max(end, experiment_.floor);
        all.counts[number] = plan_.calendars[experiment_.calendar].count(all.ends[number]);
        const Index watched = std::ssize(experiment_.watched);
        for (Index at = 0; at < watched && number < experiment_.kept_runs; ++at) {
            all.finishes[number * watched + at] = early_[experiment_.watched[at]].time[kFinish];
        }
        add_moments(static_cast<double>(all.counts[number] - usual_count_), batch);
        count_dates();
        count_longest_paths(passes, end, number);
    }

    std::vector<Index> met;
    std::vector<Index> critical;

  private:
    void add_moments(double makespan, Batch& batch) const {
        batch.of_makespan.sum += makespan;
        batch.of_makespan.squares += makespan * makespan;
        Moments* moments = batch.moments.data();
        for (const Distribution::Estimate& estimate : distribution_.estimates()) {
            const double length = static_cast<double>(lengths_[estimate.task]) - estimate.least;
            moments->sum += length;
            moments->squares += length * length;
            moments++->products += length * makespan;
        }
    }

    // The limits are counts, so a date in a break is met by whatever lies in that break.
    void count_dates() {
        Index missed = kNone;
        for (const auto [date, task, side, count] : experiment_.limits) {
            if (early_[task].count[side] > count && date != missed) {
                --met[missed = date];
            }
        }
        std::ranges::for_each(met, [](Index& each) { ++each; });
    }

    void count_longest_paths(const Passes& passes, Time end, Index number) {
        std::ranges::transform(plan_.calendars, last_counts_.begin(),
                               [&](const Shifts& x) { return x.count(end); });
        const auto reach = [&](Index task) {
            if (std::exchange(seen_in_[task], number) != number) {
                ++critical[task];
                open_.push_back(task);
            }
        };
        for (Index task = 0; task < plan_.size(); ++task) {
            if (early_[task].count[kFinish] == last_counts_[plan_.tasks[task].calendar]) {
                reach(task);
            }
        }
        while (!open_.empty()) {
            const Index task = open_.back();
            open_.pop_back();
            for (const Plan::Tie& tie : plan_.incoming[task]) {
                if (holds_back(passes, tie)) {
                    reach(tie.source);
                }
            }
        }
    }

    bool holds_back(const Passes& passes, const Plan::Tie& tie) const {
        const Shifts& calendar = plan_.calendar_of(tie.target);
        Time count = calendar.count(passes.ready(tie, early_[tie.source]));
        if (const Time delay = plan_.is_bent[tie.target] != 0 ? plan_.rules[tie.target].delay : 0;
            delay > 0) {
            const Time length = tie.target_side * lengths_[tie.target];
            count = calendar.count(calendar.start_at(count - length) + delay) + length;
        }
        return count == early_[tie.target].count[tie.target_side];
    }

    const Plan& plan_;
    const Experiment& experiment_;
    const Distribution& distribution_;
    std::vector<Time> lengths_;
    Dates early_;
    Time usual_count_ = 0;
    std::vector<Time> last_counts_;
    std::vector<Index> seen_in_;
    std::vector<Index> open_;
};

Moments& operator+=(Moments& total, const Moments& more) {
    total.sum += more.sum;
    total.squares += more.squares;
    total.products += more.products;
    return total;
}

void find_correlations(std::vector<Batch>& batches, const Distribution& distribution,
                       Simulation& all) {
    Batch& total = batches[0];
    for (const Batch& batch : std::span(batches).subspan(1)) {
        total.of_makespan += batch.of_makespan;
        for (std::size_t at = 0; at < batch.moments.size(); ++at) {
            total.moments[at] += batch.moments[at];
        }
    }
    const auto runs =
        static_cast<double>(std::ranges::count_if(all.ends, [](Time x) { return x != kNone; }));
    const auto spread = [&](const Moments& x) { return runs * x.squares - x.sum * x.sum; };
    for (std::size_t at = 0; at < total.moments.size(); ++at) {
        const Moments& own = total.moments[at];
        if (spread(own) > 0 && spread(total.of_makespan) > 0) {
            const double together = runs * own.products - own.sum * total.of_makespan.sum;
            all.correlations[distribution.estimates()[at].task] =
                together / std::sqrt(spread(own) * spread(total.of_makespan));
        }
    }
}

}  // namespace

Simulation simulate(const Plan& plan, const Experiment& experiment, int workers,
                    const std::function<bool(Index)>& goes_on) {
    workers = static_cast<int>(std::min<Index>(workers, kBatches));
    const Distribution distribution(plan, experiment.shape, experiment.correlation);
    std::vector<Runner> runners(workers, Runner(plan, experiment, distribution));
    std::vector<Batch> batches(kBatches,
                               {std::vector<Moments>(distribution.estimates().size()), {}});
    Simulation all;
    all.finishes.assign(experiment.watched.size() * experiment.kept_runs, kNone);
    const Index wave = kBatches * (kTasksPlacedInAWave / kBatches / (plan.size() + 20) + 1);
    for (Index done = 0; done < experiment.runs && (done == 0 || goes_on(done)); done += wave) {
        const Index until = std::min(done + wave, experiment.runs);
        all.ends.resize(until, kNone);
        all.counts.resize(until, kNone);
        in_parallel(kBatches, workers, [&](Index batch, int worker) {
            for (Index number = done + batch; number < until; number += kBatches) {
                runners[worker].run(number, batches[batch], all);
            }
        });
    }
    all.met.resize(runners[0].met.size());
    all.critical.resize(plan.size());
    for (const Runner& runner : runners) {
        std::ranges::transform(all.met, runner.met, all.met.begin(), std::plus{});
        std::ranges::transform(all.critical, runner.critical, all.critical.begin(), std::plus{});
    }
    all.correlations.resize(plan.size());
    find_correlations(batches, distribution, all);
    return all;
}

}  // namespace lagnet
