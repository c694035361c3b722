"""A project with dates as a plain one, whose time is the working hours of one calendar."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Literal

from msgspec.structs import replace

from lagnet.answers.verdict import Rule
from lagnet.calendars.dates import NEVER, hours, iso, minutes
from lagnet.calendars.working_time import WorkingTime
from lagnet.errors import UnsupportedError
from lagnet.model.project import Activity, Level, Link, LinkType, Project, label, ways
from lagnet.model.tasks import DatedProject, Task, Tie, instant
from lagnet.quantities import Number, Time, exact, plain
from lagnet.timing.planner.passes import Span

_TYPES: tuple[tuple[LinkType, ...], ...] = (("SS", "SF"), ("FS", "FF"))


def obstacle(dated: DatedProject) -> str | None:
    """Name what keeps a project from having an exact plain form, if anything."""
    tasks = [each for each in dated.tasks if each.is_open]
    used = {each.calendar for each in tasks} | {tie.calendar for tie in dated.ties if tie.lag}
    by_modes = any(len(x.activity.modes) > 1 for x in tasks)
    of_resources = {dated.calendars[x.calendar] for x in dated.project.resources if x.calendar}
    if len(used | (of_resources if by_modes else set())) > 1:
        return "several calendars"
    if any(len(tie.sources) > 1 for tie in dated.ties):
        return "a link from the start of a summary"
    return None


def require_plain_parts(dated: DatedProject, cause: str) -> None:
    project = dated.project
    for what, present in (
        ("storages", project.storages),
        ("choices", project.choices),
        ("modes", any(len(each.modes) > 1 for each in project.activities)),
    ):
        if present:
            raise UnsupportedError(f"lagnet cannot honour {what} in a project with {cause}.")


class Flattened:
    """The open tasks, on the calendar that most of them have.

    Where there is an obstacle, the "relaxed" form leaves out what lies on other calendars, so that
    it keeps every schedule. The "scaled" form converts such lengths by the calendars' weekly
    hours, and is only a likeness. Both need the `early` spans.
    """

    def __init__(
        self,
        dated: DatedProject,
        form: Literal["exact", "relaxed", "scaled"] = "exact",
        early: Sequence[Span] = (),
    ) -> None:
        self.dated, self._form, self._early = dated, form, early
        tasks = {at: task for at, task in enumerate(dated.tasks) if task.is_open}
        votes: Counter[WorkingTime] = Counter()
        for task in tasks.values():
            votes[task.calendar] += 1 + 100 * bool(task.work.use)
        self.calendar = max(votes, key=votes.__getitem__, default=dated.calendar)
        if form == "relaxed":
            tasks = {at: task for at, task in tasks.items() if task.calendar is self.calendar}
        fixed = (task.fixed[0] for task in tasks.values() if task.fixed)
        floors = (task.floors[0] for task in tasks.values())
        self.origin = self.calendar.count(min([dated.start, *fixed, *floors]))
        self._minutes = {0}
        self._tasks = tasks
        self.link_of: list[int] = []
        """The position of the dated link behind each plain one."""
        activities = [self._activity(at, task) for at, task in tasks.items()]
        links = tuple(self._links())
        project = dated.project
        resources = tuple(
            replace(each, capacity=self._capacity(at), calendar=None)
            for at, each in enumerate(project.resources)
        )
        deadline = self._point(instant(project.deadline, NEVER, True))
        self.project = Project(
            (*activities, *self._history()) or (Activity("(no work is left)", 0),),
            links,
            resources,
            project.storages,
            project.choices,
            step=plain(Fraction(math.gcd(*self._minutes) or 60, 60)),
            deadline=deadline,
            discount_rate=project.discount_rate,
        )

    def _hours(self, length: int) -> Number:
        self._minutes.add(length)
        return hours(length)

    def _point(self, time: int) -> Number | None:
        return None if time == NEVER else self._hours(self.calendar.count(time) - self.origin)

    def _scaled(self, length: int, calendar: WorkingTime) -> int:
        if calendar is self.calendar:
            return length
        return 60 * round(length * self.calendar.weekly / (calendar.weekly or 1) / 60)

    def count(self, time: Time) -> int:
        """Return a plain time as the calendar's count of working minutes."""
        return self.origin + round(exact(time) * 60)

    def date(self, time: Time, is_finish: bool = False) -> str:
        find = self.calendar.finish_at if is_finish and time else self.calendar.start_at
        return iso(find(self.count(time)))

    def rule(self, plain_rule: Rule) -> Rule:
        if plain_rule.kind == "link" and isinstance(plain_rule.ref, int):
            return Rule("link", self.link_of[plain_rule.ref])
        return plain_rule

    def _activity(self, at: int, task: Task) -> Activity:
        activity, count = task.activity, self.calendar.count
        length = self._scaled(task.length, task.calendar)
        start = count(self._early[at][0] if self._early else task.floors[0])
        if len(activity.modes) < 2:
            start = max(start, count(task.floors[1]) - length)
        own = task.deadline < instant(self.dated.project.deadline, NEVER, True)
        deadline = self._point(task.deadline) if own and task.calendar is self.calendar else None
        if task.fixed:
            start = count(task.fixed[0])
            fixed = self._hours(start + length - self.origin)
            deadline = fixed if deadline is None else min(deadline, fixed)
        for mode in ways(activity):
            self._minutes.add(minutes(mode.duration) if activity.modes else 0)
        begun = task.started is not None
        bounds = None if begun or self._form != "exact" else activity.range
        bounds = (hours(length), hours(length)) if task.fixed else bounds
        return Activity(
            activity.id,
            None if activity.modes else self._hours(length),
            activity.name,
            activity.use,
            {} if begun else activity.at_start,
            activity.at_finish,
            activity.modes,
            range=bounds,
            release=self._hours(start - self.origin) or None,
            deadline=deadline,
            due=self._point(instant(activity.due, NEVER, True)),
            weight=activity.weight,
            cash=activity.cash,
        )

    def _history(self) -> Iterator[Activity]:
        """Yield milestones for what choices and storages need to know of the other activities."""
        project = self.dated.project
        named = {id for choice in project.choices for id in (*choice.pick, choice.when)}
        for at, task in enumerate(self.dated.tasks):
            activity = task.activity
            if at not in self._tasks and activity.id in named:
                raise UnsupportedError(
                    f"A choice cannot name {label(activity)}, which is finished or a summary."
                )
            past = (
                (activity.at_start, task.started),
                (activity.at_finish, task.fixed and task.fixed[1]),
            )
            for number, (changes, time) in enumerate(
                past[: (task.started is not None) + task.finished]
            ):
                if changes and time:
                    when = max(self._point(time) or 0, 0)
                    id = f"{activity.id} ({('start', 'finish')[number]})"
                    yield Activity(id, 0, at_start=changes, release=when, deadline=when)

    def _links(self) -> Iterator[Link]:
        for tie in self.dated.ties:
            if self._keeps(tie):
                source = (
                    min(tie.sources, key=self._early.__getitem__) if self._early else tie.sources[0]
                )
                self.link_of.append(tie.link)
                yield Link(
                    self._tasks[source].activity.id,
                    self._tasks[tie.target].activity.id,
                    _TYPES[tie.source_side][tie.target_side],
                    self._hours(self._scaled(tie.lag, tie.calendar)),
                )

    def _keeps(self, tie: Tie) -> bool:
        if self.dated.tasks[tie.target].fixed:
            return False
        if self._form != "relaxed":
            return True
        inside = len(tie.sources) == 1 and {tie.sources[0], tie.target} <= self._tasks.keys()
        return inside and (not tie.lag or tie.calendar is self.calendar)

    def _capacity(self, resource: int) -> Level:
        steps: dict[Time, Number] = {}
        for time, level in self.dated.capacity(resource):
            steps[self._hours(max(self.calendar.count(time) - self.origin, 0))] = level
        return tuple(steps.items())
