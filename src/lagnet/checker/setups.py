"""Judges the time between each user of a resource with setups and the next."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lagnet.answers.judgement import Violation
from lagnet.calendars.dates import date_text, minutes
from lagnet.checker.dated_runs import DatedRuns
from lagnet.checker.runs import Runs
from lagnet.model.project import Activity, Level, Project, Resource, as_steps, label, positions
from lagnet.model.setups import setup_between, setup_calendar, with_setups
from lagnet.quantities import Exact, Number, exact, shown


class Changeover(NamedTuple):
    """A resource passes from one user to its next. With dates, the times are minutes."""

    resource: Resource
    first: Activity
    second: Activity
    setup: Number
    freed: Exact
    ready: Exact
    taken: Exact

    @property
    def families(self) -> str:
        return f"from {self.first.family} to {self.second.family}"


def changeovers(project: Project, runs: Runs) -> Iterator[Changeover]:
    for resource in with_setups(project):
        users = sorted(_spans(project, runs, resource))
        for (_, freed, one), (taken, _, other) in pairwise(users):
            first, second = project.activities[one], project.activities[other]
            setup = setup_between(resource, first, second)
            ready = freed + exact(setup)
            if isinstance(runs, DatedRuns) and setup:
                calendar = runs.dated.calendars[setup_calendar(project, resource)]
                ready = calendar.finish_at(calendar.count(int(freed)) + minutes(setup))
            yield Changeover(resource, first, second, setup, freed, ready, taken)


def _spans(project: Project, runs: Runs, resource: Resource) -> Iterator[tuple[Exact, Exact, int]]:
    """Yield where the work of each user begins and ends, and its position."""

    def is_used(use: dict[str, Level]) -> bool:
        return bool(as_steps(use.get(resource.id, 0))[0][1])

    if not isinstance(runs, DatedRuns):
        for id, work in runs.work.items():
            if is_used(work.use) and runs.start[id] < runs.finish[id]:
                yield runs.start[id], runs.finish[id], positions(project)[id]
        return
    for at, (start, finish) in runs.spans.items():
        task = runs.dated.tasks[at]
        if not task.finished and is_used(task.work.use):
            first, last = task.calendar.count(start), task.calendar.count(finish)
            if first < last:
                yield task.calendar.start_at(first), task.calendar.finish_at(last), at


def setup_violations(project: Project, runs: Runs) -> Iterator[Violation]:
    """Users that overlap are an overload already, unless one works in the other's breaks."""
    has_dates = isinstance(runs, DatedRuns)
    for each in changeovers(project, runs):
        if each.taken >= each.ready or (each.taken < each.freed and not has_dates):
            continue
        cause = f"it is held by {label(each.first)}"
        if each.setup:
            length = shown(each.setup) + (" working hours" if has_dates else "")
            cause = f"after {label(each.first)} it needs a setup of {length}, {each.families},"
        ready = date_text(int(each.ready)) if has_dates else shown(each.ready)
        yield Violation(
            "resource",
            each.resource.id,
            f"{label(each.second)} starts too soon on {label(each.resource)}: {cause} "
            f"until {ready}.",
        )
