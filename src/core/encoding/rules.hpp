// Each function states one kind of rule to the search. They add the same variables in the same
// order for every worker.
#pragma once

#include <utility>

#include "deduction/shares.hpp"
#include "encoding/restatement.hpp"
#include "encoding/variables.hpp"

namespace lagnet {

void encode_choices(Variables& variables);
void encode_lags(Variables& variables);
void encode_resources(Variables& variables);
void encode_setups(Variables& variables);
// Whether their pairs of users would fill the memory.
bool has_too_many_setups(const Problem& problem);
void encode_exclusions(Variables& variables, const std::vector<Exclusion>& sets);
void encode_energy(Variables& variables, const Shares& shares);
void encode_storages(Variables& variables);
void encode_objective(Variables& variables);
void encode_cash_flows(Variables& variables);
// If a penalty's activity runs, `miss` is at least the time by which it misses its date.
void bound_miss(Variables& variables, const Measure& measure, std::size_t at, View miss);
// After all the others.
void encode_restatement(Variables& variables, const Restatement& restatement);

inline void encode_all(Variables& variables) {
    encode_choices(variables);
    encode_lags(variables);
    encode_setups(variables);
    encode_resources(variables);
    encode_exclusions(variables, variables.root.exclusions);
    encode_storages(variables);
    encode_objective(variables);
    if (!variables.bent_arcs.empty()) {
        variables.store.add_propagator<BentArcs>(std::move(variables.bent_arcs));
        variables.store.make_urgent();
    }
}

}  // namespace lagnet
