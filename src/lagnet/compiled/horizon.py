"""A time on the clock by which a best schedule on several calendars ends."""

from collections.abc import Iterable, Sequence
from datetime import date

from lagnet.calendars.dates import DAY, minutes
from lagnet.calendars.working_time import WEEK, WorkingTime
from lagnet.compiled.nodes import Node
from lagnet.compiled.ties import Tie
from lagnet.model.setups import longest_after, setup_calendar, with_setups
from lagnet.model.tasks import DatedProject

_LAST_MINUTE = (date.max.toordinal() - 2) * DAY


def clock_horizon(
    dated: DatedProject,
    nodes: Sequence[Node],
    lags: Iterable[Tie],
    calendars: Iterable[WorkingTime],
    settled: int,
) -> int:
    """`settled` is past every release and every change of capacity.

    After that and the last exception, all calendars repeat weekly. A whole week in which nothing
    runs and no lag or setup is being waited out can then be cut from any schedule.
    """
    settled = max(settled, *(each.stretches[-1][0] * DAY for each in calendars))
    waits = [0] * len(nodes)
    for tie in lags:
        if tie.lag > 0:
            for source in tie.sources:
                waits[source] = max(waits[source], _weeks(tie.lag, tie.calendar))
    for resource in with_setups(dated.project):
        calendar = dated.calendars[setup_calendar(dated.project, resource)]
        for at, node in enumerate(nodes):
            waits[at] = max(
                waits[at], _weeks(minutes(longest_after(resource, node.activity)), calendar)
            )
    work = sum(_weeks(max(node.lengths), node.calendar) for node in nodes)
    return min(settled + WEEK * (work + sum(waits) + len(nodes)), _LAST_MINUTE)


def _weeks(length: int, calendar: WorkingTime) -> int:
    """A calendar whose work runs out does so with its last exception."""
    return -(-length // calendar.weekly) if calendar.weekly else 0
