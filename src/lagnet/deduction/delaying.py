"""The first conflict of a schedule, and the ways to break it up (Schwindt, 1.2.3 and 1.3.3)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lagnet.deduction.forbidden_sets import Loads, Members
from lagnet.deduction.system import System, Vector
from lagnet.timing.distances import Matrix


@dataclass(slots=True)
class Conflict:
    """Some of `members` must wait until `wait` after the start of one of `delayers`.

    For renewables the delayers are the members, and each is waited out. For a stock the members
    are the withdrawals so far, the delayers are the refills to come, and the waits are 0.
    """

    time: int
    members: Vector
    demand: Matrix
    capacity: Vector
    delayers: Vector
    wait: Vector
    columns: Vector
    """The resources that are short, or the one stock."""
    of_stock: bool

    def loads(self) -> Loads:
        return Loads(self.demand.tolist(), self.capacity.tolist())


class DisjunctivePrecedence(NamedTuple):
    """All of `delayed` start no earlier than the first (node, wait) of `after_any` allows."""

    delayed: Members
    after_any: tuple[tuple[int, int], ...]


def first_conflict(system: System, starts: Vector) -> Conflict | None:
    """Return the earliest overload or shortage. The system must not be hopeless."""
    found = [each for each in (_overload(system, starts), _shortage(system, starts)) if each]
    return min(found, key=lambda each: each.time, default=None)


def _overload(system: System, starts: Vector) -> Conflict | None:
    if not len(system.capacity):
        return None
    finishes = starts + system.duration
    # A stable sort puts each finish ahead of the starts at the same time.
    times = np.concatenate((finishes, starts))
    order = times.argsort(kind="stable")
    load = np.concatenate((-system.demand, system.demand))[order].cumsum(axis=0)
    overloaded = (load > system.capacity).ravel()
    if not overloaded[first := overloaded.argmax()]:
        return None
    time = times[order[first // len(system.capacity)]]
    return forbidden_set(system, ((starts <= time) & (time < finishes)).nonzero()[0], int(time))


def forbidden_set(system: System, nodes: Vector, time: int = 0) -> Conflict:
    """Return the conflict among nodes that run at once, less those that need nothing short."""
    demand = system.demand[nodes]
    short = (demand.sum(axis=0) > system.capacity).nonzero()[0]
    involved = demand[:, short].any(axis=1)
    nodes, demand = nodes[involved], demand[involved][:, short]
    waits = system.duration[nodes]
    return Conflict(time, nodes, demand, system.capacity[short], nodes, waits, short, False)


def _shortage(system: System, starts: Vector) -> Conflict | None:
    if not system.stocks:
        return None
    order = starts.argsort()
    times = starts[order]
    last_of_its_time = np.append(times[:-1] < times[1:], True)
    short = (system.change[order].cumsum(axis=0) < 0) & last_of_its_time[:, None]
    if not short.any():
        return None
    event, stock = divmod(int(short.argmax()), len(system.stocks))
    change, happened = system.change[:, stock], starts <= times[event]
    members = (happened & (change < 0)).nonzero()[0]
    refills = (~happened & (change > 0)).nonzero()[0]
    supply = change[happened & (change > 0)].sum(keepdims=True)
    demand, column = -change[members, None], np.array([stock])
    return Conflict(int(times[event]), members, demand, supply, refills, 0 * refills, column, True)


def disjunctive_precedences(
    conflict: Conflict, alternatives: Iterable[Members]
) -> Iterator[DisjunctivePrecedence]:
    """Yield one constraint for each alternative. Every feasible schedule keeps one of them."""
    members = conflict.members.tolist()
    delayers = list(zip(conflict.delayers.tolist(), conflict.wait.tolist(), strict=True))
    for alternative in alternatives:
        delayed = tuple(members[each] for each in alternative)
        yield DisjunctivePrecedence(delayed, tuple(x for x in delayers if x[0] not in delayed))


def earliest_starts(
    system: System, distance: Matrix, precedences: list[DisjunctivePrecedence]
) -> Vector | None:
    """Return the least starts that keep the lags and the disjunctive precedences, if any do."""
    starts: Vector = distance[system.origin].copy()
    while not starts[system.origin]:
        before = starts.copy()
        for delayed, after_any in precedences:
            if not after_any:
                return None
            ready = min(starts[node] + wait for node, wait in after_any)
            starts = np.maximum(starts, ready + distance[list(delayed)].max(axis=0))
        if (starts == before).all():
            return starts
    return None
