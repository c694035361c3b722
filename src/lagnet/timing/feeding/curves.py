"""The earliest and the latest work curve of one activity, in whole steps and whole parts of work.

Curves that keep the limits are closed under the pointwise maximum and minimum, so one is earliest
and one latest at every point. No cost here depends on the length of time.
"""

from bisect import bisect_left, bisect_right
from itertools import accumulate
from typing import NamedTuple

Limit = tuple[int, int]
"""(time, work): at most so much is done by then, or at least so much."""


class Pace(NamedTuple):
    """Each step does from `least` to `most` of the `whole`. The last may do less."""

    least: int
    most: int
    whole: int

    def steps_for(self, work: int) -> int:
        """Return the fewest steps in which so much can be done."""
        return -(-work // self.most)

    def earliest_ends(self, ceilings: list[Limit]) -> tuple[int, int]:
        """Return the start (Algorithm 1, line 2) and the finish under limits of "at most"."""
        start = max(time - work // self.least for time, work in ceilings)
        last = max(time + self.steps_for(self.whole - work) for time, work in ceilings)
        return start, max(last, start + self.steps_for(self.whole))

    def latest_ends(self, floors: list[Limit]) -> tuple[int, int]:
        """Return the start and the finish under limits of "at least"."""
        start = min(time - self.steps_for(work) for time, work in floors)
        finish = min(
            time - (work - self.whole) // self.least for time, work in [(start, 0), *floors]
        )
        return min(start, finish - self.steps_for(self.whole)), finish


class EarliestCurve:
    """The max-inter-min profile (Theorems 4, 7 and 11), in O(k log k) for k limits."""

    __slots__ = ("_done", "_times", "finish", "runs", "start")

    def __init__(self, pace: Pace, ceilings: list[Limit]) -> None:
        least, most, whole = pace
        self.start, self.finish = pace.earliest_ends(ceilings)
        self.runs: list[tuple[int, int]] = []
        """(steps, work in each)."""
        self._times, self._done = [self.start], [0]
        # A limit reaches back in time along the least pace. One that a later one undercuts is idle.
        binding: list[Limit] = []
        for time, work in sorted(ceilings, reverse=True):
            if time > self.start and (
                not binding or work < binding[-1][1] - least * (binding[-1][0] - time)
            ):
                binding.append((time, work))
        for time, work in reversed(binding):
            steps = time - self._times[-1]
            spare = work - self._done[-1] - least * steps
            if spare >= (most - least) * steps:
                self._run(steps, most)
            else:
                fast, extra = divmod(spare, most - least)
                self._run(fast, most)
                self._run(1, least + extra)
                self._run(steps - fast - 1, least)
        fast, rest = divmod(whole - self._done[-1], most)
        self._run(fast, most)
        self._run(int(rest > 0), rest)

    def _run(self, steps: int, work: int) -> None:
        if not steps:
            return
        time, done = self._times[-1] + steps, self._done[-1] + steps * work
        if self.runs and self.runs[-1][1] == work:
            steps += self.runs.pop()[0]
            del self._times[-1], self._done[-1]
        self.runs.append((steps, work))
        self._times.append(time)
        self._done.append(done)

    def reaches(self, work: int) -> int:
        """Return the first time at which at least so much, more than none, is done."""
        at = bisect_left(self._done, work) - 1
        return self._times[at] - (self._done[at] - work) // self.runs[at][1]

    def passes(self, work: int) -> int:
        """Return the last time at which at most so much, less than all, is done."""
        return self.reaches(work + 1) - 1


class LatestCurve:
    """The mirror of `EarliestCurve`: the least work that the limits force at each time.

    A limit reaches forward along the least pace, since work cannot pause, and back along the most.
    """

    __slots__ = ("_ahead", "_behind", "_pace", "_works", "finish", "start")

    def __init__(self, pace: Pace, floors: list[Limit]) -> None:
        self._pace = pace
        least, most, whole = pace
        self.start, self.finish = pace.latest_ends(floors)
        limits = sorted([(0, self.start), (whole, self.finish), *((w, t) for t, w in floors)])
        self._works = [work for work, _ in limits]
        self._behind = list(accumulate((time * least - work for work, time in limits), min))
        self._ahead = list(accumulate((t * most - work for work, t in reversed(limits)), min))[::-1]

    def passes(self, work: int) -> int:
        at = bisect_right(self._works, work)
        return min(
            (self._behind[at - 1] + work) // self._pace.least,
            (self._ahead[at] + work) // self._pace.most,
        )

    def reaches(self, work: int) -> int:
        return self.passes(work - 1) + 1
