"""The coarsest unit of time that loses no best schedule."""

import math
from collections.abc import Iterable

from lagnet import _core
from lagnet.calendars.dates import DAY
from lagnet.calendars.working_time import WEEK, Days, WorkingTime


class Ticks:
    """`unit` divides all the given minutes.

    Rounding every start down to a unit keeps a schedule valid, unless a rule holds a finish back:
    the best start may then be one minute into a shift, which carries the finish over the break.
    Rounding down to "a unit or one minute past it" keeps all rules. With `has_odd_minutes` those
    times are the odd ticks.
    """

    def __init__(self, lengths: Iterable[int], has_odd_minutes: bool = False) -> None:
        self.unit = math.gcd(*lengths) or 60
        self.per_unit = 2 if has_odd_minutes and self.unit > 1 else 1

    def of(self, minutes: int) -> int:
        units, rest = divmod(minutes, self.unit)
        return units * self.per_unit + (1 if rest and self.per_unit == 2 else 0)

    def minutes(self, ticks: int) -> int:
        units, rest = divmod(ticks, self.per_unit)
        return units * self.unit + rest

    def calendar(self, calendar: WorkingTime, origin: int, tabled: int) -> _core.Calendar:
        """Return a calendar whose time 0 is `origin`. So many ticks are answered by lookup."""
        numbers: dict[Days, int] = {}
        stretches = [
            (self.of(max(day * DAY - origin, 0)), numbers.setdefault(week, len(numbers)))
            for day, week in calendar.stretches_from(origin)
        ]
        weeks = [
            [self.of(at * DAY + edge) for at, day in enumerate(week) for x in day for edge in x]
            for week in numbers
        ]
        return _core.Calendar(self.of(WEEK), self.of(origin % WEEK), stretches, weeks, tabled)


def shift_edges(calendar: WorkingTime, origin: int) -> set[int]:
    """Return the minutes of the day at which its shifts begin or end, from `origin` on."""
    weeks = {week for _, week in calendar.stretches_from(origin)}
    return {edge for week in weeks for day in week for shift in day for edge in shift}
