"""Ranges where the extremes need not lie at corners: FF and SF links, and maximum lags.

The graph's bounds over a box of durations enclose the project's, and tighten as the box shrinks.
Boxes are halved until none can hold more than some durations are known to attain.
"""

import heapq
import random
from itertools import count

import numpy as np
from numpy.typing import NDArray

from lagnet.compiled.instance import UNLIMITED
from lagnet.uncertainty.bounds import Bounds, Effort, graph_bounds
from lagnet.uncertainty.graph import Graph
from lagnet.uncertainty.intervals import Box

# With least values negated, a greater number is always the more extreme.
_SIGNS = np.array([-1, 1] * 3)
_FIRST_REVIEW = 32
_LEAST_GAIN = 0.03
_MOST_NUMBERS_KEPT = 2 * 10**7

Table = NDArray[np.int64]


def enclosure(graph: Graph, box: Box, effort: Effort, share: float = 1) -> Bounds:
    """Split until the bounds are exact, the time is up, or twice the work would gain little."""
    spare = effort.seconds_left() * (1 - share)
    search = _Splitting(graph, effort)
    search.add(box, np.full_like(search.attained, UNLIMITED))
    search.sample(box, list(box.most))
    review, gap = _FIRST_REVIEW, np.inf
    try:
        for splits in count(1):
            kept = len(search.open) * search.attained.size
            if not search.open or effort.seconds_left() <= spare or kept > _MOST_NUMBERS_KEPT:
                break
            search.split()
            if splits == review:
                review, before = 2 * review, gap
                gap = search.excess(search.hull())
                if gap > before * (1 - _LEAST_GAIN) and kept > 2**12:
                    break
    except KeyboardInterrupt:
        effort.interrupted = True
    proved, attained = search.hull() * _SIGNS, search.attained * _SIGNS
    return Bounds(proved.tolist(), attained.tolist(), search.witnesses)


class _Splitting:
    def __init__(self, graph: Graph, effort: Effort) -> None:
        self._graph = graph
        self._effort = effort
        self._random = random.Random(0)
        self._numbers = count()
        size = len(graph.work)
        # Once these have one duration each, the core is exact over all the others.
        self._split = list(range(size) if graph.cyclic else graph.way_back)
        self.attained: Table = np.full((size + 1, 6), -UNLIMITED)
        self.witnesses: dict[int, list[list[int]]] = {at: [[]] * 6 for at in effort.witnessed}
        self.open: list[tuple[float, int, Box, Table]] = []
        self._left_over = self.attained.copy()

    def hull(self) -> Table:
        hull = np.maximum(self.attained, self._left_over)
        for *_, proved in self.open:
            np.maximum(hull, proved, out=hull)
        return hull

    def excess(self, proved: Table) -> float:
        return float(np.maximum(proved - self.attained, 0).sum(dtype=float))

    def _is_empty(self, box: Box) -> bool:
        intervals = self._graph.intervals
        return self._graph.cyclic and bool(intervals.earliest(box, intervals.links).cycle)

    def sample(self, box: Box, durations: list[int]) -> None:
        """Note what the box attains with these durations for the activities that are split."""
        point = Box(list(box.least), list(box.most))
        for activity in self._split:
            point.least[activity] = point.most[activity] = durations[activity]
        if self._is_empty(point):
            return
        found = graph_bounds(self._graph, point, "auto", self._effort, share=0.3)
        attained = np.array(found.attained) * _SIGNS
        for activity, witnesses in found.witnesses.items():
            for bound in np.flatnonzero(attained[activity] > self.attained[activity]):
                self.witnesses[activity][bound] = witnesses[bound]
        np.maximum(self.attained, attained, out=self.attained)

    def add(self, box: Box, known: Table) -> None:
        intervals = self._graph.intervals
        durations = [self._random.choice(pair) for pair in zip(*box, strict=True)]
        if self._graph.cyclic:
            times, _, cycle = intervals.earliest(box, intervals.links)
            if cycle:
                return
            self.sample(box, [end - at for at, end in zip(times[::2], times[1::2], strict=True)])
        found = graph_bounds(self._graph, box, "auto", self._effort, share=0.5)
        proved = np.minimum(np.array(found.proved) * _SIGNS, known)
        if self.excess(proved):
            self.sample(box, durations)
            heapq.heappush(self.open, (-self.excess(proved), next(self._numbers), box, proved))

    def split(self) -> None:
        # The box stays listed until its halves are, in case of Ctrl-C.
        entry = self.open[0]
        _, _, box, proved = entry
        activity = max(self._split, key=lambda each: box.most[each] - box.least[each])
        least, most = box.least[activity], box.most[activity]
        # Without cycles each extreme is that of a network LP, and so lies on whole numbers.
        overlap = int(self._graph.cyclic)
        self.open[0] = (-np.inf, *entry[1:])
        if most - least <= overlap:
            np.maximum(self._left_over, proved, out=self._left_over)
        elif self.excess(proved):
            middle = (least + most) // 2
            for ends in ((least, middle), (middle + 1 - overlap, most)):
                half = Box(list(box.least), list(box.most))
                half.least[activity], half.most[activity] = ends
                self.add(half, proved)
        heapq.heappop(self.open)
