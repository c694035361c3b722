#include "engines/search.hpp"

#include <algorithm>
#include <bit>

#include "encoding/rules.hpp"

namespace lagnet {
namespace {

constexpr double kSlowestDecay = 0.98;
constexpr double kSlowDecay = 0.95;
constexpr double kFastDecay = 0.9;
constexpr int kFirstClauseLimit = 4000;
constexpr int kClauseLimitGrowth = 200;
constexpr std::int64_t kFailuresPerRestart = 40;
// The portfolio soon has its first chance to find that a large project is hard.
constexpr std::int64_t kFailuresAtFirst = 100;
constexpr int kMostGlueShared = 6;
constexpr Index kMostLessonsKept = 3000;

Variables encoded(const Root& root, Store& store,
                  const std::function<void(Variables&)>& encode_more,
                  std::size_t& common_variables) {
    Variables variables(root, store);
    encode_all(variables);
    common_variables = store.trail.variables();
    if (encode_more) {
        encode_more(variables);
    }
    store.start();
    return variables;
}

// 1, 1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman, 1993), from number 1 on.
std::int64_t luby(std::uint64_t number) {
    while (!std::has_single_bit(number + 1)) {
        number -= std::bit_floor(number) - 1;
    }
    return static_cast<std::int64_t>(number + 1) / 2;
}

// The larger the project, the more a restart throws away.
std::int64_t restart_stretch(Index activities) {
    return std::clamp<std::int64_t>(activities * activities / 40'000, 1, 25);
}

// Whether the orders of pairs are all that there is to decide.
bool is_shop(const Root& root) {
    const Problem& problem = root.problem;
    return root.has_only_machines && problem.minimise_makespan && problem.storages.empty() &&
           !root.kept_by_pairs.empty() && std::ranges::min(root.kept_by_pairs) != 0;
}

double decay_of(const Root& root, int worker) {
    if (is_shop(root)) {
        return worker == 0 ? kSlowestDecay : kSlowDecay;
    }
    return worker == 0 ? kSlowDecay : kFastDecay;
}

std::int64_t effort_per_step(const Root& root) {
    const Index activities = root.problem.activities();
    return std::min<Index>(4 + (activities + std::ssize(root.network.arcs) / 4) / 14, 40) +

           std::ssize(root.open_pairs) / (4 * activities + 1);
}

}  // namespace

Search::Search(const Root& root, Race& race, Exchange* exchange, int worker, std::uint64_t seed,
               const std::function<void(Variables&)>& encode_more)
    : race_(race),
      exchange_(exchange),
      worker_(worker),
      random_(seed + worker),
      store_([&race] { return race.over(); }),
      variables_(encoded(root, store_, encode_more, common_variables_)),
      scores_(store_.trail, store_.clauses.grid(), decay_of(root, worker), !is_shop(root)),
      analysis_(store_, scores_),
      branching_(variables_, scores_),
      clause_limit_(kFirstClauseLimit),
      restart_stretch_(restart_stretch(root.problem.activities())),
      effort_per_step_(effort_per_step(root)) {
    if (!root.problem.hint.start.empty()) {
        branching_.follow(root.problem.hint);
    }
}

bool Search::advance() {
    Outcome outcome = prepare_root();
    if (outcome == Outcome::kRestart && aims_low_) {
        outcome = descend_low(kFailuresPerRestart * restart_stretch_ * luby(++restarts_));
    } else if (outcome == Outcome::kRestart) {
        const Moment cost{variables_.objective, 0};
        const Value least = store_.trail.lower(cost);
        const Value most = store_.trail.upper(cost);
        Literal aim = kTrue;
        std::int64_t budget = kFailuresPerRestart * restart_stretch_ * luby(++restarts_);
        budget = restarts_ == 1 ? std::min(budget, kFailuresAtFirst) : budget;
        if (followed_ != kUnlimited && !aims_high_) {
            stride_ = std::min(stride_, (most - least + 1) / 2);
            aim = cost.at_most(most - stride_);
        }
        outcome = descend(budget, aim);
        stride_ = outcome == Outcome::kSchedule ? std::min(kUnlimited, 2 * stride_ + 1)
                  : followed_ == kUnlimited     ? stride_
                                                : stride_ / 4;
    }
    conclude(outcome);
    return outcome != Outcome::kAbandoned && !race_.over();
}

void Search::conclude(Outcome outcome) {
    race_.count(std::exchange(nodes_untold_, 0),
                failures_ - std::exchange(failures_told_, failures_));
    if (outcome == Outcome::kSchedule) {
        const Schedule schedule = variables_.schedule();
        race_.offer(schedule, cost_of(variables_.problem, schedule));
    } else if (outcome == Outcome::kExhausted) {
        race_.prove(kUnlimited);
    }
    backtrack(0);
}

bool Search::settle_root() {
    const Outcome outcome = prepare_root();
    conclude(outcome);
    return outcome == Outcome::kRestart && !race_.over();
}

Search::Trial Search::assume(const std::vector<Literal>& assumptions, std::int64_t failure_budget) {
    const std::int64_t last_failure = failures_ + failure_budget;
    Trial trial{Outcome::kRestart, {}};
    for (Index held = 0; trial.outcome == Outcome::kRestart;) {
        const Propagation propagation = store_.propagate();
        if (propagation != Propagation::kFixedPoint) {
            const bool is_abandoned = propagation == Propagation::kAbandoned;
            trial.outcome = is_abandoned ? Outcome::kAbandoned
                            : learn()    ? Outcome::kRestart
                                         : Outcome::kExhausted;
            held = 0;
            continue;
        }
        while (held < std::ssize(assumptions) && store_.trail.is_true(assumptions[held])) {
            ++held;
        }
        const bool all_hold = held == std::ssize(assumptions);
        if (!all_hold && store_.trail.is_false(assumptions[held])) {
            trial = {Outcome::kRefuted, core_of(assumptions, held)};
        } else if (failures_ >= last_failure) {
            break;
        } else if (const auto decision = all_hold ? branching_.next(false) : assumptions[held]) {
            ++nodes_untold_;
            store_.trail.decide(*decision);
        } else {
            trial.outcome = Outcome::kSchedule;
        }
    }
    conclude(trial.outcome);
    if (trial.core.size() == 1) {
        store_.add_clause({!assumptions[trial.core[0]]});
    }
    return trial;
}

std::vector<Index> Search::core_of(const std::vector<Literal>& assumptions, Index refuted) {
    std::vector<View> decisions = analysis_.decisions_behind(!assumptions[refuted]);
    std::ranges::sort(decisions);
    std::vector<Index> core{refuted};
    for (Index at = 0; at < refuted; ++at) {
        if (std::ranges::binary_search(decisions, assumptions[at].view)) {
            core.push_back(at);
        }
    }
    return core;
}

void Search::keep_lessons(std::vector<Exchange::Shared> earlier) {
    keeps_lessons_ = true;
    const auto surplus = std::max<Index>(std::ssize(earlier) - kMostLessonsKept, 0);
    earlier.erase(earlier.begin(), earlier.begin() + surplus);
    for (const Exchange::Shared& each : earlier) {
        store_.add_clause(each.clause, each.glue);
    }
    outbox_ = std::move(earlier);
}

Search::Outcome Search::prepare_root() {
    const Moment cost{variables_.objective, 0};
    trade();
    if (const Cost best = race_.best(); best < followed_) {
        followed_ = best;
        if (const Schedule schedule = race_.schedule(); !schedule.start.empty()) {
            branching_.follow(schedule);
        }
        store_.add_clause({cost.at_most(best - 1)});
    }
    store_.add_clause({cost.at_least(race_.bound())});
    const Propagation propagation = store_.propagate();
    if (propagation != Propagation::kFixedPoint) {
        return propagation == Propagation::kFailed ? Outcome::kExhausted : Outcome::kAbandoned;
    }
    race_.prove(store_.trail.lower(cost));
    const bool crowded = store_.clauses.learnt() > clause_limit_;
    if (crowded) {
        store_.clauses.forget();
        clause_limit_ += kClauseLimitGrowth;
    }
    const Value range = store_.trail.upper(Variables::node(variables_.root.network.end));
    if (crowded || 2 * range < gridded_range_) {
        if (gridded_range_ != kUnlimited) {
            store_.clauses.rewatch();
        }
        gridded_range_ = range;
        scores_.regrid();
    }
    return Outcome::kRestart;
}

Search::Outcome Search::descend_low(std::int64_t failure_budget) {
    const Moment cost{variables_.objective, 0};
    const Literal aim = cost.at_most(store_.trail.lower(cost) + rise_);
    const Outcome outcome = descend(failure_budget, aim);
    const bool is_refuted = outcome == Outcome::kRestart && store_.trail.is_false(aim);
    rise_ = is_refuted ? std::min(2 * rise_ + 1, race_.best() - race_.bound()) : rise_ / 2;
    return outcome;
}

void Search::trade() {
    if (exchange_ != nullptr) {
        for (Exchange::Shared& shared : exchange_->trade(worker_, outbox_, next_shared_)) {
            store_.add_clause(std::move(shared.clause), shared.glue);
        }
    }
}

// `aim` is decided first, and the descent ends if it is refuted.
Search::Outcome Search::descend(std::int64_t failure_budget, Literal aim) {
    const std::int64_t last_failure = failures_ + failure_budget;
    // In a large project, going by time alone reaches a schedule far sooner than the scores do.
    const bool dives = restart_stretch_ > 1 && (restarts_ + worker_) % 2 == 1 &&
                       (followed_ == kUnlimited || worker_ % 2 == 1);
    while (true) {
        const Propagation propagation = store_.propagate();
        if (propagation == Propagation::kAbandoned) {
            return Outcome::kAbandoned;
        }
        if (propagation == Propagation::kFailed) {
            if (!learn()) {
                return Outcome::kExhausted;
            }
            continue;
        }
        if (failures_ >= last_failure || store_.trail.is_false(aim)) {
            return Outcome::kRestart;
        }
        const std::optional<Literal> decision =
            store_.trail.is_true(aim) ? branching_.next(dives) : aim;
        if (!decision) {
            return Outcome::kSchedule;
        }
        ++nodes_untold_;
        store_.trail.decide(*decision);
    }
}

bool Search::learn() {
    ++failures_;
    if (store_.trail.level() == 0) {
        return false;
    }
    const Lesson& lesson = analysis_.learn();
    if (lesson.clause.empty()) {
        return false;
    }
    backtrack(lesson.level);
    Reason reason{kDecision, 0};
    if (lesson.clause.size() > 1) {
        reason = {kClause, store_.clauses.store(lesson.clause, lesson.glue)};
        store_.clauses.watch(reason.data);
    }
    store_.trail.assign(lesson.clause[0], reason);
    const auto is_common = [&](Literal each) { return variable(each.view) < common_variables_; };
    if (lesson.glue <= kMostGlueShared &&
        (keeps_lessons_ ||
         (exchange_ != nullptr && std::ranges::all_of(lesson.clause, is_common)))) {
        outbox_.push_back({lesson.clause, lesson.glue, worker_});
    }
    scores_.decay();
    store_.clauses.decay();
    return true;
}

void Search::backtrack(int level) {
    store_.backtrack(level);
    branching_.backtrack(level);
}

}  // namespace lagnet
