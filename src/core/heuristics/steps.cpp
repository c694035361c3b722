#include "heuristics/steps.hpp"

namespace lagnet {

Steps::Steps(const Root& root)
    : problem_(root.problem),
      capacities_(problem_.resources(), problem_.capacities,
                  [](const CapacityStep& step) { return step.resource; }),
      free_(problem_.resources()) {
    const std::vector<Index> activity_of = problem_.activity_of_each_mode();
    const auto need_of = [&](const Use& use) -> Need {
        const Index activity = activity_of[use.mode];
        if (problem_.is_on_own_calendar(activity, use)) {
            return {use, kNone, false};
        }
        holdings_.push_back({problem_.beginning_of(activity, use), problem_.end_of(activity, use)});
        const auto place = static_cast<std::int32_t>(holdings_.size()) - 1;
        return {use, place, problem_.may_miss_lane(activity, use)};
    };
    needs_ = {problem_.duration.size() + 1, problem_.uses, [](const Use& use) { return use.mode; },
              need_of};
}

void Steps::reset(bool backward) {
    for (Index resource = 0; resource < problem_.resources(); ++resource) {
        if (backward) {
            free_[resource].reset_reflected(capacities_[resource], problem_.horizon);
        } else {
            free_[resource].reset(capacities_[resource]);
        }
    }
}

Time Steps::fit_of(const Need& need, Time start, bool backward) const {
    const Use& use = need.use;
    const FreeCapacity& free = free_[use.resource];
    if (need.holding == kNone) {
        const Time fit = free.first_fit(start + offset(use, backward), use.length, use.amount);
        return fit == kUnlimited ? fit : fit - offset(use, backward);
    }
    return holdings_[need.holding].read(
        backward, problem_.horizon, problem_.duration[use.mode], [&](auto from, auto until) {
            return free.first_fit(start, from, until, use.amount, need.may_miss_lane,
                                  limit(backward));
        });
}

Time Steps::first_fit(Index mode, Time start, bool backward) const {
    const auto needs = needs_[mode];
    for (std::size_t at = 0, fitting = 0; fitting < needs.size();
         at = at + 1 < needs.size() ? at + 1 : 0) {
        const Time fit = fit_of(needs[at], start, backward);
        if (fit == kUnlimited) {
            return kUnlimited;
        }
        fitting = fit == start ? fitting + 1 : 1;
        start = fit;
    }
    return !needs.empty() && start + problem_.duration[mode] > limit(backward) ? kUnlimited : start;
}

void Steps::book(Index mode, Time start, bool backward) {
    for (const Need& need : needs_[mode]) {
        const Use& use = need.use;
        FreeCapacity& free = free_[use.resource];
        if (need.holding == kNone) {
            free.book(start + offset(use, backward), use.length, use.amount);
            continue;
        }
        const auto book_between = [&](auto from, auto until) {
            if (const Time first = from.at(start), last = until.at(start); first < last) {
                free.book(first, last - first, use.amount);
            }
        };
        holdings_[need.holding].read(backward, problem_.horizon, problem_.duration[mode],
                                     book_between);
    }
}

std::vector<CapacityStep> Steps::left_from(ClockTime from) const {
    std::vector<CapacityStep> left;
    for (Index resource = 0; resource < problem_.resources(); ++resource) {
        const Time in_lane = problem_.calendar_of_lane(resource).count(from).ticks;
        free_[resource].append_from(in_lane, resource, left);
    }
    return left;
}

}  // namespace lagnet
