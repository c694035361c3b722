"""Any regular function of the finishes, minimised by a search that only finds schedules.

A box gives each finish a least and a greatest time. No schedule in it is cheaper than its least
corner. Once one is found, a cheaper one must finish something sooner, which splits the box.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from time import perf_counter

from lagnet.engines.objective import Objective
from lagnet.engines.protocol import Outcome, Request
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.timing.network import Network
from lagnet.timing.selection_windows import earliest_times

# The share of the time in which a short schedule is sought, to begin with.
_SHARE_FOR_THE_MAKESPAN = 0.3

_Box = tuple[list[int], list[int]]
"""The least and the greatest start of each activity."""


class Boxes:
    """The instance has no modes and no choices. `search` solves a request for a named objective."""

    def __init__(self, request: Request, search: Callable[[Request], Outcome]) -> None:
        self._request, self._search = request, search
        self._instance = request.instance
        self._end = perf_counter() + request.seconds
        self._best = Outcome(-math.inf)

    def run(self) -> Outcome:
        instance, best = self._instance, self._best
        early = earliest_times(Network(instance), ExecutionSets(instance), instance.release)
        latest = [
            x - length for x, length in zip(instance.deadline, instance.duration, strict=True)
        ]
        best.bound = self._cost(early)
        shortest = Objective(instance, "makespan")
        seconds = _SHARE_FOR_THE_MAKESPAN * self._request.seconds
        first = self._offer(
            replace(self._request, objective=shortest, seconds=seconds, on_progress=None)
        )
        boxes: list[tuple[float, _Box]] = (
            [] if first.bound == math.inf else [(best.bound, (early, latest))]
        )
        try:
            while boxes and not best.interrupted and (best.cost is None or boxes[0][0] < best.cost):
                best.bound, box = boxes[0]
                found = self._offer(self._request_for(box))
                if not found.starts and found.bound < math.inf:
                    return best
                heapq.heappop(boxes)
                for part in self._parts(box, found.starts):
                    heapq.heappush(boxes, (self._cost(part[0]), part))
                    if perf_counter() > self._end:
                        return best
        except KeyboardInterrupt:
            best.interrupted = True
        if not best.interrupted:
            best.bound = math.inf if best.cost is None else best.cost
        return best

    def _cost(self, starts: list[int]) -> float:
        return self._request.objective.cost(self._instance, starts, [0] * len(starts))

    def _request_for(self, box: _Box) -> Request:
        narrowed = copy(self._instance)
        narrowed.deadline = [
            x + length for x, length in zip(box[1], narrowed.duration, strict=True)
        ]
        seconds = max(self._end - perf_counter(), 0)
        anything = Objective.feasibility(narrowed)
        return replace(
            self._request,
            instance=narrowed,
            objective=anything,
            seconds=seconds,
            on_progress=None,
            hint=None,
        )

    def _offer(self, request: Request) -> Outcome:
        found, best = self._search(request), self._best
        best.interrupted = found.interrupted
        if found.starts and (best.cost is None or self._cost(found.starts) < best.cost):
            best.cost, best.starts, best.modes = self._cost(found.starts), found.starts, found.modes
            if self._request.on_progress:
                self._request.on_progress(best.cost, min(best.bound, best.cost))
        return found

    @staticmethod
    def _parts(box: _Box, starts: list[int]) -> Iterator[_Box]:
        least, greatest = list(box[0]), box[1]
        for at, start in enumerate(starts):
            if start > least[at]:
                yield list(least), [*greatest[:at], start - 1, *greatest[at + 1 :]]
                least[at] = start
