"""Forbidden sets and delaying alternatives (Schwindt, sections 1.2.2 and 1.3.2).

Each function takes the members' demands, one row each, and yields positions among those rows.
"""

from collections.abc import Iterator, Sequence

from lagnet.time_limit import Clock

Members = tuple[int, ...]


class Loads:
    """Demands as long integers with a field for each resource, so that one sum adds them all.

    A load begins as `empty`, which is set so that a field's top bit turns on when it overflows.
    """

    def __init__(self, demands: Sequence[Sequence[int]], capacity: Sequence[int]) -> None:
        width = max([*capacity, *map(sum, zip(*demands, strict=True)), 0]).bit_length() + 1

        def packed(amounts: Sequence[int]) -> int:
            return sum(amount << width * field for field, amount in enumerate(amounts))

        top = 1 << width - 1
        self.demand = [packed(row) for row in demands]
        self.empty = packed([top - 1 - each for each in capacity])
        self.overflow = packed([top] * len(capacity))
        self.rest = [0] * (len(demands) + 1)
        """The sum of the demands from each position on."""
        for member in reversed(range(len(demands))):
            self.rest[member] = self.rest[member + 1] + self.demand[member]

    def is_forbidden(self, members: Sequence[int]) -> bool:
        return bool(self.empty + sum(self.demand[each] for each in members) & self.overflow)


def minimal_forbidden_sets(
    loads: Loads, companions: Sequence[int] | None = None, clock: Clock | None = None
) -> Iterator[Members]:
    """Yield each set that needs too much, though none of its parts does (Definition 1.13).

    `companions` gives each member a bit mask of those that it can run beside.
    """
    demand, overflow, count = loads.demand, loads.overflow, len(loads.demand)
    waiting: list[tuple[Members, int, int]] = [((), loads.empty, (1 << count) - 1)]
    while waiting:
        if clock:
            clock.check()
        chosen, load, candidates = waiting.pop()
        children = []
        while candidates:
            member = (candidates & -candidates).bit_length() - 1
            candidates &= candidates - 1
            if not load + loads.rest[member] & overflow:
                break
            total = load + demand[member]
            if not total & overflow:
                allowed = candidates & companions[member] if companions else candidates
                children += [((*chosen, member), total, allowed)] if demand[member] else []
            elif not any(total - demand[each] & overflow for each in chosen):
                yield (*chosen, member)
        waiting += reversed(children)


def minimal_delaying_alternatives(loads: Loads, clock: Clock | None = None) -> Iterator[Members]:
    """Yield each smallest set whose delay ends the conflict, by Algorithm 1.4.

    Minimality is tested for each member: the printed (1.10) misses sets when several resources are
    short. With a stock's withdrawals for demands, this is Algorithm 1.6.
    """
    demand, overflow = loads.demand, loads.overflow
    waiting = [(tuple(range(len(demand))), loads.empty, -1)]
    while waiting:
        if clock:
            clock.check()
        delayed, load, last_kept = waiting.pop()
        fitting = [each for each in delayed if not load + demand[each] & overflow]
        if not fitting:
            yield delayed
        for kept in reversed(fitting):
            if kept > last_kept:
                rest = tuple(each for each in delayed if each != kept)
                waiting.append((rest, load + demand[kept], kept))


def alternatives_by_tree(loads: Loads, clock: Clock | None = None) -> Iterator[Members]:
    """Yield the same sets from the binary tree of Brucker et al. (1998): keep or delay each member.

    A branch ends once all that are left fit, or once a delayed member is sure to fit again.
    """
    demand, overflow, rest = loads.demand, loads.overflow, loads.rest
    waiting: list[tuple[int, int, Members]] = [(0, loads.empty, ())]
    while waiting:
        if clock:
            clock.check()
        member, load, delayed = waiting.pop()
        fullest = load + rest[member]
        if not all(fullest + demand[each] & overflow for each in delayed):
            continue
        if not fullest & overflow:
            yield delayed
            continue
        while not load & overflow:
            waiting.append((member + 1, load, (*delayed, member)))
            load += demand[member]
            member += 1


def maximal_feasible_sets(loads: Loads, clock: Clock | None = None) -> Iterator[Members]:
    """Yield each set that fits and can take no more: what an alternative leaves."""
    for delayed in alternatives_by_tree(loads, clock):
        yield tuple(each for each in range(len(loads.demand)) if each not in delayed)


def minimal_shortage_sets(changes: Sequence[int], clock: Clock | None = None) -> Iterator[Members]:
    """Yield the minimal sets of events that take a stock below 0 (Definition 1.23).

    A surplus set is a shortage set of the mirrored stock. Leaving out a refill does to the level
    what a withdrawal does, so these are the minimal forbidden sets of one resource that holds all
    refills.
    """
    refills = {event for event, change in enumerate(changes) if change > 0}
    loads = Loads([[abs(each)] for each in changes], [sum(changes[each] for each in refills)])
    for members in minimal_forbidden_sets(loads, clock=clock):
        yield tuple(sorted(refills.symmetric_difference(members)))
