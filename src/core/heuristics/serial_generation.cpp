#include "heuristics/serial_generation.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "timing/components.hpp"

namespace lagnet {
namespace {

constexpr Index kPlacementsBetweenClockReadings = 1024;
// The duration of an activity that does not run, whose finish then holds nothing back.
constexpr Time kAbsent = -kUnlimited / 2;
constexpr Index kKeysPerActivityForCounting = 32;

}  // namespace

bool SerialGeneration::suits(const Problem& problem) {
    const auto is_plain = [&](const auto& arc) {
        const auto is_fixed = [&](Index point) {
            return problem.modes_of(problem.activity_of_point(point)) == 1;
        };
        const Index points = 2 * problem.activities();
        return (is_fixed(arc.from) || (arc.from < points && arc.from % 2 == 1)) &&
               (is_fixed(arc.to) || (arc.to < points && arc.to % 2 == 0));
    };
    const auto starts_within = [](const Storage& x) {
        return x.least <= x.initial && x.initial <= x.greatest;
    };
    const bool has_modes = std::ssize(problem.duration) > problem.activities();
    return std::ranges::all_of(problem.storages, starts_within) &&
           (!has_modes || (std::ranges::all_of(problem.arcs, is_plain) &&
                           std::ranges::all_of(problem.bent_arcs, is_plain)));
}

SerialGeneration::SerialGeneration(const Root& root, Race& race)
    : root_(root),
      problem_(root.problem),
      race_(race),
      ranked_(problem_.activities()),
      schedule_{std::vector<Time>(ranked_.size()), std::vector<Index>(ranked_.size())},
      mode_(ranked_.size()),
      duration_(ranked_.size()),
      finish_(ranked_.size() + 1),
      keys_(ranked_.size()),
      sorted_(ranked_.size()) {
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        set_mode(activity, 0);
    }
    if (!problem_.setups.empty()) {
        changeovers_.emplace(problem_);
    }
    take_arcs();
    // Nothing could go before what is placed first on a resource with setups.
    for (Index activity = 0; activity < problem_.activities() && !changeovers_; ++activity) {
        if (problem_.release[activity] + duration_[activity] >= problem_.deadline[activity]) {
            bool waits = false;
            for_each_predecessor(activity, false, [&](Index) { waits = true; });
            if (!waits) {
                pinned_.push_back(static_cast<std::int32_t>(activity));
            }
        }
    }
    choose_ledger();
}

// Turns every arc into one from a finish to a start, and sets aside those that close a cycle.
void SerialGeneration::take_arcs() {
    const Index count = problem_.activities();
    const auto after_finish = [&](Index point) {
        return problem_.offset_of_point(point, 0) - duration_[problem_.activity_of_point(point)];
    };
    std::vector<Arc> arcs;
    arcs.reserve(problem_.arcs.size());
    for (const auto [source, target, lag] : problem_.arcs) {
        arcs.push_back({problem_.activity_of_point(source), problem_.activity_of_point(target),
                        lag + after_finish(source) - problem_.offset_of_point(target, 0)});
    }
    std::vector<BentArc> bent_arcs;
    for (const auto& [source, target, bend, set] : problem_.bent_arcs) {
        const Index from = problem_.activity_of_point(source);
        const Index to = problem_.activity_of_point(target);
        const Bend moved = bend.shifted(after_finish(source), problem_.offset_of_point(target, 0));
        bent_arcs.push_back({from, to, moved, set});
        if (from != to) {
            has_overlaps_ = has_overlaps_ || !moved.runs_forward();
            arcs.push_back({from, to, kNoLag});
        }
    }
    const Components parts = components(count, outgoing(count, arcs));
    const auto rank = [&](Index x) {
        return std::tuple(parts.of_node[x], problem_.start_on_clock(x, root_.network.earliest[x]),
                          x);
    };
    std::iota(ranked_.begin(), ranked_.end(), 0);
    std::ranges::sort(ranked_, {}, rank);
    std::erase_if(arcs, [&](const Arc& arc) {
        const bool closes_cycle = rank(arc.from) >= rank(arc.to);
        if (closes_cycle) {
            unheeded_.push_back(arc);
        }
        has_lags_ = has_lags_ || arc.lag != 0;
        has_overlaps_ = has_overlaps_ || (arc.lag < 0 && arc.lag != kNoLag);
        return closes_cycle;
    });
    has_cycles_ = !unheeded_.empty();
    if (problem_.has_calendars()) {
        const auto unheeded = std::ranges::stable_partition(bent_arcs, [&](const BentArc& arc) {
            return rank(arc.from) < rank(arc.to) ||
                   (arc.from == arc.to && problem_.duration[problem_.first_mode[arc.to]] == 0 &&
                    arc.set == kNone);
        });
        has_cycles_ = has_cycles_ || !unheeded.empty();
        crossings_.emplace(problem_, std::vector(bent_arcs.begin(), unheeded.begin()),
                           std::vector(unheeded.begin(), unheeded.end()));
        finish_on_clock_.resize(finish_.size());
    }
    // Without calendars a backward pass has no fixed end, so a capacity that varies has no place.
    const bool is_steady = std::ssize(problem_.capacities) == problem_.resources();
    reversible_ =
        (crossings_ ? !changeovers_ : is_steady) && !has_cycles_ && problem_.minimise_makespan;
    if (reversible_) {
        ways_[1] = bundled(reversed(arcs));
        const auto is_none = [](Time limit) { return limit == kUnlimited; };
        const auto is_even = [&](const Use& x) { return x.length == problem_.duration[x.mode]; };
        symmetric_ = !crossings_ && !has_lags_ && problem_.limits.empty() &&
                     std::ranges::max(problem_.release) == 0 &&
                     std::ranges::all_of(problem_.deadline, is_none) &&
                     std::ranges::all_of(problem_.uses, is_even);
    }
    const std::vector<Time> wishes = wished_starts(problem_);
    for (Index activity = 0; activity < count; ++activity) {
        const Time wish = std::min(wishes[activity], root_.network.latest[activity]);
        if (const Time release = std::max(problem_.release[activity], wish); release > 0) {
            arcs.push_back({count, activity, release});
        }
    }
    ways_[0] = bundled(arcs);
}

// Picks the quickest way to keep what is left of the resources that suits the problem.
void SerialGeneration::choose_ledger() {
    if (!problem_.storages.empty()) {
        if (Rooms rooms(problem_); rooms.are_refilled) {
            stocks_.emplace(root_, std::move(rooms));
            return;
        }
    }
#ifdef LAGNET_VECTORS
    if (problem_.use_vectors && !changeovers_ && Slots::suits(root_)) {
        slots_.emplace(root_);
        return;
    }
#endif
    steps_.emplace(root_);
}

std::vector<SerialGeneration::Bundle> SerialGeneration::bundled(
    const std::vector<Arc>& arcs) const {
    const auto spare = static_cast<std::int32_t>(problem_.activities());
    const Bundle empty{{spare, spare, spare}, kNone, {}};
    std::vector<Bundle> bundles(spare, empty);
    const Groups<Arc> incoming(spare + 1, arcs, [](const Arc& arc) { return arc.to; });
    for (Index activity = 0; activity < spare; ++activity) {
        Index at = activity;
        std::size_t filled = 0;
        for (const Arc& arc : incoming[activity]) {
            if (filled == empty.sources.size()) {
                at = bundles[at].next = static_cast<std::int32_t>(bundles.size());
                bundles.push_back(empty);
                filled = 0;
            }
            bundles[at].sources[filled] = static_cast<std::int32_t>(arc.from);
            bundles[at].lags[filled++] = arc.lag;
        }
    }
    return bundles;
}

void SerialGeneration::set_mode(Index activity, Index mode) {
    schedule_.mode[activity] = mode;
    mode_[activity] = problem_.mode_number(activity, mode);
    duration_[activity] = mode == kNone ? kAbsent : problem_.duration[mode_[activity]];
}

template <class Free>
Time SerialGeneration::place_all(Free& free, const List& list, bool backward) {
    if (changeovers_) {
        changeovers_->reset();
        return crossings_ ? place_each<true, true>(free, list, backward)
                          : place_each<false, true>(free, list, backward);
    }
    return crossings_ ? place_each<true, false>(free, list, backward)
                      : place_each<false, false>(free, list, backward);
}

template <bool kOnCalendars, bool kWithSetups, class Free>
Time SerialGeneration::place_each(Free& free, const List& list, bool backward) {
    const Bundle* bundles = ways_[backward ? 1 : 0].data();
    const Index* mode = mode_.data();
    const Time* duration = duration_.data();
    Time* starts = schedule_.start.data();
    Time* finish = finish_.data();
    [[maybe_unused]] Crossings* crossings = crossings_ ? &*crossings_ : nullptr;
    [[maybe_unused]] Changeovers* changeovers = changeovers_ ? &*changeovers_ : nullptr;
    free.reset(backward);
    Time makespan = 0;
    Index placed = 0;
    for (const std::int32_t activity : list) {
        Time start = 0;
        for (Index at = activity; at != kNone; at = bundles[at].next) {
            const auto& [sources, next, lags] = bundles[at];
            start = std::max({finish[sources[0]] + lags[0], finish[sources[1]] + lags[1],
                              finish[sources[2]] + lags[2], start});
        }
        if constexpr (kOnCalendars) {
            start = backward
                        ? crossings->ready_backward(activity, start, end_, finish_, schedule_.mode)
                        : crossings->ready(activity, start, finish_, schedule_.mode);
        }
        if constexpr (kWithSetups) {
            start = changeovers->ready(activity, mode[activity], start, backward);
        }
        start = free.place(mode[activity], start, backward);
        if (start == kUnlimited ||
            (++placed % kPlacementsBetweenClockReadings == 0 && race_.over())) {
            return kUnlimited;
        }
        starts[activity] = start;
        finish[activity] = start + duration[activity];
        if constexpr (kWithSetups) {
            changeovers->place(activity, mode[activity], finish[activity]);
        }
        if constexpr (kOnCalendars) {
            finish_on_clock_[activity] =
                runs(activity) ? crossings->finish_on_clock(activity, finish[activity], backward)
                               : kAbsent;
            makespan = std::max(makespan, finish_on_clock_[activity]);
        } else {
            makespan = std::max(makespan, finish[activity]);
        }
    }
    if (kOnCalendars && backward) {
        const bool fits = std::ranges::all_of(list, [&](std::int32_t activity) {
            return problem_.horizon - finish[activity] >= problem_.release[activity];
        });
        return end_.ticks + (fits ? 0 : 1);
    }
    if (kOnCalendars) {
        // A backward pass counts down from the horizon, so it cannot begin past it.
        end_ = {makespan};
        return makespan > problem_.horizon ? kUnlimited : makespan;
    }
    return makespan;
}

#ifdef LAGNET_VECTORS
Time SerialGeneration::place_in_slots(const List& list, bool backward) {
    if (!slots_) {
        return kUnlimited;
    }
    // As a local it stays in registers, though its stores of bytes could alias anything.
    Slots slots = std::move(*slots_);
    const Time makespan = place_each<false, false>(slots, list, backward);
    slots_ = std::move(slots);
    return makespan;
}
#endif

Time SerialGeneration::pass(List& list, bool backward) {
    if (stocks_) {
        const auto predecessors = [&](Index activity, auto visit) {
            for_each_predecessor(activity, backward, visit);
        };
        return stocks_->order(list, mode_, backward, predecessors, race_)
                   ? place_all(*stocks_, list, backward)
                   : kUnlimited;
    }
    if (steps_) {
        return place_all(*steps_, list, backward);
    }
#ifdef LAGNET_VECTORS
    return place_in_slots(list, backward);
#else
    return kUnlimited;
#endif
}

List SerialGeneration::list_by(const std::vector<Time>& priority) {
    List list = ranked_;
    std::copy_n(priority.begin(), list.size(), keys_.begin());
    sort_by_keys(list, false, true);
    return list;
}

void SerialGeneration::turn(List& list, bool backward) {
    std::ranges::reverse(list);
    const std::vector<Time>& finish = crossings_ ? finish_on_clock_ : finish_;
    std::transform(finish.begin(), finish.end() - 1, keys_.begin(), std::negate{});
    sort_by_keys(list, !backward, has_lags_);
}

void SerialGeneration::sort(List& list, bool backward) {
    keys_ = schedule_.start;
    keys_ = problem_.starts_on_clock(std::move(keys_));
    sort_by_keys(list, backward, has_lags_);
}

void SerialGeneration::put_absent_first() {
    Time least = kUnlimited;
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        least = runs(activity) ? std::min(least, keys_[activity]) : least;
    }
    for (Index activity = 0; activity < problem_.activities(); ++activity) {
        keys_[activity] = runs(activity) ? keys_[activity] : least;
    }
}

void SerialGeneration::put_pinned_first() {
    const Time first = std::ranges::min(keys_) - 1;
    for (const std::int32_t activity : pinned_) {
        keys_[activity] = first;
    }
}

// The sort is stable, so the list stays in order once no key is below a predecessor's.
void SerialGeneration::sort_by_keys(List& list, bool backward, bool may_cross) {
    if (!problem_.choices.empty()) {
        put_absent_first();
        may_cross = true;
    }
    if (!pinned_.empty() && !backward) {
        put_pinned_first();
    }
    for (const std::int32_t activity : may_cross ? std::span(list) : std::span<std::int32_t>()) {
        for_each_predecessor(activity, backward, [&](Index before) {
            keys_[activity] = std::max(keys_[activity], keys_[before]);
        });
    }
    Time least = kUnlimited;
    Time most = -kUnlimited;
    for (const Time key : keys_) {
        least = std::min(least, key);
        most = std::max(most, key);
    }
    if (most - least > kKeysPerActivityForCounting * std::ssize(list)) {
        std::ranges::stable_sort(list, {}, [&](std::int32_t x) { return keys_[x]; });
        return;
    }
    counts_.assign(most - least + 2, 0);
    for (const Time key : keys_) {
        ++counts_[key - least + 1];
    }
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    for (const std::int32_t activity : list) {
        sorted_[counts_[keys_[activity] - least]++] = activity;
    }
    list.swap(sorted_);
}

Cost SerialGeneration::cost(Time makespan) const {
    if (makespan > problem_.horizon) {
        return kUnlimited;
    }
    if (symmetric_) {
        return makespan;
    }
    const auto holds = [&](const Arc& x) {
        return !runs(x.to) || schedule_.start[x.to] >= finish_[x.from] + x.lag;
    };
    const bool valid = std::ranges::all_of(unheeded_, holds) &&
                       (!crossings_ || crossings_->hold(schedule_, finish_)) &&
                       std::equal(finish_.begin(), finish_.end() - 1, problem_.deadline.begin(),
                                  std::less_equal{});
    return valid ? cost_of(problem_, schedule_) : kUnlimited;
}

}  // namespace lagnet
