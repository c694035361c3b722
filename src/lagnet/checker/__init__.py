"""Judges a schedule from the model alone, in exact numbers, sharing no code with any algorithm."""

from collections.abc import Iterable

from lagnet.answers.judgement import Violation
from lagnet.answers.solution import Placement
from lagnet.checker.dated_links import DatedLinks
from lagnet.checker.dated_loads import DatedLoads
from lagnet.checker.dated_runs import DatedRuns
from lagnet.checker.levels import resource_violations, storage_violations
from lagnet.checker.runs import Runs
from lagnet.checker.times import (
    choice_violations,
    link_violations,
    missed_due_dates,
    window_violations,
)
from lagnet.model.project import Project


def judge(project: Project, schedule: Iterable[Placement]) -> tuple[Runs, list[Violation]]:
    """Return what runs when, and every rule that this breaks."""
    runs = Runs(project, schedule) if project.start is None else DatedRuns(project, schedule)
    if isinstance(runs, DatedRuns):
        windows, links = runs.window_violations(), DatedLinks(runs).violations()
        loads = DatedLoads(runs.dated, runs.spans).violations()
    else:
        windows, links = window_violations(project, runs), link_violations(project, runs)
        loads = resource_violations(project, runs)
    return runs, [
        *runs.violations,
        *choice_violations(project, runs),
        *windows,
        *links,
        *loads,
        *storage_violations(project, runs),
    ]


def missed_dates(project: Project, runs: Runs) -> list[str]:
    """Name each soft date that a schedule misses."""
    return runs.missed_dates() if isinstance(runs, DatedRuns) else missed_due_dates(project, runs)
