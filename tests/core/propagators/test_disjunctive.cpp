#include "bench.hpp"
#include "propagators/disjunctive.hpp"

namespace lagnet::tests {

Disjunctive::Task task_within(Bench& bench, Value first, Value last, Value length,
                              Literal is_present = kTrue) {
    const View start = bench.variable(first, last - length);
    return {{start, 0}, {start, length}, length, is_present};
}

TEST(a_task_that_does_not_fit_among_others_starts_after_them) {
    Bench bench;
    const std::vector tasks{task_within(bench, 4, 30, 4), task_within(bench, 5, 13, 3),
                            task_within(bench, 5, 13, 3)};
    bench.add_propagator<Disjunctive>(tasks);
    EXPECT(bench.settles() && bench.trail.lower(tasks[0].start) == 11);
}

TEST(a_set_keeps_every_order_that_fits) {
    for (int seed = 0; seed < 150; ++seed) {
        Random random(seed);
        Bench bench;
        std::vector<Disjunctive::Task> tasks;
        std::vector<Disjunctive::Task> mirrored;
        for (int count = 0; count < 4; ++count) {
            const Literal is_present = random.below(4) == 0 ? bench.add_boolean() : kTrue;
            tasks.push_back(task_within(bench, random.below(3), 5 + random.below(5),
                                        1 + random.below(3), is_present));
            mirrored.push_back(tasks.back().mirrored());
        }
        bench.add_propagator<Disjunctive>(tasks);
        bench.add_propagator<Disjunctive>(mirrored);
        bench.expect_solutions([&](const auto& value) {
            std::vector<int> load(10);
            for (const Disjunctive::Task& task : tasks) {
                for (Value step = 0; step < task.length && holds(task.is_present, value); ++step) {
                    ++load[value(task.start.view) + step];
                }
            }
            return std::ranges::max(load) <= 1;
        });
    }
}

}  // namespace lagnet::tests
