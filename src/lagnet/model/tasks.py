"""What the fields of a project with dates mean: each activity's calendar, length and limits."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lagnet.calendars.dates import NEVER, hours, minute_of, minutes
from lagnet.calendars.definitions import Calendars
from lagnet.calendars.records import ELAPSED, STANDARD
from lagnet.calendars.working_time import WorkingTime, combined
from lagnet.model import limits
from lagnet.model.planning import Options, Subproject
from lagnet.model.project import Activity, Link, Mode, Project, as_steps, label, positions
from lagnet.quantities import Number, Time

_ROLLED_UP = ("summary", "level_of_effort", "wbs_summary")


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
    deadline: int
    fixed: tuple[int, int] | None = None
    """Where it runs whatever the links say: it is finished, manual, or has a mandatory date."""
    started: int | None = None
    finished: bool = False
    as_late_as_possible: bool = False
    is_open: bool = True
    """Whether it has work of its own still to be placed."""


class Tie(NamedTuple):
    """Side 0 is a start and 1 a finish. The start of a summary is the first of its `sources`."""

    sources: tuple[int, ...]
    source_side: int
    target: int
    target_side: int
    lag: int
    calendar: WorkingTime
    link: int


class DatedProject:
    """`ties` join open tasks. A link to or from a summary has become ties of the tasks under it,
    and a link from what has already happened has become a floor.

    `modes` names the activities that run. Without it all do, in their first modes.
    """

    def __init__(self, project: Project, modes: Mapping[str, int] | None = None) -> None:
        self.project = project
        self.calendars = Calendars(project.calendars)
        self.scopes = {
            each.id: self._scope(each) for each in (Subproject(""), *project.subprojects)
        }
        self.calendar = self.scopes[""].calendar
        self._of_resource = {
            r.id: self.calendars[r.calendar] for r in project.resources if r.calendar
        }
        self._shared: dict[tuple[WorkingTime, ...], WorkingTime] = {}
        self.warnings: list[str] = []
        self.tasks = [self._task(each, modes) for each in project.activities]
        self._absent = {
            at for at, x in enumerate(project.activities) if modes is not None and x.id not in modes
        }
        for at, task in enumerate(self.tasks):
            task.is_open = not (task.finished or at in self._absent or self.is_rolled_up(at))
            for leaf in (self.tasks[each] for each in self.leaves(at) if each != at):
                leaf.floors[0] = max(leaf.floors[0], task.floors[0] if leaf.started is None else 0)
                leaf.ceilings[1] = min(leaf.ceilings[1], task.ceilings[1])
                leaf.deadline = min(leaf.deadline, task.deadline)
        self.ties: list[Tie] = []
        self.efforts: list[Tie] = []
        """The links of levels of effort, which drive nothing else."""
        self._through: dict[int, list[Tie]] = defaultdict(list)
        """Ties into finished work that retained logic passes on."""
        self._tie_all()

    @cached_property
    def start(self) -> int:
        """The time that the makespan counts from."""
        return self.scopes[""].start

    def hours_until(self, time: int) -> Number:
        return hours(self.calendar.count(time) - self.calendar.count(self.start))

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
            min(instant(each, NEVER, True) for each in (activity.deadline, self.project.deadline)),
        )
        if actual := activity.actual:
            task.started = minute_of(actual.start)
            if actual.finish:
                task.fixed = (task.started, max(minute_of(actual.finish, True), task.started))
                task.finished, task.length = True, 0
                return task
            task.floors[0] = max(task.started, scope.data_date, instant(actual.resume, 0))
            task.length = task.length if actual.remaining is None else minutes(actual.remaining)
        elif activity.release is not None:
            task.floors[0] = max(task.floors[0], instant(activity.release, 0))
        for constraint in activity.constraints:
            _constrain(task, constraint.type, constraint.date)
        if activity.manual and not actual:
            task.fixed = (minute_of(activity.manual[0]), minute_of(activity.manual[1], True))
            task.length = task.calendar.count(task.fixed[1]) - task.calendar.count(task.fixed[0])
        return task

    @cached_property
    def _under(self) -> dict[str, list[int]]:
        """The activities with work of their own under each heading and summary."""
        parents = {each.id: each.parent for each in self.project.headings}
        parents |= {x.id: x.parent for x in self.project.activities if x.kind == "summary"}
        under = defaultdict(list)
        if any(each.kind.endswith("summary") for each in self.project.activities):
            for at, activity in enumerate(self.project.activities):
                parent = None if activity.kind in _ROLLED_UP else activity.parent
                while parent is not None and at not in self._absent:
                    under[parent].append(at)
                    parent = parents[parent]
        return dict(under)

    def leaves(self, task: int) -> list[int]:
        """Return the tasks under a summary. Any other task, or an empty summary, is its own."""
        activity = self.project.activities[task]
        return (activity.kind == "summary" and self._under.get(activity.id)) or [task]

    def spanned(self, task: int) -> list[int]:
        """Return the tasks whose dates a summary or a WBS summary takes."""
        activity = self.project.activities[task]
        if activity.kind == "wbs_summary":
            return self._under.get(activity.parent or "", [])
        return self._under.get(activity.id, []) if activity.kind == "summary" else []

    def is_rolled_up(self, task: int) -> bool:
        return self.project.activities[task].kind == "level_of_effort" or bool(self.spanned(task))

    def runs(self, task: int) -> bool:
        return task not in self._absent or self.is_rolled_up(task)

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

    def _tie_all(self) -> None:
        position, tasks = positions(self.project), self.tasks
        from_finished = []
        for number, link in enumerate(self.project.links):
            first, second = position[link.from_], position[link.to]
            if not (self.runs(first) and self.runs(second)):
                continue
            sides = ("SF".index(link.type[0]), "SF".index(link.type[1]))
            calendar = self.lag_calendar(link, tasks[first], tasks[second])
            wanted = []
            if link.min is not None:
                wanted.append(
                    Tie((first,), sides[0], second, sides[1], minutes(link.min), calendar, number)
                )
            if link.max is not None:
                wanted.append(
                    Tie((second,), sides[1], first, sides[0], -minutes(link.max), calendar, number)
                )
            for tie in (each for whole in wanted for each in self._between_leaves(whole)):
                if tasks[tie.sources[0]].finished:
                    from_finished.append(tie)
                self._add(tie)
            limits.check_count("links", len(self.ties))
        # Work that is finished out of sequence hands its predecessors on to its successors.
        handed: dict[tuple[object, ...], int] = {}
        for _ in from_finished:
            known = dict(handed)
            for tie in from_finished:
                for old in list(self._through.get(tie.sources[0], ())):
                    key, lag = (*old[:2], tie.link, tie.target), old.lag + self._left(tie)
                    if lag > handed.get(key, -NEVER):
                        handed[key] = lag
                        self._add(Tie(*old[:2], tie.target, tie.target_side, lag, *tie[5:]))
            if known == handed:
                break

    def _between_leaves(self, tie: Tie) -> Iterator[Tie]:
        source, target = tie.sources[0], tie.target
        kinds = {self.project.activities[each].kind for each in (source, target)}
        if kinds == {"task"}:
            yield tie
        elif "level_of_effort" in kinds:
            self.efforts.append(tie)
        elif "wbs_summary" in kinds or (tie.target_side and self.spanned(target)):
            first, second = (label(self.project.activities[each]) for each in (source, target))
            self.warnings.append(
                f"The link from {first} to {second} is not honoured: nothing can hold back the "
                "finish of a summary, or be tied to a WBS summary."
            )
        else:
            leaves = self.leaves(source)
            begun = [each for each in leaves if self.tasks[each].started is not None]
            if begun and not tie.source_side:
                leaves = [min(begun, key=lambda each: self.tasks[each].started or 0)]
            for sources in [(each,) for each in leaves] if tie.source_side else [tuple(leaves)]:
                yield from (tie._replace(sources=sources, target=x) for x in self.leaves(target))

    def _happened(self, tie: Tie) -> int | None:
        source = self.tasks[tie.sources[0]]
        if not tie.source_side:
            return source.started
        return source.fixed[1] if source.finished and source.fixed else None

    def _left(self, tie: Tie) -> int:
        """Return the part of a lag from something past that the data date has not used up."""
        happened, now = self._happened(tie) or 0, self.tasks[tie.sources[0]].scope.data_date
        used = tie.calendar.count(max(now, happened)) - tie.calendar.count(happened)
        return max(tie.lag - used, 0)

    def _add(self, tie: Tie) -> None:
        source, target = self.tasks[tie.sources[0]], self.tasks[tie.target]
        options, happened = target.scope.options, self._happened(tie)
        if target.finished:
            passes = options.conventions == "p6" and options.out_of_sequence == "retained_logic"
            if passes and not source.finished:
                self._through[tie.target].append(tie)
            return
        out_of_sequence = target.started is not None and not tie.target_side
        if out_of_sequence and options.out_of_sequence == "progress_override":
            return
        if happened is None:
            self.ties.append(tie)
        elif not source.finished and options.start_lag_from == "early_start":
            self.ties.append(tie._replace(lag=self._left(tie)))
        else:
            ready = tie.calendar.moved(happened, tie.lag)
            target.floors[tie.target_side] = max(target.floors[tie.target_side], ready)


def _constrain(task: Task, kind: str, date: str | None) -> None:
    side = int("finish" in kind)
    if date is None:
        task.as_late_as_possible = task.started is None
        return
    if task.started is not None and not side:
        return
    time, calendar = minute_of(date, bool(side)), task.calendar
    if kind.startswith("mandatory") and task.started is None:
        start = calendar.count(time) - side * task.length
        both = (calendar.start_at(start), calendar.finish_at(start + task.length))
        task.fixed = both if task.length else (time, time)
    if not kind.endswith("before"):
        task.floors[side] = max(task.floors[side], time)
    if not kind.endswith("after"):
        task.ceilings[side] = min(task.ceilings[side], time)
