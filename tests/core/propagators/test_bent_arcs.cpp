#include "bench.hpp"
#include "calendars.hpp"
#include "propagators/bent_arcs.hpp"

namespace lagnet::tests {

TEST(a_lag_on_the_clock_runs_through_the_weekend) {
    const Calendar weekdays(7, 0, {{0, 0}}, {{0, 5}}, 0);
    Bench bench;
    const View pour = bench.variable(4, 20);
    const View strip = bench.variable(0, 11);
    const Bend three_days{Conversion::of_start(weekdays, kClock),
                          Conversion::of_finish(kClock, weekdays, 3)};
    bench.add_propagator<BentArcs>(std::vector<BentArcs::Rule>{{pour, strip, three_days, kTrue}});
    EXPECT(bench.settles());
    // Friday to Monday, and for the third Tuesday, the Friday before.
    EXPECT(bench.trail.lower(strip) == 5 && bench.trail.upper(pour) == 9);
}

TEST(bent_arcs_keep_exactly_their_solutions) {
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        const std::vector<ListedCalendar> on{{random, 0}, {random, 0}, {random, 0}};
        Bench bench;
        const std::vector times{bench.variable(0, 4), bench.variable(0, 6), bench.variable(1, 8)};
        const Literal chosen = bench.add_boolean();
        const std::vector conditions{kTrue, chosen, !chosen};
        struct Lag {
            Index from, to, calendar, ticks;
        };
        std::vector<Lag> lags;
        std::vector<BentArcs::Rule> rules;
        for (const Literal condition : conditions) {
            const Index from = random.below(condition == kTrue ? 2 : 3);
            const Lag lag{from, (from + 1) % 3, random.below(3), 1 + random.below(2)};
            lags.push_back(lag);
            rules.push_back({times[from], times[lag.to],
                             lag_between(on[from], on[lag.calendar], lag.ticks, on[lag.to]),
                             condition});
        }
        bench.add_propagator<BentArcs>(rules);
        bench.expect_solutions([&](const auto& value) {
            for (std::size_t each = 0; each < lags.size(); ++each) {
                const auto [from, to, calendar, ticks] = lags[each];
                if (holds(conditions[each], value) &&
                    !keeps_lag(on[from], value(times[from]), on[calendar], ticks, on[to],
                               value(times[to]))) {
                    return false;
                }
            }
            return true;
        });
    }
}

}  // namespace lagnet::tests
