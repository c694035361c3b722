#include <utility>

#include "encoding/rules.hpp"

namespace lagnet {

void encode_choices(Variables& variables) {
    const Problem& problem = variables.problem;
    for (const Index activity : problem.required) {
        variables.store.add_clause({variables.runs(activity)});
    }
    if (problem.choices.empty()) {
        return;
    }
    std::vector<std::vector<Literal>> callers(problem.activities());
    for (const Choice& choice : problem.choices) {
        const Literal in_force = choice.when == kNone ? kTrue : variables.runs(choice.when);
        std::vector<Literal> members;
        for (const Index member : problem.members(choice)) {
            members.push_back(variables.runs(member));
            callers[member].push_back(in_force);
        }
        if (choice.exactly_one != 0) {
            variables.at_most_one(members, in_force);
        }
        if (members != std::vector{in_force}) {
            members.push_back(!in_force);
            variables.store.add_clause(std::move(members));
        }
    }
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        if (problem.leader[activity] == activity) {
            callers[activity].push_back(!variables.runs(activity));
            variables.store.add_clause(std::move(callers[activity]));
        }
    }
}

}  // namespace lagnet
