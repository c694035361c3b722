"""Conflicts among dates. With several calendars, those on the main one."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from msgspec import structs

from lagnet.answers.conflicts import Alternative
from lagnet.answers.ranges import Interval
from lagnet.api.dated.analysis import has_variants
from lagnet.api.dated.reasons import analysed, translated
from lagnet.api.results import ConflictsResult
from lagnet.calendars.dates import minute_of
from lagnet.compiled.instance import Instance
from lagnet.deduction.measures import measure
from lagnet.model.project import Project
from lagnet.model.tasks import DatedProject
from lagnet.quantities import Number
from lagnet.timing.planner.flattening import Flattened, obstacle, require_plain_parts


def conflicts_dated(
    project: Project, plainly: Callable[..., ConflictsResult], **keywords: Any
) -> ConflictsResult:
    dated = DatedProject(project)
    cause = obstacle(dated)
    if cause:
        require_plain_parts(dated, cause)
    analysis = None if has_variants(project) else analysed(dated)
    if callable(analysis):
        measures = measure(Instance(Flattened(dated, "scaled").project))
        return ConflictsResult(
            project=project, status="infeasible", measures=measures, _find_reason=analysis
        )
    flat = (
        Flattened(dated, "relaxed", analysis.earliest) if cause and analysis else Flattened(dated)
    )
    result = plainly(flat.project, **keywords)
    if result.status == "infeasible":
        return replace(
            result, project=project, _find_reason=partial(translated, flat, lambda: result.reason)
        )

    def dates(pair: Interval) -> Interval:
        return flat.date(pair[0]), flat.date(pair[1])

    def makespan(time: Number | None) -> Number | None:
        return None if time is None else dated.hours_until(minute_of(flat.date(time, True)))

    def ways(found: Iterable[Alternative]) -> Iterator[Alternative]:
        return (structs.replace(each, makespan=makespan(each.makespan)) for each in found)

    if first := result.first_conflict:
        first = structs.replace(
            first, time=flat.date(first.time), alternatives=tuple(ways(first.alternatives))
        )
    ids = {each.id for each in project.activities}
    note = (
        f"With {cause}, this covers the {len(flat.project.activities):,} activities on the "
        f"calendar {flat.calendar.name}. What is listed holds, but the windows may be too wide."
    )
    return replace(
        result,
        project=project,
        status="unknown" if cause else result.status,
        exact=result.exact and not cause,
        deadline=flat.date(result.deadline or 0, True),
        bound=makespan(result.bound),
        first_conflict=first,
        activities=tuple(
            structs.replace(row, by_links=dates(row.by_links), start=dates(row.start))
            for row in result.activities
            if row.id in ids
        ),
        warnings=(*dated.warnings, *result.warnings, *[note] * bool(cause)),
        _enumerations=result._enumerations._replace(
            alternatives=lambda ids, method: ways(result.iter_alternatives(ids, method))
        ),
    )
