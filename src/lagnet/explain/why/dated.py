"""What holds each activity of a project with dates."""

from collections.abc import Iterator, Mapping

from lagnet.answers.analysis import Analysis
from lagnet.answers.solution import Solution
from lagnet.calendars.dates import DAY, iso
from lagnet.checker.dated import DatedRuns, load_steps
from lagnet.explain.why.holds import Hold, Holds, by_link, by_nothing, by_resource, by_storages
from lagnet.model.project import label, positions
from lagnet.model.tasks import DatedProject, Task, instant
from lagnet.quantities import Exact, shown
from lagnet.timing.planner.passes import Span, ready


def _date(time: int) -> str:
    return shown(iso(time))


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
    holds = _by_time(dated, _remaining_spans(dated, answer))
    for task in dated.tasks:
        who = label(task.activity)
        if task.as_late_as_possible and not task.fixed:
            holds[task.activity.id].insert(0, Hold(f"{who} is to run as late as possible."))
        elif not holds.get(task.activity.id):
            cause = "its levelling delay" if task.activity.delay else "whichever predecessor runs"
            holds[task.activity.id] = [Hold(f"{who} waits for {cause}.")]
    return holds


def of_schedule(answer: Solution) -> Holds:
    project = answer.project
    runs = DatedRuns(project, answer.schedule or ())
    holds = _by_time(runs.dated, runs.spans)
    for resource in range(len(project.resources)):
        for id, hold in _by_resource(runs, resource):
            holds[id].append(hold)
    for id, hold in by_storages(project, runs):
        holds[id].append(hold)
    return {id: own or [by_nothing(project, id)] for id, own in holds.items()}


def _by_time(dated: DatedProject, spans: Mapping[int, Span]) -> Holds:
    tasks, holds = dated.tasks, {}
    every = [spans.get(at, (0, 0)) for at in range(len(tasks))]
    for at, task in enumerate(tasks):
        who = label(task.activity)
        if spanned := dated.spanned(at):
            last = tasks[max(spanned, key=lambda each: every[each][1])].activity
            holds[task.activity.id] = [
                Hold(f"{who} ends with its last task, {label(last)}.", last.id)
            ]
        elif dated.is_rolled_up(at):
            holds[task.activity.id] = [
                Hold(f"{who} stretches between the activities it is linked to.")
            ]
        elif at in spans:
            holds[task.activity.id] = list(_own(task, spans[at]))
    for tie in dated.ties:
        task, time = tasks[tie.target], every[tie.target][tie.target_side]
        needed, source = ready(tie, every), min(tie.sources, key=every.__getitem__)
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
    return f" The calendar {task.calendar.name} has no work from {_date(needed)} to {_date(time)}."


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
        yield Hold(f"{who} {cause}: {_date(task.fixed[0])} to {_date(task.fixed[1])}.")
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
                f"{what} is held by {cause}: {_date(floor)}.{_rest(task, floor, span[side])}"
            )


def _by_resource(runs: DatedRuns, resource: int) -> Iterator[tuple[str, Hold]]:
    """An activity is held if it would not have fitted since its calendar last worked."""
    project, tasks = runs.dated.project, runs.dated.tasks
    past: list[tuple[int, Exact, dict[int, Exact]]] = []
    for since, until, capacity, holding in load_steps(runs, resource):
        for at in holding.keys() - (past[-1][2].keys() if past else ()):
            calendar = tasks[at].calendar
            last_worked = calendar.finish_at(calendar.count(since))
            for end, had, holders in reversed(past):
                if end < last_worked or tasks[at].fixed:
                    break
                if sum(holders.values()) + holding[at] > had:
                    ids = {each: tasks[each].activity.id for each in holders}
                    by = next((ids[each] for each in holders if each not in holding), None)
                    id, item = tasks[at].activity.id, project.resources[resource]
                    yield id, by_resource(project, id, item, holding[at], had, ids.values(), by)
                    break
        past.append((until, capacity, holding))
