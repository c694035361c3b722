#include "heuristics/machine_orders.hpp"

#include <algorithm>

namespace lagnet {

MachineOrders::MachineOrders(const MachineShop& shop)
    : shop_(shop),
      operations_(shop.operations() + 1),
      sequences_(shop.setups.size()),
      is_carried_(operations_.size()) {
    operations_.back().family = kNone;
    for (Number each = 0; each < shop.operations(); ++each) {
        if (std::ranges::all_of(shop.successors[each],
                                [](const auto& tie) { return tie.lag < 0; })) {
            finishers_.push_back(each);
        }
    }
}

void MachineOrders::load(const Plan& plan) {
    plan_ = plan;
    std::ranges::for_each(sequences_, [](std::vector<Number>& each) { each.clear(); });
    for (Number rank = 0; rank < nobody(); ++rank) {
        const Number each = plan.sorted[rank];
        const Number machine = shop_.ways[plan.way[each]].machine;
        operations_[each].rank = rank;
        put_in(each, plan.way[each],
               machine == kNone ? 0 : static_cast<Number>(on(machine).size()));
    }
    find_heads(0);
    find_tails(nobody() - 1);
}

Schedule MachineOrders::schedule() const {
    Schedule found;
    for (Number each = 0; each < nobody(); ++each) {
        found.start.push_back(operations_[each].head);
        found.mode.push_back(plan_.way[each] - shop_.problem->first_mode[each]);
    }
    return found;
}

void MachineOrders::join(Number machine, Number first, Number second) {
    operations_[first].next = second;
    operations_[first].gap = setup(machine, operations_[first].family, operations_[second].family);
    operations_[second].previous = first;
}

void MachineOrders::take_out(Number operation) {
    const Operation& own = operations_[operation];
    if (own.machine == kNone) {
        return;
    }
    std::vector<Number>& sequence = sequences_[own.machine];
    sequence.erase(sequence.begin() + own.place);
    for (Number place = own.place; place < std::ssize(sequence); ++place) {
        operations_[sequence[place]].place = place;
    }
    join(own.machine, own.previous, own.next);
}

void MachineOrders::put_in(Number operation, Number way, Number place) {
    Operation& own = operations_[operation];
    const auto [duration, machine, family] = shop_.ways[way];
    plan_.way[operation] = way;
    own.duration = duration;
    own.machine = machine;
    own.family = family;
    if (machine == kNone) {
        own.previous = own.next = nobody();
        own.gap = 0;
        return;
    }
    std::vector<Number>& sequence = sequences_[machine];
    join(machine, place > 0 ? sequence[place - 1] : nobody(), operation);
    join(machine, operation, place < std::ssize(sequence) ? sequence[place] : nobody());
    sequence.insert(sequence.begin() + place, operation);
    for (; place < std::ssize(sequence); ++place) {
        operations_[sequence[place]].place = place;
    }
}

bool MachineOrders::move(Number operation, Number way, Number place) {
    const Operation& own = operations_[operation];
    const Operation old = own;
    const Number old_way = plan_.way[operation];
    take_out(operation);
    put_in(operation, way, place);
    Number first = old.rank;
    Number last = old.rank;
    bool is_possible = true;
    if (own.previous != nobody() && operations_[own.previous].rank > own.rank) {
        last = operations_[own.previous].rank;
        is_possible = pass<true>(operation, own.previous);
    } else if (own.next != nobody() && operations_[own.next].rank < own.rank) {
        first = operations_[own.next].rank;
        is_possible = pass<false>(operation, own.next);
    }
    if (!is_possible) {
        take_out(operation);
        put_in(operation, old_way, old.place);
        return false;
    }
    find_heads(first);
    find_tails(last);
    return true;
}

// Takes an operation past another in the list, with all between them that must stay beyond it
// (Marchetti-Spaccamela, Nanni and Rohnert, 1996). False if the other is among those.
template <bool kForward>
bool MachineOrders::pass(Number operation, Number other) {
    constexpr Number kStep = kForward ? 1 : -1;
    const Groups<MachineShop::Tie>& ties = kForward ? shop_.predecessors : shop_.successors;
    const Number first = operations_[operation].rank;
    const Number end = operations_[other].rank + kStep;
    std::vector<Number>& sorted = plan_.sorted;
    carried_.assign(1, operation);
    is_carried_[operation] = 1;
    for (Number rank = first + kStep; rank != end; rank += kStep) {
        const Number each = sorted[rank];
        char is_tied = is_carried_[kForward ? operations_[each].previous : operations_[each].next];
        for (const MachineShop::Tie& tie : ties[each]) {
            is_tied |= is_carried_[tie.other];
        }
        if (is_tied != 0) {
            is_carried_[each] = 1;
            carried_.push_back(each);
        }
    }
    const bool is_possible = is_carried_[other] == 0;
    if (is_possible) {
        Number filled = first;
        const auto put = [&](Number each) {
            sorted[filled] = each;
            operations_[each].rank = filled;
            filled += kStep;
        };
        for (Number rank = first; rank != end; rank += kStep) {
            if (is_carried_[sorted[rank]] == 0) {
                put(sorted[rank]);
            }
        }
        std::ranges::for_each(carried_, put);
    }
    for (const Number each : carried_) {
        is_carried_[each] = 0;
    }
    return is_possible;
}

void MachineOrders::find_heads(Number first_rank) {
    Operation* operations = operations_.data();
    const Time* release = shop_.problem->release.data();
    for (const Number each : std::span(plan_.sorted).subspan(first_rank)) {
        Operation& own = operations[each];
        Time ready = release[each];
        for (const auto [lag, other] : shop_.predecessors[each]) {
            ready = std::max(ready, operations[other].finish() + lag);
        }
        const Operation& previous = operations[own.previous];
        own.ready = ready;
        own.head = std::max(ready, previous.finish() + previous.gap);
    }
    makespan_ = 0;
    for (const Number each : finishers_) {
        makespan_ = std::max(makespan_, operations[each].finish());
    }
}

void MachineOrders::find_tails(Number last_rank) {
    Operation* operations = operations_.data();
    const Number* sorted = plan_.sorted.data();
    for (Number rank = last_rank; rank >= 0; --rank) {
        Operation& own = operations[sorted[rank]];
        Time rest = 0;
        for (const auto [lag, other] : shop_.successors[sorted[rank]]) {
            rest = std::max(rest, operations[other].tail + lag);
        }
        own.rest = rest;
        own.tail = own.duration + std::max(rest, own.gap + operations[own.next].tail);
    }
}

}  // namespace lagnet
