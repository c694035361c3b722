#include "bench.hpp"
#include "propagators/linear.hpp"

namespace lagnet::tests {

TEST(a_sum_caps_each_term_by_what_the_others_leave) {
    Bench bench;
    const View crates = bench.variable(0, 9);
    const View drums = bench.variable(2, 9);
    Linear::Sum weight;
    weight.add(crates, 3);
    weight.add(drums, 5);
    bench.add_propagator<Linear>(weight, 24);
    EXPECT(bench.settles());
    EXPECT(bench.trail.upper(crates) == 4 && bench.trail.upper(drums) == 4);
}

TEST(a_sum_keeps_exactly_its_solutions) {
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        Bench bench;
        const std::vector views{bench.variable(0, 3), bench.variable(-2, 2), bench.variable(0, 1)};
        std::vector<Linear::Term> terms;
        Linear::Sum sum;
        for (int count = 0; count < 4; ++count) {
            terms.push_back({views[random.below(3)], random.below(9) - 4});
            sum.add(terms.back().view, terms.back().weight);
        }
        const Value limit = random.below(12) - 6;
        bench.add_propagator<Linear>(sum, limit);
        bench.expect_solutions([&](const auto& value) {
            Value total = 0;
            for (const auto [view, weight] : terms) {
                total += weight * value(view);
            }
            return total <= limit;
        });
    }
}

}  // namespace lagnet::tests
