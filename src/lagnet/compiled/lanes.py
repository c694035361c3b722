"""Resources that several calendars share, as one ordinary resource for each class of time.

In a class of time the same users' calendars work. Counted in that time, each of them holds the
resource over one unbroken span, and the resource is exactly all of its classes together.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lagnet.calendars.records import ELAPSED
from lagnet.calendars.working_time import WorkingTime, classes
from lagnet.compiled.instance import Use
from lagnet.model.tasks import DatedProject


class SharedTime(NamedTuple):
    resource: int
    calendar: WorkingTime
    users: frozenset[WorkingTime]


def shared_times(
    dated: DatedProject,
    uses: Sequence[Use],
    calendar_of_mode: Sequence[WorkingTime],
    least_capacity: Sequence[int],
    end: int,
) -> Iterator[SharedTime]:
    """Yield the classes before `end` in which a resource could be overloaded, by resource."""
    demands: list[dict[WorkingTime, int]] = [defaultdict(int) for _ in least_capacity]
    for mode, resource, _, _, amount in uses:
        demands[resource][calendar_of_mode[mode]] += amount
    known: dict[frozenset[WorkingTime], list[tuple[WorkingTime, frozenset[WorkingTime]]]] = {}
    for resource, demand in enumerate(demands):
        if sum(demand.values()) <= least_capacity[resource]:
            continue
        calendars, everyone = list(demand), frozenset(demand)
        if dated.project.resources[resource].held_in_breaks:
            yield SharedTime(resource, dated.calendars[ELAPSED], everyone)
            continue
        if everyone not in known:
            found = sorted(classes(calendars).items(), key=lambda each: -len(each[0]))
            known[everyone] = [
                (dated.calendars.interned(time), frozenset(calendars[x] for x in working))
                for working, time in found
                if time.count(end) > time.count(dated.origin)
            ]
        for time, users in known[everyone]:
            if sum(demand[each] for each in users) > least_capacity[resource]:
                yield SharedTime(resource, time, users)
