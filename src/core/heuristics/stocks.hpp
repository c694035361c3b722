// Places activities within the resources and within storages that are refilled. What is placed so
// far always keeps the storages' limits, so two activities that only fit together are never placed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "heuristics/rooms.hpp"
#include "heuristics/steps.hpp"

namespace lagnet {

class Stocks {
  public:
    Stocks(const Root& root, Rooms rooms)
        : problem_(root.problem),
          activity_of_(problem_.activity_of_each_mode()),
          rooms_(std::move(rooms)),
          steps_(root),
          free_(rooms_.initial.size()),
          largest_(rooms_.initial.size()) {
        for (Index mode = 0; mode < std::ssize(problem_.duration); ++mode) {
            for (const Take& take : rooms_.takes[mode]) {
                largest_[take.room] = std::max(largest_[take.room], std::abs(take.at_start));
            }
        }
    }

    // Puts off each activity until those before it in the list leave it room in the end, and its
    // successors with it. False if some never get any. It must come before `reset`.
    template <class ForEachPredecessor>
    bool order(std::vector<std::int32_t>& list, const std::vector<Index>& modes, bool backward,
               ForEachPredecessor for_each_predecessor, Race& race) {
        given_ = list;
        return order_given(list, modes, backward, for_each_predecessor, race, 0) ||
               order_given(list, modes, backward, for_each_predecessor, race, kTakesInReserve);
    }

    void reset(bool backward) {
        steps_.reset(backward);
        for (std::size_t room = 0; room < free_.size(); ++room) {
            const CapacityStep step{0, 0, opening_[room]};
            free_[room].reset({&step, 1});
        }
    }

    // Books the mode at the first time from `start` on at which it fits, or returns kUnlimited.
    Time place(Index mode, Time start, bool backward) {
        if (rooms_.takes[mode].empty()) {
            return steps_.place(mode, start, backward);
        }
        const auto place_between = [&](auto from, auto until) {
            start = first_fit(mode, start, backward, from, until);
            if (start < kUnlimited) {
                steps_.book(mode, start, backward);
                book_rooms(mode, backward, from.at(start), until.at(start));
            }
            return start;
        };
        const Time length = problem_.duration[mode];
        if (!problem_.has_calendars()) {
            return place_between(Offset{0}, Offset{length});
        }
        const Calendar& own = problem_.calendar_of(activity_of_[mode]);
        const Holding on_clock{Conversion::of_start(own, kClock),
                               Conversion::of_finish(own, kClock, length)};
        return on_clock.read(backward, problem_.horizon, length, place_between);
    }

  private:
    static constexpr Index kTurnsBetweenClockReadings = 1024;
    static constexpr Amount kTakesInReserve = 2;

    // `from` and `until` read the start and the finish on the clock.
    template <class Reading>
    Time first_fit(Index mode, Time start, bool backward, const Reading& from,
                   const Reading& until) const {
        const Time limit = steps_.limit(backward);
        for (Time tried = -1; tried != start && start <= limit;) {
            tried = start = steps_.first_fit(mode, start, backward);
            for (const Take& given : rooms_.takes[mode]) {
                const Take take = seen(given, backward);
                const FreeCapacity& free = free_[take.room];
                if (take.in_all > 0 && start <= limit) {
                    const Time fit = free.first_fit(until.at(start), kUnlimited, take.in_all);
                    start = fit == kUnlimited ? fit : std::max(start, until.least(fit));
                }
                if (take.at_start > 0 && problem_.duration[mode] > 0 && start <= limit) {
                    start = free.first_fit(start, from, until, take.at_start, false, limit);
                }
            }
        }
        return start > limit ? kUnlimited : start;
    }

    void book_rooms(Index mode, bool backward, Time start, Time finish) {
        for (const Take& given : rooms_.takes[mode]) {
            const Take take = seen(given, backward);
            if (take.at_start != 0) {
                free_[take.room].book(start, kUnlimited, take.at_start);
            }
            if (take.in_all != take.at_start) {
                free_[take.room].book(finish, kUnlimited, take.in_all - take.at_start);
            }
        }
    }

    // Spending all the room may leave none for the activities that would give more back. So those
    // that lessen it leave `reserve` of its largest takes, for as long as any other can go on.
    template <class ForEachPredecessor>
    bool order_given(std::vector<std::int32_t>& list, const std::vector<Index>& modes,
                     bool backward, ForEachPredecessor for_each_predecessor, Race& race,
                     Amount reserve) {
        open(modes, backward);
        is_listed_.assign(list.size(), 0);
        first_waiting_.assign(list.size(), kNone);
        next_waiting_.resize(list.size());
        short_.clear();
        std::priority_queue<Index, std::vector<Index>, std::greater<>> due;
        const auto is_due = [&](Index at) {
            const bool fits = has_room(modes[given_[at]], backward, reserve);
            if (fits) {
                due.push(at);
            }
            return fits;
        };
        std::size_t listed = 0;
        for (Index next = 0, turns = 1; listed < list.size(); ++turns) {
            if (turns % kTurnsBetweenClockReadings == 0 && race.over()) {
                return false;
            }
            const bool is_stuck = due.empty() && next == std::ssize(given_);
            if (due.empty()) {
                due.push(is_stuck ? release_thriftiest(modes, backward) : next++);
            }
            if (due.top() == kNone) {
                return false;
            }
            const Index at = due.top();
            const std::int32_t activity = given_[at];
            due.pop();
            Index awaited = kNone;
            for_each_predecessor(activity,
                                 [&](Index x) { awaited = is_listed_[x] != 0 ? awaited : x; });
            if (awaited != kNone) {
                next_waiting_[at] = std::exchange(first_waiting_[awaited], at);
            } else if (!is_stuck && !has_room(modes[activity], backward, reserve)) {
                short_.push_back(at);
            } else {
                list[listed++] = activity;
                is_listed_[activity] = 1;
                for (Index x = first_waiting_[activity]; x != kNone; x = next_waiting_[x]) {
                    due.push(x);
                }
                if (take_room(modes[activity], backward)) {
                    std::erase_if(short_, is_due);
                }
            }
        }
        return true;
    }

    // Of those that wait for room and fit without a reserve, the one that leaves the most.
    Index release_thriftiest(const std::vector<Index>& modes, bool backward) {
        Index best = kNone;
        double least = 0;
        for (const Index at : short_) {
            const Index mode = modes[given_[at]];
            double share = 0;
            for (const Take& given : rooms_.takes[mode]) {
                share += static_cast<double>(seen(given, backward).in_all) /
                         static_cast<double>(std::max<Amount>(left_[given.room], 1));
            }
            if ((best == kNone || share < least) && has_room(mode, backward, 0)) {
                best = at;
                least = share;
            }
        }
        std::erase(short_, best);
        return best;
    }

    // Backward, an activity undoes its finish and then its start.
    Take seen(const Take& take, bool backward) const {
        const Amount first = problem_.duration[take.mode] == 0 ? 0 : take.at_start;
        return backward ? Take{take.mode, take.room, first - take.in_all, -take.in_all} : take;
    }

    void open(const std::vector<Index>& modes, bool backward) {
        left_ = rooms_.initial;
        for (std::size_t activity = 0; backward && activity < modes.size(); ++activity) {
            take_room(modes[activity], false);
        }
        opening_ = left_;
    }

    bool has_room(Index mode, bool backward, Amount reserve) const {
        return std::ranges::all_of(rooms_.takes[mode], [&](const Take& given) {
            const Take take = seen(given, backward);
            const Amount spare = take.in_all > 0 ? reserve * largest_[take.room] : 0;
            return std::max(take.at_start, take.in_all + spare) <= left_[take.room];
        });
    }

    // True if some room grows.
    bool take_room(Index mode, bool backward) {
        bool grows = false;
        for (const Take& given : rooms_.takes[mode]) {
            const Amount amount = seen(given, backward).in_all;
            left_[given.room] -= amount;
            grows = grows || amount < 0;
        }
        return grows;
    }

    const Problem& problem_;
    std::vector<Index> activity_of_;
    Rooms rooms_;
    Steps steps_;
    std::vector<FreeCapacity> free_;
    std::vector<Amount> largest_;
    std::vector<Amount> opening_;
    std::vector<Amount> left_;
    // The list as it came. Activities wait, by their places in it, for a predecessor or for room.
    std::vector<std::int32_t> given_;
    std::vector<char> is_listed_;
    std::vector<Index> first_waiting_;
    std::vector<Index> next_waiting_;
    std::vector<Index> short_;
};

}  // namespace lagnet
