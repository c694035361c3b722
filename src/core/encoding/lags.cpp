#include <utility>

#include "encoding/rules.hpp"
#include "propagators/first_of.hpp"

namespace lagnet {
namespace {

// Ties a point that has its own node to the start, by the least and greatest offset still possible.
void tie_to_start(Variables& variables, Index point) {
    const Problem& problem = variables.problem;
    const Index activity = problem.activity_of_point(point);
    const Moment start = variables.start(activity);
    const Moment moment = Variables::moment(variables.root.network.points[point]);
    std::vector<Time> offsets;
    std::vector<Time> negated;
    for (Index mode = 0; mode < problem.modes_of(activity); ++mode) {
        offsets.push_back(problem.offset_of_point(point, mode));
        negated.push_back(-offsets.back());
    }
    const auto tie = [&](Moment from, Moment to, const std::vector<Time>& lags) {
        std::vector<Time> sorted = lags;
        std::ranges::sort(sorted);
        for (std::size_t at = 1; at < sorted.size(); ++at) {
            if (sorted[at] > sorted[at - 1]) {
                variables.store.add_arc(from, to, sorted[at],
                                        variables.reaches(activity, lags, sorted[at]));
            }
        }
    };
    tie(start, moment, offsets);
    tie(moment, start, negated);
}

void encode_bent_arcs(Variables& variables) {
    const Network& network = variables.root.network;
    const auto view = [](Index node) { return Variables::node(node).view; };
    for (const BentArc& arc : network.bent_arcs) {
        variables.bent_arcs.push_back({view(arc.from), view(arc.to), arc.bend, kTrue});
    }
    for (const auto& [arc, first, second] : network.optional_bent_arcs) {
        const Literal both_run = variables.both(variables.runs(first), variables.runs(second));
        variables.bent_arcs.push_back({view(arc.from), view(arc.to), arc.bend, both_run});
    }
    for (const Alternatives& set : network.alternatives) {
        std::vector<FirstOf::Source> sources;
        sources.reserve(set.members.size());
        for (const OptionalBentArc& member : set.members) {
            sources.push_back(
                {view(member.arc.from), member.arc.bend, variables.runs(member.first)});
        }
        const OptionalBentArc& any = set.members[0];
        variables.store.add_propagator<FirstOf>(std::move(sources), view(any.arc.to),
                                                variables.runs(any.second));
    }
}

}  // namespace

void encode_lags(Variables& variables) {
    const Problem& problem = variables.problem;
    const Network& network = variables.root.network;
    Store& store = variables.store;
    for (const Arc& arc : network.arcs) {
        store.add_arc(Variables::node(arc.from), Variables::node(arc.to), arc.lag);
    }
    for (const auto& [arc, first, second] : network.optional_arcs) {
        store.add_arc(Variables::node(arc.from), Variables::node(arc.to), arc.lag,
                      variables.both(variables.runs(first), variables.runs(second)));
    }
    encode_bent_arcs(variables);
    for (Index point = 0; point < std::ssize(network.points); ++point) {
        if (network.points[point].node >= problem.activities()) {
            tie_to_start(variables, point);
        }
    }
    for (Index activity = 0; activity < problem.activities(); ++activity) {
        if (!problem.always_runs(activity) && problem.deadline[activity] != kUnlimited) {
            store.add_clause({!variables.runs(activity),
                              variables.finish(activity).at_most(problem.deadline[activity])});
        }
    }
}

}  // namespace lagnet
