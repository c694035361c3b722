// The least float of a node in a network without cycles, which is NP-hard.
//
// It is attained with one path through the node at its greatest durations and all else at the least
// (Dubois, Fargier and Fortin, Proposition 9). The search grows the part before the node backward.
// That part fixes how soon each later node can start, and one sweep then finds the best part after.
#pragma once

#include <utility>
#include <vector>

#include "uncertainty/interval_network.hpp"

namespace lagnet {

// What all searches on one network share.
struct FloatBounds {
    Times least_finish;
    Times greatest_finish;
    Times least_late_start;
    // Row u, column v: the least that start(v) - finish(u) can be. Empty for a very large network.
    Times gaps;
};

class LeastFloat {
  public:
    struct Answer {
        Time proved;
        Time attained;
        Path path;
    };

    LeastFloat(const IntervalNetwork& network, const FloatBounds& bounds,
               const std::function<bool()>& give_up)
        : network_(network), bounds_(bounds), give_up_(give_up) {}

    Answer of(Index subject);

  private:
    // A node of the growing path, whose finish lies `distance` before the subject's start.
    struct Step {
        Index node;
        Time distance;
        Time bound;
        std::size_t changes;
        std::size_t options;
    };

    void try_longest_prefix();
    const Time* gaps_from(Index node);
    void enter(Index node, Time distance);
    void leave();
    Time best_suffix();
    void record(Time value, Path prefix);

    const IntervalNetwork& network_;
    const FloatBounds& bounds_;
    const std::function<bool()>& give_up_;
    Index subject_ = 0;
    Answer best_{};
    // The subject and its descendants, last first.
    Path later_;
    // How soon after the subject each can start, with the old values to restore on the way back.
    Times soonest_;
    std::vector<std::pair<Index, Time>> changes_;
    Times lead_;
    Times row_;
    std::vector<Step> steps_;
    // The (node, distance) that each step has yet to try, the most promising on top.
    std::vector<std::pair<Index, Time>> options_;
};

}  // namespace lagnet
