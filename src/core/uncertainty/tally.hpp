// What is known of each subject's early start, late start and float: bounds that are proved, and
// values that some durations attain. Where the two meet, the bound is exact.
#pragma once

#include <array>
#include <vector>

#include "uncertainty/interval_network.hpp"

namespace lagnet {

// An activity starts when `head` does, and its late start is that of `tail`. Paths enter it by
// `tail` or `entry`. All three are one node unless a link leads to the activity's finish.
struct Subject {
    Index head;
    Index tail;
    Index entry;
    Index wants_witnesses;
};

// Each least value is followed by its greatest.
enum Bound : std::uint8_t { kEarly = 0, kLate = 2, kFloat = 4, kBounds = 6 };

struct Finding {
    std::array<Time, kBounds> proved{};
    std::array<Time, kBounds> attained{kUnlimited,  -kUnlimited, kUnlimited,
                                       -kUnlimited, kUnlimited,  -kUnlimited};
    // The nodes that take their greatest durations to attain each value.
    std::array<Path, kBounds> witness;

    // Returns whether the value is the most extreme so far.
    bool attain(int bound, Time value) {
        const bool beyond = bound % 2 == 0 ? value < attained[bound] : value > attained[bound];
        attained[bound] = beyond ? value : attained[bound];
        return beyond;
    }
};

class Tally {
  public:
    Tally(const IntervalNetwork& given, std::vector<Subject> asked);

    // One pass of the critical path method, with the nodes of `longer` at their greatest durations
    // and the rest at their least. The durations must leave a schedule.
    void observe(const Path& longer);

    const IntervalNetwork& network;
    std::vector<Subject> subjects;
    std::vector<Finding> findings;
    std::int64_t passes = 0;

  private:
    Times duration_;
    Times finish_;
    Times tail_;
};

}  // namespace lagnet
