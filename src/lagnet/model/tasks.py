"""What the fields of a project with dates mean: each activity's calendar, length and limits."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from lagnet.calendars.dates import NEVER, hours, minute_of, minutes
from lagnet.calendars.records import ELAPSED, STANDARD
from lagnet.calendars.working_time import WorkingTime, combined
from lagnet.model.planning import ROLLED_UP, Options, Subproject
from lagnet.model.project import Activity, Link, Mode, Project, as_steps, positions, working_times
from lagnet.model.setups import setup_calendar, setup_times, with_setups
from lagnet.quantities import Number, Time

START, FINISH = 0, 1
"""The two sides of a task, and their places in a span."""


def instant(time: Time | None, otherwise: int, end_of_day: bool = False) -> int:
    return minute_of(time, end_of_day) if isinstance(time, str) else otherwise


class Scope(NamedTuple):
    """A project or a subproject."""

    id: str
    start: int
    data_date: int
    due: int
    calendar: WorkingTime
    options: Options


@dataclass(slots=True, eq=False)
class Task:
    """An activity, with its times in minutes. `length` is the work that remains."""

    activity: Activity
    work: Activity | Mode
    scope: Scope
    calendar: WorkingTime
    length: int
    floors: list[int]
    """The earliest start and the earliest finish."""
    ceilings: list[int]
    """The same for the late dates. They are soft."""
    own_deadline: int
    """Its own or a summary's."""
    deadline: int = NEVER
    """That or the project's."""
    fixed: tuple[int, int] | None = None
    """Where it runs whatever the links say: it is finished, manual, or has a mandatory date."""
    started: int | None = None
    finished: bool = False
    as_late_as_possible: bool = False
    is_open: bool = True
    """Whether it has work of its own still to be placed."""
    last_start: int = NEVER
    """The count past which no link pushes its early start, where constraints are honoured."""

    @property
    def passes_links_on(self) -> bool:
        """Whether, once finished out of sequence, it hands its predecessors to its successors."""
        options = self.scope.options
        return options.conventions == "p6" and options.out_of_sequence == "retained_logic"

    @property
    def can_be_drawn_out(self) -> bool:
        """Whether a link or a constraint can leave its finish in the break after its work."""
        return not self.activity.resource_dependent

    @property
    def leaves_breaks(self) -> Literal["to start", "to edge"] | None:
        """How a milestone, or a finish that a link draws out, moves on from within a break.

        What is a start goes on to a working minute. In P6 the rest may stay at the end of a shift.
        """
        if self.fixed:
            return None
        kind, is_p6 = self.activity.kind, self.scope.options.conventions == "p6"
        if not self.length and (kind == "start_milestone" or (is_p6 and kind == "task")):
            return "to start"
        return "to edge" if is_p6 else None

    def settled(self, time: int) -> int:
        """Return where such a milestone or finish lies, if it is ready at `time`."""
        if (rule := self.leaves_breaks) is None:
            return time
        minute = time if rule == "to start" else time - 1
        return max(time, self.calendar.start_at(self.calendar.count(minute)))

    def remainder(self, finish: int) -> tuple[int, int]:
        """Return the span of the work that is left, if that ends at `finish`."""
        if not self.length:
            return finish, finish
        return self.calendar.start_at(self.calendar.count(finish) - self.length), finish

    def counts_from(self, actual: int) -> int:
        """Return the time that links take for an actual date.

        Unless it is to use actual dates, P6 knows of nothing that happens after the data date.
        """
        options, data_date = self.scope.options, self.scope.data_date
        if options.conventions == "p6" and options.out_of_sequence != "actual_dates" and data_date:
            return min(actual, data_date)
        return actual

    def lag_left(self, lag: int, calendar: WorkingTime, since: int) -> int:
        """Return the part of a lag from something past that the data date has not used up."""
        used = calendar.count(max(self.scope.data_date, since)) - calendar.count(since)
        return max(lag - used, 0)


class DatedProject:
    """The activities of a project as tasks, in the same order.

    `modes` names the activities that run. Without it all do, in their first modes.
    """

    def __init__(self, project: Project, modes: Mapping[str, int] | None = None) -> None:
        self.project = project
        self.calendars = working_times(project)
        self.scopes = {
            each.id: self._scope(each) for each in (Subproject(""), *project.subprojects)
        }
        self.calendar = self.scopes[""].calendar
        self.start = self.scopes[""].start
        """The time that the makespan counts from."""
        self.deadline = instant(project.deadline, NEVER, True)
        self._of_resource = {
            r.id: self.calendars[r.calendar] for r in project.resources if r.calendar
        }
        self._shared: dict[tuple[WorkingTime, ...], WorkingTime] = {}
        self._absent = {
            at for at, x in enumerate(project.activities) if modes is not None and x.id not in modes
        }
        self.tasks = [self._task(each, modes) for each in project.activities]
        for at, task in enumerate(self.tasks):
            task.is_open = not (task.finished or at in self._absent or self.is_rolled_up(at))
            if task.activity.kind == "summary":
                for leaf in self.spanned(at):
                    _inherit_limits(self.tasks[leaf], task)
        for task in self.tasks:
            task.deadline = min(task.own_deadline, self.deadline)

    @cached_property
    def origin(self) -> int:
        """The first time at which anything happens or can: where the storages begin."""
        times = [self.start, *(scope.start for scope in self.scopes.values())]
        for task in self.tasks:
            if task.started is not None:
                times.append(task.started)
            elif task.fixed:
                times.append(task.fixed[0])
        return min(times)

    @cached_property
    def sole_calendar(self) -> WorkingTime | None:
        """The calendar of all unfinished work and all lags, in every mode, if they share one.

        Its breaks then take no time at all, and the project is one in plain numbers.
        """
        found = None
        for calendar in self._calendars_in_use():
            if found is not None and calendar is not found:
                return None
            found = calendar
        return found or self.calendar

    def _calendars_in_use(self) -> Iterator[WorkingTime]:
        for at, task in enumerate(self.tasks):
            if not (task.finished or self.is_rolled_up(at)):
                yield task.calendar
                yield from (
                    self._calendar(task.activity, x, task.scope) for x in task.activity.modes
                )
        position = positions(self.project)
        for link in self.project.links:
            if link.min or link.max is not None:
                source, target = self.tasks[position[link.from_]], self.tasks[position[link.to]]
                calendar = self.lag_calendar(link, source, target)
                if _lag_lies_ahead(link, source, target, calendar):
                    yield calendar
        for resource in self.project.resources:
            if resource.held_in_breaks and len(as_steps(resource.capacity)) > 1:
                yield self.calendars[ELAPSED]
        for resource in with_setups(self.project):
            if any(setup_times(resource)):
                yield self.calendars[setup_calendar(self.project, resource)]

    def hours_until(self, time: int) -> Number:
        return hours(self.calendar.count(time) - self.calendar.count(self.start))

    def worked_before(self, start: int) -> int:
        """Return the project calendar's count at a start. A sole calendar's breaks take no time."""
        sole = self.sole_calendar
        if sole is not None and sole is not self.calendar and sole.weekly:
            start = sole.start_at(sole.count(start))
        return self.calendar.count(start)

    def lies_on_clock(self, task: Task) -> bool:
        """Whether a task may lie anywhere in a break, so that its limits hold to the minute."""
        return not (task.length or task.leaves_breaks or self.sole_calendar)

    def misses_deadline(self, task: Task, finish: int) -> bool:
        count = task.calendar.count
        return finish > task.deadline and (
            self.lies_on_clock(task) or count(finish) > count(task.deadline)
        )

    def in_mode(self, task: Task, mode: int) -> Task:
        """Return a copy of a task that has modes, in another of them."""
        work = task.activity.modes[mode]
        return replace(
            task,
            work=work,
            calendar=self._calendar(task.activity, work, task.scope),
            length=minutes(work.duration),
            floors=list(task.floors),
        )

    def _scope(self, own: Subproject) -> Scope:
        project = self.project
        return Scope(
            own.id,
            instant(own.start or project.start, 0),
            instant(own.data_date or project.data_date, 0),
            instant(own.due or project.due, NEVER, True),
            self.calendars[own.calendar or project.calendar or STANDARD],
            own.options or project.options,
        )

    def _calendar(self, activity: Activity, work: Activity | Mode, scope: Scope) -> WorkingTime:
        own = [self.calendars[activity.calendar]] if activity.calendar else []
        if self._of_resource:
            own += (self._of_resource[id] for id in work.use if id in self._of_resource)
        if len(own) < 2:
            return own[0] if own else scope.calendar
        if (key := tuple(own)) not in self._shared:
            self._shared[key] = self.calendars.interned(combined(own, all_work=True))
        return self._shared[key]

    def _task(self, activity: Activity, modes: Mapping[str, int] | None) -> Task:
        scope = self.scopes[activity.project or ""]
        work = activity.modes[(modes or {}).get(activity.id, 0)] if activity.modes else activity
        task = Task(
            activity,
            work,
            scope,
            self._calendar(activity, work, scope),
            minutes(work.duration or 0),
            [max(scope.start, scope.data_date), 0],
            [NEVER, instant(activity.due, NEVER, True)],
            instant(activity.deadline, NEVER, True),
        )
        if actual := activity.actual:
            task.started = minute_of(actual.start)
            if actual.finish:
                task.fixed = (task.started, max(minute_of(actual.finish, True), task.started))
                task.finished, task.length = True, 0
                return task
            task.length = task.length if actual.remaining is None else minutes(actual.remaining)
            task.floors[0] = max(_first_resumption(task, task.started), instant(actual.resume, 0))
        elif activity.release is not None:
            task.floors[0] = max(task.floors[0], instant(activity.release, 0))
        for constraint in activity.constraints:
            _constrain(task, constraint.type, constraint.date)
        if activity.manual:
            start, finish = minute_of(activity.manual[0]), minute_of(activity.manual[1], True)
            if actual:
                start, finish = task.floors[0], max(finish, task.floors[0])
            task.fixed = (start, finish)
            task.length = task.calendar.count(task.fixed[1]) - task.calendar.count(task.fixed[0])
        return task

    @cached_property
    def _under(self) -> dict[str, list[int]]:
        """The activities with work of their own under each heading and summary."""
        under = defaultdict(list)
        if any(each.kind.endswith("summary") for each in self.project.activities):
            parents = {each.id: each.parent for each in self.project.headings}
            parents |= {x.id: x.parent for x in self.project.activities if x.kind == "summary"}
            for at, activity in enumerate(self.project.activities):
                parent = None if activity.kind in ROLLED_UP else activity.parent
                while parent is not None:
                    under[parent].append(at)
                    parent = parents[parent]
        return dict(under)

    def _all_under(self, task: int) -> list[int]:
        activity = self.project.activities[task]
        if activity.kind == "wbs_summary":
            return self._under.get(activity.parent or "", [])
        return self._under.get(activity.id, []) if activity.kind == "summary" else []

    def spanned(self, task: int) -> list[int]:
        """Return the tasks whose dates a summary or a WBS summary takes."""
        under = self._all_under(task)
        return [each for each in under if each not in self._absent] if self._absent else under

    def leaves(self, task: int) -> list[int]:
        """Return the tasks under a summary. Any other task, or an empty summary, is its own."""
        return self.spanned(task) or [task]

    def is_rolled_up(self, task: int) -> bool:
        kind = self.project.activities[task].kind
        return kind != "task" and (kind == "level_of_effort" or bool(self._all_under(task)))

    def manual_span(self, task: int) -> tuple[int, int] | None:
        """Return the dates of a manual summary. Its minimum lags count from these."""
        own = self.tasks[task]
        return own.fixed if own.activity.kind == "summary" and own.activity.manual else None

    def runs(self, task: int) -> bool:
        if self.project.activities[task].kind == "level_of_effort":
            return True
        return bool(self.spanned(task)) if self.is_rolled_up(task) else task not in self._absent

    def capacity(self, resource: int) -> list[tuple[int, Number]]:
        """Return (from, level). The first level holds from the outset."""
        steps = as_steps(self.project.resources[resource].capacity)
        return [(instant(time, 0) if at else 0, level) for at, (time, level) in enumerate(steps)]

    def lag_calendar(self, link: Link, source: Task, target: Task) -> WorkingTime:
        rule = target.scope.options.lag_calendar
        if link.calendar or rule == "elapsed":
            return self.calendars[link.calendar or ELAPSED]
        if rule == "project":
            return target.scope.calendar
        return (target if rule == "successor" else source).calendar


def _first_resumption(task: Task, started: int) -> int:
    """Where an actual start counts as the data date, the rest still ends after that start."""
    scope, calendar = task.scope, task.calendar
    if task.counts_from(started) == started or not task.length:
        return max(started, scope.data_date)
    ends_after_it = calendar.start_at(calendar.count(started) - task.length + 1)
    return max(scope.data_date, min(started, max(scope.start, ends_after_it)))


def _inherit_limits(leaf: Task, summary: Task) -> None:
    if leaf.started is None:
        manual_start = summary.fixed[START] if summary.fixed and summary.activity.manual else 0
        leaf.floors[0] = max(leaf.floors[0], summary.floors[0], manual_start)
    leaf.ceilings[1] = min(leaf.ceilings[1], summary.ceilings[1])
    leaf.own_deadline = min(leaf.own_deadline, summary.own_deadline)


def _lag_lies_ahead(link: Link, source: Task, target: Task, calendar: WorkingTime) -> bool:
    """Whether a link's lag may be counted between two times that are still to be settled."""
    if "level_of_effort" in (source.activity.kind, target.activity.kind):
        return False
    if link.max is not None:
        return not (source.finished and target.finished)
    if source.finished and not source.passes_links_on:
        return False
    if not target.finished:
        return True
    if source.finished and source.fixed:
        since = source.fixed[link.type[0] == "F"]
        return (
            target.passes_links_on and source.lag_left(minutes(link.min or 0), calendar, since) > 0
        )
    return target.passes_links_on


def _constrain(task: Task, kind: str, date: str | None) -> None:
    side = int("finish" in kind)
    if date is None:
        task.as_late_as_possible = task.started is None
        return
    if task.started is not None and not side:
        return
    time, calendar = minute_of(date, bool(side)), task.calendar
    start, options = calendar.count(time) - side * task.length, task.scope.options
    if kind.startswith("mandatory") and task.started is None:
        task.fixed = _mandatory_span(task, start, time)
    if kind.endswith("before") and task.started is None and options.honour_constraints:
        task.last_start = min(task.last_start, max(start, calendar.count(task.scope.start)))
    if not kind.endswith("before"):
        task.floors[side] = max(task.floors[side], time)
    if not kind.endswith("after"):
        task.ceilings[side] = min(task.ceilings[side], time)


def _mandatory_span(task: Task, start: int, time: int) -> tuple[int, int]:
    """`start` is a count. In P6 not even a mandatory date puts work before the data date."""
    calendar, data_date = task.calendar, task.scope.data_date
    if task.scope.options.conventions == "p6":
        start, time = max(start, calendar.count(data_date)), max(time, data_date)
    if not task.length:
        return time, time
    return calendar.start_at(start), calendar.finish_at(start + task.length)
