#include "uncertainty/least_float.hpp"

#include <algorithm>

namespace lagnet {

LeastFloat::Answer LeastFloat::of(Index subject) {
    subject_ = subject;
    soonest_.assign(network_.nodes(), -kUnlimited);
    soonest_[subject] = 0;
    later_.clear();
    for (Index node = subject; node < network_.nodes(); ++node) {
        if (soonest_[node] == 0) {
            later_.push_back(node);
            for (const OutArc& arc : network_.forward.next(node)) {
                soonest_[arc.to] = 0;
            }
        }
    }
    std::ranges::reverse(later_);
    lead_.resize(network_.nodes());
    try_longest_prefix();
    if (best_.attained == 0) {
        return best_;
    }

    std::ranges::fill(soonest_, -kUnlimited);
    soonest_[subject] = 0;
    steps_.clear();
    options_.clear();
    changes_.clear();
    enter(subject, -network_.most[subject]);
    best_.proved = steps_[0].bound;
    while (!steps_.empty()) {
        if (options_.size() == steps_.back().options || steps_.back().bound >= best_.attained) {
            leave();
        } else if (give_up_()) {
            return best_;
        } else {
            const auto [node, distance] = options_.back();
            options_.pop_back();
            const Time latest = bounds_.greatest_finish[node] + distance;
            if (bounds_.least_late_start[subject] - latest < best_.attained) {
                enter(node, distance);
            }
        }
    }
    best_.proved = best_.attained;
    return best_;
}

void LeastFloat::try_longest_prefix() {
    Path prefix;
    network_.backward.trace(subject_, bounds_.greatest_finish, prefix);
    row_.assign(network_.nodes(), -kUnlimited);
    for (const Index node : prefix) {
        row_[node] = bounds_.greatest_finish[node];
    }
    network_.backward.extend(network_.least, row_, give_up_);
    const Time start = row_[subject_] - network_.most[subject_];
    for (const Index node : later_) {
        soonest_[node] = node == subject_ ? 0 : row_[node] - network_.least[node] - start;
    }
    best_.proved = 0;
    record(best_suffix(), std::move(prefix));
}

const Time* LeastFloat::gaps_from(Index node) {
    if (!bounds_.gaps.empty()) {
        return &bounds_.gaps[node * network_.nodes()];
    }
    row_.assign(network_.nodes(), -kUnlimited);
    row_[0] = -bounds_.greatest_finish[node];
    row_[node] = 0;
    network_.backward.extend(network_.least, row_, give_up_);
    std::ranges::transform(row_, network_.least, row_.begin(), std::minus{});
    return row_.data();
}

void LeastFloat::enter(Index node, Time distance) {
    const Time* gap = gaps_from(node);
    // The path must be a longest one between any two of its own nodes.
    if (std::ranges::any_of(steps_, [&](const Step& step) {
            return gap[step.node] > distance - step.distance - network_.most[step.node];
        })) {
        return;
    }
    Step step{node, distance, steps_.empty() ? 0 : steps_.back().bound, changes_.size(),
              options_.size()};
    for (const Index later : std::span(later_).first(later_.size() - 1)) {
        if (gap[later] - distance > soonest_[later]) {
            changes_.emplace_back(later, std::exchange(soonest_[later], gap[later] - distance));
        }
    }
    if (changes_.size() > step.changes || node == 0) {
        step.bound = best_suffix();
    }
    steps_.push_back(step);
    if (step.bound >= best_.attained) {
        return;
    }
    if (node == 0) {
        Path prefix(steps_.size());
        std::ranges::transform(steps_, prefix.begin(), &Step::node);
        record(step.bound, std::move(prefix));
    }
    for (const OutArc& arc : network_.backward.next(node)) {
        options_.emplace_back(arc.to, distance + network_.most[node] + arc.lag);
    }
    std::ranges::sort(std::span(options_).subspan(step.options), {}, [&](const auto& option) {
        return bounds_.greatest_finish[option.first] + option.second;
    });
}

void LeastFloat::leave() {
    for (; changes_.size() > steps_.back().changes; changes_.pop_back()) {
        soonest_[changes_.back().first] = changes_.back().second;
    }
    options_.resize(steps_.back().options);
    steps_.pop_back();
}

// The sweep of `IntervalNetwork::leads`, on the subject's descendants.
Time LeastFloat::best_suffix() {
    for (const Index node : later_) {
        Time best = node == network_.sink() ? kUnlimited : -kUnlimited;
        for (const OutArc& arc : network_.forward.next(node)) {
            best = std::max(best, lead_[arc.to] + arc.lag);
        }
        lead_[node] = std::min(best + network_.most[node], -soonest_[node]);
    }
    return -lead_[subject_];
}

void LeastFloat::record(Time value, Path prefix) {
    best_.attained = value;
    best_.path = std::move(prefix);
    network_.forward.trace(subject_, lead_, best_.path);
}

}  // namespace lagnet
