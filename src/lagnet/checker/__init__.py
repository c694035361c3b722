"""Judges a schedule from the model alone, in exact numbers, sharing no code with any algorithm."""

from collections.abc import Iterable, Sequence
from itertools import chain

from msgspec.structs import replace

from lagnet.answers.judgement import Violation
from lagnet.answers.solution import Placement
from lagnet.calendars.dates import iso
from lagnet.checker.dated_links import DatedLinks
from lagnet.checker.dated_loads import DatedLoads
from lagnet.checker.dated_runs import DatedRuns, minutes_of
from lagnet.checker.levels import resource_violations, storage_violations
from lagnet.checker.runs import Runs
from lagnet.checker.setups import setup_violations
from lagnet.checker.times import (
    choice_violations,
    link_violations,
    missed_due_dates,
    window_violations,
)
from lagnet.collector import collector_paused
from lagnet.errors import summed_up
from lagnet.model.project import Project
from lagnet.model.working_hours import counts_in_hours, working_hours


def judge(project: Project, schedule: Iterable[Placement]) -> tuple[Runs, list[Violation]]:
    """Return what runs when, and every rule that this breaks."""
    if counts_in_hours(project):
        return judge(working_hours(project).project, in_hours(project, schedule))
    if project.start is None:
        runs = Runs(project, schedule)
        timed = (window_violations, link_violations, resource_violations)
        return runs, _all(project, runs, *(each(project, runs) for each in timed))
    with collector_paused():
        dated = DatedRuns(project, schedule)
        links, loads = DatedLinks(dated), DatedLoads(dated.dated, dated.spans)
        found = (dated.window_violations(), links.violations(), loads.violations())
        return dated, _all(project, dated, *found)


def runs_of(project: Project, schedule: Iterable[Placement]) -> Runs:
    """Return what runs when, without judging the rules."""
    if counts_in_hours(project):
        return Runs(working_hours(project).project, in_hours(project, schedule))
    return Runs(project, schedule) if project.start is None else DatedRuns(project, schedule)


def in_hours(project: Project, schedule: Iterable[Placement]) -> list[Placement]:
    """Return the rows of a project with dates and intensities in its working hours."""
    hours, rows = working_hours(project).hours, []
    for row in schedule:
        start, finish = (iso(each) for each in minutes_of(row))
        rows.append(replace(row, start=hours(start), finish=hours(finish)))
    return rows


def _all(project: Project, runs: Runs, *in_time: Iterable[Violation]) -> list[Violation]:
    return [
        *runs.violations,
        *choice_violations(project, runs),
        *chain(*in_time),
        *setup_violations(project, runs),
        *storage_violations(project, runs),
    ]


def missed_dates(project: Project, runs: Runs) -> list[str]:
    """Name each soft date that a schedule misses."""
    if isinstance(runs, DatedRuns):
        return runs.missed_dates()
    return missed_due_dates(working_hours(project).project if project.start else project, runs)


def as_warnings(missed: Sequence[str]) -> list[str]:
    return summed_up(missed, "dates are missed")
