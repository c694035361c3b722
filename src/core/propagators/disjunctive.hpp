// Tasks of which no two overlap, seen from their earliest starts: overload checks and edge finding
// (Vilím, 2007). At a fixed point no window holds more work than it is long, and a task that does
// not fit into a window with those that must lie there starts after them. A second one, on the
// mirrored tasks, sees to the latest finishes.
#pragma once

#include <vector>

#include "learning/propagator.hpp"

namespace lagnet {

class Disjunctive final : public Propagator {
  public:
    struct Task {
        Moment start;
        Moment finish;
        // Positive, and at most the time from start to finish if the task is present.
        Value length;
        Literal is_present;

        Task mirrored() const {
            return {
                {-finish.view, -finish.offset}, {-start.view, -start.offset}, length, is_present};
        }
    };

    Disjunctive(Trail& trail, std::vector<Task> tasks);

    std::vector<Subscription> subscriptions() const override;
    bool propagate(std::int64_t backtracks) override;
    void explain(std::int32_t data, Literal implied, int position,
                 std::vector<Literal>& out) override;
    bool is_broken(const Box& box) const override;

  private:
    struct Window {
        Value first;
        Value last;
        Value length;
        int task;
        bool is_present;
    };

    // Some tasks cannot be done before `end`, because those that start at `from` or later cannot.
    struct Completion {
        Value from;
        Value end;
    };

    void read_windows();
    bool is_tight(Value last) const;
    bool find_edges(Value last);
    bool push_behind(const Window& own, Value from, Value last, Completion others);
    Value collect(Value from, Value last, int except, int position, std::vector<int>& found) const;
    void cite(int task, Value first, Value last, std::vector<Literal>& out) const;
    Value completion(const std::vector<int>& members, const Box& box) const;
    bool cannot_start(int task, const std::vector<int>& present, const Box& box) const;

    std::vector<Task> tasks_;
    // All tasks, by their earliest starts when last read.
    std::vector<int> sorted_;
    // Those of the tasks that may be present, in the same order.
    std::vector<Window> windows_;
    std::vector<int> members_;
};

}  // namespace lagnet
