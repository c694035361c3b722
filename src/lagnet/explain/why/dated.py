"""What holds each activity of a project with dates."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping

from lagnet.answers.analysis import Analysis
from lagnet.answers.solution import Solution
from lagnet.calendars.dates import DAY, date_text
from lagnet.checker.dated_loads import DatedLoads, Holding
from lagnet.checker.dated_runs import DatedRuns
from lagnet.compiled.ties import Span, Ties
from lagnet.explain.why.holds import (
    Hold,
    Holds,
    by_link,
    by_nothing,
    by_resource,
    by_setups,
    by_storages,
)
from lagnet.model.project import label, positions
from lagnet.model.tasks import DatedProject, Task, instant
from lagnet.quantities import Exact, exact


def _remaining_spans(dated: DatedProject, answer: Analysis) -> dict[int, Span]:
    spans = {}
    for row in answer.activities:
        task = dated.tasks[at := positions(dated.project)[row.id]]
        start, finish = instant(row.early_start, 0), instant(row.early_finish, 0)
        if task.is_open and task.started is not None:
            start = task.calendar.start_at(task.calendar.count(finish) - task.length)
        spans[at] = (start, finish)
    return spans


def of_early_times(answer: Analysis) -> Holds:
    dated = DatedProject(answer.project)
    spans = _remaining_spans(dated, answer)
    holds = _by_time(dated, spans)
    for at, task in enumerate(dated.tasks):
        who = label(task.activity)
        if task.as_late_as_possible and not task.fixed:
            holds[task.activity.id].insert(0, _as_late_as_possible(task))
        elif task.calendar.count(spans.get(at, (0, 0))[0]) == task.last_start:
            holds[task.activity.id] = [
                Hold(f"{who} is held by its constraint, whatever its links.")
            ]
        elif not holds.get(task.activity.id):
            cause = "its levelling delay" if task.activity.delay else "whichever predecessor runs"
            holds[task.activity.id] = [Hold(f"{who} waits for {cause}.")]
    return holds


def _as_late_as_possible(task: Task) -> Hold:
    return Hold(f"{label(task.activity)} is to run as late as possible.")


def _heed_late_work(dated: DatedProject, holds: Holds) -> None:
    """What is as late as possible follows others, and is their cause only if nothing else is."""
    late = [
        x for x in dated.tasks if x.as_late_as_possible and not x.fixed and x.activity.id in holds
    ]
    following: set[str | None] = set()
    while found := [x for x in late if all(y.by in following for y in holds[x.activity.id])]:
        following.update(each.activity.id for each in found)
        late = [each for each in late if each.activity.id not in following]
        holds.update({each.activity.id: [_as_late_as_possible(each)] for each in found})
    for id, own in holds.items() if following else ():
        holds[id] = [each for each in own if each.by not in following] or own


def of_schedule(answer: Solution) -> Holds:
    project = answer.project
    runs = DatedRuns(project, answer.schedule or ())
    holds = _by_time(runs.dated, runs.spans)
    loads = DatedLoads(runs.dated, runs.spans)
    for resource, item in enumerate(project.resources):
        holdings = loads.holdings[item.id] if item.level else []
        for id, hold in _by_resource(runs.dated, resource, holdings):
            holds[id].append(hold)
    for id, hold in (*by_setups(project, runs), *by_storages(project, runs)):
        if hold not in holds[id]:
            holds[id].append(hold)
    _heed_late_work(runs.dated, holds)
    return {id: own or [by_nothing(answer, id)] for id, own in holds.items()}


def _by_time(dated: DatedProject, spans: Mapping[int, Span]) -> Holds:
    tasks, holds, ties = dated.tasks, {}, Ties(dated)
    every = [spans.get(at, (0, 0)) for at in range(len(tasks))]
    for at, task in enumerate(tasks):
        who = label(task.activity)
        if manual := dated.manual_span(at):
            holds[task.activity.id] = list(_own(task, manual))
        elif spanned := dated.spanned(at):
            last = tasks[max(spanned, key=lambda each: every[each][1])].activity
            holds[task.activity.id] = [
                Hold(f"{who} ends with its last task, {label(last)}.", last.id)
            ]
        elif dated.is_rolled_up(at) and dated.runs(at):
            holds[task.activity.id] = [
                Hold(f"{who} stretches between the activities it is linked to.")
            ]
        elif at in spans:
            holds[task.activity.id] = list(_own(task, spans[at]))
    for tie in ties.open:
        task, time = tasks[tie.target], every[tie.target][tie.target_side]
        needed, source = tie.ready(tasks, every), min(tie.sources, key=every.__getitem__)
        if (
            not task.fixed
            and source != tie.target
            and task.calendar.count(needed) == task.calendar.count(time)
        ):
            hold = by_link(dated.project, tie.link, tasks[source].activity.id)
            holds[task.activity.id].append(
                hold._replace(text=hold.text + _rest(task, needed, time))
            )
    return holds


def _rest(task: Task, needed: int, time: int) -> str:
    """Mention the calendar where it costs more than a night."""
    if time - needed < DAY:
        return ""
    span = f"from {date_text(needed)} to {date_text(time)}"
    return f" The calendar {task.calendar.name} has no work {span}."


def _own(task: Task, span: Span) -> Iterator[Hold]:
    who, scope, count = label(task.activity), task.scope, task.calendar.count
    if task.fixed:
        cause = (
            "is finished"
            if task.finished
            else "is manual"
            if task.activity.manual
            else "has a mandatory date"
        )
        yield Hold(f"{who} {cause}: {date_text(task.fixed[0])} to {date_text(task.fixed[1])}.")
        return
    for side, floor in enumerate(task.floors):
        if count(floor) == count(span[side]):
            own = (task.activity.release, *(each.date for each in task.activity.constraints))
            if floor == scope.data_date and floor > scope.start:
                cause = "the data date"
            elif floor == scope.start:
                cause = "the project's start"
            elif floor in (instant(each, 0, bool(side)) for each in own):
                cause = "its own earliest date"
            else:
                cause = "what has happened already, or its summary"
            what = who if task.started is None else f"The rest of {who}"
            yield Hold(
                f"{what} is held by {cause}: {date_text(floor)}.{_rest(task, floor, span[side])}"
            )


def _by_resource(
    dated: DatedProject, resource: int, holdings: list[Holding]
) -> Iterator[tuple[str, Hold]]:
    """An activity is held if what it takes would not have fitted a working minute sooner."""
    tasks, item = dated.tasks, dated.project.resources[resource]
    steps = dated.capacity(resource)
    changes = [since for since, _ in steps]
    beginning_at = defaultdict(list)
    for each in holdings:
        if each.amount and not tasks[each.task].fixed:
            own = tasks[each.task].calendar
            beginning_at[own.start_at(own.count(each.since) - 1)].append(each)
    waiting, present = sorted(holdings, key=lambda each: -each.since), list[Holding]()
    for time in sorted(beginning_at):
        present = [each for each in present if each.until > time]
        for held in beginning_at[time]:
            # What is held in breaks must be free for the whole break as well.
            last = held.since - 1 if item.held_in_breaks else time
            while waiting and waiting[-1].since <= last:
                present.append(waiting.pop())
            rises = {each.since for each in present}.union(changes)
            for moment in (time, *sorted(x for x in rises if time < x <= last)):
                others = [
                    x for x in present if x.task != held.task and x.amount and x.holds_at(moment)
                ]
                capacity: Exact = exact(steps[bisect_right(changes, moment) - 1][1])
                if (
                    moment >= dated.origin
                    and sum(x.amount for x in others) + held.amount > capacity
                ):
                    ids = [tasks[each.task].activity.id for each in others]
                    leaving = min(others, key=lambda each: each.until, default=None)
                    by = tasks[leaving.task].activity.id if leaving else None
                    id = tasks[held.task].activity.id
                    yield id, by_resource(dated.project, id, item, held.amount, capacity, ids, by)
                    break
