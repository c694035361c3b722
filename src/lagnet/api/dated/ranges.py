"""Ranges of dates. With one calendar they are exact."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from msgspec import structs

from lagnet.answers.ranges import Cut, Durations, Interval, RangeTimes
from lagnet.api import arguments
from lagnet.api.dated.reasons import analysed
from lagnet.api.results import RangesResult
from lagnet.calendars.dates import minute_of
from lagnet.errors import UnsupportedError
from lagnet.model.project import Project
from lagnet.model.tasks import DatedProject
from lagnet.quantities import Number, exact, plain
from lagnet.timing.planner.bracket import Bracket
from lagnet.timing.planner.flattening import Flattened, obstacle, require_plain_parts
from lagnet.timing.planner.passes import Loop

_Row = TypeVar("_Row", RangeTimes, Cut)


def ranges_dated(
    project: Project, plainly: Callable[..., RangesResult], **keywords: Any
) -> RangesResult:
    dated = DatedProject(project)
    if callable(reason := analysed(dated)):
        return RangesResult(project=project, status="infeasible", _find_reason=reason)
    cause = obstacle(dated)
    if any(each.is_open and each.activity.delay for each in dated.tasks):
        cause = cause or "levelling delays"
    if any(x.is_open and x.floors[1] > x.floors[0] and not x.fixed for x in dated.tasks):
        cause = cause or "limits on how early a finish may be"
    notes = ["Ranges are of the unfinished work, and late dates count from the last finish of all."]
    if cause:
        return _enclosed(dated, cause, notes, keywords)
    flat = Flattened(dated)
    result = plainly(flat.project, **keywords)
    assert result.makespan is not None

    def dates(pair: Interval) -> Interval:
        least, most = math.floor(exact(pair[0]) * 60), math.ceil(exact(pair[1]) * 60)
        return flat.date(plain(Fraction(least, 60))), flat.date(plain(Fraction(most, 60)))

    def with_dates(row: _Row) -> _Row:
        return structs.replace(
            row, early_start=dates(row.early_start), late_start=dates(row.late_start)
        )

    def attained(row: Durations) -> Durations:
        return (
            row if row.field == "total_float" else structs.replace(row, value=flat.date(row.value))
        )

    def makespan(time: Number) -> Number:
        if flat.calendar is not dated.calendar:
            return dated.hours_until(minute_of(flat.date(time, True)))
        return plain(exact(time) + Fraction(flat.origin - flat.calendar.count(dated.start), 60))

    ids = {each.id for each in project.activities}
    return replace(
        result,
        project=project,
        makespan=(makespan(result.makespan[0]), makespan(result.makespan[1])),
        activities=tuple(with_dates(row) for row in result.activities if row.id in ids),
        durations=tuple(map(attained, result.durations)),
        fuzzy=tuple(structs.replace(x, cuts=tuple(map(with_dates, x.cuts))) for x in result.fuzzy),
        warnings=(*dated.warnings, *notes, *result.warnings),
    )


def _enclosed(
    dated: DatedProject, cause: str, notes: list[str], keywords: dict[str, Any]
) -> RangesResult:
    require_plain_parts(dated, cause)
    asked = [name for name in ("fuzzy", "durations_for", "paths") if keywords[name]]
    for name in asked + [f'the method "{keywords["method"]}"'] * (keywords["method"] != "auto"):
        raise UnsupportedError(f"ranges cannot honour {name} in a project with {cause}.")
    try:
        bracket = Bracket(dated, arguments.spread(keywords["spread"]))
    except Loop:
        raise UnsupportedError(
            f"With {cause}, ranges needs the maximum lags to allow the greatest durations."
        ) from None
    if bracket.is_certain:
        notes.append('No duration is uncertain. Give activities a "range", or give a spread.')
    else:
        notes.append(f"The ranges hold, but may be wider than the truth, because of {cause}.")
    return RangesResult(
        project=dated.project,
        status="feasible",
        makespan=(dated.hours_until(bracket.ends[0]), dated.hours_until(bracket.ends[1])),
        activities=tuple(bracket.rows()),
        warnings=(*dated.warnings, *notes),
    )
