"""A project as the algorithms want it: positions for ids, and whole steps and amounts."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from lagnet.answers.solution import Placement
from lagnet.compiled.aims import Aims, SoftPoints
from lagnet.compiled.amounts import amounts_in, whole_scale
from lagnet.compiled.crossings import CLOCK, Conversion, Crossings, Scales
from lagnet.compiled.stocks import Stock, stock_changes, whole_stocks
from lagnet.compiled.unbroken import unbroken_horizon
from lagnet.errors import quoted
from lagnet.model.project import (
    Activity,
    Level,
    Mode,
    Project,
    Resource,
    as_steps,
    is_whole,
    position_of,
    positions,
)
from lagnet.quantities import Exact, Number, Share, Time, exact, plain, share

UNLIMITED = 2**61

Arc = tuple[int, int, int]
"""(from, to, lag): the time of `to` is at least that of `from` plus the lag."""
Use = tuple[int, int, int, int, int]
"""(mode, resource, offset, length, amount)."""
Capacity = tuple[int, int, int]
"""(resource, from, level)."""


class Instance:
    """Tables of integers. Activities, modes, resources and storages are numbered from 0.

    Activity i has the modes `first_mode[i]` up to `first_mode[i + 1]`. Arcs join points: 2i is the
    start of activity i, 2i + 1 its finish, and `inner_points` follow. Each table is worked out when
    it is first asked for.

    On several calendars an activity's times count its own calendar's work. The horizon, the
    makespan and the storages are on the clock, and `crossings` has what joins the calendars.
    """

    crossings: Crossings | None = None
    scales: Scales | None = None
    """The calendars that `crossings` and `penalty_scale` name by number."""
    left_out: frozenset[int] = frozenset()
    """Activities of which these tables say nothing."""
    project_start = 0
    """In the time of the due dates."""

    def __init__(self, project: Project, aims: Aims | None = None) -> None:
        self.project, self.aims = project, aims
        self.activities: Sequence[Activity] = project.activities
        self.resources: Sequence[Resource] = project.resources
        self.size = len(project.activities)
        self.step = exact(project.step)
        self.steps: Callable[[Time], int] = int if is_whole(project) else self._whole_steps
        steps = self.steps
        self.works: list[Activity | Mode] = []
        self.first_mode = [0]
        for activity in project.activities:
            if activity.modes:
                self.works += activity.modes
            else:
                self.works.append(activity)
            self.first_mode.append(len(self.works))
        self.duration = [steps(work.duration or 0) for work in self.works]
        self.release = [
            0 if each.release is None else max(steps(each.release), 0)
            for each in project.activities
        ]
        self.deadline = [
            UNLIMITED if each.deadline is None else steps(each.deadline)
            for each in project.activities
        ]
        self.end_deadline = UNLIMITED if project.deadline is None else steps(project.deadline)
        self.inner_points: list[tuple[int, list[int]]] = []
        """(activity, the point's offset from the start in each mode)."""
        self.arcs = self._arcs()

    def _whole_steps(self, time: Time) -> int:
        return exact(time) // self.step

    def time(self, steps: int) -> Number:
        """Return a number of steps in the user's unit."""
        return plain(steps * self.step)

    def times(self, steps: list[int]) -> list[Number]:
        return list(steps) if self.step == 1 else [self.time(each) for each in steps]

    def moment(self, steps: int, is_finish: bool = False) -> Time:
        """Return a point in time as the user writes it."""
        return self.time(steps)

    def makespan(self, end: int) -> Number:
        return self.time(end)

    def on_clock(self, activity: int, time: int, is_finish: bool = False) -> int:
        return time

    def counted(self, activity: int, clock: int) -> int:
        """Return a time on the clock as the activity counts it."""
        return clock

    def scale_named(self, calendar: str) -> int:
        """Return a calendar's number in `scales`, where a sole calendar is the clock."""
        return CLOCK

    def position_of(self, id: str) -> int:
        """Look up an id that a user gave."""
        return position_of(self.project, id)

    def is_listed(self, activity: int) -> bool:
        """Whether it is one of the user's, and not only stands in for a rule."""
        return True

    @cached_property
    def due(self) -> list[int]:
        return [UNLIMITED if x.due is None else self.steps(x.due) for x in self.activities]

    @cached_property
    def end_due(self) -> int:
        return UNLIMITED if self.project.due is None else self.steps(self.project.due)

    def finishers(self) -> Iterable[tuple[int, Activity]]:
        """Yield the positions whose finishes are those of the user's activities, with these."""
        return enumerate(self.activities)

    def listed(self) -> Iterable[tuple[int, Activity]]:
        """Yield the positions that do the work of the user's activities, with these."""
        return ((at, x) for at, x in enumerate(self.activities) if self.is_listed(at))

    def soft_points(self) -> Iterable[SoftPoints]:
        found = [SoftPoints([2 * at + 1], x) for at, x in enumerate(self.due) if x < UNLIMITED]
        if self.end_due < UNLIMITED:
            found.append(SoftPoints(list(range(1, 2 * self.size, 2)), self.end_due))
        return found

    def finished(self) -> Mapping[str, Exact]:
        """Map the activities that are over, and so have no position, to their finishes."""
        return {}

    def penalty_scale(self, point: int) -> Conversion | None:
        """Return how a start or finish reads in the time of the due dates, if not as its own."""
        return None

    def finish_time(self, activity: int, finish: int) -> Number:
        """Return a finish as the objectives count it."""
        return self.time(finish)

    @cached_property
    def notes(self) -> list[str]:
        """What of the project plays no part here, in words."""
        return []

    def due_steps(self, due: Time) -> int:
        return self.steps(due)

    def own_steps(self, point: int, time: Time) -> int:
        """Return a time as a start or a finish counts it, on its own calendar."""
        return self.steps(time)

    def own_soft_points(self) -> Iterator[SoftPoints]:
        """Yield the soft dates on the points' own calendars, if those are not the project's."""
        yield from ()

    def start_steps(self, start: Time) -> int:
        """Return a start in the time of the due dates."""
        return self.steps(start)

    def schedule(self, starts: list[int], modes: list[int]) -> tuple[Placement, ...]:
        """Return the rows of an engine's schedule, in which what does not run has the mode -1."""
        duration = self.duration
        rows = [
            Placement(activity.id, start, start + duration[first + mode], mode)
            for activity, first, start, mode in zip(
                self.activities, self.first_mode, starts, modes, strict=False
            )
            if mode >= 0
        ]
        if self.step == 1:
            return tuple(rows)
        time = self.time
        return tuple(Placement(r.id, time(int(r.start)), time(int(r.finish)), r.mode) for r in rows)

    def starts_and_modes(self, rows: Iterable[Placement]) -> tuple[list[int], list[int]]:
        """Return a schedule as an engine has it. A row that makes no sense is left out."""
        starts, modes = [0] * self.size, [-1] * self.size
        position = positions(self.project)
        for row in rows:
            at = position.get(row.id)
            if at is not None and 0 <= row.mode < len(self.modes(at)):
                starts[at] = min(max(self.steps(row.start), 0), UNLIMITED // 4)
                modes[at] = row.mode
        return starts, modes

    def modes(self, activity: int) -> range:
        return range(self.first_mode[activity], self.first_mode[activity + 1])

    def durations(self, activity: int) -> list[int]:
        return self.duration[self.first_mode[activity] : self.first_mode[activity + 1]]

    def activity_of(self, point: int) -> int:
        inner = point - 2 * self.size
        return point // 2 if inner < 0 else self.inner_points[inner][0]

    def offsets(self, point: int) -> list[int]:
        """Return how long after its activity's start a point lies, in each mode."""
        inner = point - 2 * self.size
        if inner >= 0:
            return self.inner_points[inner][1]
        return self.durations(point // 2) if point % 2 else [0] * len(self.modes(point // 2))

    def _arcs(self) -> list[Arc]:
        position, steps = positions(self.project), self.steps
        arcs = []
        for link in self.project.links:
            source, target, kind = 2 * position[link.from_], 2 * position[link.to], link.type
            if kind == "FS":
                source += 1
                if link.max is None and link.min == 0:
                    arcs.append((source, target, 0))
                    continue
            elif kind != "SS":
                source = self._point(source // 2, kind[0], link.from_done, math.ceil)
                target = self._point(target // 2, kind[1], link.to_done, math.floor)
            if link.min is not None:
                arcs.append((source, target, steps(link.min)))
            if link.max is not None:
                arcs.append((target, source, -steps(link.max)))
        return arcs

    def _point(
        self, activity: int, kind: str, done: Share | None, rounded: Callable[[Fraction], int]
    ) -> int:
        if done is None:
            return 2 * activity + (kind == "F")
        offsets = [rounded(share(done) * duration) for duration in self.durations(activity)]
        return self.new_inner_point(activity, offsets)

    def new_inner_point(self, activity: int, offsets: list[int]) -> int:
        self.inner_points.append((activity, offsets))
        return 2 * self.size + len(self.inner_points) - 1

    @cached_property
    def link_of_arc(self) -> list[int]:
        """The position of the link behind each arc, or -1 if there is none."""
        return [
            number
            for number, link in enumerate(self.project.links)
            for limit in (link.min, link.max)
            if limit is not None
        ]

    def orders(self) -> Iterable[tuple[int, int]]:
        """Yield the two activities of each minimum lag that is not negative."""
        links = self.project.links
        for at, (source, target, lag) in enumerate(self.arcs):
            number = self.link_of_arc[at]
            is_first = at == 0 or self.link_of_arc[at - 1] != number
            if lag >= 0 and is_first and links[number].min is not None:
                yield self.activity_of(source), self.activity_of(target)

    @cached_property
    def _resource_scales(self) -> dict[str, int]:
        levels: dict[str, list[Level]] = {x.id: [x.capacity] for x in self.project.resources}
        for work in self.works:
            for resource, level in work.use.items():
                levels[resource].append(level)
        return {
            resource: whole_scale(amounts_in(given), quoted(resource))
            for resource, given in levels.items()
        }

    def unit_of(self, resource: str) -> int:
        """Return the whole amount that stands for 1 of a resource."""
        return 1 if is_whole(self.project) else self._resource_scales[resource]

    def _whole_levels(
        self, resource: str, levels: Iterable[tuple[int, Number]]
    ) -> list[tuple[int, int]]:
        """Return (from, level) in whole amounts, with neighbours that are alike joined."""
        scale = self.unit_of(resource)
        steps: list[tuple[int, int]] = []
        for time, given in levels:
            amount = int(exact(given) * scale)
            if not steps or steps[-1][1] != amount:
                steps.append((time, amount))
        return steps

    def _level_steps(self, resource: str, level: Level) -> list[tuple[int, int]]:
        return self._whole_levels(resource, ((self.steps(t), x) for t, x in as_steps(level)))

    @cached_property
    def capacities(self) -> list[Capacity]:
        """In order of resource and time. Neighbouring levels differ."""
        return self.whole_capacities()

    def whole_capacities(self) -> list[Capacity]:
        """Return the same by the project's resources, where `capacities` has lanes."""
        rows = []
        whole = is_whole(self.project)
        for number, resource in enumerate(self.project.resources):
            if whole and type(resource.capacity) is int:
                rows.append((number, 0, resource.capacity))
            else:
                steps = self._level_steps(resource.id, resource.capacity)
                rows += [(number, time, level) for time, level in steps]
        return rows

    @cached_property
    def uses(self) -> list[Use]:
        """In order of mode. No length or amount is 0."""
        return self.whole_uses

    @cached_property
    def whole_uses(self) -> list[Use]:
        """The same by the project's resources, where `uses` has lanes. Only levelled ones count."""
        number = {each.id: at for at, each in enumerate(self.project.resources) if each.level}
        scales = dict.fromkeys(number, 1) if is_whole(self.project) else self._resource_scales
        rows = []
        for mode, duration in enumerate(self.duration):
            if not duration:
                continue
            for resource, level in self.works[mode].use.items():
                if resource not in number:
                    continue
                if type(level) is int:
                    if level:
                        rows.append((mode, number[resource], 0, duration, level * scales[resource]))
                    continue
                steps = self._level_steps(resource, level)
                ends = [min(time, duration) for time, _ in steps[1:]] + [duration]
                rows += [
                    (mode, number[resource], time, end - time, amount)
                    for (time, amount), end in zip(steps, ends, strict=True)
                    if amount and time < end
                ]
        return rows

    @cached_property
    def _stock(self) -> Stock:
        return whole_stocks(self.project, self.works)

    @cached_property
    def storages(self) -> list[tuple[int, int, int]]:
        """(initial, least, greatest), with -UNLIMITED and UNLIMITED for no limit."""
        return [
            (
                self._stock(each.id, each.initial),
                -UNLIMITED if each.min is None else self._stock(each.id, each.min),
                UNLIMITED if each.max is None else self._stock(each.id, each.max),
            )
            for each in self.project.storages
        ]

    @cached_property
    def changes(self) -> list[tuple[int, int, int, int]]:
        """(mode, storage, at start, at finish), in order of mode."""
        return stock_changes(self.project, self.works, self._stock)

    @cached_property
    def choices(self) -> list[tuple[int | None, bool, list[int]]]:
        """(when, whether exactly one runs, members)."""
        position = positions(self.project)
        return [
            (
                None if choice.when is None else position[choice.when],
                choice.rule == "exactly_one",
                [position[member] for member in choice.pick],
            )
            for choice in self.project.choices
        ]

    @cached_property
    def horizon(self) -> int:
        """A time by which a best schedule ends, for any objective but "npv"."""
        return min(unbroken_horizon(self, self._last_awaited()), self.end_deadline)

    def _last_awaited(self) -> int:
        awaited = self.aims.times if self.aims and self.aims.reward_waiting else ()
        return max(map(self.steps, awaited), default=0)
