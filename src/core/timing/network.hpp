// A problem's points in time as nodes, with the arcs and windows that hold in every schedule.
// Node i is the start of activity i. Another point has a node only if its offset depends on the
// mode. An activity that does not run still has times: they keep `arcs`, and bind nothing else.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace lagnet {

struct NodeTime {
    Index node;
    Time offset;
};

// An arc between nodes that binds only if both activities run.
struct OptionalArc {
    Arc arc;
    Index first;
    Index second;
};

struct Network {
    explicit Network(const Problem& problem);

    // Shrinks the windows along the arcs. False if they cannot all hold.
    bool tighten();

    Index nodes() const { return std::ssize(earliest); }
    NodeTime start(Index activity) const { return points[2 * activity]; }
    NodeTime finish(Index activity) const { return points[2 * activity + 1]; }

    static Arc arc_between(NodeTime from, NodeTime to, Time lag) {
        return {from.node, to.node, from.offset + lag - to.offset};
    }

    Index activities;
    std::vector<NodeTime> points;
    // The makespan.
    Index end = 0;
    std::vector<Arc> arcs;
    std::vector<OptionalArc> optional_arcs;
    std::vector<Time> earliest;
    std::vector<Time> latest;
};

}  // namespace lagnet
