"""What a consistency test looks at, and the forms of argument that several tests share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lagnet.compiled.instance import Arc
from lagnet.deduction.system import Mask, System, Vector
from lagnet.time_limit import Clock
from lagnet.timing.distances import Matrix


@dataclass
class Frame:
    """A system with one distance matrix."""

    system: System
    distance: Matrix
    clock: Clock

    @property
    def early(self) -> Vector:
        starts: Vector = self.distance[self.system.origin]
        return starts

    @cached_property
    def late(self) -> Vector:
        return -self.distance[:, self.system.origin]

    @property
    def contradiction(self) -> Arc:
        return self.system.origin, self.system.origin, 1

    def no_earlier(self, node: int, time: int) -> Arc:
        return self.system.origin, node, time

    def ordered(self, in_disjunction: Mask) -> Iterator[Arc]:
        """Put i before j wherever the two cannot overlap and j cannot come first."""
        duration, distance = self.system.duration, self.distance
        forced = in_disjunction & (-duration < distance) & (distance < duration[:, None])
        for first, second in np.argwhere(forced).tolist():
            yield first, second, int(duration[first])


Test = Callable[[Frame], Iterator[Arc]]
"""Yields arcs that every feasible schedule keeps. They need not be news."""

Refutation = Callable[[System, Vector, Vector], bool]
"""Whether these earliest and latest starts are sure to leave no feasible schedule."""


def mirrored(test: Test) -> Test:
    """Return the test with time running backward, so that finishes play the part of starts."""

    def mirror(frame: Frame) -> Iterator[Arc]:
        duration = frame.system.duration
        backward = frame.distance.T + duration[:, None] - duration
        for first, second, lag in test(Frame(frame.system, backward, frame.clock)):
            yield second, first, lag + int(duration[second] - duration[first])

    return mirror


def shaved(frame: Frame, refutes: Refutation, source: int, target: int) -> Iterator[Arc]:
    """Find by bisection the least lag from source to target that is refuted, and forbid it."""
    distance, early, late = frame.distance, frame.early, frame.late

    def is_refuted(lag: int) -> bool:
        frame.clock.check()
        later = np.maximum(early, early[source] + lag + distance[target])
        sooner = np.minimum(late, late[target] - lag - distance[:, source])
        return refutes(frame.system, later, sooner)

    least, most = int(distance[source, target]), -int(distance[target, source])
    if source != target and is_refuted(most):
        while least < most:
            middle = (least + most) // 2
            least, most = (least, middle) if is_refuted(middle) else (middle + 1, most)
        yield target, source, 1 - most


def shaved_windows(frame: Frame, refutes: Refutation) -> Iterator[Arc]:
    origin = frame.system.origin
    for node in range(frame.system.instance.size):
        yield from shaved(frame, refutes, origin, node)
        yield from shaved(frame, refutes, node, origin)
