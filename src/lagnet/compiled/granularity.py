"""Finds the ticks of a project with dates, from every length and time that its rules name."""

from collections.abc import Collection, Iterator, Sequence

from lagnet.calendars.dates import DAY, NEVER, minutes
from lagnet.calendars.records import ELAPSED
from lagnet.calendars.working_time import WorkingTime
from lagnet.compiled.aims import Aims
from lagnet.compiled.lags import Lags
from lagnet.compiled.nodes import Node, Nodes
from lagnet.compiled.ticks import Ticks, shift_edges
from lagnet.compiled.ties import offset
from lagnet.model.project import Project
from lagnet.model.setups import setup_times, with_setups
from lagnet.model.tasks import FINISH, DatedProject, instant


def coarsest_ticks(
    dated: DatedProject,
    nodes: Nodes,
    lags: Lags,
    calendars: Collection[WorkingTime],
    for_makespan: bool,
    aims: Aims | None,
) -> Ticks:
    project, clock = dated.project, nodes.clock
    lengths = set(_lengths(nodes.all, lags))
    lengths.update(minutes(x) for each in with_setups(project) for x in setup_times(each))
    limits = [(node.calendar, node.release, node.deadline) for node in nodes.all]
    for calendar, *counts in set(limits):
        first = calendar.count(dated.origin)
        lengths.update(count - first for count in counts if first < count < NEVER)
    times = {time for at in range(len(project.resources)) for time, _ in dated.capacity(at)}
    times.add(dated.deadline)
    if not for_makespan:
        dues = {project.due, *(each.due for each in project.activities)}
        times |= {instant(each, NEVER, True) for each in dues}
        times.add(dated.start)
    if aims:
        times |= {instant(each, NEVER) for each in aims.times}
    if len(calendars) > 1 or not dated.sole_calendar:
        clock = dated.calendars[ELAPSED]
        lengths.update((DAY, dated.origin))
        for calendar in calendars:
            lengths |= shift_edges(calendar, dated.origin)
    first = clock.count(dated.origin)
    lengths.update(clock.count(time) - first for time in times if 0 < time < NEVER)
    if aims and aims.reward_waiting and aims.is_exact and len(calendars) > 1:
        # Between calendars, the best time to wait until may be a minute before a shift ends.
        return Ticks([1])
    if dated.sole_calendar or not _holds_a_finish_back(project, nodes, lags):
        return Ticks(lengths)
    return Ticks(lengths, has_odd_minutes=True) if for_makespan else Ticks([1])


def _lengths(nodes: Sequence[Node], lags: Lags) -> Iterator[int]:
    for node in nodes:
        yield from node.lengths
        for work in node.works:
            for level in work.use.values():
                if not isinstance(level, int | float):
                    yield from (minutes(float(since)) for since, _ in level)
    yield from {tie.lag for tie in lags.all}
    for tie in (x for x in lags.all if x.source_share or x.target_share):
        if tie.source_share:
            own = nodes[tie.sources[0]].lengths
            yield from (offset(tie.source_side, tie.source_share, x) for x in own)
        if tie.target_share:
            own = nodes[tie.target].lengths
            yield from (offset(tie.target_side, tie.target_share, x) for x in own)


def _holds_a_finish_back(project: Project, nodes: Nodes, lags: Lags) -> bool:
    """Whether any rule could be kept by moving a finish from one shift's end to the next."""
    clock = nodes.clock
    for tie in lags.all:
        if tie.is_maximum and tie.target_side == FINISH:
            own = nodes.all[tie.target].calendar
            if own is not clock and own is not tie.calendar:
                return True
    storages = {each.id: each for each in project.storages}
    return bool(storages) and any(
        amount and (storages[id].max if amount > 0 else storages[id].min) is not None
        for node in nodes.all
        if node.calendar is not clock
        for work in node.works
        for id, amount in work.at_finish.items()
    )
