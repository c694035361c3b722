// The parts of one calendar's working time that lie within one break of another.
#pragma once

#include <map>
#include <vector>

#include "model/problem.hpp"

namespace lagnet {

// The longest such part that begins before `until`, in the ticks of `own`. Weeks that repeat are
// passed over, so the cost follows the exceptions and not the span.
Time longest_absence(const Calendar& own, const Calendar& other, ClockTime until);

// Fills in `problem.absences`.
void measure_absences(Problem& problem);

class Absences {
  public:
    Absences(const Calendar& own, const Calendar& other, ClockTime until);

    // Of any `length` ticks of own work that end by `until`, the other works in at least so many.
    Time least_shared(Time length);

  private:
    struct Run {
        Time from;
        Time to;
    };

    // In own working time.
    std::vector<Run> runs_;
    std::map<Time, Time> known_;
};

}  // namespace lagnet
