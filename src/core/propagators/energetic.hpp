// Energetic reasoning on a renewable resource (Erschler and Lopez, 1990). Wherever it lies in its
// window, a task does some least work within a span of time, and all that must fit. The spans begin
// at the earliest starts, and each ends where it has the least to spare. It walks over every step
// of time, and is a second rule for a resource that has its timetable.
#pragma once

#include <vector>

#include "learning/propagator.hpp"

namespace lagnet {

class Energetic final : public Propagator {
  public:
    struct Task {
        // It is never below 0.
        View start;
        Value length;
        Value amount;
    };

    Energetic(Trail& trail, std::vector<Task> tasks, Value capacity);

    std::vector<Subscription> subscriptions() const override;
    bool propagate(std::int64_t backtracks) override;
    void explain(std::int32_t data, Literal implied, int position,
                 std::vector<Literal>& out) override;
    bool is_broken(const Box& box) const override;

  private:
    struct Window {
        Value first;
        Value last;
    };

    struct Span {
        Value from;
        Value to;

        // The least that a task lies within it, if it starts in the window.
        Value overlap(Value length, Window starts) const;
    };

    // Returns what it has to spare.
    Value find_tightest(Span& span);
    bool push_out_of(Span span, Value spare);

    // The smallest come first, since an explanation leaves those out first.
    std::vector<Task> tasks_;
    Value capacity_;
    Value greatest_work_ = 0;
    std::vector<Window> windows_;
    // These two are by time.
    std::vector<char> is_first_;
    std::vector<Value> bends_;
};

}  // namespace lagnet
