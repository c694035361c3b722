// Picks the activities that run, so that every choice is kept.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristics/budgets.hpp"

namespace lagnet {

class Selections {
  public:
    Selections(const Problem& problem, const Budgets& budgets);

    // Each gives kNone to the activities that do not run, and returns false if linked choices
    // clashed. This one prefers the members that bring the least work.
    bool invent(Modes& modes, Random& random);
    // Keeps what runs as far as the choices allow, and now and then swaps one member for another.
    bool vary(Modes& modes, Random& random);

  private:
    enum State : std::uint8_t { kOpen, kRuns, kBarred };

    bool settle(Modes& modes, Random& random, bool keeps);
    // Of the open members: one that `modes` has running if it `keeps`, or else a cheap one.
    Index favourite(const Choice& choice, const Modes& modes, Random& random, bool keeps) const;

    const Problem& problem_;
    std::vector<Choice> choices_;
    // The choices that have several members.
    std::vector<Choice> forks_;
    std::vector<Cost> costs_;
    std::vector<State> states_;
    // How far chance may raise a cost, in percent. It grows while selections clash.
    std::int64_t blur_ = 10;
};

}  // namespace lagnet
