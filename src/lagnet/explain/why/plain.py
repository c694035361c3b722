"""What holds each activity of a project in plain numbers."""

from collections import defaultdict
from collections.abc import Iterator

from lagnet.answers.analysis import Analysis
from lagnet.answers.solution import Solution
from lagnet.checker.runs import Runs
from lagnet.checker.times import link_distances
from lagnet.explain.why.holds import (
    Hold,
    Holds,
    by_link,
    by_nothing,
    by_resource,
    by_setups,
    by_storages,
)
from lagnet.model.project import Activity, Project, Resource, as_steps, label, positions
from lagnet.quantities import Exact, Time, exact, shown


def _own(activity: Activity, start: Time | Exact) -> list[Hold]:
    if not start:
        return [Hold(f"{label(activity)} starts with the project, at 0.")]
    if activity.release is not None and shown(activity.release) == shown(start):
        return [Hold(f"{label(activity)} cannot start before its release, at {shown(start)}.")]
    return []


def of_early_times(answer: Analysis) -> Holds:
    project, holds = answer.project, {}
    for row in answer.activities:
        activity = project.activities[positions(project)[row.id]]
        holds[row.id] = _own(activity, row.early_start)
        if row.driving_link is not None:
            link = project.links[row.driving_link]
            other = link.from_ if link.to == row.id else link.to
            holds[row.id].append(by_link(project, row.driving_link, other))
        elif not holds[row.id]:
            cause = "one of its predecessors runs, whatever is chosen"
            holds[row.id].append(
                Hold(f"{label(activity)} waits until {shown(row.early_start)}: {cause}.")
            )
    return holds


def of_schedule(answer: Solution) -> Holds:
    project = answer.project
    runs = Runs(project, answer.schedule or ())
    holds = {x.id: _own(x, runs.start[x.id]) for x in project.activities if x.id in runs.start}
    for position, distance in link_distances(project, runs):
        link = project.links[position]
        for limit, held, by in ((link.min, link.to, link.from_), (link.max, link.from_, link.to)):
            if limit is not None and held != by and distance == exact(limit):
                holds[held].append(by_link(project, position, by))
    for resource in (each for each in project.resources if each.level):
        for id, hold in _by_resource(project, runs, resource):
            holds[id].append(hold)
    for id, hold in (*by_setups(project, runs), *by_storages(project, runs)):
        if hold not in holds[id]:
            holds[id].append(hold)
    return {id: own or [by_nothing(answer, id)] for id, own in holds.items()}


def _by_resource(project: Project, runs: Runs, resource: Resource) -> Iterator[tuple[str, Hold]]:
    """An activity is held if what it takes at some time would not have fitted a step sooner."""
    events: dict[Exact, dict[str, Exact]] = defaultdict(dict)
    for id, work in runs.work.items():
        start, finish = runs.start[id], runs.finish[id]
        if resource.id in work.use and start < finish:
            for offset, taken in as_steps(work.use[resource.id]):
                events[min(start + exact(offset), finish)][id] = exact(taken)
            events[finish][id] = 0
    levels = {exact(time): exact(level) for time, level in as_steps(resource.capacity)}
    capacity, holding = levels[0], dict[str, Exact]()
    for time in sorted({*events, *levels}):
        load, now = sum(holding.values()), events.get(time, {})
        by = next((id for id, amount in now.items() if amount < holding.get(id, 0)), None)
        for id, amount in now.items():
            if time and load - holding.get(id, 0) + amount > capacity:
                others = (each for each in holding if each != id)
                yield id, by_resource(project, id, resource, amount, capacity, others, by)
        capacity = levels.get(time, capacity)
        holding = {id: amount for id, amount in (holding | now).items() if amount}
