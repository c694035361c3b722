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

struct OptionalBentArc {
    BentArc arc;
    Index first;
    Index second;
};

// Arcs into one node, of which one must hold.
struct Alternatives {
    std::vector<OptionalBentArc> members;
    // Whether the target and some source run in every schedule.
    bool always_binds = false;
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
    // The makespan, on the clock.
    Index end = 0;
    // For each of several calendars, the node of the last finish on it, or kNone if it has none.
    std::vector<Index> end_on_calendar;
    std::vector<Arc> arcs;
    std::vector<OptionalArc> optional_arcs;
    std::vector<BentArc> bent_arcs;
    std::vector<OptionalBentArc> optional_bent_arcs;
    std::vector<Alternatives> alternatives;
    std::vector<Time> earliest;
    std::vector<Time> latest;

  private:
    Index add_ends(const Problem& problem, Index node_count);
    void add_bent_arcs(const Problem& problem);
};

}  // namespace lagnet
