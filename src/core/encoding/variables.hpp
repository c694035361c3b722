// The search variables of a problem: one for each node of the network, Booleans for which
// activities run and in which mode, and Booleans defined by those. Every defined Boolean is fixed
// by propagation once the times and modes of the activities that run are.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "deduction/root.hpp"
#include "learning/store.hpp"
#include "propagators/bent_arcs.hpp"
#include "propagators/linear.hpp"

namespace lagnet {

class Variables {
  public:
    Variables(const Root& shared_root, Store& own_store);

    static Moment node(Index number) { return {view_of(number + 1), 0}; }
    static Index node_of(View view) { return static_cast<Index>(variable(view)) - 1; }
    static Moment moment(NodeTime time) { return {node(time.node).view, time.offset}; }
    Moment start(Index activity) const { return moment(root.network.start(activity)); }
    Moment finish(Index activity) const { return moment(root.network.finish(activity)); }
    Literal runs(Index activity) const { return runs_[activity]; }
    Literal uses_mode(Index mode) const { return modes_[mode]; }

    // How many units of a resource, or of a lane's, are bought; kZero if its capacity is given.
    View units_bought(Index resource) const { return units_[problem.whole_of(resource)]; }

    Literal any_of(std::vector<Literal> literals);
    Literal both(Literal left, Literal right) { return !any_of({!left, !right}); }
    // True if the activity runs in a mode whose entry in `measure` is at least `threshold`.
    Literal reaches(Index activity, const std::vector<Amount>& measure, Amount threshold);
    // The entry in `measure` of the mode used, or 0 for an absent activity, as the rises between
    // its distinct values. No entry is negative.
    std::vector<std::pair<Amount, Literal>> rises(Index activity,
                                                  const std::vector<Amount>& measure);
    // A Boolean that is true where `arc` holds and false where `otherwise` does.
    Literal either(const Arc& arc, const Arc& otherwise);
    Literal holds(const Arc& arc);
    // What says that one activity goes before another, if the lags or a setup have ordered them.
    std::optional<Literal> order(Index first, Index second) const;
    // Its negation is the other order.
    void set_order(Index first, Index second, Literal literal);
    void at_most_one(const std::vector<Literal>& literals, Literal condition);

    // The schedule at the lower bounds, once every activity is absent or fixed.
    Schedule schedule() const;
    // The value of each variable in a schedule.
    std::vector<Value> values(const Schedule& schedule) const;

    const Root& root;
    const Problem& problem;
    Store& store;
    View objective = kZero;
    // Unless that is the makespan: what it is the sum of. A restatement's sums follow.
    Linear::Sum terms;
    // They are collected for one propagator.
    std::vector<BentArcs::Rule> bent_arcs;
    // Each sets some Booleans of its own, as they are in a schedule.
    std::vector<std::function<void(const Schedule&, const std::function<void(Literal, bool)>&)>>
        guides;

  private:
    // A Boolean that is true if one of `inputs` is or, where there are none, if `arc` holds.
    struct Definition {
        Literal output;
        std::vector<Literal> inputs;
        Arc arc;
    };

    void add_modes(Index activity);

    std::vector<Literal> runs_;
    std::vector<Literal> modes_;
    std::vector<View> units_;
    std::vector<Definition> definitions_;
    std::map<std::vector<Literal>, Literal> gates_;
    std::map<std::tuple<Index, Index, Time>, Literal> orders_;
    std::unordered_map<Index, Literal> pairs_;
};

}  // namespace lagnet
