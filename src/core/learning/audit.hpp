// The checking build's proof of the search. The checker sees a bad schedule but not a bad
// deduction, and one explanation that is too strong is enough for a false "optimal".
// Each explanation must make its own rule fail, and each learnt clause must follow from the
// explanations that went into it.
#pragma once

#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

#include "learning/box.hpp"

namespace lagnet {

#ifdef LAGNET_CHECKING
inline constexpr bool kChecking = true;
#else
inline constexpr bool kChecking = false;
#endif

struct UnsoundDeduction : std::logic_error {
    using std::logic_error::logic_error;
};

class Audit {
  public:
    explicit Audit(const Trail& trail) : trail_(trail) {}

    // The premises must have been true before `position`, and with the conclusion denied they must
    // leave a box in which the rule `is_broken`. The step is kept for `check_clause`.
    void check_explanation(std::span<const Literal> premises, Literal conclusion, int position,
                           const std::function<bool(const Box&)>& is_broken);
    // Denying the clause must lead, by the steps that are kept, to a contradiction.
    void check_clause(std::span<const Literal> clause) const;
    void forget_steps() { steps_.clear(); }

  private:
    struct Step {
        std::vector<Literal> premises;
        Literal conclusion;
    };

    const Trail& trail_;
    std::vector<Step> steps_;
};

}  // namespace lagnet
