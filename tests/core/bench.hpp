// A store for testing one rule alone.
#pragma once

#include <functional>
#include <vector>

#include "harness.hpp"
#include "learning/analysis.hpp"
#include "model/random.hpp"

namespace lagnet::tests {

class Bench : public Store {
  public:
    // Gives the value of any view in one complete assignment.
    using Assignment = std::function<Value(View)>;

    Bench() : Store([] { return false; }) {}

    View variable(Value least, Value greatest) { return trail.add_variable(least, greatest); }

    bool settles() {
        start();
        return propagate() == Propagation::kFixedPoint;
    }

    bool settles_after(Literal decision) {
        trail.decide(decision);
        return propagate() == Propagation::kFixedPoint;
    }

    // Searches with learning, and excludes each assignment that it reaches. Those must be exactly
    // the ones that enumeration finds to keep the rule.
    void expect_solutions(const std::function<bool(const Assignment&)>& keeps_rule) {
        std::vector<Value> values(trail.variables());
        const Assignment value = [&](View view) {
            return values[lagnet::variable(view)] * (is_negative(view) ? -1 : 1);
        };
        const std::function<int(std::size_t)> count_from = [&](std::size_t next) -> int {
            if (next == values.size()) {
                return keeps_rule(value) ? 1 : 0;
            }
            int count = 0;
            const View view = view_of(next);
            for (values[next] = trail.lower(view); values[next] <= trail.upper(view);
                 ++values[next]) {
                count += count_from(next + 1);
            }
            return count;
        };
        int missing = count_from(0);
        start();
        Scores scores(trail, clauses.grid(), 0.9);
        scores.regrid();
        Analysis analysis(*this, scores);
        while (reach_assignment(analysis)) {
            std::vector<Literal> differs;
            for (std::size_t each = 0; each < values.size(); ++each) {
                const Moment point{view_of(each), 0};
                values[each] = trail.lower(point);
                differs.push_back(point.at_least(values[each] + 1));
                differs.push_back(point.at_most(values[each] - 1));
            }
            EXPECT(keeps_rule(value));
            --missing;
            backtrack(0);
            add_clause(differs);
        }
        EXPECT(missing == 0);
    }

  private:
    bool reach_assignment(Analysis& analysis) {
        while (true) {
            if (propagate() == Propagation::kFailed) {
                if (trail.level() == 0 || !learn(analysis.learn())) {
                    return false;
                }
                continue;
            }
            std::vector<View> open;
            for (std::size_t each = 0; each < trail.variables(); ++each) {
                if (trail.lower(view_of(each)) < trail.upper(view_of(each))) {
                    open.insert(open.end(), {view_of(each), -view_of(each)});
                }
            }
            if (open.empty()) {
                return true;
            }
            const View view = open[random_.below(std::ssize(open))];
            trail.decide(
                {view, trail.upper(view) - random_.below(trail.upper(view) - trail.lower(view))});
        }
    }

    bool learn(const Lesson& lesson) {
        if (lesson.clause.empty()) {
            return false;
        }
        backtrack(0);
        add_clause(lesson.clause);
        return true;
    }

    Random random_{1};
};

inline bool holds(Literal literal, const Bench::Assignment& value) {
    return value(literal.view) >= literal.value;
}

}  // namespace lagnet::tests
