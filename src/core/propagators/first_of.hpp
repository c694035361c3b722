// A lag from the first of several points, such as the start of a summary. If the target and any
// source are present, the arc from some source that is present holds. At a fixed point the target's
// lower bound is then at least the least that any source offers.
#pragma once

#include <vector>

#include "learning/propagator.hpp"
#include "model/conversion.hpp"

namespace lagnet {

class FirstOf final : public Propagator {
  public:
    struct Source {
        View view;
        Bend bend;
        Literal is_present;
    };

    FirstOf(Trail& trail, std::vector<Source> sources, View target, Literal is_present);

    std::vector<Subscription> subscriptions() const override;
    bool propagate(std::int64_t backtracks) override;
    void explain(std::int32_t data, Literal implied, int position,
                 std::vector<Literal>& out) override;
    bool is_broken(const Box& box) const override;

  private:
    std::vector<Source> sources_;
    View target_;
    Literal is_present_;
};

}  // namespace lagnet
