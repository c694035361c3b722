"""What holds an activity, and the holds that are the same with dates and without."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lagnet.answers.solution import Solution
from lagnet.answers.wording import link_text
from lagnet.checker.dated_runs import DatedRuns
from lagnet.checker.levels import running_totals, stock_changes
from lagnet.checker.runs import Runs
from lagnet.checker.setups import changeovers
from lagnet.errors import listed
from lagnet.model.project import Project, Resource, label, label_of, positions
from lagnet.quantities import Exact, exact, shown


class Hold(NamedTuple):
    text: str
    by: str | None = None
    """The activity that holds it, unless this is a cause of its own."""
    resource: str | None = None


Holds = dict[str, list[Hold]]


def by_link(project: Project, position: int, by: str) -> Hold:
    return Hold(f"{link_text(project, project.links[position])}.", by)


def by_resource(
    project: Project,
    id: str,
    resource: Resource,
    need: Exact,
    capacity: Exact,
    holders: Iterable[str],
    by: str | None,
) -> Hold:
    users = listed((label_of(project, each) for each in holders), 5)
    state = f"it was in use by {users}" if users else "there was too little"
    wanted = f"{shown(need)} of {label(resource)}, of which there were {shown(capacity)}"
    wanted = label(resource) if need == capacity == 1 else wanted
    return Hold(f"{label_of(project, id)} waits for {wanted}: until then {state}.", by, resource.id)


def by_setups(project: Project, runs: Runs) -> Iterator[tuple[str, Hold]]:
    """An activity is held if the setup before it ends with no time to spare on its calendar."""
    for each in changeovers(project, runs):
        spare, unit = each.taken - each.ready, ""
        if isinstance(runs, DatedRuns):
            count = runs.dated.tasks[positions(project)[each.second.id]].calendar.count
            spare, unit = count(int(each.taken)) - count(int(each.ready)), " working hours"
        if spare:
            continue
        cause = f"until then it was in use by {label(each.first)}"
        if each.setup:
            cause = (
                f"after {label(each.first)} it needs a setup of {shown(each.setup)}{unit}, "
                f"{each.families}"
            )
        text = f"{label(each.second)} waits for {label(each.resource)}: {cause}."
        yield each.second.id, Hold(text, each.first.id, each.resource.id)


def by_storages(project: Project, runs: Runs) -> Iterator[tuple[str, Hold]]:
    """An event is held if it would break a limit without those of the other sign at its time."""
    changes = stock_changes(project, runs)
    for storage in project.storages:
        events: dict[Exact, list[tuple[str, Exact]]] = defaultdict(list)
        for id, work in runs.work.items():
            for time, own in ((runs.start[id], work.at_start), (runs.finish[id], work.at_finish)):
                events[time] += [(id, exact(own[storage.id]))] if own.get(storage.id) else []
        times, levels = running_totals(changes[storage.id])
        for time, before in zip(times[1:], levels, strict=False):
            for id, amount in events[time]:
                limit = storage.max if amount > 0 else storage.min
                others = [x for x, change in events[time] if change * amount < 0 and x != id]
                if limit is not None and others and (before + amount - exact(limit)) * amount > 0:
                    wanted = (
                        f"room for {shown(amount)} in" if amount > 0 else f"{shown(-amount)} of"
                    )
                    who = listed(label_of(project, each) for each in others)
                    text = (
                        f"{label_of(project, id)} waits for {wanted} {label(storage)}, which held "
                        f"{shown(before)} until {who} changed it, at {runs.when(time)}."
                    )
                    yield id, Hold(text, others[0])


def by_nothing(answer: Solution, id: str) -> Hold:
    project = answer.project
    activity, who = project.activities[positions(project)[id]], label_of(project, id)
    goals = "+".join(answer.objective_names)
    if "earliness" in goals and activity.earliness_weight and activity.due is not None:
        return Hold(f"{who} waits, so as not to finish long before {shown(activity.due)}.")
    if "movement" in goals:
        return Hold(f"{who} stays as near to its former start as it can.")
    return Hold(f"No single rule holds {who}: the search placed it there.")
