"""From an MSPDI file to a project."""

from collections import defaultdict
from collections.abc import Iterator

from lagnet.calendars.dates import DAY, hours, iso, minute_of
from lagnet.calendars.definitions import Calendars, as_calendar
from lagnet.calendars.records import ELAPSED, STANDARD
from lagnet.calendars.working_time import WorkingTime, combined
from lagnet.errors import InputError, quoted
from lagnet.formats.planners.assignments import Assignments, units
from lagnet.formats.planners.mspdi.calendars import calendar_of
from lagnet.formats.planners.mspdi.elements import Element, parse
from lagnet.formats.planners.omissions import CONSTRAINT_NUMBERS, Omissions
from lagnet.formats.source import Source
from lagnet.model.planning import Actual, Constraint, Options, Stored
from lagnet.model.project import Activity, Level, Link, LinkType, Project

LINK_TYPES: tuple[LinkType, ...] = ("FF", "FS", "SF", "SS")

_ELAPSED_FORMATS = (4, 6, 8, 10, 12, 20)
_PERCENT_FORMATS = (19, 20)
_EDITED = 8


def _is_elapsed(element: Element, name: str) -> bool:
    return element.whole(name) % 32 in _ELAPSED_FORMATS


class Reader:
    def __init__(self, source: Source) -> None:
        self._hints = source.hints
        self._root = root = parse(source.text)
        self._omitted = Omissions()
        elements = root.all("Calendars", "Calendar")
        known = {each["UID"] for each in elements}
        self._calendars = {
            each["UID"]: calendar_of(each, known) for each in elements if each["UID"]
        }
        self._times = Calendars(self._calendars.values())
        first = next(iter(self._calendars), STANDARD)
        self._default = root["CalendarUID"] if root["CalendarUID"] in self._calendars else first
        self._tasks: dict[str, Element] = {}
        self._ids: dict[str, str] = {}
        self._left_out: set[str] = set()
        self._list_tasks()
        self._assignments = Assignments()
        self._assigned: dict[str, list[Element]] = defaultdict(list)
        self._resource_calendars: dict[str, list[str]] = defaultdict(list)

    def _list_tasks(self) -> None:
        seen: dict[tuple[str, str], Element] = {}
        for row, task in enumerate(self._root.all("Tasks", "Task"), 1):
            key, id = task["UID"] or f"row {row}", task["ID"] or str(row)
            is_project = (
                "0" in (key, id) and not task.whole("OutlineLevel") and task.flag("Summary", True)
            )
            if is_project or task.flag("IsNull") or not task.flag("Active", True):
                self._left_out.add(key)
                continue
            for name, value in (("UID", key), ("ID", id)):
                if (first := seen.setdefault((name, value), task)) is not task:
                    raise task.error(name, f"{quoted(value)} is also that of line {first.line}.")
            self._tasks[key], self._ids[key] = task, id
        if not self._tasks:
            raise InputError("the file has no activities.")

    def project(self) -> Project:
        root = self._root
        self._read_assignments()
        resources = self._assignments.settle(self._hints.capacity, unlimited=True)
        activities = tuple(self._activities())
        links = tuple(self._links())
        starts = filter(None, (task.date("Start") for task in self._tasks.values()))
        if not (start := root.date("StartDate") or min(starts, default=None)):
            raise root.error("StartDate", "the project has no start date.")
        due = None if root.flag("ScheduleFromStart", True) else root.date("FinishDate")
        self._omitted.warn()
        needed = {self._default, *(x.calendar for x in activities), *(x.calendar for x in links)}
        while bases := {x.base for id, x in self._calendars.items() if id in needed} - needed:
            needed |= bases
        return Project(
            activities,
            links,
            resources,
            name=root["Title"] or root["Name"],
            start=start,
            due=due,
            calendar=self._default,
            calendars=tuple(each for id, each in self._calendars.items() if id in needed),
            options=Options(
                lag_calendar="project",
                out_of_sequence="retained_logic"
                if root.flag("SplitsInProgressTasks", True)
                else "progress_override",
                open_ends_critical=root.flag("MultipleCriticalPaths"),
                from_finish=due is not None,
                hours_per_day=hours(min(max(root.whole("MinutesPerDay"), 0), DAY) or 480),
            ),
        )

    def _read_assignments(self) -> None:
        ids, calendars = {}, {}
        for each in self._root.all("Resources", "Resource"):
            works = each.whole("Type", 1) == 1 and not each.flag("IsCostResource")
            if works and each["UID"] != "0" and not each.flag("IsNull"):
                name = each["Name"] or f"resource {each['UID']}"
                ids[each["UID"]] = self._assignments.declare(name, name, _availability(each))
                calendars[each["UID"]] = each["CalendarUID"]
        for each in self._root.all("Assignments", "Assignment"):
            if id := self._ids.get(each["TaskUID"]):
                self._assigned[id].append(each)
                if each["ResourceUID"] in ids:
                    self._assignments.assign(id, ids[each["ResourceUID"]], each.number("Units", 1))
                    if calendars[each["ResourceUID"]] in self._calendars:
                        self._resource_calendars[id].append(calendars[each["ResourceUID"]])
                if each.number("Delay") or each.number("LevelingDelay"):
                    self._omitted.note("Delays of single assignments are not honoured", id)

    def _own_calendar(self, task: Element) -> str | None:
        id = task["CalendarUID"]
        if id not in self._calendars and id not in ("", "-1"):
            cause = f"The calendar {id} is not in the file, so the project's is used"
            self._omitted.note(cause, task["ID"])
        return id if id in self._calendars else None

    def _calendar(self, task: Element, id: str, length: int) -> tuple[str | None, WorkingTime]:
        """A task works when its own calendar does, and that of any of its resources."""
        own, theirs = self._own_calendar(task), sorted(set(self._resource_calendars[id]))
        if _is_elapsed(task, "DurationFormat"):
            return ELAPSED, self._times[ELAPSED]
        usual = self._times[own or self._default]
        if not theirs or not length or (own and task.flag("IgnoreResourceCalendar")):
            return own, usual
        time = combined([self._times[each] for each in theirs], all_work=False)
        if len({self._times[each] for each in theirs}) > 1:
            self._omitted.note("Work goes on whenever any of the resources' calendars works", id)
        time = self._times.interned(combined([time, usual], all_work=True) if own else time)
        if time is usual or not time.weekly:
            return own, usual
        key = "+".join(theirs) + (f"&{own}" if own else "")
        if key not in self._calendars:
            self._calendars[key] = as_calendar(key, "", time)
        return key, time

    def _activities(self) -> Iterator[Activity]:
        levels = [task.whole("OutlineLevel", 1) for task in self._tasks.values()]
        above: list[tuple[int, str]] = []
        for (key, task), level, below in zip(
            self._tasks.items(), levels, [*levels[1:], 0], strict=True
        ):
            id = self._ids[key]
            while above and above[-1][0] >= level:
                above.pop()
            parent, is_summary = above[-1][1] if above else None, below > level
            above.append((level, id))
            length = task.minutes("Duration")
            if length is None and not (is_summary or task.flag("Milestone")):
                self._omitted.note("Without a duration, a task takes no time", id)
            if (length := length or 0) < 0:
                raise task.error("Duration", "a duration cannot be negative.")
            calendar, time = self._calendar(task, id, length)
            gaps = 0 if is_summary else self._gaps(id, time)
            stored = [
                task.date(x) for x in ("EarlyStart", "EarlyFinish", "LateStart", "LateFinish")
            ]
            if task.flag("ExternalTask") or task.flag("IsSubproject"):
                self._omitted.note("Other project files are not opened", id)
            yield Activity(
                id,
                0 if is_summary else hours(length + gaps),
                task["Name"],
                {} if is_summary else self._assignments.use.get(id, {}),
                due=task.date("Deadline"),
                kind="summary" if is_summary else "task",
                parent=parent,
                calendar=calendar,
                constraints=self._constraints(task),
                manual=self._manual(task, id, is_summary),
                actual=None if is_summary else _actual(task, time, length + gaps),
                delay=hours(max(round(task.number("LevelingDelay") / 10), 0)),
                stored=Stored(*stored) if any(stored) else None,
            )

    def _gaps(self, id: str, time: WorkingTime) -> int:
        """Return the working time in which a split task pauses: no assignment has work."""
        idle: list[set[tuple[int, int]]] = []
        for assignment in self._assigned[id]:
            spans = [x for x in assignment.all("TimephasedData") if x["Type"] == "1"]
            spans = spans if assignment.whole("WorkContour", _EDITED) == _EDITED else []
            resting = [x for x in spans if x["Value"].startswith("P") and not x.minutes("Value")]
            ends = (
                (x.date("Start"), x.date("Finish")) for x in resting if len(resting) < len(spans)
            )
            idle.append({(minute_of(a), minute_of(b)) for a, b in ends if a and b})
        common = set.intersection(*idle) if idle else set()
        if gaps := sum(max(time.count(until) - time.count(since), 0) for since, until in common):
            self._omitted.note("The pauses of a split task count in its duration", id)
        return gaps

    def _manual(self, task: Element, id: str, is_summary: bool) -> tuple[str, str] | None:
        if not (task.flag("Manual") or task.flag("ExternalTask")):
            return None
        if is_summary:
            self._omitted.note("A manual summary takes the dates of its tasks", id)
            return None
        start, finish = (task.date(x) or task.date(f"Manual{x}") for x in ("Start", "Finish"))
        return (start, max(start, finish)) if start and finish else None

    def _constraints(self, task: Element) -> tuple[Constraint, ...]:
        if not (number := task.whole("ConstraintType")):
            return ()
        if number not in CONSTRAINT_NUMBERS:
            raise task.error("ConstraintType", f"{number} is not from 0 to 7.")
        kind = CONSTRAINT_NUMBERS[number]
        if kind == "as_late_as_possible":
            return (Constraint(kind),)
        if not (date := task.date("ConstraintDate")):
            raise task.error("ConstraintDate", "the constraint has no date.")
        if number in (2, 3) and not self._root.flag("HonorConstraints", True):
            kind = "start_on" if number == 2 else "finish_on"
        return (Constraint(kind, date),)

    def _links(self) -> Iterator[Link]:
        for key, task in self._tasks.items():
            for link in task.all("PredecessorLink"):
                if (before := link["PredecessorUID"]) not in self._ids:
                    if before not in self._left_out:
                        what = "Links from tasks that are not in the file are left out"
                        self._omitted.note(what, self._ids[key])
                    continue
                if not 0 <= (kind := link.whole("Type", 1)) < len(LINK_TYPES):
                    raise link.error("Type", f"{kind} is not from 0 to 3.")
                lag = link.number("LinkLag") / 10
                if link.whole("LagFormat") % 32 in _PERCENT_FORMATS:
                    lag *= (self._tasks[before].minutes("Duration") or 0) / 10
                calendar = ELAPSED if _is_elapsed(link, "LagFormat") else self._own_calendar(task)
                yield Link(
                    self._ids[before],
                    self._ids[key],
                    LINK_TYPES[kind],
                    hours(round(lag)),
                    calendar=calendar if round(lag) else None,
                )


def _availability(resource: Element) -> Level:
    periods = resource.all("AvailabilityPeriods", "AvailabilityPeriod")
    steps = {"": units(max(resource.number("MaxUnits", 1), 0)) if not periods else 0}
    for period in sorted(periods, key=lambda each: each["AvailableFrom"]):
        since, until = period.date("AvailableFrom") or "", period.date("AvailableTo") or "9"
        steps[since if since > "1985" else ""] = units(max(period.number("AvailableUnits", 1), 0))
        if until < "2049":
            steps[iso(minute_of(until) + 1)] = 0
    first = steps.pop("")
    return ((0, first), *sorted(steps.items())) if steps else first


def _actual(task: Element, time: WorkingTime, length: int) -> Actual | None:
    start, finish = task.date("ActualStart"), task.date("ActualFinish")
    if not (start := start or finish):
        return None
    if finish:
        return Actual(start, max(start, finish))
    if (left := task.minutes("RemainingDuration")) is None:
        left = round(length * (1 - task.number("PercentComplete") / 100))
    left = max(left, 0)
    done = (task.minutes("Duration") or 0) - left
    resume = task.date("Resume") or iso(time.moved(minute_of(start), max(done, 0)))
    return Actual(start, remaining=hours(max(length - done, 0)), resume=resume)
