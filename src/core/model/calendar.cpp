#include "model/calendar.hpp"

#include <algorithm>

namespace lagnet {
namespace {

// A calendar whose work runs out takes it up again here, long past any horizon. Each count then has
// a time, and no caller needs a case for "never".
constexpr Time kFarFuture = Time{1} << 50;

}  // namespace

Calendar::Calendar(Time week_length, Time phase, const std::vector<Stretch>& stretches,
                   const std::vector<std::vector<Time>>& weeks, Time tabled)
    : week_length_(week_length), phase_(phase) {
    for (const std::vector<Time>& edges : weeks) {
        add_week(edges);
    }
    for (const Stretch stretch : stretches) {
        add_spell(stretch);
    }
    if (weeks_[spells_.back().week].starts.empty()) {
        add_week({0, week_length});
        add_spell({kFarFuture, std::ssize(weeks_) - 1});
    }
    counts_.reserve(tabled);
    for (Time time = 0; time < tabled;) {
        const auto done = static_cast<std::int32_t>(starts_.size());
        const Time begins = std::min(search_start(done), tabled);
        const Time ends = begins < tabled ? std::min(shift_end({begins}).ticks, tabled) : tabled;
        counts_.resize(begins, done);
        for (time = begins; time < ends; ++time) {
            counts_.push_back(static_cast<std::int32_t>(starts_.size()));
            starts_.push_back(static_cast<std::int32_t>(time));
        }
    }
}

void Calendar::add_week(const std::vector<Time>& edges) {
    Week& week = weeks_.emplace_back();
    for (std::size_t at = 0; at < edges.size(); at += 2) {
        week.starts.push_back(edges[at]);
        week.before.push_back(week.before.back() + edges[at + 1] - edges[at]);
    }
}

void Calendar::add_spell(Stretch stretch) {
    const Time count = spells_.empty() ? 0 : search_count(stretch.from);
    const Time offset = count - count_in(weeks_[stretch.week], stretch.from);
    spells_.push_back({stretch.from, stretch.week, count, offset});
}

const Calendar::Spell& Calendar::spell_at(Time time) const {
    return *(std::ranges::upper_bound(spells_, time, {}, &Spell::from) - 1);
}

// The count if this week held all along, since the beginning of the week of time 0.
Time Calendar::count_in(const Week& week, Time time) const {
    const Time weeks = (time + phase_) / week_length_;
    const Time tick = (time + phase_) % week_length_;
    const auto begun = std::ranges::upper_bound(week.starts, tick) - week.starts.begin();
    if (begun == 0) {
        return weeks * week.before.back();
    }
    const Time if_unbroken = week.before[begun - 1] + tick - week.starts[begun - 1];
    return weeks * week.before.back() + std::min(if_unbroken, week.before[begun]);
}

Time Calendar::search_count(Time time) const {
    const Spell& spell = spell_at(time);
    return spell.offset + count_in(weeks_[spell.week], time);
}

Time Calendar::search_start(Time work) const {
    const Spell& spell = *(std::ranges::upper_bound(spells_, work, {}, &Spell::count) - 1);
    const Week& week = weeks_[spell.week];
    const Time weeks = (work - spell.offset) / week.before.back();
    const Time rest = (work - spell.offset) % week.before.back();
    if (weeks > kUnlimited / week_length_) {
        return kUnlimited;
    }
    const auto shift = std::ranges::upper_bound(week.before, rest) - week.before.begin() - 1;
    return weeks * week_length_ + week.starts[shift] + rest - week.before[shift] - phase_;
}

ClockTime Calendar::shift_end(ClockTime time) const {
    if (is_clock()) {
        return {kUnlimited};
    }
    const Week& week = weeks_[spell_at(time.ticks).week];
    const Time tick = (time.ticks + phase_) % week_length_;
    const auto shift = std::ranges::upper_bound(week.starts, tick) - week.starts.begin() - 1;
    const Time ends = week.starts[shift] + week.before[shift + 1] - week.before[shift];
    return {std::min(time.ticks + ends - tick, stretch_end(time).ticks)};
}

ClockTime Calendar::stretch_end(ClockTime time) const {
    const auto next = std::ranges::upper_bound(spells_, time.ticks, {}, &Spell::from);
    return {next == spells_.end() ? kUnlimited : next->from};
}

}  // namespace lagnet
