"""Judging a schedule."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from lagnet.answers.solution import Placement
from lagnet.api import arguments
from lagnet.api.results import CheckResult, FilePath, SolveResult
from lagnet.checker import judge, missed_dates
from lagnet.formats.schedules import placements, read_schedule
from lagnet.model.project import Project
from lagnet.quantities import plain

Schedule = SolveResult | Mapping[str, Any] | Iterable[Placement | Mapping[str, Any]] | FilePath


def check(project: Project, schedule: Schedule) -> CheckResult:
    """Return every rule that a schedule breaks.

    The schedule is a result of `solve`, its `to_dict()`, its rows, or the path of a JSON, CSV
    or XLSX file that holds them.

    >>> from lagnet import ProjectBuilder
    >>> project = ProjectBuilder().activity("a", 3, release=2).build()
    >>> check(project, [{"id": "a", "start": 0}]).violations[0].text
    '"a" cannot start before 2, but it starts at 0.'
    """
    arguments.check_project(project)
    runs, violations = judge(project, rows_of(project, schedule))
    return CheckResult(
        project=project,
        violations=tuple(violations),
        makespan=plain(runs.makespan),
        warnings=tuple(missed_dates(project, runs)),
    )


def rows_of(project: Project, schedule: Schedule) -> list[Placement]:
    if isinstance(schedule, str | PathLike):
        return read_schedule(project, Path(schedule))
    return placements(project, schedule.schedule if isinstance(schedule, SolveResult) else schedule)
