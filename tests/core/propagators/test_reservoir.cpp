#include <deque>

#include "bench.hpp"
#include "calendars.hpp"
#include "propagators/reading.hpp"
#include "propagators/reservoir.hpp"

namespace lagnet::tests {

TEST(a_withdrawal_waits_for_the_refill_that_it_needs) {
    Bench bench;
    const Moment delivery{bench.variable(4, 20), 0};
    const Moment pour{bench.variable(0, 9), 0};
    bench.add_propagator<Reservoir<Moment>>(
        std::vector<Reservoir<Moment>::Event>{{delivery, 5, kTrue}, {pour, -6, kTrue}}, 1);
    EXPECT(bench.settles());
    EXPECT(bench.trail.lower(pour) == 4 && bench.trail.upper(delivery) == 9);
}

template <class Rule, class MakePoint>
void expect_reservoir_solutions(MakePoint make_point) {
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        Bench bench;
        const std::vector times{bench.variable(0, 4), bench.variable(0, 4), bench.variable(1, 3)};
        const std::vector conditions{kTrue, kTrue, bench.add_boolean()};
        std::vector<typename Rule::Event> events;
        for (const Value sign : {1, -1, 1, -1}) {
            events.push_back({make_point(times[random.below(3)], random),
                              sign * (1 + random.below(3)), conditions[random.below(3)]});
        }
        const Value initial = random.below(4) - 1;
        bench.add_propagator<Rule>(events, initial);
        bench.expect_solutions([&](const auto& value) {
            Value level = initial;
            for (Value time = 0; time < 80; ++time) {
                for (const auto& [point, amount, condition] : events) {
                    const bool happens = point.at(value(point.view)) == time;
                    level += happens && holds(condition, value) ? amount : 0;
                }
                if (level < 0) {
                    return false;
                }
            }
            return true;
        });
    }
}

TEST(a_reservoir_keeps_exactly_its_solutions) {
    expect_reservoir_solutions<Reservoir<Moment>>(
        [](View view, Random& random) { return Moment{view, random.below(3)}; });
}

TEST(a_reservoir_on_calendars_keeps_exactly_its_solutions) {
    std::deque<ListedCalendar> calendars;
    expect_reservoir_solutions<Reservoir<Reading>>([&](View view, Random& random) {
        const Calendar& own = calendars.emplace_back(random, 0).calendar;
        const Time offset = random.below(3);
        const auto of = offset == 0 ? Conversion::of_start : Conversion::of_finish;
        return Reading{view, of(own, kClock, offset)};
    });
}

}  // namespace lagnet::tests
