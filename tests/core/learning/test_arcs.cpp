#include "bench.hpp"

namespace lagnet::tests {

TEST(an_arc_that_cannot_hold_loses_its_condition) {
    Bench bench;
    const Moment from{bench.variable(0, 9), 0};
    const Moment to{bench.variable(0, 9), 0};
    const Literal condition = bench.add_boolean();
    bench.add_arc(from, to, 4, condition);
    EXPECT(bench.settles() && bench.settles_after(from.at_least(5)));
    EXPECT(bench.trail.is_open(condition));
    EXPECT(bench.settles_after(to.at_most(8)) && bench.trail.is_false(condition));
}

TEST(arcs_keep_exactly_their_solutions) {
    struct Lag {
        Moment from;
        Moment to;
        Value lag;
        Literal condition;
    };
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        Bench bench;
        const std::vector times{bench.variable(0, 4), bench.variable(0, 4), bench.variable(0, 4)};
        const std::vector conditions{bench.add_boolean(), !bench.add_boolean()};
        std::vector<Lag> lags;
        for (int count = 0; count < 5; ++count) {
            lags.push_back({{times[random.below(3)], 0},
                            {times[random.below(3)], 0},
                            random.below(6) - 3,
                            conditions[random.below(2)]});
            bench.add_arc(lags.back().from, lags.back().to, lags.back().lag, lags.back().condition);
        }
        bench.expect_solutions([&](const auto& value) {
            return std::ranges::all_of(lags, [&](const Lag& each) {
                return !holds(each.condition, value) ||
                       value(each.to.view) >= value(each.from.view) + each.lag;
            });
        });
    }
}

}  // namespace lagnet::tests
