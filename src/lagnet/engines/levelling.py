"""Levelling on several calendars: serial generation on the clock, in a given order of priority.

A task holds its resources from its start to its finish, breaks included, which is on the safe side.
"""

import heapq
from bisect import bisect_right
from collections.abc import Sequence

from lagnet.calendars.dates import NEVER
from lagnet.compiled.instance import whole_scale
from lagnet.model.project import as_steps
from lagnet.model.tasks import Task
from lagnet.quantities import exact
from lagnet.time_limit import Clock
from lagnet.timing.planner.passes import Passes, Span

_RESTARTS_FOR_MAXIMUM_LAGS = 200


class _Free:
    """What is free of one resource, from each time until the next."""

    def __init__(self, steps: list[tuple[int, int]]) -> None:
        self.times = [time for time, _ in steps]
        self.levels = [level for _, level in steps]

    def blocked_until(self, span: Span, amount: int) -> int | None:
        """Return the end of the last shortage that the span meets, if it meets one."""
        times, levels = self.times, self.levels
        first, last = bisect_right(times, span[0]) - 1, bisect_right(times, span[1] - 1) - 1
        for at in range(last, first - 1, -1):
            if levels[at] < amount:
                while at < len(levels) and levels[at] < amount:
                    at += 1
                return times[at] if at < len(times) else NEVER
        return None

    def take(self, span: Span, amount: int) -> None:
        for time in span:
            if self.times[(at := bisect_right(self.times, time)) - 1] != time:
                self.times.insert(at, time)
                self.levels.insert(at, self.levels[at - 1])
        for at in range(
            bisect_right(self.times, span[0]) - 1, bisect_right(self.times, span[1] - 1)
        ):
            self.levels[at] -= amount


class Leveller:
    def __init__(self, passes: Passes, early: Sequence[Span]) -> None:
        self._passes, self._early, self._tasks = passes, early, passes.tasks
        dated = passes.dated
        self._capacities = []
        self._needs: list[list[tuple[int, int]]] = [[] for _ in self._tasks]
        for number, resource in enumerate(dated.project.resources):
            amounts = {
                at: as_steps(level)[0][1]
                for at in passes.order
                if (level := self._tasks[at].work.use.get(resource.id)) and self._tasks[at].length
            }
            steps = dated.capacity(number)
            scale = whole_scale([*amounts.values(), *(level for _, level in steps)], resource.id)
            self._capacities.append([(time, int(exact(level) * scale)) for time, level in steps])
            for at, amount in amounts.items():
                self._needs[at].append((number, int(exact(amount) * scale)))

    def level(self, priority: Sequence[float], clock: Clock) -> list[Span] | None:
        """Return spans that keep the ties and the capacities, or None if this order finds none."""
        floors = [0] * len(self._tasks)
        for _ in range(_RESTARTS_FOR_MAXIMUM_LAGS):
            if (spans := self._generate(priority, floors, clock)) is None:
                return None
            # A tie that points back to a task placed earlier is met by starting that one later.
            tied = self._passes.forward([start for start, _ in spans])
            moved = [
                at for at in self._passes.order if self._needs[at] and tied[at][0] > spans[at][0]
            ]
            if not moved:
                return (
                    None if any(self._is_late(at, tied[at]) for at in self._passes.order) else tied
                )
            for at in moved:
                floors[at] = tied[at][0]
        return None

    def _is_late(self, at: int, span: Span) -> bool:
        count, deadline = self._tasks[at].calendar.count, self._tasks[at].deadline
        return span[1] > deadline and count(span[1]) > count(deadline)

    def _generate(
        self, priority: Sequence[float], floors: list[int], clock: Clock
    ) -> list[Span] | None:
        passes, tasks = self._passes, self._tasks
        spans, free = list(self._early), [_Free(each) for each in self._capacities]
        rank = {at: (self._early[at][0], number) for number, at in enumerate(passes.order)}
        follows: dict[int, list[int]] = {at: [] for at in passes.order}
        waits = dict.fromkeys(passes.order, 0)
        for tie in passes.dated.ties:
            for source in tie.sources:
                in_cycle = passes.component[source] == passes.component[tie.target]
                if not tasks[tie.target].fixed and not (
                    in_cycle and rank[source] >= rank[tie.target]
                ):
                    follows[source].append(tie.target)
                    waits[tie.target] += 1
        ready = [(not tasks[at].fixed, priority[at], at) for at in passes.order if not waits[at]]
        heapq.heapify(ready)
        while ready:
            clock.check()
            at = heapq.heappop(ready)[2]
            if (span := self._fitted(at, tasks[at], spans, free, floors[at])) is None:
                return None
            spans[at] = span
            for resource, amount in self._needs[at]:
                free[resource].take(span, amount)
            for other in follows[at]:
                waits[other] -= 1
                if not waits[other]:
                    heapq.heappush(ready, (True, priority[other], other))
        return spans

    def _fitted(
        self, at: int, task: Task, spans: list[Span], free: list[_Free], floor: int
    ) -> Span | None:
        span, calendar = self._passes.earliest(at, spans, floor)[0], task.calendar
        while waits := [
            time
            for resource, amount in self._needs[at]
            if (time := free[resource].blocked_until(span, amount)) is not None
        ]:
            if task.fixed or max(waits) == NEVER:
                return None
            count = calendar.count(max(waits))
            span = calendar.start_at(count), calendar.finish_at(count + task.length)
        return span
