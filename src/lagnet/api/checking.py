"""Judging a schedule."""

from collections.abc import Iterable, Mapping
from typing import IO, Any

from lagnet.answers.solution import Placement
from lagnet.api import arguments, inputs
from lagnet.api.inputs import Frame
from lagnet.api.levelled import with_rules_of_levelling
from lagnet.api.results import CheckResult, FilePath, SolveResult
from lagnet.checker import as_warnings, judge, missed_dates
from lagnet.errors import located
from lagnet.formats.schedules import in_grids, placements, read_schedule
from lagnet.model.project import Project
from lagnet.quantities import plain

_Rows = Mapping[str, Any] | Iterable[Placement | Mapping[str, Any]]
Schedule = SolveResult | _Rows | FilePath | IO[Any] | Frame


def check(project: Project, schedule: Schedule, *, date_order: str | None = None) -> CheckResult:
    """Return every rule that a schedule breaks.

    Args:
        project: Its rules are the ones to keep.
        schedule: A result of `solve`, its `to_dict()`, its `to_pandas()` or another data frame, its
            rows, or a JSON, CSV or XLSX file that holds them.
        date_order: As in `read`.

    >>> from lagnet import ProjectBuilder
    >>> project = ProjectBuilder().activity("a", 3, release=2).build()
    >>> check(project, [{"id": "a", "start": 0}]).violations[0].text
    '"a" cannot start before 2, but it starts at 0.'
    """
    arguments.check_project(project)
    rows = rows_of(project, schedule, date_order=date_order)
    runs, violations = judge(with_rules_of_levelling(project), rows)
    return CheckResult(
        project=project,
        violations=tuple(violations),
        makespan=plain(runs.makespan),
        warnings=tuple(as_warnings(missed_dates(project, runs))),
    )


def rows_of(
    project: Project, schedule: Schedule, decimal: str | None = None, date_order: str | None = None
) -> list[Placement]:
    hints = inputs.hints_for_cells(decimal, date_order)
    if inputs.is_file(schedule):
        with inputs.opened(schedule, hints) as source:
            return read_schedule(project, source)
    if (grid := inputs.frame_grid(schedule)) is not None:
        with located(inputs.FRAME):
            return in_grids(project, [grid], hints)
    return placements(project, schedule.schedule if isinstance(schedule, SolveResult) else schedule)
