// Quick first schedules, which settle most easy projects before any search is set up.
#pragma once

#include "engines/heuristics/serial_generation.hpp"
#include "engines/random.hpp"

namespace lagnet {

// Serial generation by latest start, first as it is and then blurred at random.
inline void sample_schedules(const Root& root, Race& race, std::uint64_t seed) {
    if (!SerialGeneration::suits(root.problem)) {
        return;
    }
    const Network& network = root.network;
    SerialGeneration generation(root, race);
    std::vector<Time> priority = network.latest;
    Random random(seed);
    const Time blur = network.earliest[network.end] / 3 + 2;
    const int samples = generation.has_cycles() ? 1 : 4;
    for (int sample = 0; sample < samples && !race.over(); ++sample) {
        generation.generate(priority);
        for (Index activity = 0; activity < root.problem.activities(); ++activity) {
            priority[activity] = network.latest[activity] + random.below(blur);
        }
    }
}

}  // namespace lagnet
