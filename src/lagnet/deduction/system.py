"""A project in the papers' terms: nodes of fixed duration and demand, and a distance matrix."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lagnet.compiled.instance import UNLIMITED, Arc, Instance
from lagnet.selection.presence import ALWAYS, leaders
from lagnet.time_limit import Clock
from lagnet.timing.distances import Matrix, distance_matrix

Vector = NDArray[np.int64]
Mask = NDArray[np.bool_]


class Part(NamedTuple):
    """What a node stands for: a time `offset` after an activity's start, or after time 0."""

    activity: int | None
    offset: int


class System:
    """Node i is activity i. Parts that are tied to a start follow, then `origin` and `end`.

    A demand that varies is split into parts, and a capacity that varies is the greatest one less
    some parts fixed in time (De Reyck and Herroelen, section 4). A change of stock at a finish is
    an event of its own. Each limit of a storage is one stock that must stay at or above 0
    (Schwindt, Remark 1.21a), and the origin brings its initial level.

    With modes or choices this is a relaxation, and `exact` is false: an activity has its shortest
    duration and least demands, and what may not run is left out.
    """

    def __init__(self, instance: Instance, deadline: int) -> None:
        self.instance = instance
        self.deadline = deadline
        self.exact = (
            not (instance.choices or instance.left_out) and len(instance.duration) == instance.size
        )
        self.runs = [
            leader == ALWAYS and activity not in instance.left_out
            for activity, leader in enumerate(leaders(instance))
        ]
        self.parts = [Part(activity, 0) for activity in range(instance.size)]
        self._lengths = [min(instance.durations(each)) * on for each, on in enumerate(self.runs)]
        self._owner = [each for each in range(instance.size) for _ in instance.modes(each)]
        capacity, demands = self._renewables()
        self.stocks: list[tuple[int, int]] = []
        """(storage, 1 for its least level or -1 for its greatest)."""
        initial, changes = self._storages()
        self.origin, self.end = self._add(None, 0, 0), self._add(None, 0, 0)
        self.size = len(self.parts)
        self.duration: Vector = np.array(self._lengths, dtype=np.int64)
        self.capacity: Vector = np.array(capacity, dtype=np.int64)
        self.demand = self._table(demands, len(capacity))
        self.change = self._table(changes, len(initial))
        self.change[self.origin] = initial
        self.is_work: Mask = np.array([part.activity is not None for part in self.parts])

    def _add(self, activity: int | None, offset: int, length: int) -> int:
        self.parts.append(Part(activity, offset))
        self._lengths.append(length)
        return len(self.parts) - 1

    def _table(self, entries: dict[tuple[int, int], int], columns: int) -> Matrix:
        table = np.zeros((self.size, columns), dtype=np.int64)
        for place, amount in entries.items():
            table[place] = amount
        return table

    def _renewables(self) -> tuple[list[int], dict[tuple[int, int], int]]:
        instance = self.instance
        demands = {}
        by_mode = defaultdict(list)
        for mode, resource, offset, length, amount in instance.uses:
            activity = self._owner[mode]
            if self.runs[activity] and length == instance.duration[mode]:
                by_mode[activity, resource].append(amount)
            elif self.runs[activity] and len(instance.modes(activity)) == 1:
                demands[self._add(activity, offset, length), resource] = amount
        for (activity, resource), amounts in by_mode.items():
            if len(amounts) == len(instance.modes(activity)):
                demands[activity, resource] = min(amounts)
        steps = defaultdict(list)
        for resource, since, level in instance.capacities:
            if since < self.deadline or not since:
                steps[resource].append((since, level))
        peaks = [max(level for _, level in own) for own in steps.values()]
        for resource, own in steps.items():
            ends = [since for since, _ in own[1:]] + [self.deadline]
            for (since, level), until in zip(own, ends, strict=True):
                if level < peaks[resource] and since < until:
                    blocker = self._add(None, since, until - since)
                    demands[blocker, resource] = peaks[resource] - level
        return peaks, demands

    def _storages(self) -> tuple[list[int], dict[tuple[int, int], int]]:
        instance = self.instance
        events: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        finish: dict[int, int] = {}
        unsure = set()
        for mode, storage, at_start, at_finish in instance.changes:
            activity, duration = self._owner[mode], instance.duration[mode]
            if not self.runs[activity] or len(instance.modes(activity)) > 1:
                unsure.add(storage)
                continue
            if at_finish and duration and activity not in finish:
                finish[activity] = self._add(activity, duration, 0)
            events[storage][activity] += at_start
            events[storage][finish.get(activity, activity)] += at_finish
        initial: list[int] = []
        changes = {}
        for storage, (level, least, greatest) in enumerate(instance.storages):
            for sign, limit in ((1, least), (-1, greatest)):
                if abs(limit) < UNLIMITED and storage not in unsure:
                    for node, amount in events[storage].items():
                        changes[node, len(initial)] = sign * amount
                    initial.append(sign * (level - limit))
                    self.stocks.append((storage, sign))
        return initial, changes

    def arcs(self) -> list[Arc]:
        """Return the arcs between nodes. With the deadline's they are strongly connected."""
        instance, origin, end = self.instance, self.origin, self.end
        arcs = [(end, origin, -self.deadline)]
        for source, target, lag in instance.arcs:
            first, second = instance.activity_of(source), instance.activity_of(target)
            if self.runs[first] and self.runs[second]:
                lag += min(instance.offsets(source)) - max(instance.offsets(target))
                arcs.append((first, second, lag))
        for activity, runs in enumerate(self.runs):
            length = self._lengths[activity]
            arcs += [(origin, activity, instance.release[activity] * runs), (activity, end, length)]
            if runs and instance.deadline[activity] < UNLIMITED:
                arcs.append((activity, origin, length - instance.deadline[activity]))
        for node in range(instance.size, origin):
            owner, offset = self.parts[node]
            anchor = origin if owner is None else owner
            arcs += [(anchor, node, offset), (node, anchor, -offset)]
        return arcs

    def distances(self, clock: Clock | None = None) -> Matrix | None:
        return distance_matrix(self.size, self.arcs(), clock)

    def is_hopeless(self) -> bool:
        """Whether one demand exceeds its capacity, or a final level breaks (1.19)."""
        return bool((self.demand > self.capacity).any() or (self.change.sum(axis=0) < 0).any())

    def excluding(self) -> Mask:
        """Return which two nodes need more than there is: the two-element forbidden sets."""
        excluding = np.zeros((self.size, self.size), dtype=bool)
        for demand, capacity in zip(self.demand.T, self.capacity, strict=True):
            excluding |= demand[:, None] + demand > capacity
        np.fill_diagonal(excluding, False)
        return excluding

    def may_overlap(self, distance: Matrix) -> Mask:
        unordered = distance < self.duration[:, None]
        overlap: Mask = unordered & unordered.T
        return overlap
