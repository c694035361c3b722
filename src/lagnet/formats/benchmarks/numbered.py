"""What the benchmark formats share: numbered things, and a first and a last dummy activity."""

from collections.abc import Callable, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from lagnet.compiled.instance import Instance
from lagnet.errors import UnsupportedError, listed, warn
from lagnet.model.project import Activity, Level, Mode, Project, Resource, as_steps, label, ways
from lagnet.quantities import Number


def numbered_resources(capacities: Sequence[int]) -> tuple[Resource, ...]:
    return tuple(Resource(f"R{number}", each) for number, each in enumerate(capacities, 1))


def numbered_uses(demands: Sequence[int]) -> dict[str, Level]:
    return {f"R{number}": demand for number, demand in enumerate(demands, 1) if demand}


def numbered_changes(prefix: str, amounts: Iterable[int]) -> dict[str, Number]:
    return {f"{prefix}{number}": amount for number, amount in enumerate(amounts, 1) if amount}


def demands(project: Project, mode: Mode) -> list[int]:
    return [int(as_steps(mode.use.get(each.id, 0))[0][1]) for each in project.resources]


def capacities(project: Project) -> list[int]:
    return [int(as_steps(each.capacity)[0][1]) for each in project.resources]


def _varies(level: Level) -> bool:
    return len({amount for _, amount in as_steps(level)}) > 1


def _fractional(numbers: Iterable[Number]) -> bool:
    return any(number % 1 for number in numbers)


_OF_ACTIVITIES: dict[str, Callable[[Activity], object]] = {
    "modes": lambda each: len(each.modes) > 1,
    "an intensity": lambda each: each.intensity,
    "a range of durations": lambda each: each.range,
    "a release": lambda each: each.release,
    "a deadline": lambda each: each.deadline is not None,
    "a due date": lambda each: each.due is not None,
    "a weight": lambda each: each.weight,
    "a weight for earliness": lambda each: each.earliness_weight,
    "an activity that levelling may not delay": lambda each: not each.level,
    "cash": lambda each: each.cash,
    "a demand that varies": lambda each: any(
        _varies(level) for mode in ways(each) for level in mode.use.values()
    ),
    "a fractional demand": lambda each: _fractional(
        as_steps(level)[0][1] for mode in ways(each) for level in mode.use.values()
    ),
}

_OF_PROJECTS: dict[str, Callable[[Project], object]] = {
    "storages": lambda project: project.storages,
    "choices": lambda project: project.choices,
    "dates and calendars": lambda project: project.start is not None,
    "a deadline": lambda project: project.deadline is not None,
    "a due date": lambda project: project.due is not None,
    "a discount rate": lambda project: project.discount_rate is not None,
    "a step other than 1": lambda project: project.step != 1,
    "a resource that is not levelled": lambda project: not all(r.level for r in project.resources),
    "setups": lambda project: any(each.setups for each in project.resources),
    "a capacity that varies": lambda project: any(_varies(r.capacity) for r in project.resources),
    "a fractional capacity": lambda project: _fractional(
        as_steps(each.capacity)[0][1] for each in project.resources
    ),
    "lags, or links other than finish-to-start": lambda project: any(
        (link.type, link.min, link.max) != ("FS", 0, None) for link in project.links
    ),
}


def refuse_all_but(project: Project, format_name: str, held: Sequence[str] = ()) -> None:
    """Refuse a project with any feature beyond precedences and resources that is not `held`."""
    found = [what for what, has in _OF_PROJECTS.items() if what not in held and has(project)]
    for what, test in _OF_ACTIVITIES.items():
        if what not in held and (first := next(filter(test, project.activities), None)):
            found.append(f"{what}, as of {label(first)}")
    if found:
        raise UnsupportedError(
            f"The {format_name} format cannot hold: {'; '.join(found)}. "
            "Write .json to keep everything."
        )


def is_dummy(activity: Activity) -> bool:
    return all(
        not (mode.duration or mode.use or mode.at_start or mode.at_finish)
        for mode in ways(activity)
    )


def warn_of_labels(project: Project, activities: Sequence[Activity], first_number: int) -> None:
    """Say so if the numbers of the written file replace ids or names."""
    renumbered = any(each.id != str(number) for number, each in enumerate(activities, first_number))
    lost = ["the activities' ids"] if renumbered else []
    lost += ["names"] if any(each.name for each in activities) else []
    if any(each.id != f"R{number}" for number, each in enumerate(project.resources, 1)):
        lost.append("the resources' ids")
    lost += ["priorities"] if any(each.priority for each in activities) else []
    has_costs = any(each.cost or mode.cost for each in activities for mode in ways(each))
    lost += ["costs"] if has_costs or any(each.cost != 1 for each in project.resources) else []
    if lost:
        warn(f"This format only numbers things, so {listed(lost)} are not kept.")


def in_precedence_order(project: Project) -> tuple[list[Activity], list[list[int]]]:
    """Return the activities between two dummies, links running forward, and their successors.

    Successors are numbered from 1. The project's own order and dummies are kept where they serve.
    """
    arcs = sorted({(source // 2, target // 2) for source, target, _ in Instance(project).arcs})
    order = list(range(len(project.activities)))
    if any(source >= target for source, target in arcs):
        sorter = TopologicalSorter[int](dict.fromkeys(order, ()))
        for source, target in arcs:
            sorter.add(target, source)
        try:
            order = list(sorter.static_order())
        except CycleError as error:
            members = listed(label(project.activities[each]) for each in error.args[1][:-1])
            raise UnsupportedError(
                f"This format cannot hold the cycle through {members}."
            ) from None
    activities = [project.activities[each] for each in order]
    shift = 0 if is_dummy(activities[0]) else 1
    activities[:0] = [Activity("source", 0)] * shift
    if len(activities) == 1 or not is_dummy(activities[-1]):
        activities.append(Activity("sink", 0))
    number = {each: at + shift + 1 for at, each in enumerate(order)}
    successors: list[list[int]] = [[] for _ in activities]
    for source, target in arcs:
        successors[number[source] - 1].append(number[target])
    reached = {each for row in successors for each in row}
    successors[0] += (each for each in range(2, len(activities)) if each not in reached)
    for row in successors[:-1]:
        row[:] = sorted(row) or [len(activities)]
    warn_of_labels(project, activities, 1)
    return activities, successors
