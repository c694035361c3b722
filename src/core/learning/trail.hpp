// The bounds of all variables, and every change to them since the root, in order.
// Each change links to the previous one of the same view, so any earlier bound can be found.
#pragma once

#include <initializer_list>
#include <vector>

#include "learning/literal.hpp"

namespace lagnet {

class Trail {
  public:
    // The position of what was true before any change.
    static constexpr int kRoot = -1;

    struct Entry {
        Value before;
        Value after;
        View view;
        int previous;
        Reason reason;
        int level;
    };

    struct Failure {
        Literal literal;
        Reason reason;
    };

    Trail() { add_variable(0, 0); }

    View add_variable(Value least, Value greatest) {
        lower_.insert(lower_.end(), {least, -greatest});
        root_.insert(root_.end(), {least, -greatest});
        last_.insert(last_.end(), {kRoot, kRoot});
        return view_of(variables() - 1);
    }

    std::size_t variables() const { return lower_.size() / 2; }
    Value lower(View view) const { return lower_[index(view)]; }
    Value upper(View view) const { return -lower(-view); }

    template <class Point>
    Value lower(const Point& point) const {
        return point.at(lower(point.view));
    }

    template <class Point>
    Value upper(const Point& point) const {
        return point.at(upper(point.view));
    }

    Value root_lower(View view) const { return root_[index(view)]; }
    bool is_true(Literal literal) const { return lower(literal.view) >= literal.value; }
    bool is_false(Literal literal) const { return is_true(!literal); }
    bool is_open(Literal literal) const { return !is_true(literal) && !is_false(literal); }
    bool is_true_at_root(Literal literal) const {
        return root_lower(literal.view) >= literal.value;
    }

    int size() const { return static_cast<int>(entries_.size()); }
    int level() const { return static_cast<int>(levels_.size()); }
    int level_start() const { return levels_.empty() ? 0 : levels_.back().entries; }
    const Entry& operator[](int position) const { return entries_[position]; }
    int last_change(View view) const { return last_[index(view)]; }

    // Where a true literal became true.
    int position_of(Literal literal) const {
        if (is_true_at_root(literal)) {
            return kRoot;
        }
        int position = last_change(literal.view);
        while (entries_[position].before >= literal.value) {
            position = entries_[position].previous;
        }
        return position;
    }

    Value lower_before(View view, int position) const {
        Value bound = lower(view);
        for (int at = last_change(view); at >= position; at = entries_[at].previous) {
            bound = entries_[at].before;
        }
        return bound;
    }

    bool was_true(Literal literal, int position) const {
        return is_true(literal) && lower_before(literal.view, position) >= literal.value;
    }

    // False, with the failure kept, if the literal is false.
    bool assign(Literal literal, Reason reason) {
        const std::size_t view = index(literal.view);
        if (lower_[view] >= literal.value) {
            return true;
        }
        if (is_false(literal)) {
            failure_ = {literal, reason};
            return false;
        }
        entries_.push_back(
            {lower_[view], literal.value, literal.view, last_[view], reason, level()});
        last_[view] = size() - 1;
        lower_[view] = literal.value;
        return true;
    }

    const Failure& failure() const { return failure_; }

    // Keeps numbers that a reason will need, until its level is undone.
    std::int32_t note(std::initializer_list<Value> values) {
        const auto at = static_cast<std::int32_t>(notes_.size());
        for (const Value value : values) {
            notes_.push_back(value);
        }
        return at;
    }

    const Value* noted(std::int32_t at) const { return &notes_[at]; }

    void decide(Literal literal) {
        levels_.push_back({size(), static_cast<int>(notes_.size())});
        assign(literal, {kDecision, 0});
    }

    void backtrack(int target) {
        const Level kept = levels_[target];
        for (int position = size() - 1; position >= kept.entries; --position) {
            const Entry& entry = entries_[position];
            lower_[index(entry.view)] = entry.before;
            last_[index(entry.view)] = entry.previous;
        }
        entries_.resize(kept.entries);
        notes_.resize(kept.notes);
        levels_.resize(target);
    }

    // At level 0: makes the current bounds the root's, and forgets how they came about.
    void settle_root() {
        for (const Entry& entry : entries_) {
            root_[index(entry.view)] = entry.after;
            last_[index(entry.view)] = kRoot;
        }
        entries_.clear();
        notes_.clear();
    }

  private:
    struct Level {
        int entries;
        int notes;
    };

    std::vector<Value> lower_;
    std::vector<Value> root_;
    std::vector<int> last_;
    std::vector<Entry> entries_;
    std::vector<Level> levels_;
    std::vector<Value> notes_;
    Failure failure_{};
};

}  // namespace lagnet
