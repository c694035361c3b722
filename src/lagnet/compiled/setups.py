"""The setups of a project, by modes and in steps."""

from typing import NamedTuple

from lagnet.compiled.instance import Instance
from lagnet.model.setups import setup_calendar, with_setups


class SetupTable(NamedTuple):
    """The users of one resource, and the least time between each and its next."""

    users: list[tuple[int, int]]
    """(mode, family)."""
    times: list[list[int]]
    """By the earlier user's family and the later one's."""
    calendar: int
    """Among the instance's scales."""


def setup_tables(instance: Instance) -> list[SetupTable]:
    """Families that a resource's table does not name are all one to it."""
    project, tables = instance.project, []
    for resource in with_setups(project):
        named = {*resource.setups, *(family for row in resource.setups.values() for family in row)}
        position = project.resources.index(resource)
        modes = {mode for mode, used, *_ in instance.whole_uses if used == position}
        numbers: dict[str | None, int] = {}
        users = []
        for at, activity in enumerate(instance.activities):
            family = activity.family if activity.family in named else None
            for mode in modes.intersection(instance.modes(at)):
                users.append((mode, numbers.setdefault(family, len(numbers))))
        rows = [{} if each is None else resource.setups.get(each, {}) for each in numbers]
        times = [
            [0 if each is None else instance.steps(row.get(each, 0)) for each in numbers]
            for row in rows
        ]
        if len(users) > 1:
            calendar = instance.scale_named(setup_calendar(project, resource))
            tables.append(SetupTable(users, times, calendar))
    return tables
