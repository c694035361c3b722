"""Early and late times and the three floats (Schwindt, section 1.1.3)."""

from dataclasses import dataclass

from lagnet.answers.analysis import Times
from lagnet.compiled.instance import UNLIMITED, Instance
from lagnet.model.project import label
from lagnet.quantities import shown
from lagnet.timing.network import Network


@dataclass
class Windows:
    """Times in steps, one entry for each activity."""

    makespan: int
    early_start: list[int]
    early_finish: list[int]
    late_start: list[int]
    late_finish: list[int]
    free_float: list[int]
    late_free_float: list[int]
    driving_link: list[int | None]


def finish_limits(instance: Instance, end: int) -> list[int]:
    """Return the time that late times take each activity to finish by.

    `end` stands in for the project's deadline and due date where it has neither.
    """
    limit = min(instance.end_deadline, instance.end_due)
    limit = end if limit == UNLIMITED else limit
    limits = [limit] * instance.size
    if instance.crossings:
        limits = [instance.counted(each, limit) for each in range(instance.size)]
    return list(map(min, limits, instance.deadline, instance.due))


def exact_windows(network: Network) -> Windows:
    """Return the windows of a time-feasible project with fixed durations and no choices."""
    instance = network.instance
    early, drivers, _ = network.earliest
    early_finish = network.finishes(early)
    makespan = max(early_finish)
    limits = finish_limits(instance, makespan)
    late = network.latest(limits)
    free = [
        (limit if limit < makespan else makespan) - finish
        for limit, finish in zip(limits, early_finish, strict=True)
    ]
    late_free = [start - release for start, release in zip(late, instance.release, strict=True)]
    for source, target, lag in network.arcs:
        if source != target:
            slack = early[target] - lag - early[source]
            if slack < free[source]:
                free[source] = slack
            slack = late[target] - lag - late[source]
            if slack < late_free[target]:
                late_free[target] = slack
    link_of_arc = instance.link_of_arc
    return Windows(
        makespan,
        early,
        early_finish,
        late,
        network.finishes(late),
        [slack if slack > 0 else 0 for slack in free],
        [slack if slack > 0 else 0 for slack in late_free],
        [None if arc < 0 else link_of_arc[arc] for arc in drivers],
    )


def activity_times(instance: Instance, windows: Windows) -> tuple[Times, ...]:
    """Return the windows in the user's ids and unit."""
    total = [
        min(late_start - early_start, late_finish - early_finish)
        for early_start, early_finish, late_start, late_finish in zip(
            windows.early_start,
            windows.early_finish,
            windows.late_start,
            windows.late_finish,
            strict=True,
        )
    ]
    columns = (
        windows.early_start,
        windows.early_finish,
        windows.late_start,
        windows.late_finish,
        total,
        windows.free_float,
        windows.late_free_float,
    )
    ids = (activity.id for activity in instance.project.activities)
    critical = (slack <= 0 for slack in total)
    return tuple(map(Times, ids, *map(instance.times, columns), critical, windows.driving_link))


def missed_due_dates(instance: Instance, windows: Windows) -> list[str]:
    project = instance.project
    dues = [
        (label(each), each.due, finish)
        for each, finish in zip(project.activities, windows.early_finish, strict=True)
        if each.due is not None
    ]
    dues += [] if project.due is None else [("The project", project.due, windows.makespan)]
    return [
        f"{who} cannot finish before {shown(instance.time(finish))}, "
        f"and misses its due date of {shown(due)}."
        for who, due, finish in dues
        if finish > instance.steps(due)
    ]
