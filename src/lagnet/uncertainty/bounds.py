"""The bounds that the core finds on one graph."""

from collections.abc import Collection
from dataclasses import dataclass, field
from time import perf_counter

from lagnet import _core
from lagnet.answers.ranges import Criticality
from lagnet.uncertainty.graph import Graph
from lagnet.uncertainty.intervals import Box

METHODS = ("auto", "corners", "paths", "float-paths", "series-parallel")
"""In the order of the core's own list."""

LEAST_FLOAT, GREATEST_FLOAT = 4, 5


@dataclass
class Effort:
    """What all calls for one answer share. Ctrl-C ends their time."""

    finish: float
    workers: int
    witnessed: Collection[int] = ()
    passes: int = 0
    interrupted: bool = False

    def seconds_left(self) -> float:
        return 0 if self.interrupted else max(self.finish - perf_counter(), 0)


@dataclass
class Bounds:
    """A row for each activity, and a last one for the project's end.

    A row holds the least and the greatest early start, late start and total float. The truth lies
    between what is `attained` and what is `proved`.
    """

    proved: list[list[int]]
    attained: list[list[int]]
    witnesses: dict[int, list[list[int]]] = field(default_factory=dict)
    """For some activities, the durations that give each attained value."""

    def can_be_critical(self, activity: int) -> bool | None:
        """Dubois, Fargier and Fortin, Proposition 1. None if it is not settled."""
        if self.proved[activity][LEAST_FLOAT] > 0:
            return False
        return self.attained[activity][LEAST_FLOAT] == 0 or self.must_be_critical(activity) or None

    def must_be_critical(self, activity: int) -> bool | None:
        """Proposition 2."""
        if self.proved[activity][GREATEST_FLOAT] == 0:
            return True
        slack = max(self.attained[activity][GREATEST_FLOAT], self.proved[activity][LEAST_FLOAT])
        return False if slack > 0 else None

    def criticality(self, activity: int) -> Criticality:
        can, must = self.can_be_critical(activity), self.must_be_critical(activity)
        if can is None or must is None:
            return "unknown"
        return "always" if must else "sometimes" if can else "never"


def graph_bounds(graph: Graph, box: Box, method: str, effort: Effort, share: float = 1) -> Bounds:
    """Spend at most `share` of the time left.

    What is attained holds for the project only if each activity with a way back has one duration.
    """
    witnessed = sorted(effort.witnessed)
    subjects = [(*nodes, int(at in effort.witnessed)) for at, nodes in enumerate(graph.subjects)]
    proved, attained, paths, passes, interrupted = _core.interval_ranges(
        *graph.durations(box),
        graph.arcs,
        graph.back_arcs,
        [*subjects, (graph.sink, graph.sink, graph.sink, 0)],
        METHODS.index(method),
        effort.seconds_left() * share,
        effort.workers,
    )
    effort.passes += passes
    effort.interrupted |= interrupted

    def durations(longer: set[int]) -> list[int]:
        return [(box.most if n in longer else box.least)[at] for at, n in enumerate(graph.work)]

    witnesses = ([durations(set(path)) for path in row] for row in paths)
    return Bounds(proved, attained, dict(zip(witnessed, witnesses, strict=True)))
