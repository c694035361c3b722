"""From a project's calendars, with their bases and recurrences, to working time, and back."""

from bisect import bisect_left
from calendar import monthrange
from collections.abc import Iterable, Iterator
from datetime import date

from lagnet.calendars.dates import DAY, clock_text, date_of, minute_of, shift_of
from lagnet.calendars.records import ELAPSED, STANDARD, WEEKDAYS, Calendar, Period, Repeat, Shifts
from lagnet.calendars.working_time import Day, Days, WorkingTime, covered
from lagnet.errors import InputError, listed, located, quoted, suggestion

_YEARS_OF_A_RECURRENCE = 200
_LAST_DAY = date.max.toordinal() - 2
_BUILT_IN = (
    Calendar(STANDARD, week=dict.fromkeys(WEEKDAYS[:5], (("08:00", "12:00"), ("13:00", "17:00")))),
    Calendar(ELAPSED, week=dict.fromkeys(WEEKDAYS, (("00:00", "24:00"),))),
)

_Coat = tuple[int, int, dict[int, Day]]
"""From a day to before another, these weekdays have these shifts."""


class Calendars:
    """Gives equal calendars as one object, so that `is` tells whether two are the same."""

    def __init__(self, calendars: Iterable[Calendar]) -> None:
        self._given = {each.id: each for each in (*_BUILT_IN, *calendars)}
        self._known: dict[str, WorkingTime] = {}
        self._distinct: dict[object, WorkingTime] = {}

    def __getitem__(self, id: str) -> WorkingTime:
        if id not in self._known:
            coats: list[_Coat] = []
            lineage = self._lineage(id)
            for calendar in lineage:
                with located(f"calendar {quoted(calendar.id)}", '"week"'):
                    coats.append((0, _LAST_DAY + 1, _days(calendar.week.items())))
            for calendar in lineage:
                for number, period in enumerate(calendar.exceptions):
                    with located(f"calendar {quoted(calendar.id)}", f"exceptions[{number}]"):
                        coats += _coats(period)
            name = quoted(lineage[-1].name or id)
            self._known[id] = self.interned(WorkingTime(name, _painted(coats)))
        return self._known[id]

    def interned(self, time: WorkingTime) -> WorkingTime:
        return self._distinct.setdefault(time.stretches, time)

    def _lineage(self, id: str) -> list[Calendar]:
        found: dict[str, Calendar] = {}
        current: str | None = id
        while current is not None:
            if current in found:
                raise InputError(f"the calendars {listed(map(quoted, found))} are their own base.")
            if current not in self._given:
                hint = suggestion(current, self._given)
                raise InputError(f"no calendar {quoted(current)}.{hint}")
            found[current] = self._given[current]
            current = found[current].base
        return list(found.values())[::-1]


def _days(week: Iterable[tuple[str, Shifts]]) -> dict[int, Day]:
    number = {str(name): at for at, name in enumerate(WEEKDAYS)}
    return {number[name]: covered([shift_of(*each) for each in shifts]) for name, shifts in week}


def _coats(period: Period) -> list[_Coat]:
    first, repeat = minute_of(period.from_) // DAY, period.repeat
    last = minute_of(period.to) // DAY if period.to else _LAST_DAY if repeat else first
    if last < first:
        raise InputError(f'"to", {period.to}, lies before "from", {period.from_}.')
    if period.week and (period.shifts or repeat):
        raise InputError('"week" goes with neither "shifts" nor "repeat".')
    days = _days(period.week.items() or ((name, period.shifts) for name in WEEKDAYS))
    last = min(last, _LAST_DAY)
    if repeat is None:
        return [(first, last + 1, days)]
    weekdays = [WEEKDAYS.index(name) for name in repeat.weekdays]
    if repeat.interval == 1 and repeat.every in ("day", "week"):
        picked = weekdays or (range(7) if repeat.every == "day" else [first % 7])
        return [(first, last + 1, {each: days[each] for each in picked})]
    last = min(last, first + 366 * _YEARS_OF_A_RECURRENCE)
    found = _occurrences(repeat, first, last, weekdays or [first % 7])
    return [(day, day + 1, days) for day in found if first <= day <= last]


def _occurrences(repeat: Repeat, first: int, last: int, weekdays: list[int]) -> Iterator[int]:
    limits = {"interval": (1, 1000), "day": (1, 31), "nth": (-1, 5), "month": (1, 12)}
    for field, (least, most) in limits.items():
        value = getattr(repeat, field)
        if value is not None and not (value and least <= value <= most):
            raise InputError(f"cannot be {value}.", '"repeat"', quoted(field))
    if repeat.every == "day":
        yield from range(first, last + 1, repeat.interval)
    elif repeat.every == "week":
        # The weeks of a recurrence begin on Sunday, as in MS Project.
        for sunday in range(first - (first + 1) % 7, last + 1, 7 * repeat.interval):
            yield from (sunday + (each + 1) % 7 for each in weekdays)
    else:
        since, until, yearly = date_of(first), date_of(last), repeat.every == "year"
        months = range(
            since.year * 12 + ((yearly and repeat.month) or since.month) - 1,
            until.year * 12 + until.month,
            repeat.interval * (12 if yearly else 1),
        )
        for year, month in (divmod(each, 12) for each in months):
            opening = date(year, month + 1, 1).toordinal() - 1
            days = range(opening, opening + monthrange(year, month + 1)[1])
            if repeat.nth is None:
                yield days[min(repeat.day or since.day, len(days)) - 1]
            else:
                fitting = [day for day in days if day % 7 in weekdays]
                yield from fitting[-1:] if repeat.nth < 0 else fitting[repeat.nth - 1 : repeat.nth]


def _painted(coats: list[_Coat]) -> list[tuple[int, Days]]:
    edges = sorted({day for since, until, _ in coats for day in (since, until)})
    weeks: list[list[Day]] = [[()] * 7 for _ in edges[:-1]]
    for since, until, days in coats:
        for week in weeks[bisect_left(edges, since) : bisect_left(edges, until)]:
            for weekday, shifts in days.items():
                week[weekday] = shifts
    # Weekdays that a stretch does not reach follow the one before, so that like stretches merge.
    for at, week in enumerate(weeks[1:], 1):
        for day in range(edges[at + 1], edges[at] + 7):
            week[day % 7] = weeks[0][day % 7]
    return [(first, tuple(week)) for first, week in zip(edges, weeks, strict=False)]


def as_calendar(id: str, name: str, time: WorkingTime) -> Calendar:
    """Return a calendar without a base or a recurrence that has this working time."""

    def shifts(day: Day) -> Shifts:
        return tuple((clock_text(since), clock_text(until)) for since, until in day)

    usual, periods = time.stretches[0][1], list[Period]()
    ends = [first for first, _ in time.stretches[1:]] + [_LAST_DAY + 1]
    for (first, week), end in zip(time.stretches, ends, strict=True):
        if end - first <= 31:
            odd = (day for day in range(first, end) if week[day % 7] != usual[day % 7])
            periods += (Period(str(date_of(day)), shifts=shifts(week[day % 7])) for day in odd)
        elif week != usual:
            own = dict(zip(WEEKDAYS, map(shifts, week), strict=True))
            periods.append(Period(str(date_of(first)), str(date_of(end - 1)), week=own))
    days = {name: shifts(day) for name, day in zip(WEEKDAYS, usual, strict=True) if day}
    return Calendar(id, name, week=days, exceptions=tuple(periods))
