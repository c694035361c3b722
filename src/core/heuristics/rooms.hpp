// Each limit of a storage as room that activities take and may give back. Taking stock uses up the
// room above the least level, and adding stock that below the greatest.
#pragma once

#include <array>
#include <vector>

#include "model/groups.hpp"
#include "model/problem.hpp"

namespace lagnet {

struct Take {
    Index mode;
    Index room;
    Amount at_start;
    // With what is taken at the finish.
    Amount in_all;
};

struct Rooms {
    explicit Rooms(const Problem& problem) {
        std::vector<std::array<Index, 2>> numbers;
        const auto opened = [&](Amount limit, Amount room) -> Index {
            if (limit == kUnlimited) {
                return kNone;
            }
            initial.push_back(room);
            return std::ssize(initial) - 1;
        };
        numbers.reserve(problem.storages.size());
        for (const auto [level, least, greatest] : problem.storages) {
            numbers.push_back({opened(-least, level - least), opened(greatest, greatest - level)});
        }
        std::vector<Take> all;
        for (const auto [mode, storage, at_start, at_finish] : problem.changes) {
            for (const Amount sign : {-1, 1}) {
                if (const Index room = numbers[storage][sign < 0 ? 0 : 1]; room != kNone) {
                    const Amount in_all = sign * (at_start + at_finish);
                    const Amount first = problem.duration[mode] == 0 ? in_all : sign * at_start;
                    all.push_back({mode, room, first, in_all});
                    are_refilled = are_refilled || first < 0 || in_all < first;
                }
            }
        }
        takes = {problem.duration.size() + 1, all, [](const Take& take) { return take.mode; }};
    }

    std::vector<Amount> initial;
    // By `Problem::mode_number`.
    Groups<Take> takes;
    // If not, they are budgets: only the sums count, and not the times.
    bool are_refilled = false;
};

}  // namespace lagnet
