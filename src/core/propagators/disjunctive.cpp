#include "propagators/disjunctive.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <ranges>
#include <utility>

namespace lagnet {
namespace {

enum SetRule : std::uint8_t { kCrowded, kEdge };

constexpr Value kLongAgo = std::numeric_limits<Value>::min() / 2;

}  // namespace

Disjunctive::Disjunctive(Trail& trail, std::vector<Task> tasks)
    : Propagator(trail),
      tasks_(std::move(tasks)),

      sorted_(tasks_.size()) {
    std::iota(sorted_.begin(), sorted_.end(), 0);
}

std::vector<Propagator::Subscription> Disjunctive::subscriptions() const {
    std::vector<Subscription> all;
    for (const Task& task : tasks_) {
        all.insert(all.end(),
                   {{task.start.view, 0}, {-task.finish.view, 0}, {task.is_present.view, 0}});
    }
    return all;
}

// The order changes little between calls, so insertion is the quickest sort.
void Disjunctive::read_windows() {
    for (std::size_t at = 1; at < sorted_.size(); ++at) {
        const int task = sorted_[at];
        const Value first = trail_.lower(tasks_[task].start);
        std::size_t place = at;
        for (; place > 0 && trail_.lower(tasks_[sorted_[place - 1]].start) > first; --place) {
            sorted_[place] = sorted_[place - 1];
        }
        sorted_[place] = task;
    }
    windows_.clear();
    for (const int item : sorted_) {
        const Task& task = tasks_[item];
        if (!trail_.is_false(task.is_present)) {
            windows_.push_back({trail_.lower(task.start), trail_.upper(task.finish), task.length,
                                item, trail_.is_true(task.is_present)});
        }
    }
}

bool Disjunctive::propagate(std::int64_t /*backtracks*/) {
    read_windows();
    return std::ranges::all_of(windows_, [&](const Window& each) {
        return !each.is_present || !is_tight(each.last) || find_edges(each.last);
    });
}

// Most windows have room for any one more task. This loop has no branch that is hard to foresee.
bool Disjunctive::is_tight(Value last) const {
    Value end = kLongAgo;
    Value with_another = kLongAgo;
    for (const Window& each : windows_) {
        const bool is_inside =
            (static_cast<int>(each.is_present) & static_cast<int>(each.last <= last)) != 0;
        const Value mask = is_inside ? -1 : 0;
        const Value finish = std::max(end, each.first) + each.length;
        // What starts after all that is inside has nothing to gain.
        const Value joined = each.first < last ? finish : kLongAgo;
        with_another = std::max(with_another + (each.length & mask), joined);
        end += (finish - end) & mask;
    }
    return std::max(end, with_another) > last;
}

// Judges the tasks that must end by `last`, and each other one against them.
bool Disjunctive::find_edges(Value last) {
    Completion inside{0, kLongAgo};
    Value work = 0;
    for (const Window& each : windows_) {
        if (each.is_present && each.last <= last) {
            inside = each.first >= inside.end ? Completion{each.first, each.first} : inside;
            inside.end += each.length;
            work += each.length;
        }
    }
    if (inside.end > last) {
        return assign(kFalse, trail_.note({kCrowded, -1, inside.from, last}));
    }
    // The latest end of the inside tasks that start at some time so far or later.
    Completion passed{0, kLongAgo};
    for (const Window& each : windows_) {
        if (each.first >= inside.end) {
            break;
        }
        passed =
            each.first + work > passed.end ? Completion{each.first, each.first + work} : passed;
        if (each.is_present && each.last <= last) {
            work -= each.length;
        } else if (passed.end + each.length > last &&
                   !push_behind(each, passed.from, last, inside)) {
            return false;
        }
    }
    return true;
}

// The task does not fit between `from` and `last` with those that must lie there.
bool Disjunctive::push_behind(const Window& own, Value from, Value last, Completion others) {
    const Task& task = tasks_[own.task];
    if (!own.is_present) {
        return own.last > last || trail_.is_false(task.is_present) ||
               assign(!task.is_present, trail_.note({kCrowded, own.task, from, last}));
    }
    const Literal pushed = task.start.at_least(others.end);
    return trail_.is_true(pushed) ||
           assign(pushed, trail_.note({kEdge, own.task, from, last, others.from}));
}

// Adds the tasks that were sure to lie between two times, and returns their work.
Value Disjunctive::collect(Value from, Value last, int except, int position,
                           std::vector<int>& found) const {
    Value work = 0;
    for (int item = 0; item < std::ssize(tasks_); ++item) {
        const Task& task = tasks_[item];
        if (item != except && trail_.was_true(task.start.at_least(from), position) &&
            trail_.was_true(task.finish.at_most(last), position) &&
            trail_.was_true(task.is_present, position)) {
            found.push_back(item);
            work += task.length;
        }
    }
    return work;
}

void Disjunctive::cite(int task, Value first, Value last, std::vector<Literal>& out) const {
    out.push_back(tasks_[task].start.at_least(first));
    out.push_back(tasks_[task].finish.at_most(last));
    out.push_back(tasks_[task].is_present);
}

// Each window is cited as wide as it can be and still be too short.
void Disjunctive::explain(std::int32_t data, Literal implied, int position,
                          std::vector<Literal>& out) {
    const Value* note = trail_.noted(data);
    const auto task = static_cast<int>(note[1]);
    const Value from = note[2];
    members_.clear();
    const Value own = task < 0 ? 0 : tasks_[task].length;
    const Value widest = from + collect(from, note[3], task, position, members_) + own - 1;
    for (const int each : members_) {
        cite(each, from, widest, out);
    }
    if (task < 0) {
        return;
    }
    out.push_back(tasks_[task].start.at_least(from));
    if (note[0] == kCrowded) {
        out.push_back(tasks_[task].finish.at_most(widest));
        return;
    }
    out.push_back(tasks_[task].is_present);
    members_.clear();
    const Value work = collect(note[4], note[3], task, position, members_);
    for (const int each : members_) {
        cite(each, tasks_[task].start.at(implied.value) - work, widest, out);
    }
}

// The members are in order of their earliest starts.
Value Disjunctive::completion(const std::vector<int>& members, const Box& box) const {
    Value end = kLongAgo;
    for (const int each : members) {
        end = std::max(end, box.lower(tasks_[each].start)) + tasks_[each].length;
    }
    return end;
}

// `present` has the task itself too, and is in order of the earliest starts.
bool Disjunctive::cannot_start(int task, const std::vector<int>& present, const Box& box) const {
    const Task& own = tasks_[task];
    return std::ranges::any_of(present, [&](int closing) {
        const Value last = box.upper(tasks_[closing].finish);
        std::vector<int> members = present;
        std::erase_if(members,
                      [&](int x) { return x != task && box.upper(tasks_[x].finish) > last; });
        if (completion(members, box) <= last) {
            return false;
        }
        std::erase(members, task);
        return box.upper(own.finish) <= last || completion(members, box) > box.upper(own.start);
    });
}

bool Disjunctive::is_broken(const Box& box) const {
    std::vector<int> present;
    for (int item = 0; item < std::ssize(tasks_); ++item) {
        if (box.is_true(tasks_[item].is_present)) {
            present.push_back(item);
        }
    }
    std::ranges::sort(present, {}, [&](int each) { return box.lower(tasks_[each].start); });
    return std::ranges::any_of(present, [&](int each) { return cannot_start(each, present, box); });
}

}  // namespace lagnet
