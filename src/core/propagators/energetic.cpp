#include "propagators/energetic.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace lagnet {

Energetic::Energetic(Trail& trail, std::vector<Task> tasks, Value capacity)
    : Propagator(trail), tasks_(std::move(tasks)), capacity_(capacity), windows_(tasks_.size()) {
    std::ranges::stable_sort(tasks_, {}, &Task::amount);
    for (const Task& task : tasks_) {
        greatest_work_ = std::max(greatest_work_, task.length * task.amount);
    }
}

std::vector<Propagator::Subscription> Energetic::subscriptions() const {
    std::vector<Subscription> all;
    for (const Task& task : tasks_) {
        all.insert(all.end(), {{task.start, 0}, {-task.start, 0}});
    }
    return all;
}

Value Energetic::Span::overlap(Value length, Window starts) const {
    return std::max<Value>(
        std::min({length, to - from, starts.first + length - from, to - starts.last}), 0);
}

bool Energetic::propagate(std::int64_t /*backtracks*/) {
    Value end = 0;
    for (std::size_t at = 0; at < tasks_.size(); ++at) {
        windows_[at] = {trail_.lower(tasks_[at].start), trail_.upper(tasks_[at].start)};
        end = std::max(end, windows_[at].last + tasks_[at].length);
    }
    is_first_.assign(end + 1, 0);
    bends_.assign(end + 1, 0);
    for (const Window& window : windows_) {
        is_first_[window.first] = 1;
    }
    for (Value from = 0; from < end; ++from) {
        if (is_first_[from] == 0) {
            continue;
        }
        Span span{from, from};
        const Value spare = find_tightest(span);
        if (spare < 0) {
            return assign(kFalse, trail_.note({span.from, span.to, -1, 0, 0}));
        }
        if (spare < greatest_work_ && !push_out_of(span, spare)) {
            return false;
        }
    }
    return true;
}

// The work within the span grows with its end in straight pieces. A short span is always tight,
// and is left to the timetable.
Value Energetic::find_tightest(Span& span) {
    for (std::size_t at = 0; at < tasks_.size(); ++at) {
        const Task& task = tasks_[at];
        const Value most =
            std::clamp<Value>(windows_[at].first + task.length - span.from, 0, task.length);
        const Value begins = std::max(span.from, windows_[at].last);
        bends_[begins] += task.amount;
        bends_[begins + most] -= task.amount;
    }
    Value slope = capacity_;
    Value spare = 0;
    Value least = std::numeric_limits<Value>::max();
    for (Value time = span.from; time < std::ssize(bends_); ++time) {
        slope -= std::exchange(bends_[time], 0);
        spare += slope;
        if (spare < least && slope < 0) {
            least = spare;
            span.to = time + 1;
        }
    }
    return least;
}

bool Energetic::push_out_of(Span span, Value spare) {
    for (std::size_t at = 0; at < tasks_.size(); ++at) {
        const Task& task = tasks_[at];
        if (task.length * task.amount <= spare) {
            continue;
        }
        const auto [first, last] = windows_[at];
        const Value most = span.overlap(task.length, windows_[at]) + spare / task.amount;
        const auto note = [&](Value is_later) {
            return trail_.note({span.from, span.to, static_cast<Value>(at), most + 1, is_later});
        };
        const Moment start{task.start, 0};
        if (span.overlap(task.length, {first, first}) > most &&
            !assign(start.at_least(span.to - most), note(1))) {
            return false;
        }
        if (span.overlap(task.length, {last, last}) > most &&
            !assign(start.at_most(span.from + most - task.length), note(0))) {
            return false;
        }
    }
    return true;
}

// A push is explained as the overload that there would be without it.
void Energetic::explain(std::int32_t data, Literal /*implied*/, int position,
                        std::vector<Literal>& out) {
    const Value* note = trail_.noted(data);
    const Span span{note[0], note[1]};
    const Value pushed = note[2];
    const auto begun = [&](const Task& task, Value overlap) {
        return Moment{task.start, 0}.at_most(span.to - overlap);
    };
    const auto lasting = [&](const Task& task, Value overlap) {
        return Literal{task.start, span.from + overlap - task.length};
    };
    const auto overlap_then = [&](const Task& task) {
        return span.overlap(task.length, {trail_.lower_before(task.start, position),
                                          -trail_.lower_before(-task.start, position)});
    };
    Value excess = -capacity_ * (span.to - span.from) - 1;
    for (Value at = 0; at < std::ssize(tasks_); ++at) {
        excess += tasks_[at].amount * (at == pushed ? note[3] : overlap_then(tasks_[at]));
    }
    for (Value at = 0; at < std::ssize(tasks_); ++at) {
        const Task& task = tasks_[at];
        if (at == pushed) {
            out.push_back(note[4] != 0 ? lasting(task, note[3]) : begun(task, note[3]));
            continue;
        }
        const Value sure = span.overlap(
            task.length, {trail_.root_lower(task.start), -trail_.root_lower(-task.start)});
        const Value overlap = overlap_then(task);
        const Value cited = std::max(sure, overlap - excess / task.amount);
        excess -= (overlap - cited) * task.amount;
        if (cited > sure) {
            out.insert(out.end(), {begun(task, cited), lasting(task, cited)});
        }
    }
}

bool Energetic::is_broken(const Box& box) const {
    Value end = 0;
    std::vector<Window> windows;
    for (const Task& task : tasks_) {
        windows.push_back({box.lower(task.start), box.upper(task.start)});
        end = std::max(end, windows.back().last + task.length);
    }
    for (Span span{0, 0}; span.from < end; ++span.from) {
        for (span.to = span.from + 1; span.to <= end; ++span.to) {
            Value work = 0;
            for (std::size_t at = 0; at < tasks_.size(); ++at) {
                work += tasks_[at].amount * span.overlap(tasks_[at].length, windows[at]);
            }
            if (work > capacity_ * (span.to - span.from)) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace lagnet
