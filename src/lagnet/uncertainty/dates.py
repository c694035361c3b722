"""Ranges for a project with dates. On one calendar they are those of plain numbers."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from msgspec import structs

from lagnet.answers.ranges import Cut, Durations, Interval, Ranges, RangeTimes
from lagnet.calendars.dates import NEVER, iso, minutes
from lagnet.compiled.dated_instance import DatedInstance
from lagnet.quantities import Number, Time, exact, plain

_Row = TypeVar("_Row", RangeTimes, Cut)
_Answer = TypeVar("_Answer", bound=Ranges)


def obstacle(instance: DatedInstance) -> str | None:
    """Name what keeps the ranges from being those of plain numbers, if anything."""
    tasks = [each for each in instance.dated.tasks if each.is_open]
    if instance.crossings:
        return instance.crossings.cause
    if any(each.activity.delay for each in tasks):
        return "levelling delays"
    if any(each.last_start < NEVER for each in tasks):
        return "constraints that win over links"
    if any(each.floors[1] > each.floors[0] and not each.fixed for each in tasks):
        return "limits on how early a finish may be"
    return None


def with_dates(instance: DatedInstance, ranges: _Answer) -> _Answer:
    """Turn the times, which are working hours since the origin, into dates."""
    assert ranges.makespan is not None
    dated, calendar = instance.dated, instance.clock
    first = calendar.count(dated.origin)

    def dates(pair: Interval) -> Interval:
        least, most = math.floor(exact(pair[0]) * 60), math.ceil(exact(pair[1]) * 60)
        return iso(calendar.start_at(first + least)), iso(calendar.start_at(first + most))

    def dated_row(row: _Row) -> _Row:
        return structs.replace(
            row, early_start=dates(row.early_start), late_start=dates(row.late_start)
        )

    def attained(row: Durations) -> Durations:
        if row.field == "total_float":
            return row
        value: Time = iso(calendar.start_at(first + minutes(float(row.value))))
        return structs.replace(row, value=value)

    def makespan(time: Number) -> Number:
        if calendar is dated.calendar:
            own = plain(exact(time) + Fraction(first - calendar.count(dated.start), 60))
            return max(own, instance.makespan(0))
        return max(dated.hours_until(end(time)), instance.makespan(0))

    def end(time: Number) -> int:
        return (calendar.finish_at if time else calendar.start_at)(first + minutes(time))

    seen = ranges.attained_makespan
    listed = {x.id for at, x in enumerate(instance.activities) if instance.is_listed(at)}
    return replace(
        ranges,
        makespan=(makespan(ranges.makespan[0]), makespan(ranges.makespan[1])),
        attained_makespan=seen and (makespan(seen[0]), makespan(seen[1])),
        finish=(iso(end(ranges.makespan[0])), iso(end(ranges.makespan[1]))),
        activities=tuple(dated_row(row) for row in ranges.activities if row.id in listed),
        durations=tuple(map(attained, ranges.durations)),
        fuzzy=tuple(
            structs.replace(each, cuts=tuple(map(dated_row, each.cuts)))
            for each in ranges.fuzzy
            if each.id in listed
        ),
    )
