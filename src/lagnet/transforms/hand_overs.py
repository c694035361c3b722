"""A schedule's use of resources and storages as links: who hands what to whom.

Each unit of a resource passes along a chain of activities (Policella et al., 2007). Any times that
keep the order within each chain keep the capacity.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, cast

from lagnet.calendars.dates import NEVER, hours, iso
from lagnet.calendars.records import ELAPSED, STANDARD
from lagnet.calendars.working_time import WorkingTime, classes
from lagnet.checker.dated_loads import DatedLoads
from lagnet.checker.dated_runs import DatedRuns
from lagnet.checker.runs import Runs
from lagnet.checker.setups import Changeover, changeovers
from lagnet.model.project import Link, LinkType, Project, as_steps, positions
from lagnet.model.setups import setup_calendar
from lagnet.model.tasks import FINISH, START, Task
from lagnet.quantities import Exact, Time, exact, plain

# Knowing all that comes before each activity takes memory that grows with the square.
_MOST_ACTIVITIES_WITH_ANCESTORS = 20_000
_NOBODY = -1


class _Piece(NamedTuple):
    """An amount that is held for a time: by an activity, or by nobody if the capacity lacks it."""

    since: Exact
    until: Exact
    amount: Exact
    owner: int
    on_clock: tuple[Exact, Exact]


class HandOvers:
    """`links` join those that no links of the project put in that order already.

    `deadlines` are for activities that must be done before a capacity drops.
    """

    def __init__(self, project: Project, runs: Runs) -> None:
        self._project, self._runs = project, runs
        self._ids = [each.id for each in project.activities]
        self._ancestors = self._find_ancestors()
        self._links: dict[tuple[str, str, str, str | None], Link] = {}
        self.deadlines: dict[str, Time] = {}
        for pieces, peak in self._lanes():
            for giver, taker in _passed_on(pieces, peak, self._follows):
                self._add(giver, taker)
        for change in changeovers(project, runs):
            self._add_changeover(change)
        for each in project.storages:
            if each.min is not None:
                self._add_supplies(each.id, exact(each.initial) - exact(each.min), 1)
            if each.max is not None:
                self._add_supplies(each.id, exact(each.max) - exact(each.initial), -1)

    @property
    def links(self) -> list[Link]:
        return list(self._links.values())

    def _is_movable(self, activity: int) -> bool:
        if not isinstance(self._runs, DatedRuns):
            return True
        task = self._runs.dated.tasks[activity]
        return task.is_open and not task.fixed and task.started is None

    def _find_ancestors(self) -> list[int]:
        """Return a bit for each activity that plain links make finish before each starts."""
        start, position = self._runs.start, positions(self._project)
        ancestors = [0] * len(self._ids)
        if len(self._ids) > _MOST_ACTIVITIES_WITH_ANCESTORS:
            return ancestors
        plain_links = (
            each
            for each in self._project.links
            if each.type == "FS" and each.min is not None and each.min >= 0
            if each.from_ in start and each.to in start
        )
        for link in sorted(plain_links, key=lambda x: (start[x.to], self._runs.finish[x.to])):
            first, second = position[link.from_], position[link.to]
            if self._is_movable(second):
                ancestors[second] |= ancestors[first] | 1 << first
        return ancestors

    def _follows(self, giver: int, taker: int) -> bool:
        if _NOBODY in (giver, taker):
            return giver == taker
        return giver == taker or bool(self._ancestors[taker] >> giver & 1)

    def _lanes(self) -> Iterator[tuple[list[_Piece], Exact]]:
        """Yield the pieces and the peak capacity of each resource, in each class of its time."""
        runs = self._runs
        levelled = [(at, x) for at, x in enumerate(self._project.resources) if x.level]
        if not isinstance(runs, DatedRuns):
            held = _plain_pieces(self._project, runs)
            for _, each in levelled:
                lacking, peak = _lacking([(exact(t), exact(x)) for t, x in as_steps(each.capacity)])
                yield held[each.id] + lacking, peak
            return
        loads = DatedLoads(runs.dated, runs.spans)
        known: dict[tuple[WorkingTime, ...], dict[frozenset[int], WorkingTime]] = {}
        for at, each in levelled:
            lacking, peak = _lacking([(t, exact(x)) for t, x in runs.dated.capacity(at)])
            holdings = [x for x in loads.holdings[each.id] if x.amount]
            calendars = tuple(dict.fromkeys(x.calendar for x in holdings))
            if calendars and calendars not in known:
                known[calendars] = classes(calendars)
            for working, time in known.get(calendars, {}).items():
                users = {calendars[x] for x in working}
                pieces = [
                    _Piece(x.since, x.until, x.amount, x.task, (x.since, x.until))
                    for x in holdings
                    if x.calendar in users
                ]
                yield list(_counted([*pieces, *lacking], time)), peak

    def _add(self, giver: _Piece, taker: _Piece) -> None:
        if giver.owner == _NOBODY or self._follows(giver.owner, taker.owner):
            return
        runs, source = self._runs, self._ids[giver.owner]
        if isinstance(runs, DatedRuns):
            self._add_dated(runs, giver, taker)
            return
        rest = runs.finish[source] - giver.until
        if taker.owner == _NOBODY:
            self._hold_to(source, plain(taker.since + rest))
            return
        target = self._ids[taker.owner]
        self._keep(Link(source, target, min=plain(runs.start[target] - taker.since - rest)))

    def _add_dated(self, runs: DatedRuns, giver: _Piece, taker: _Piece) -> None:
        source, finish = runs.dated.tasks[giver.owner], runs.spans[giver.owner][FINISH]
        freed, needed = int(giver.on_clock[FINISH]), int(taker.on_clock[START])
        rest = source.calendar.count(finish) - source.calendar.count(freed)
        if taker.owner == _NOBODY:
            if not source.fixed:
                last = source.calendar.finish_at(source.calendar.count(needed) + rest)
                self._hold_to(source.activity.id, iso(max(last, finish)))
            return
        target, start = runs.dated.tasks[taker.owner], runs.spans[taker.owner][START]
        if source.fixed and target.fixed:
            return
        count = target.calendar.count
        overlap = rest + count(needed) - count(start)
        owner = source if rest else target
        calendar = self._id_of_calendar(owner) if overlap else None
        is_countable = calendar is not None and (
            overlap == rest or owner.calendar is target.calendar
        )
        ready = owner.calendar.moved(finish, -overlap)
        if (overlap and not is_countable) or count(ready) > count(start):
            # No one calendar can say it, so it is said as things lie on the clock.
            overlap, calendar = finish - start - max(needed - freed, 0), ELAPSED
        ids = (source.activity.id, target.activity.id)
        self._keep(Link(*ids, min=hours(-overlap), calendar=calendar))

    def _add_changeover(self, change: Changeover) -> None:
        position, ids = positions(self._project), (change.first.id, change.second.id)
        if change.setup:
            has_dates = self._project.start is not None
            calendar = setup_calendar(self._project, change.resource) if has_dates else None
            self._keep(Link(*ids, min=change.setup, calendar=calendar))
        elif not self._follows(position[change.first.id], position[change.second.id]):
            self._keep(Link(*ids))

    def _id_of_calendar(self, task: Task) -> str | None:
        assert isinstance(self._runs, DatedRuns)
        ids = (task.activity.calendar, *(x.id for x in self._project.calendars), STANDARD)
        times = self._runs.dated.calendars
        return next((id for id in ids if id and times[id] is task.calendar), None)

    def _hold_to(self, id: str, deadline: Time) -> None:
        self.deadlines[id] = min(deadline, self.deadlines.get(id, deadline))

    def _keep(self, link: Link) -> None:
        key = (link.from_, link.to, link.type, link.calendar)
        if key not in self._links or (link.min or 0) > (self._links[key].min or 0):
            self._links[key] = link

    def _add_supplies(self, storage: str, stock: Exact, sign: int) -> None:
        """What is taken first comes from what was added first. With `sign` -1, that is room."""
        runs, position = self._runs, positions(self._project)
        events = sorted(
            (time[id], -amount, id, side)
            for id, work in runs.work.items()
            for time, own, side in (
                (runs.start, work.at_start, "S"),
                (runs.finish, work.at_finish, "F"),
            )
            if (amount := sign * exact(own.get(storage, 0)))
        )
        supplies = iter([each for each in events if each[1] < 0])
        latest: tuple[str, str] | None = None
        while stock < 0 and (supply := next(supplies, None)):
            # The storage begins outside its limit, so this must happen at the very start.
            stock, latest = stock - supply[1], supply[2:]
            if not isinstance(runs, DatedRuns):
                self._hold_to(supply[2], plain(runs.finish[supply[2]]))
            elif self._is_movable(position[supply[2]]):
                self._hold_to(supply[2], iso(runs.spans[position[supply[2]]][FINISH]))
        for _, amount, id, side in (each for each in events if each[1] > 0):
            sources = [latest] if latest and stock > 0 else []
            stock -= amount
            while stock < 0 and (supply := next(supplies, None)):
                stock, latest = stock - supply[1], supply[2:]
                sources.append(latest)
            for source, source_side in sources:
                if not self._follows(position[source], position[id]):
                    self._keep(Link(source, id, cast("LinkType", source_side + side)))


def _plain_pieces(project: Project, runs: Runs) -> dict[str, list[_Piece]]:
    pieces, position = defaultdict(list), positions(project)
    for id, work in runs.work.items():
        start, finish = runs.start[id], runs.finish[id]
        for resource, level in work.use.items():
            times = [min(start + exact(offset), finish) for offset, _ in as_steps(level)]
            for span, (_, amount) in zip(pairwise([*times, finish]), as_steps(level), strict=True):
                if amount and span[START] < span[FINISH]:
                    pieces[resource].append(_Piece(*span, exact(amount), position[id], span))
    return pieces


def _lacking(steps: Sequence[tuple[Exact, Exact]]) -> tuple[list[_Piece], Exact]:
    """Return what a capacity lacks of its peak, and that peak."""
    peak = max(level for _, level in steps)
    spans = pairwise([*(time for time, _ in steps), NEVER])
    return [
        _Piece(*span, peak - level, _NOBODY, span)
        for span, (_, level) in zip(spans, steps, strict=True)
        if level < peak
    ], peak


def _counted(pieces: Iterable[_Piece], time: WorkingTime) -> Iterator[_Piece]:
    for each in pieces:
        since, until = time.count(int(each.since)), time.count(int(each.until))
        if since < until:
            yield each._replace(since=since, until=until)


def _passed_on(
    pieces: list[_Piece], capacity: Exact, follows: Callable[[int, int], bool]
) -> Iterator[tuple[_Piece, _Piece]]:
    """Yield each giver with its taker.

    A taker prefers units that bind it to nothing new, and then those that have been free longest.
    """
    if sum(each.amount for each in pieces) <= capacity:
        return
    unused = capacity
    left: dict[_Piece, Exact] = {}
    for taker in sorted(pieces):
        free = [each for each in left if each.until <= taker.since]
        known = [each for each in free if follows(each.owner, taker.owner)]
        from_unused = min(unused, max(taker.amount - sum(left[each] for each in known), 0))
        unused -= from_unused
        needed = taker.amount - from_unused
        free.sort(key=lambda each: each.until)
        for giver in dict.fromkeys([*sorted(known, key=lambda each: -each.until), *free]):
            if not needed:
                break
            taken = min(needed, left[giver])
            needed -= taken
            left[giver] -= taken
            if not left[giver]:
                del left[giver]
            yield giver, taker
        left[taker] = taker.amount
