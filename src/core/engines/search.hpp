// One worker's clause-learning search. Its root always demands a cost below the race's best, so all
// that it learns stays valid, and a failure at the root settles the problem.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "encoding/variables.hpp"
#include "engines/branching.hpp"
#include "learning/analysis.hpp"
#include "learning/exchange.hpp"
#include "model/race.hpp"
#include "model/random.hpp"

namespace lagnet {

class Search {
  public:
    enum class Outcome : std::uint8_t { kRestart, kSchedule, kExhausted, kAbandoned, kRefuted };

    struct Trial {
        Outcome outcome;
        // If they were refuted, the places of some assumptions that cannot all hold.
        std::vector<Index> core;
    };

    // `exchange` is null for a worker that stays alone. `encode_more` adds rules of this search's
    // own, and a clause with a variable that they bring is not passed on.
    Search(const Root& root, Race& race, Exchange* exchange, int worker, std::uint64_t seed,
           const std::function<void(Variables&)>& encode_more = {});

    // From now on it aims just above the proved bound, and so raises that by refuting.
    void aim_low() { aims_low_ = true; }
    // From now on it aims just below the best cost, since others find good schedules sooner.
    void aim_high() { aims_high_ = true; }

    // Searches until its next restart. False once there is nothing more for it to do.
    bool advance();
    // Takes in what the race knows. False if that leaves nothing to do.
    bool settle_root();
    // From a settled root, seeks a schedule in which these hold. They have different views.
    Trial assume(const std::vector<Literal>& assumptions, std::int64_t failure_budget);

    // A search without an exchange can hand its short clauses on to one with more variables.
    void keep_lessons(std::vector<Exchange::Shared> earlier = {});
    std::vector<Exchange::Shared> take_lessons() { return std::move(outbox_); }

    const Variables& variables() const { return variables_; }
    std::int64_t failures() const { return failures_; }
    // In the time that serial generation takes to place an activity, roughly.
    std::int64_t effort() const { return effort_per_step_ * store_.steps(); }

  private:
    void conclude(Outcome outcome);
    std::vector<Index> core_of(const std::vector<Literal>& assumptions, Index refuted);
    Outcome prepare_root();
    Outcome descend_low(std::int64_t failure_budget);
    Outcome descend(std::int64_t failure_budget, Literal aim);
    bool learn();
    void backtrack(int level);
    void trade();

    Race& race_;
    Exchange* exchange_;
    int worker_;
    Random random_;
    // How many of the variables every worker has.
    std::size_t common_variables_ = 0;
    Store store_;
    Variables variables_;
    Scores scores_;
    Analysis analysis_;
    Branching branching_;
    std::vector<Exchange::Shared> outbox_;
    std::int64_t next_shared_ = 0;
    Cost followed_ = kUnlimited;
    std::int64_t failures_ = 0;
    std::int64_t failures_told_ = 0;
    std::int64_t nodes_untold_ = 0;
    std::int64_t restarts_ = 0;
    int clause_limit_;
    std::int64_t restart_stretch_;
    std::int64_t effort_per_step_;
    Value gridded_range_ = kUnlimited;
    // How far below the best cost the next descent aims.
    Cost stride_ = kUnlimited;
    bool keeps_lessons_ = false;
    bool aims_low_ = false;
    bool aims_high_ = false;
    // How far above the bound a low descent aims.
    Cost rise_ = 0;
};

}  // namespace lagnet
