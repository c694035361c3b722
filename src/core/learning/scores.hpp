// Which literals have taken part in recent failures, one score for each cell of the grid.
// The heap holds every scored cell but those set aside as decided, which return on backtracking.
#pragma once

#include <optional>
#include <vector>

#include "learning/grid.hpp"
#include "learning/trail.hpp"

namespace lagnet {

class Scores {
  public:
    Scores(const Trail& trail, const Grid& grid, double decay, bool scores_bounds = true)
        : trail_(trail), grid_(grid), growth_(1 / decay), scores_bounds_(scores_bounds) {}

    // At the root, after the grid has changed.
    void regrid();
    void bump(Literal literal);
    void decay();
    // The open literal with the highest score, as a lower bound on its variable.
    std::optional<Literal> best();
    void backtrack(int level);

  private:
    static constexpr int kUnscored = -1;
    static constexpr int kSetAside = -2;

    struct Cell {
        Literal literal = kTrue;
        double score = 0;
        int place = kUnscored;
    };

    struct Ranked {
        double score;
        int cell;
    };

    struct Decided {
        int cell;
        int level;
    };

    void add(Literal literal, double score);
    void insert(int cell);
    void sift_up(int place, Ranked item);
    void pop();

    const Trail& trail_;
    const Grid& grid_;
    std::vector<Cell> cells_;
    std::vector<Ranked> heap_;
    std::vector<Decided> set_aside_;
    double increment_ = 1;
    double growth_;
    // Otherwise only Booleans get a score.
    bool scores_bounds_;
};

}  // namespace lagnet
