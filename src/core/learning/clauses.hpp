// Clauses over bounds. The first two literals of each are watched: unless the clause is satisfied,
// neither is false once the trail has been propagated.
#pragma once

#include <span>
#include <vector>

#include "learning/box.hpp"
#include "learning/grid.hpp"
#include "learning/trail.hpp"

namespace lagnet {

class Clauses {
  public:
    // The glue of a clause of the model, which is never forgotten.
    static constexpr int kPermanent = 0;

    explicit Clauses(Trail& trail) : trail_(trail) {}

    // Stores two or more literals on different views. They are watched after the next `rewatch`.
    int store(std::span<const Literal> literals, int glue);
    void watch(int clause);

    bool propagate(const Trail::Entry& change);
    void explain(int clause, View implied, std::vector<Literal>& reason) const;
    bool is_broken(int clause, const Box& box) const;

    void bump(int clause) { headers_[clause].activity += increment_; }
    void decay();
    int learnt() const { return learnt_; }

    // At a propagated root, and followed by `rewatch`: drops the less useful half of what was
    // learnt.
    void forget();
    // At a propagated root: drops what the root has decided, and watches the rest on a new grid.
    void rewatch();
    const Grid& grid() const { return grid_; }

  private:
    struct Header {
        std::size_t first;
        int size;
        int glue;
        float activity;
        // Where the last search for a new watch ended.
        int cursor;
    };

    // Wakes when the watched literal's negation, a bound of `trigger`, becomes true.
    struct Watch {
        Value trigger;
        Value blocker_value;
        View blocker_view;
        int clause;
    };

    std::vector<Watch>& watches_of(Literal trigger) {
        return watches_[2 * static_cast<std::size_t>(grid_.cell(trigger)) +
                        index(trigger.view) % 2];
    }

    void watch(Literal literal, Literal blocker, int clause) {
        watches_of(!literal).push_back({(!literal).value, blocker.value, blocker.view, clause});
    }

    bool visit(std::vector<Watch>& watches, View view, Value bound);
    Literal* find_watch(Header& header);

    Trail& trail_;
    Grid grid_;
    std::vector<Header> headers_;
    std::vector<Literal> literals_;
    std::vector<std::vector<Watch>> watches_;
    float increment_ = 1;
    int learnt_ = 0;
};

}  // namespace lagnet
