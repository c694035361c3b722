// The variables and rules of one worker. `propagate` brings them to a fixed point, cheapest rules
// first: clauses and arcs after every change, then one waiting propagator at a time.
#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "learning/arcs.hpp"
#include "learning/audit.hpp"
#include "learning/clauses.hpp"
#include "learning/propagator.hpp"
#include "learning/trail.hpp"
#include "model/groups.hpp"

namespace lagnet {

enum class Propagation : std::uint8_t { kFixedPoint, kFailed, kAbandoned };

class Store {
  public:
    explicit Store(std::function<bool()> give_up) : give_up_(std::move(give_up)) {}

    Literal add_boolean() { return {trail.add_variable(0, 1), 1}; }
    void add_arc(Moment from, Moment to, Value lag, Literal condition = kTrue);
    // At level 0 only. An empty clause makes the next propagation fail.
    void add_clause(std::vector<Literal> literals, int glue = Clauses::kPermanent);

    template <class Rule, class... Arguments>
    void add_propagator(Arguments&&... arguments) {
        propagators_.push_back(
            std::make_unique<Rule>(trail, std::forward<Arguments>(arguments)...));
        propagators_.back()->set_number(static_cast<std::int32_t>(propagators_.size()) - 1);
    }

    // Lets the propagator that was added last go ahead of any others that wait.
    void make_urgent() { urgent_ = static_cast<int>(propagators_.size()) - 1; }

    // Ends the adding of variables, arcs and propagators.
    void start();
    Propagation propagate();
    void backtrack(int level);
    std::int64_t steps() const { return steps_; }
    void explain(Reason reason, Literal implied, int position, std::vector<Literal>& out);

    Trail trail;
    Clauses clauses{trail};
    Audit audit{trail};

  private:
    struct Listener {
        View view;
        int propagator;
        int item;
    };

    bool follow(int position);
    void wake(int number);
    void check_change(int position);
    bool is_broken(Reason reason, const Box& box) const;

    Arcs arcs_{trail};
    std::vector<std::unique_ptr<Propagator>> propagators_;
    Groups<Listener> listeners_;
    std::vector<int> waiting_;
    std::size_t next_waiting_ = 0;
    std::vector<char> is_waiting_;
    std::vector<std::vector<Literal>> model_clauses_;
    std::function<bool()> give_up_;
    int urgent_ = -1;
    int followed_ = 0;
    std::int64_t steps_ = 0;
    std::int64_t backtracks_ = 0;
    bool started_ = false;
    bool contradictory_ = false;
};

}  // namespace lagnet
