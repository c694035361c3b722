"""The least times between the users of a resource that does one thing at a time."""

from collections.abc import Iterator

from lagnet.calendars.records import STANDARD
from lagnet.errors import InputError, quoted
from lagnet.model.project import Activity, Project, Resource, as_steps, label, ways
from lagnet.quantities import Number, shown


def with_setups(project: Project) -> list[Resource]:
    """Return the resources whose setups count: those that are levelled."""
    return [each for each in project.resources if each.setups and each.level]


def setup_between(resource: Resource, first: Activity, second: Activity) -> Number:
    if first.family is None or second.family is None:
        return 0
    return resource.setups.get(first.family, {}).get(second.family, 0)


def longest_after(resource: Resource, activity: Activity) -> Number:
    """Return the longest setup that can follow an activity."""
    row = {} if activity.family is None else resource.setups.get(activity.family, {})
    return max(row.values(), default=0)


def setup_times(resource: Resource) -> Iterator[Number]:
    for row in resource.setups.values():
        yield from row.values()


def setup_calendar(project: Project, resource: Resource) -> str:
    """Return the id of the calendar whose working time a resource's setups take."""
    return resource.calendar or project.calendar or STANDARD


def validate_users(project: Project, resource: Resource) -> None:
    """A resource has a next user only if no two can share it."""
    for _, level in as_steps(resource.capacity):
        if level not in (0, 1):
            raise InputError(f'"setups" need a capacity of 1, not {shown(level)}.')
    for activity in project.activities:
        if activity.intensity:
            raise InputError(f'"setups" do not go with an intensity, which {label(activity)} has.')
        for mode in ways(activity):
            amounts = {amount for _, amount in as_steps(mode.use.get(resource.id, 0))}
            if len(amounts) > 1 or 0 < max(amounts) < 1:
                raise InputError(
                    f'With "setups", each user needs all of {quoted(resource.id)} from its start '
                    f"to its finish, which {label(activity)} does not."
                )
