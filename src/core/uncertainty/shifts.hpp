// A calendar with the shifts of one span of time written out, so that a question within that span
// costs two lookups. Its answers are always the calendar's own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "model/calendar.hpp"

namespace lagnet {

class Shifts {
  public:
    explicit Shifts(std::shared_ptr<Calendar> calendar)
        : calendar_(std::move(calendar)), is_clock_(calendar_->is_clock()) {}

    void write_out(Time from, Time to) {
        if (is_clock_) {
            return;
        }
        Time done = calendar_->count({from}).ticks;
        for (Time start = calendar_->start_at({done}).ticks; start < to;
             start = calendar_->start_at({done}).ticks) {
            shifts_.push_back({start, done});
            done += calendar_->shift_end({start}).ticks - start;
        }
        shifts_.push_back({to, done});
        first_ = shifts_[0];
        by_time_ = buckets(&Shift::start);
        by_count_ = buckets(&Shift::before);
    }

    bool is_clock() const { return is_clock_; }

    Time count(Time time) const {
        if (is_clock_) {
            return time;
        }
        const auto bucket = static_cast<std::uint64_t>(time - first_.start) >> kBitsOfABucket;
        if (bucket >= by_time_.size()) {
            return calendar_->count({time}).ticks;
        }
        const Shift* shift = find(by_time_[bucket], &Shift::start, time);
        return std::min(shift->before + time - shift->start, shift[1].before);
    }

    Time start_at(Time count) const {
        if (is_clock_) {
            return count;
        }
        const auto bucket = static_cast<std::uint64_t>(count - first_.before) >> kBitsOfABucket;
        if (bucket >= by_count_.size()) {
            return calendar_->start_at({count}).ticks;
        }
        const Shift* shift = find(by_count_[bucket], &Shift::before, count);
        return shift->start + count - shift->before;
    }

    Time finish_at(Time count) const { return start_at(count - 1) + 1; }

    // The nearest time that lies so much work away.
    Time moved(Time time, Time length) const {
        return length > 0 ? finish_at(count(time) + length) : start_at(count(time) + length);
    }

  private:
    static constexpr int kBitsOfABucket = 8;

    struct Shift {
        Time start;
        Time before;
    };

    // For each whole bucket, the last shift that begins by the time that it does.
    std::vector<std::int32_t> buckets(Time Shift::* key) const {
        std::vector<std::int32_t> found((shifts_.back().*key - first_.*key) >> kBitsOfABucket);
        std::int32_t at = 0;
        for (Index bucket = 0; bucket < std::ssize(found); ++bucket) {
            while (shifts_[at + 1].*key <= first_.*key + (bucket << kBitsOfABucket)) {
                ++at;
            }
            found[bucket] = at;
        }
        return found;
    }

    // The first step is often needed and often not, so it is taken without a branch.
    const Shift* find(std::int32_t from, Time Shift::* key, Time value) const {
        const Shift* shift = &shifts_[from];
        shift += static_cast<int>(shift[1].*key <= value);
        while (shift[1].*key <= value) {
            ++shift;
        }
        return shift;
    }

    std::shared_ptr<Calendar> calendar_;
    bool is_clock_;
    // The last only closes the one before.
    std::vector<Shift> shifts_;
    Shift first_{0, 0};
    std::vector<std::int32_t> by_time_;
    std::vector<std::int32_t> by_count_;
};

}  // namespace lagnet
