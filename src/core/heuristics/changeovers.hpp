// Setups in serial generation. Each user goes behind the last one that was placed on the resource.
#pragma once

#include <algorithm>
#include <vector>

#include "model/problem.hpp"

namespace lagnet {

class Changeovers {
  public:
    explicit Changeovers(const Problem& problem)
        : problem_(problem), last_(problem.setups.size()) {}

    void reset() { std::ranges::fill(last_, Last{}); }

    // On calendars there is no backward pass.
    Time ready(Index activity, Index mode, Time start, bool backward) const {
        for (std::size_t at = 0; at < last_.size(); ++at) {
            const Setups& setups = problem_.setups[at];
            const auto [before, family, finish] = last_[at];
            const Index own = setups.family_of_mode[mode];
            if (own == kNone || before == kNone) {
                continue;
            }
            const Time length =
                backward ? setups.between(own, family) : setups.between(family, own);
            if (problem_.has_calendars()) {
                const Calendar& source = problem_.calendar_of(before);
                const Bend bend = setups.bend(source, length, problem_.calendar_of(activity));
                start = std::max(start, bend.at(finish));
            } else {
                start = std::max(start, finish + length);
            }
        }
        return start;
    }

    void place(Index activity, Index mode, Time finish) {
        for (std::size_t at = 0; at < last_.size(); ++at) {
            if (const Index family = problem_.setups[at].family_of_mode[mode]; family != kNone) {
                last_[at] = {activity, family, finish};
            }
        }
    }

  private:
    struct Last {
        Index activity = kNone;
        Index family = kNone;
        Time finish = 0;
    };

    const Problem& problem_;
    std::vector<Last> last_;
};

}  // namespace lagnet
