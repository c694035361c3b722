"""Working time to the minute. Each question costs a bisection, however far apart the dates."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from lagnet.calendars.dates import DAY
from lagnet.errors import InputError

Day = tuple[tuple[int, int], ...]
"""Shifts in minutes of the day, in order and apart."""
Days = tuple[Day, ...]
"""Monday to Sunday."""

WEEK = 7 * DAY
_REMEMBERED = 32768


def covered(shifts: Sequence[tuple[int, int]], times: int = 1) -> Day:
    """Return the stretches that at least so many of the shifts cover."""
    edges = sorted([(since, -1) for since, _ in shifts] + [(until, 1) for _, until in shifts])
    stretches, depth, opened = [], 0, 0
    for time, closes in edges:
        depth -= closes
        if depth == times and closes < 0:
            opened = time
        elif depth == times - 1 and closes > 0 and opened < time:
            stretches.append((opened, time))
    return tuple(stretches)


class _Week:
    """One week, repeated since minute 0."""

    def __init__(self, days: Days) -> None:
        shifts = [(at * DAY + a, at * DAY + b) for at, day in enumerate(days) for a, b in day]
        self.starts = [since for since, _ in shifts]
        self.ends = [until for _, until in shifts]
        *self.before, self.total = accumulate((b - a for a, b in shifts), initial=0)

    def count(self, time: int) -> int:
        weeks, minute = divmod(time, WEEK)
        shift = bisect_right(self.starts, minute) - 1
        if shift < 0:
            return weeks * self.total
        done = min(minute, self.ends[shift]) - self.starts[shift]
        return weeks * self.total + self.before[shift] + done


_week = lru_cache(maxsize=4096)(_Week)


class WorkingTime:
    """Stretches of days, each of which follows one week.

    `count` maps the clock to working minutes. A count at the edge of a shift has two clock times:
    `finish_at` gives the earlier, and `start_at` the later.
    """

    def __init__(self, name: str, stretches: Sequence[tuple[int, Days]]) -> None:
        self.name = name
        self.stretches = tuple(
            each for at, each in enumerate(stretches) if not at or each[1] != stretches[at - 1][1]
        )
        """(first day, week). The first stretch begins at day 0."""
        self._firsts = [day * DAY for day, _ in self.stretches]
        self._weeks = [_week(days) for _, days in self.stretches]
        self._counts, self._offsets = [0], [0]
        for first, before, week in zip(
            self._firsts[1:], self._weeks, self._weeks[1:], strict=False
        ):
            self._counts.append(self._offsets[-1] + before.count(first))
            self._offsets.append(self._counts[-1] - week.count(first))
        # A project's tasks share few dates, so most questions have been asked before.
        self.count = lru_cache(_REMEMBERED)(self._count)
        self.start_at = lru_cache(_REMEMBERED)(self._start_at)

    def __reduce__(self) -> tuple[object, ...]:
        """The caches cannot be pickled."""
        return WorkingTime, (self.name, self.stretches)

    @property
    def weekly(self) -> int:
        """The working minutes of a week after all exceptions."""
        return self._weeks[-1].total

    def _count(self, time: int) -> int:
        stretch = bisect_right(self._firsts, time, 1) - 1
        return self._offsets[stretch] + self._weeks[stretch].count(time)

    def _start_at(self, count: int) -> int:
        stretch = bisect_right(self._counts, count, 1) - 1
        week = self._weeks[stretch]
        if not week.total:
            raise InputError(f"the calendar {self.name} has too little working time.")
        weeks, rest = divmod(count - self._offsets[stretch], week.total)
        shift = bisect_right(week.before, rest) - 1
        return weeks * WEEK + week.starts[shift] + rest - week.before[shift]

    def finish_at(self, count: int) -> int:
        return self.start_at(count - 1) + 1

    def moved(self, time: int, length: int) -> int:
        """Return the nearest time that lies so many working minutes away."""
        if not length:
            return time
        return (self.finish_at if length > 0 else self.start_at)(self.count(time) + length)

    def stretches_from(self, time: int) -> tuple[tuple[int, Days], ...]:
        """Return the stretch that `time` lies in, and all later ones."""
        return self.stretches[bisect_right(self._firsts, time, 1) - 1 :]

    def week_of(self, day: int) -> Days:
        return self.stretches[bisect_right(self._firsts, day * DAY, 1) - 1][1]

    def shifts_on(self, day: int) -> Day:
        return self.week_of(day)[day % 7]


def combined(calendars: Sequence[WorkingTime], *, all_work: bool) -> WorkingTime:
    """Return the time in which all of the calendars work, or else in which any does."""
    distinct = list({each.stretches: each for each in calendars}.values())
    if len(distinct) == 1:
        return distinct[0]
    times = len(distinct) if all_work else 1
    stretches = []
    for first in sorted({day for each in distinct for day, _ in each.stretches}):
        days = zip(*(each.week_of(first) for each in distinct), strict=True)
        stretches.append((first, tuple(covered(sum(own, ()), times) for own in days)))
    return WorkingTime((" and " if all_work else " or ").join(x.name for x in distinct), stretches)


def classes(calendars: Sequence[WorkingTime]) -> dict[frozenset[int], WorkingTime]:
    """Split time by which of the calendars work in it. The keys are their positions."""
    firsts = sorted({day for each in calendars for day, _ in each.stretches})
    splits = [_split_week(tuple(each.week_of(day) for each in calendars)) for day in firsts]
    idle: Days = ((),) * 7
    return {
        working: WorkingTime(
            " and ".join(calendars[each].name for each in sorted(working)),
            [(day, split.get(working, idle)) for day, split in zip(firsts, splits, strict=True)],
        )
        for working in dict.fromkeys(working for split in splits for working in split)
    }


@lru_cache(maxsize=4096)
def _split_week(weeks: tuple[Days, ...]) -> dict[frozenset[int], Days]:
    found: dict[frozenset[int], list[list[tuple[int, int]]]] = {}
    for weekday, days in enumerate(zip(*weeks, strict=True)):
        edges = sorted({edge for day in days for shift in day for edge in shift})
        for since, until in pairwise(edges):
            working = frozenset(
                at for at, day in enumerate(days) if any(a <= since < b for a, b in day)
            )
            if working:
                found.setdefault(working, [[] for _ in range(7)])[weekday].append((since, until))
    return {working: tuple(map(tuple, week)) for working, week in found.items()}
