"""Forbidden sets, conflicts and deductions in the user's ids."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from lagnet.answers.conflicts import Alternative, ForbiddenSet, ForcedOrder, StorageSet, Window
from lagnet.deduction import forbidden_sets as sets
from lagnet.deduction.consistency import Deductions
from lagnet.deduction.delaying import (
    Conflict,
    disjunctive_precedences,
    earliest_starts,
    forbidden_set,
)
from lagnet.deduction.system import System, Vector
from lagnet.quantities import shown
from lagnet.time_limit import Clock
from lagnet.timing.distances import Matrix

ENUMERATIONS = {
    "tree": sets.alternatives_by_tree,
    "recursion": sets.minimal_delaying_alternatives,
}


class Findings:
    def __init__(self, system: System, distance: Matrix) -> None:
        self.system = system
        self._distance = distance
        self._project = system.instance.project
        self._instance = system.instance
        self._time = system.instance.time

    def name(self, node: int) -> str:
        """Name a node: an activity's id, "ID+3" for 3 after its start, or "time 3"."""
        activity, offset = self.system.parts[node]
        if activity is None:
            return f"time {shown(self._time(offset))}"
        suffix = f"+{shown(self._time(offset))}" if offset else ""
        return self._instance.activities[activity].id + suffix

    def names(self, nodes: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.name, nodes))

    def short_of(self, conflict: Conflict) -> tuple[str, ...]:
        if conflict.of_stock:
            return (self._project.storages[self.system.stocks[conflict.columns[0]][0]].id,)
        return tuple(self._project.resources[each].id for each in conflict.columns)

    @cached_property
    def _users(self) -> Vector:
        users: Vector = np.flatnonzero(self.system.demand.any(axis=1))
        order: Vector = self._distance[self.system.origin, users].argsort(kind="stable")
        return users[order]

    @cached_property
    def _loads(self) -> sets.Loads:
        return sets.Loads(self.system.demand[self._users].tolist(), self.system.capacity.tolist())

    def forbidden_sets(self, clock: Clock | None = None) -> Iterator[ForbiddenSet]:
        users = self._users
        overlap = self.system.may_overlap(self._distance)[np.ix_(users, users)]
        rows = np.packbits(overlap, axis=1, bitorder="little")
        companions = [int.from_bytes(row.tobytes(), "little") for row in rows]
        for members in sets.minimal_forbidden_sets(self._loads, companions, clock):
            nodes = np.sort(users[list(members)])
            yield ForbiddenSet(self.names(nodes), self.short_of(forbidden_set(self.system, nodes)))

    def feasible_sets(self) -> Iterator[tuple[str, ...]]:
        system = self.system
        idle = ((system.duration > 0) & ~system.demand.any(axis=1)).nonzero()[0].tolist()
        for members in sets.maximal_feasible_sets(self._loads):
            yield self.names(sorted([*self._users[list(members)].tolist(), *idle]))

    def storage_sets(self, clock: Clock | None = None) -> Iterator[StorageSet]:
        for (storage, sign), change in zip(self.system.stocks, self.system.change.T, strict=True):
            events = change.nonzero()[0]
            level = int(change[self.system.origin])
            for members in sets.minimal_shortage_sets(change[events].tolist(), clock):
                nodes = events[list(members)].tolist()
                # The initial level is there from the outset, so no set without it comes about.
                if not level or self.system.origin in nodes:
                    yield StorageSet(
                        self._project.storages[storage].id,
                        "shortage" if sign > 0 else "surplus",
                        self.names(each for each in nodes if each != self.system.origin),
                    )

    def alternatives(
        self, conflict: Conflict, method: str = "tree", clock: Clock | None = None
    ) -> Iterator[Alternative]:
        system = self.system
        members = ENUMERATIONS[method](conflict.loads(), clock)
        for each in disjunctive_precedences(conflict, members):
            starts = earliest_starts(system, self._distance, [each])
            yield Alternative(
                self.names(each.delayed),
                self.names(node for node, _ in each.after_any),
                None if starts is None else self._instance.makespan(int(starts[system.end])),
            )

    def orders(self, found: Deductions) -> Iterator[ForcedOrder]:
        """Yield the tightest lag that the tests gave between each two activities."""
        system, tightest = self.system, {}
        for test, (source, target, lag) in found.arcs:
            (first, since), (second, until) = system.parts[source], system.parts[target]
            if first is not None and second is not None and first != second:
                tightest[first, second] = (test, lag + since - until)
        for (first, second), (test, lag) in tightest.items():
            waits = lag >= system.duration[first] > 0
            yield ForcedOrder(
                self.name(first), self.name(second), self._time(lag), bool(waits), test
            )

    def windows(self, found: Deductions) -> Iterator[Window]:
        system, origin = self.system, self.system.origin
        moment = self._instance.moment
        before, after = self._distance, found.distance
        assert after is not None
        # An arc moves the early starts of all that follow its head, and the late starts of all
        # that lead to its tail. Only the tests that aim at an activity itself are named.
        tests: dict[int | None, dict[str, None]] = {}
        for test, (source, target, _) in found.arcs:
            for node in (source, target):
                tests.setdefault(system.parts[node].activity, {})[test] = None
        for node in range(system.instance.size):
            if system.runs[node] and self._instance.is_listed(node):
                old, new = (
                    (moment(int(each[origin, node])), moment(-int(each[node, origin])))
                    for each in (before, after)
                )
                yield Window(
                    self.name(node), old, new, tuple(tests.get(node, ()) if old != new else ())
                )
