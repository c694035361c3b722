#include "learning/audit.hpp"

#include <algorithm>

namespace lagnet {

void Audit::check_explanation(std::span<const Literal> premises, Literal conclusion, int position,
                              const std::function<bool(const Box&)>& is_broken) {
    Box box(trail_);
    for (const Literal premise : premises) {
        if (!trail_.was_true(premise, position)) {
            throw UnsoundDeduction("An explanation cites a literal that was not yet true.");
        }
        box.assume(premise);
    }
    box.assume(!conclusion);
    if (!box.is_empty() && !is_broken(box)) {
        throw UnsoundDeduction("An explanation does not imply its conclusion.");
    }
    steps_.push_back({{premises.begin(), premises.end()}, conclusion});
}

void Audit::check_clause(std::span<const Literal> clause) const {
    Box box(trail_);
    for (const Literal literal : clause) {
        box.assume(!literal);
    }
    const auto is_true = [&](Literal literal) { return box.is_true(literal); };
    for (bool has_grown = true; has_grown && !box.is_empty();) {
        has_grown = false;
        // The analysis went back along the trail, so its last step is the first to apply.
        for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
            if (!is_true(step->conclusion) && std::ranges::all_of(step->premises, is_true)) {
                box.assume(step->conclusion);
                has_grown = true;
            }
        }
    }
    if (!box.is_empty()) {
        throw UnsoundDeduction("A learnt clause does not follow from its explanations.");
    }
}

}  // namespace lagnet
