#include "bench.hpp"
#include "calendars.hpp"
#include "propagators/first_of.hpp"

namespace lagnet::tests {

TEST(a_lag_counts_from_the_earliest_source) {
    Bench bench;
    const Bend two_later = Bend::of({}, 2);
    const View target = bench.variable(0, 20);
    const std::vector<FirstOf::Source> sources{{bench.variable(7, 9), two_later, kTrue},
                                               {bench.variable(3, 9), two_later, kTrue}};
    bench.add_propagator<FirstOf>(sources, target, kTrue);
    EXPECT(bench.settles() && bench.trail.lower(target) == 5);
}

TEST(a_lag_from_the_first_keeps_exactly_its_solutions) {
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        const std::vector<ListedCalendar> on{{random, 0}, {random, 0}, {random, 0}};
        Bench bench;
        const View target = bench.variable(0, 6);
        const std::vector presences{kTrue, bench.add_boolean(), bench.add_boolean()};
        const Literal is_present = presences[random.below(3)];
        const Time ticks = 1 + random.below(3);
        std::vector<FirstOf::Source> sources;
        for (const int each : {0, 1}) {
            sources.push_back({bench.variable(random.below(3), 4),
                               lag_between(on[each], on[0], ticks, on[2]),
                               presences[random.below(3)]});
        }
        bench.add_propagator<FirstOf>(sources, target, is_present);
        bench.expect_solutions([&](const auto& value) {
            bool has_source = false;
            for (const int each : {0, 1}) {
                if (holds(sources[each].is_present, value)) {
                    has_source = true;
                    const Time from = value(sources[each].view);
                    if (keeps_lag(on[each], from, on[0], ticks, on[2], value(target))) {
                        return true;
                    }
                }
            }
            return !has_source || !holds(is_present, value);
        });
    }
}

}  // namespace lagnet::tests
