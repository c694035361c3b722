#include <ranges>

#include "calendars.hpp"
#include "harness.hpp"
#include "timing/absences.hpp"

namespace lagnet::tests {

TEST(a_calendar_counts_as_its_list_does_with_or_without_a_table) {
    for (int seed = 0; seed < 200; ++seed) {
        Random random(seed);
        const ListedCalendar listed(random, seed % 7, seed % 2 == 0 ? 0 : 40);
        for (Time at = 0; at < 80; ++at) {
            EXPECT(listed.calendar.count({at}).ticks == listed.count(at));
            EXPECT(listed.calendar.start_at({at}).ticks == listed.ticks[at]);
            EXPECT(listed.calendar.finish_at({at + 1}).ticks == listed.ticks[at] + 1);
        }
    }
}

TEST(a_bend_keeps_its_lag_and_has_an_exact_inverse) {
    for (int seed = 0; seed < 200; ++seed) {
        Random random(seed);
        const ListedCalendar source(random, seed % 7);
        const ListedCalendar lag(random, seed % 7);
        const ListedCalendar target(random, seed % 7);
        const Time ticks = 1 + random.below(4);
        const Bend bend = lag_between(source, lag, ticks, target);
        for (Time from = 0; from < 20; ++from) {
            for (Time to = 0; to < 20; ++to) {
                const bool holds = keeps_lag(source, from, lag, ticks, target, to);
                EXPECT(holds == (to >= bend.at(from)));
                EXPECT(holds == (from <= bend.greatest(to)));
            }
        }
    }
}

TEST(absences_are_those_of_the_lists) {
    for (int seed = 0; seed < 200; ++seed) {
        Random random(seed);
        const ListedCalendar own(random, seed % 7);
        const ListedCalendar other(random, seed % 7);
        const auto least_shared = [&](Time length) {
            Time least = length;
            for (auto first = own.ticks.begin(); *first < 100; ++first) {
                const auto works = [&](Time time) { return other.works(time); };
                least = std::min<Time>(least, std::count_if(first, first + length, works));
            }
            return least;
        };
        const auto may_miss = [&](Time length) {
            return std::ranges::any_of(std::views::iota(0, 100), [&](Time first) {
                const Time end = own.ticks[first + length - 1] + 1;
                return other.count(own.ticks[first]) == other.count(end);
            });
        };
        Absences absences(own.calendar, other.calendar, {400});
        const Time longest = longest_absence(own.calendar, other.calendar, {400});
        for (Time length = 1; length < 12; ++length) {
            EXPECT(absences.least_shared(length) == least_shared(length));
            EXPECT((length <= longest) == may_miss(length));
        }
    }
}

}  // namespace lagnet::tests
