#include "heuristics/tabu.hpp"

#include <algorithm>

namespace lagnet {
namespace {

constexpr std::int64_t kShortestBan = 4;
constexpr std::int64_t kSpreadOfBans = 12;
// How far an operation moves at once within a block that has setups.
constexpr Tabu::Number kReachWithSetups = 12;

}  // namespace

Tabu::Tabu(const MachineShop& shop, std::uint64_t seed)
    : shop_(shop),
      orders_(shop),
      random_(seed),
      bans_(std::size_t{1} << kBitsOfBans),
      way_bans_(shop.operations()),
      shifted_(shop.operations()) {}

void Tabu::begin(const MachineOrders::Plan& plan) {
    orders_.load(plan);
    now_ += kShortestBan + kSpreadOfBans;
}

// One of the longest paths, at random, from its end to its beginning.
void Tabu::find_path() {
    Number current = orders_.nobody();
    std::int64_t count = 0;
    for (const Number each : orders_.finishers()) {
        if (orders_[each].finish() == orders_.makespan() && random_.below(++count) == 0) {
            current = each;
        }
    }
    path_.clear();
    while (current != orders_.nobody()) {
        path_.push_back(current);
        const MachineOrders::Operation& own = orders_[current];
        const MachineOrders::Operation& previous = orders_[own.previous];
        Number next = orders_.nobody();
        count = 0;
        if (own.previous != orders_.nobody() && previous.finish() + previous.gap == own.head) {
            next = own.previous;
            count = 1;
        }
        for (const auto [lag, other] : shop_.predecessors[current]) {
            if (orders_[other].finish() + lag != own.head) {
                continue;
            }
            ++count;
            if (count == 1 || random_.below(count) == 0) {
                next = other;
            }
        }
        current = next;
    }
}

bool Tabu::step(Time record) {
    ++now_;
    record_ = record;
    best_ = fallback_ = {};
    best_length_ = kUnlimited;
    forbidden_ = 0;
    find_path();
    for (std::size_t last = 0, first = 0; last < path_.size(); last = ++first) {
        while (first + 1 < path_.size() && orders_[path_[first]].previous == path_[first + 1]) {
            ++first;
        }
        if (first > last) {
            const MachineOrders::Operation& opening = orders_[path_[first]];
            const MachineOrders::Operation& closing = orders_[path_[last]];
            try_block(opening.machine, opening.place, closing.place, opening.head == 0, last == 0);
        }
    }
    if (shop_.ways.size() > static_cast<std::size_t>(shop_.operations())) {
        std::ranges::for_each(path_, [&](Number each) { try_ways(each); });
    }
    const Move chosen = best_.operation != kNone ? best_ : fallback_;
    if (chosen.operation != kNone) {
        make(chosen);
    }
    return chosen.operation != kNone;
}

// Without setups, only a new first or last operation can shorten the path, and neither does so at
// the very beginning or end of the schedule.
void Tabu::try_block(Number machine, Number first, Number last, bool opens, bool closes) {
    if (shop_.setups[machine] != nullptr) {
        for (Number from = first; from <= last; ++from) {
            const Number furthest = std::min(last, from + kReachWithSetups);
            for (Number to = std::max(first, from - kReachWithSetups); to <= furthest; ++to) {
                if (to != from && to != from - 1) {
                    try_shift(machine, from, to);
                }
            }
        }
        return;
    }
    if (last == first + 1) {
        try_shift(machine, first, last);
        return;
    }
    for (Number inner = first; inner < last && !closes; ++inner) {
        try_shift(machine, inner, last);
        if (inner < last - 1 && (inner > first || opens)) {
            try_shift(machine, last, inner);
        }
    }
    for (Number inner = last; inner > first && !opens; --inner) {
        try_shift(machine, inner, first);
        if (inner > first + 1 && (inner < last || closes)) {
            try_shift(machine, first, inner);
        }
    }
}

void Tabu::try_shift(Number machine, Number from, Number to) {
    const std::vector<Number>& sequence = orders_.on(machine);
    const Number moved = sequence[from];
    const MachineOrders::Operation& own = orders_[moved];
    const MachineOrders::Operation& passed = orders_[sequence[to]];
    // Otherwise a lag may lead from the one to the other.
    if (from < to ? own.rest > passed.tail : own.ready > passed.finish()) {
        return;
    }
    const Number low = std::min(from, to);
    const Number count = std::max(from, to) - low + 1;
    bool is_forbidden = false;
    for (Number at = 0; at + 1 < count; ++at) {
        const Number other = sequence[low + at + (from < to ? 1 : 0)];
        shifted_[at + (from < to ? 0 : 1)] = other;
        is_forbidden = is_forbidden || (from < to ? ban(other, moved) : ban(moved, other)) > now_;
    }
    shifted_[from < to ? count - 1 : 0] = moved;
    const MachineOrders::Operation& before = orders_[orders_[sequence[low]].previous];
    const MachineOrders::Operation& after = orders_[orders_[sequence[low + count - 1]].next];
    Time time = before.finish();
    Number family = before.family;
    Time length = 0;
    for (const Number each : std::span(shifted_).first(count)) {
        const MachineOrders::Operation& next = orders_[each];
        time = std::max(time + orders_.setup(machine, family, next.family), next.ready) +
               next.duration;
        length = std::max(length, time + next.rest);
        family = next.family;
    }
    length = std::max(length, time + orders_.setup(machine, family, after.family) + after.tail);
    consider({moved, orders_.plan().way[moved], to}, length, is_forbidden);
}

// The places that close no cycle, and hold the best, lie between the operations that end before it
// is ready and those whose tails are no longer than its rest.
void Tabu::try_ways(Number operation) {
    const MachineOrders::Operation& own = orders_[operation];
    const bool is_forbidden = way_bans_[operation] > now_;
    const std::vector<Index>& first_way = shop_.problem->first_mode;
    for (auto way = static_cast<Number>(first_way[operation]); way < first_way[operation + 1];
         ++way) {
        const auto [duration, machine, family] = shop_.ways[way];
        // Work that is added to the shop counts twice, since other paths will feel it too.
        const Time added = duration - own.duration;
        const Time least = own.ready + duration + own.rest + added;
        if (way == orders_.plan().way[operation] || least > best_length_) {
            continue;
        }
        if (machine == kNone || machine == own.machine) {
            const Time length = machine == kNone ? least : own.head + own.tail + 2 * added;
            consider({operation, way, own.place}, length, is_forbidden);
            continue;
        }
        const std::vector<Number>& sequence = orders_.on(machine);
        const auto count_while = [&](auto holds) {
            return static_cast<Number>(std::ranges::partition_point(sequence, holds) -
                                       sequence.begin());
        };
        const Number done = count_while([&](Number x) { return orders_[x].finish() <= own.ready; });
        const Number urgent = count_while([&](Number x) { return orders_[x].tail > own.rest; });
        for (Number place = std::min(done, urgent); place <= std::max(done, urgent); ++place) {
            const auto& before = orders_[place > 0 ? sequence[place - 1] : orders_.nobody()];
            const auto& after =
                orders_[place < std::ssize(sequence) ? sequence[place] : orders_.nobody()];
            const Time head = std::max(
                own.ready, before.finish() + orders_.setup(machine, before.family, family));
            const Time rest =
                std::max(own.rest, orders_.setup(machine, family, after.family) + after.tail);
            consider({operation, way, place}, head + duration + rest + added, is_forbidden);
        }
    }
}

void Tabu::consider(const Move& move, Time length, bool is_forbidden) {
    if (is_forbidden && length >= record_) {
        if (best_.operation == kNone && random_.below(++forbidden_) == 0) {
            fallback_ = move;
        }
    } else if (length < best_length_) {
        best_ = move;
        best_length_ = length;
        equals_ = 1;
    } else if (length == best_length_ && random_.below(++equals_) == 0) {
        best_ = move;
    }
}

// A move that would close a cycle is forbidden in its turn.
void Tabu::make(const Move& move) {
    const Number moved = move.operation;
    const Number old_way = orders_.plan().way[moved];
    const Number from = orders_[moved].place;
    const bool is_made = orders_.move(moved, move.way, move.place);
    const std::int64_t until = now_ + kShortestBan + random_.below(kSpreadOfBans);
    if (move.way != old_way) {
        way_bans_[moved] = until;
        return;
    }
    const std::vector<Number>& sequence = orders_.on(orders_[moved].machine);
    const bool stands_first = is_made == (move.place < from);
    for (Number at = std::min(from, move.place); at <= std::max(from, move.place); ++at) {
        (stands_first ? ban(sequence[at], moved) : ban(moved, sequence[at])) = until;
    }
}

}  // namespace lagnet
