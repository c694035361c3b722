// What is left of one resource over time. Neighbouring steps differ, so a resource that is booked
// solid costs one step however many activities fill it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/problem.hpp"

namespace lagnet {

class FreeCapacity {
  public:
    void reset(std::span<const CapacityStep> capacity) {
        steps_.clear();
        for (const CapacityStep& step : capacity) {
            steps_.push_back({step.from, step.level});
        }
        steps_.push_back({kUnlimited, -kUnlimited});
    }

    // Time counts down from the horizon.
    void reset_reflected(std::span<const CapacityStep> capacity, Time horizon) {
        steps_.clear();
        Time from = 0;
        for (auto step = capacity.rbegin(); step != capacity.rend(); ++step) {
            if (step->from < horizon || step->from == 0) {
                steps_.push_back({from, step->level});
                from = horizon - step->from;
            }
        }
        steps_.push_back({kUnlimited, -kUnlimited});
    }

    // The first start from `start` on for which `amount` is free between the two readings of it, or
    // kUnlimited if that is past `limit`.
    template <class Reading>
    Time first_fit(Time start, const Reading& from, const Reading& until, Amount amount,
                   bool may_be_empty, Time limit) const {
        for (std::size_t at = find(from.at(start)); start <= limit;) {
            const Time first = from.at(start);
            const Time last = until.at(start);
            while (steps_[at + 1].from <= first) {
                ++at;
            }
            Time clear_from = first;
            for (std::size_t step = at; first < last && steps_[step].from < last; ++step) {
                if (steps_[step].free < amount) {
                    // What may be empty could lie anywhere past its present end.
                    while (!may_be_empty && steps_[step + 1].from < kUnlimited &&
                           steps_[step + 1].free < amount) {
                        ++step;
                    }
                    clear_from = steps_[step + 1].from;
                }
            }
            if (clear_from == first) {
                return start;
            }
            clear_from = may_be_empty ? std::min(clear_from, last) : clear_from;
            start = clear_from == kUnlimited ? kUnlimited : from.least(clear_from);
        }
        return kUnlimited;
    }

    // The first time from `from` on at which `amount` is free for `length`, or kUnlimited.
    // Here and in `book`, a length of kUnlimited is for good.
    Time first_fit(Time from, Time length, Amount amount) const {
        for (std::size_t at = find(from); steps_[at].from < end(from, length); ++at) {
            if (steps_[at].free < amount) {
                from = steps_[at + 1].from;
                if (from == kUnlimited) {
                    break;
                }
            }
        }
        return from;
    }

    void book(Time from, Time length, Amount amount) {
        const std::size_t first = split(find(from), from);
        std::size_t last = first;
        for (; steps_[last].from < end(from, length); ++last) {
            steps_[last].free -= amount;
        }
        if (steps_[last].from > from + length) {
            steps_.insert(position(last), {from + length, steps_[last - 1].free + amount});
        } else if (steps_[last].free == steps_[last - 1].free) {
            steps_.erase(position(last));
        }
        if (first > 0 && steps_[first].free == steps_[first - 1].free) {
            steps_.erase(position(first));
        }
    }

    // The step that holds `from` is drawn back to time 0.
    void append_from(Time from, Index resource, std::vector<CapacityStep>& out) const {
        for (std::size_t first = find(from), at = first; steps_[at].from < kUnlimited; ++at) {
            out.push_back({resource, at == first ? 0 : steps_[at].from, steps_[at].free});
        }
    }

  private:
    struct Step {
        Time from;
        Amount free;
    };

    static Time end(Time from, Time length) { return std::min(from + length, kUnlimited); }

    std::vector<Step>::iterator position(std::size_t at) {
        return steps_.begin() + static_cast<std::ptrdiff_t>(at);
    }

    std::size_t find(Time time) const {
        return std::ranges::upper_bound(steps_, time, {}, &Step::from) - steps_.begin() - 1;
    }

    std::size_t split(std::size_t at, Time time) {
        if (steps_[at].from < time) {
            const Step later{time, steps_[at].free};
            steps_.insert(position(++at), later);
        }
        return at;
    }

    std::vector<Step> steps_;
};

}  // namespace lagnet
