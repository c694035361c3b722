#include "bench.hpp"
#include "propagators/energetic.hpp"
#include "propagators/timetable.hpp"

namespace lagnet::tests {

TEST(work_that_has_no_compulsory_part_can_still_overload) {
    Bench bench;
    std::vector<Energetic::Task> tasks;
    for (int count = 0; count < 5; ++count) {
        tasks.push_back({bench.variable(0, 2), 2, 1});
    }
    bench.add_propagator<Energetic>(tasks, 2);
    EXPECT(!bench.settles());
}

TEST(energy_keeps_every_schedule_that_fits) {
    constexpr Value kCapacity = 4;
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        Bench bench;
        std::vector<Energetic::Task> tasks;
        std::vector<Timetable<Moment>::Task> timed;
        for (int count = 0; count < 4; ++count) {
            const View start = bench.variable(random.below(2), 2 + random.below(3));
            tasks.push_back({start, 1 + random.below(3), 1 + random.below(kCapacity)});
            timed.push_back({{start, 0}, {start, tasks.back().length}, tasks.back().amount, {}});
        }
        bench.add_propagator<Energetic>(tasks, kCapacity);
        bench.add_propagator<Timetable<Moment>>(timed, kCapacity);
        bench.expect_solutions([&](const auto& value) {
            std::vector<Value> load(8);
            for (const Energetic::Task& task : tasks) {
                for (Value step = 0; step < task.length; ++step) {
                    load[value(task.start) + step] += task.amount;
                }
            }
            return std::ranges::max(load) <= kCapacity;
        });
    }
}

}  // namespace lagnet::tests
