"""Judges a schedule with dates."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

from lagnet.answers.judgement import Violation
from lagnet.answers.solution import Placement
from lagnet.answers.verdict import Rule
from lagnet.calendars.dates import hours, iso, limit_text, minute_of
from lagnet.calendars.working_time import WorkingTime, combined
from lagnet.checker.levels import storage_violations
from lagnet.checker.runs import Runs
from lagnet.checker.times import broken, choice_violations
from lagnet.errors import InputError, listed, located, quoted
from lagnet.model.project import Activity, Project, as_steps, label, positions
from lagnet.model.tasks import DatedProject, Task, instant
from lagnet.quantities import Exact, Time, exact, shown


def _date(time: int) -> str:
    return shown(iso(time))


def _minute(row: Placement, time: Time, end_of_day: bool) -> int:
    with located(f"the row of {quoted(row.id)}"):
        if not isinstance(time, str):
            raise InputError(f"the project has dates, so give a date, not {time}.")
        return minute_of(time, end_of_day)


class DatedRuns(Runs):
    """`start` and `finish` count working hours on the project's calendar, and `spans` the clock.

    The span of work under way is that of its remainder. Summaries and levels of effort follow from
    the other rows, so theirs are not judged.
    """

    def __init__(self, project: Project, schedule: Iterable[Placement]) -> None:
        super().__init__(project, ())
        position, rows = positions(project), dict[int, Placement]()
        for row in schedule:
            if self.admits(project, row, position.get(row.id) in rows):
                rows[position[row.id]] = row
        self.dated = dated = DatedProject(project, {row.id: row.mode for row in rows.values()})
        self.spans: dict[int, tuple[int, int]] = {}
        for at, task in enumerate(dated.tasks):
            id = task.activity.id
            if dated.is_rolled_up(at) or (task.activity.kind == "summary" and at not in rows):
                self.unplaced.add(id)
            elif at in rows:
                row = rows[at]
                span = (
                    _minute(row, row.start, False),
                    _minute(row, row.finish, row.finish != row.start),
                )
                self.spans[at] = self._judged(task, *span)
                self.start[id], self.finish[id] = (exact(dated.hours_until(x)) for x in span)
                self.work[id] = task.work
        self.makespan = max(0, *self.finish.values()) if self.finish else 0

    def when(self, time: Exact) -> str:
        calendar = self.dated.calendar
        return _date(calendar.start_at(calendar.count(self.dated.start) + round(time * 60)))

    def due(self, activity: Activity) -> Exact | None:
        if activity.due is None:
            return None
        return exact(self.dated.hours_until(instant(activity.due, 0, True)))

    def _judged(self, task: Task, start: int, finish: int) -> tuple[int, int]:
        count, who = task.calendar.count, label(task.activity)
        runs = f"{who} runs from {_date(start)} to {_date(finish)}"
        if task.fixed:
            if (count(start), count(finish)) != tuple(map(count, task.fixed)):
                fixed = " to ".join(map(_date, task.fixed))
                why = "it was done" if task.finished else "it is fixed"
                self.fault(task.activity.id, f"{runs}, but {why} from {fixed}.")
            return start, finish
        if task.started is not None:
            if count(start) != count(task.started):
                self.fault(task.activity.id, f"{runs}, but it began on {_date(task.started)}.")
            rest = task.calendar.start_at(count(finish) - task.length)
            return min(rest, finish), finish
        if count(finish) - count(start) != task.length or finish < start:
            worked, wanted = (shown(hours(x)) for x in (count(finish) - count(start), task.length))
            self.fault(task.activity.id, f"{runs}, which is {worked} working hours, not {wanted}.")
        return task.calendar.start_at(count(start)) if task.length else start, finish


def judge_dated(
    project: Project, schedule: Iterable[Placement]
) -> tuple[DatedRuns, list[Violation]]:
    runs = DatedRuns(project, schedule)
    return runs, [
        *runs.violations,
        *choice_violations(project, runs),
        *_window_violations(project, runs),
        *_link_violations(project, runs),
        *(each for at in range(len(project.resources)) for each in _overloads(runs, at)),
        *storage_violations(project, runs),
    ]


def _window_violations(project: Project, runs: DatedRuns) -> Iterator[Violation]:
    for at, span in runs.spans.items():
        task = runs.dated.tasks[at]
        count, id, who = task.calendar.count, task.activity.id, label(task.activity)
        for side, verb in enumerate(("start", "finish")):
            if not task.fixed and count(span[side]) < count(task.floors[side]):
                what = f"The rest of {who}" if task.started is not None else who
                limit, time = _date(task.floors[side]), _date(span[side])
                yield Violation(
                    "release", id, f"{what} cannot {verb} before {limit}, but does on {time}."
                )
        if not task.finished and span[1] > task.deadline and count(span[1]) > count(task.deadline):
            limit, time = limit_text(task.deadline), _date(span[1])
            own = task.activity.deadline is not None or project.deadline is None
            text = f"{who} must finish by {limit}, but it finishes on {time}."
            yield Violation("deadline", id if own else None, text)


def _link_violations(project: Project, runs: DatedRuns) -> Iterator[Violation]:
    tasks, reported = runs.dated.tasks, set()
    for tie in runs.dated.ties:
        if tasks[tie.target].fixed or tie.link in reported:
            continue
        count = tasks[tie.target].calendar.count
        source = min(runs.spans[each][tie.source_side] for each in tie.sources)
        needed, time = tie.calendar.moved(source, tie.lag), runs.spans[tie.target][tie.target_side]
        # A break of the target's calendar is one moment only to tasks that share the break.
        shares_breaks = all(tasks[x].calendar is tasks[tie.target].calendar for x in tie.sources)
        if count(time) < count(needed) or (time < needed and not shares_breaks and tie.lag >= 0):
            reported.add(tie.link)
            who, verb = label(tasks[tie.target].activity), ("starts", "finishes")[tie.target_side]
            yield broken(
                project,
                Rule("link", tie.link),
                f"{who} {verb} on {_date(time)}, before {_date(needed)}",
            )


def load_steps(
    runs: DatedRuns, resource: int
) -> Iterator[tuple[int, int, Exact, dict[int, Exact]]]:
    """Yield each stretch of time with a resource's capacity, and the amounts of those under way."""
    id, tasks = runs.dated.project.resources[resource].id, runs.dated.tasks
    events: dict[int, list[tuple[int, Exact]]] = defaultdict(list)
    for at, (start, finish) in runs.spans.items():
        if (level := tasks[at].work.use.get(id)) and start < finish and not tasks[at].finished:
            events[start].append((at, exact(as_steps(level)[0][1])))
            events[finish].append((at, 0))
    levels = dict(runs.dated.capacity(resource))
    capacity, holding = Fraction(0), dict[int, Exact]()
    for since, until in pairwise(sorted({*events, *levels})):
        capacity = Fraction(exact(levels[since])) if since in levels else capacity
        holding = {at: x for at, x in (holding | dict(events.get(since, ()))).items() if x}
        yield since, until, capacity, holding


def _overloads(runs: DatedRuns, resource: int) -> Iterator[Violation]:
    """An activity holds a resource only in its own working time."""
    tasks, item = runs.dated.tasks, runs.dated.project.resources[resource]
    unions: dict[frozenset[WorkingTime], WorkingTime] = {}
    last = None
    for since, until, capacity, holding in load_steps(runs, resource):
        if sum(holding.values()) <= capacity:
            last = None
            continue
        if (calendars := frozenset(tasks[at].calendar for at in holding)) not in unions:
            unions[calendars] = combined(list(calendars), all_work=False)
        union = unions[calendars]
        time = union.start_at(union.count(since))
        while time < until and last is None:
            starts = {each: each.start_at(each.count(time)) for each in calendars}
            working = [at for at in holding if starts[tasks[at].calendar] == time]
            if (load := sum(holding[at] for at in working)) > capacity:
                last = time
                users = listed(label(tasks[at].activity) for at in working)
                yield Violation(
                    "resource",
                    item.id,
                    f"{label(item)} is overloaded on {_date(time)}: it has {shown(capacity)}, but "
                    f"{shown(load)} are needed by {users}.",
                )
            # The load can rise again only when a calendar that rests now begins a shift.
            time = min(
                x.next_shift(time) if begins == time else begins for x, begins in starts.items()
            )


def missed_dates(runs: DatedRuns) -> list[str]:
    misses, ends = [], dict[object, tuple[int, Task]]()
    for at, span in runs.spans.items():
        if not (task := runs.dated.tasks[at]).finished:
            ends[task.scope] = max(
                ends.get(task.scope, (0, task)), (span[1], task), key=lambda x: x[0]
            )
            for time, limit, verb in zip(span, task.ceilings, ("starts", "finishes"), strict=True):
                if time > limit and task.calendar.count(time) > task.calendar.count(limit):
                    misses.append(
                        f"{label(task.activity)} {verb} on {_date(time)}, "
                        f"after its date of {limit_text(limit)}."
                    )
    for end, task in ends.values():
        if end > task.scope.due and task.calendar.count(end) > task.calendar.count(task.scope.due):
            name = f"{task.scope.id} " if task.scope.id else ""
            misses.append(
                f"The project {name}finishes on {_date(end)}, "
                f"after its due date of {limit_text(task.scope.due)}."
            )
    return misses
