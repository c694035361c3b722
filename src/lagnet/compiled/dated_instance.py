"""The instance of a project with dates."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from lagnet.answers.solution import Placement
from lagnet.answers.verdict import Rule
from lagnet.calendars.dates import NEVER, iso, minutes
from lagnet.calendars.records import ELAPSED
from lagnet.calendars.working_time import WorkingTime
from lagnet.collector import collector_paused
from lagnet.compiled import dates_back
from lagnet.compiled.aims import Aims, SoftPoints
from lagnet.compiled.crossings import CLOCK, Bend, BentArc, Conversion, Crossings, Lane, Scales
from lagnet.compiled.granularity import coarsest_ticks
from lagnet.compiled.horizon import clock_horizon
from lagnet.compiled.instance import UNLIMITED, Capacity, Instance, Use
from lagnet.compiled.lags import Lags
from lagnet.compiled.lanes import shared_times
from lagnet.compiled.nodes import Nodes
from lagnet.compiled.notes import left_out
from lagnet.compiled.ties import Tie, offset
from lagnet.compiled.unbroken import unbroken_horizon
from lagnet.errors import InputError
from lagnet.model.project import Activity, Project, label
from lagnet.model.setups import setup_calendar, with_setups
from lagnet.model.soft_dates import soft_dates
from lagnet.model.tasks import FINISH, DatedProject, instant
from lagnet.quantities import Exact, Number, Time, exact

# The ticks of each calendar that are answered by lookup.
_TABLED_AT_LEAST, _TABLED_FOR_EACH, _TABLED_AT_MOST = 512, 32, 2**20


class DatedInstance(Instance):
    """Its activities are the `nodes`. Time 0 is the project's origin, and a step is a tick.

    On one calendar, that calendar's count serves as the clock, and the tables are those of a
    project in plain numbers.
    """

    def __init__(
        self,
        project: Project,
        *,
        for_makespan: bool = False,
        aims: Aims | None = None,
        dropped: Collection[Rule] = (),
    ) -> None:
        self.project, self.aims = project, aims
        self.dated = dated = DatedProject(project)
        self.nodes = nodes = Nodes(dated, dropped)
        self.clock = nodes.clock
        self._lags = Lags(nodes)
        self._reads_project_hours = aims is not None or (
            not for_makespan and any(each.weight or each.cash for each in project.activities)
        )
        self.ticks = ticks = coarsest_ticks(
            dated, nodes, self._lags, self._calendars, for_makespan, aims
        )
        step = Fraction(ticks.unit, 60 * ticks.per_unit)
        self.step = step.numerator if step.denominator == 1 else step
        self.steps = lambda length: ticks.of(minutes(float(length)))
        self.size = len(nodes.all)
        self.activities = [node.activity for node in nodes.all]
        self.resources = project.resources
        self.choices = nodes.choices
        self.works = [work for node in nodes.all for work in node.works]
        self.first_mode = list(accumulate((len(node.works) for node in nodes.all), initial=0))
        self.duration = [ticks.of(length) for node in nodes.all for length in node.lengths]
        self.release = [max(self._ticks_of(x.release, x.calendar), 0) for x in nodes.all]
        self.deadline = [self._ticks_of(x.deadline, x.calendar) for x in nodes.all]
        self.end_deadline = self.ticks_at(dated.deadline, nodes.clock)
        self.project_start = self.ticks_at(dated.start, dated.calendar)
        self.inner_points = []
        self.arcs, self.link_of_arc = [], []
        self._cross()
        self._add_arcs()
        if self.crossings and not dated.sole_calendar:
            self._keep_out_of_breaks(self.crossings)

    def _ticks_of(self, count: int, calendar: WorkingTime) -> int:
        if count == NEVER:
            return UNLIMITED
        return self.ticks.of(count - calendar.count(self.dated.origin))

    def ticks_at(self, time: int, calendar: WorkingTime) -> int:
        """Return the ticks that a calendar works from time 0 to a minute of the clock."""
        return UNLIMITED if time == NEVER else self._ticks_of(calendar.count(time), calendar)

    def count_of(self, ticks: int, calendar: WorkingTime) -> int:
        return calendar.count(self.dated.origin) + self.ticks.minutes(ticks)

    @cached_property
    def _calendars(self) -> set[WorkingTime]:
        """Those that the rules and the objectives count on."""
        nodes = self.nodes
        found = {node.calendar for node in nodes.all}
        if not self.dated.sole_calendar:
            found |= {nodes.tasks[node.task].calendar for node in nodes.all if node.task >= 0}
            found |= {tie.calendar for tie in self._lags.all if tie.lag or tie.is_maximum}
            named = (setup_calendar(self.project, each) for each in with_setups(self.project))
            found |= {self.dated.calendars[each] for each in named}
        return found | ({self.dated.calendar} if self._reads_project_hours else set())

    def _cross(self) -> None:
        """Set up the calendars in ticks, if any rule or objective crosses from one to another."""
        dated, nodes = self.dated, self.nodes
        if not dated.sole_calendar:
            self._set_clock_horizon()
            self.scales = Scales()
            calendars = [self._number(node.calendar) for node in nodes.all]
            self.crossings = Crossings("several calendars", calendars)
            self._split_into_lanes(self.crossings)
            return
        if len(self._calendars) > 1:
            self.scales = Scales()
        if any(len(tie.sources) > 1 for tie in self._lags.all):
            self.scales = self.scales or Scales()
            lanes = [Lane(CLOCK, each) for each in range(len(self.resources))]
            cause = "a link from the start of a summary"
            self.crossings = Crossings(cause, [CLOCK] * self.size, lanes=lanes)

    def _number(self, calendar: WorkingTime) -> int:
        assert self.scales
        if calendar is self.dated.calendars[ELAPSED]:
            return CLOCK
        if calendar not in self.scales.numbers:
            tabled = min(_TABLED_AT_LEAST + _TABLED_FOR_EACH * self.size, _TABLED_AT_MOST)
            self.scales.numbers[calendar] = len(self.scales.calendars)
            self.scales.calendars.append(self.ticks.calendar(calendar, self.dated.origin, tabled))
        return self.scales.numbers[calendar]

    def _scale(self, calendar: WorkingTime) -> int:
        """Return a calendar's number in `crossings`, where a sole calendar is the clock."""
        return CLOCK if self.dated.sole_calendar else self._number(calendar)

    def scale_named(self, calendar: str) -> int:
        return self._scale(self.dated.calendars[calendar])

    def _set_clock_horizon(self) -> None:
        dated, nodes = self.dated, self.nodes
        times = [dated.origin, *(x.release for x in nodes.all if x.calendar is nodes.clock)]
        for task in nodes.tasks:
            times += task.fixed or task.floors
        times += (dated.capacity(at)[-1][0] for at in range(len(self.project.resources)))
        times.append(self._last_awaited_minute())
        end = clock_horizon(dated, nodes.all, self._lags.all, self._calendars, max(times))
        if dated.deadline < end:
            # The deadline is on the work. A finish may be drawn out to the end of the break.
            breaks = (x.start_at(x.count(dated.deadline)) for x in self._calendars if x.weekly)
            has_gone_idle = any(not each.weekly for each in self._calendars)
            pinned = (node.release for node in nodes.all if node.role == "pinned")
            end = end if has_gone_idle else max(dated.deadline, *breaks, *pinned)
        self.horizon = self.ticks_at(end, nodes.clock)

    def _split_into_lanes(self, crossings: Crossings) -> None:
        dated, project = self.dated, self.project
        calendar_of_mode = [node.calendar for node in self.nodes.all for _ in node.works]
        least = [
            min(level for _, level in self.capacity_on(at, self.nodes.clock))
            for at in range(len(project.resources))
        ]
        end = self.count_of(self.horizon, self.nodes.clock)
        lanes_of: dict[tuple[int, WorkingTime], list[int]] = {}
        first_lane: dict[int, int] = {}
        resources, capacities = [], list[Capacity]()
        for lane, (resource, calendar, users) in enumerate(
            shared_times(dated, self.whole_uses, calendar_of_mode, least, end)
        ):
            resources.append(project.resources[resource])
            crossings.lanes.append(
                Lane(self._number(calendar), first_lane.setdefault(resource, lane))
            )
            capacities += ((lane, *step) for step in self.capacity_on(resource, calendar))
            for user in users:
                lanes_of.setdefault((resource, user), []).append(lane)
        uses: list[Use] = [
            (mode, lane, since, length, amount)
            for mode, resource, since, length, amount in self.whole_uses
            for lane in lanes_of.get((resource, calendar_of_mode[mode]), ())
        ]
        self.resources, self.capacities, self.uses = resources, capacities, uses

    def capacity_on(self, resource: int, calendar: WorkingTime) -> list[tuple[int, int]]:
        """Return (from, level) of one of the project's resources, in a calendar's ticks."""
        steps = {
            max(self.ticks_at(time, calendar), 0): level
            for time, level in self.dated.capacity(resource)
        }
        return self._whole_levels(self.project.resources[resource].id, steps.items())

    def whole_capacities(self) -> list[Capacity]:
        resources = range(len(self.project.resources))
        return [(each, *step) for each in resources for step in self.capacity_on(each, self.clock)]

    def _inner_point(self, node: int, side: int, done: Fraction) -> int:
        lengths = self.nodes.all[node].lengths
        return self.new_inner_point(node, [self.ticks.of(offset(side, done, x)) for x in lengths])

    def _add_arcs(self) -> None:
        calendars = [node.calendar for node in self.nodes.all]
        known: dict[tuple[object, ...], Bend | int] = {}
        for number, tie in enumerate(self._lags.all):
            target = 2 * tie.target + tie.target_side
            if tie.target_share:
                target = self._inner_point(tie.target, tie.target_side, tie.target_share)
            is_set = len(tie.sources) > 1
            for node in tie.sources:
                source = 2 * node + tie.source_side
                if tie.source_share:
                    source = self._inner_point(node, tie.source_side, tie.source_share)
                ends = (calendars[node], tie.source_side, calendars[tie.target], tie.target_side)
                kind = (ends, tie.lag, tie.calendar, tie.is_maximum, is_set)
                if (lag := known.get(kind)) is None:
                    lag = known[kind] = self._lag_of(tie, node)
                if isinstance(lag, int):
                    self.arcs.append((source, target, lag))
                    self.link_of_arc.append(tie.link)
                elif self.crossings:
                    self.crossings.arcs.append(
                        BentArc(source, target, lag, number if is_set else -1)
                    )

    def _lag_of(self, tie: Tie, source: int) -> Bend | int:
        lag = self.ticks.of(tie.lag)
        if len(tie.sources) == 1 and self._lags.is_constant(tie, source, tie.target):
            return lag
        assert self.crossings
        own = self.crossings.calendar
        along = self._scale(tie.calendar) if lag or tie.is_maximum else CLOCK
        first = Conversion.of_point(own[source], along, tie.source_side == FINISH)
        # A lag ends with its last tick. One that runs backward ends where its first begins.
        second = Conversion.of_point(along, own[tie.target], lag > 0 or tie.is_maximum, lag)
        if tie.is_maximum and tie.target_side == FINISH:
            # The work itself must reach that time, since this finish is not one to be drawn out.
            return Bend(first, second._replace(between=second.between - 1), after=1)
        return Bend(first, second)

    def _keep_out_of_breaks(self, crossings: Crossings) -> None:
        for at, node in enumerate(self.nodes.all):
            if node.calendar is not self.nodes.clock or node.role not in ("work", "drawn"):
                continue
            task = self.nodes.tasks[node.task]
            if task.leaves_breaks and task.calendar is not self.nodes.clock:
                own = self._number(task.calendar)
                counted = Conversion(
                    CLOCK, own, between=-1 if task.leaves_breaks == "to edge" else 0
                )
                crossings.arcs.append(
                    BentArc(2 * at, 2 * at, Bend(counted, Conversion(own, CLOCK)))
                )

    @cached_property
    def horizon(self) -> int:
        """On one calendar. A summary's start lies at a task's, so its lags are waited out there."""
        waits = sum(
            self.ticks.of(x.lag) for x in self._lags.all if len(x.sources) > 1 and x.lag > 0
        )
        unbroken = unbroken_horizon(self, self._last_awaited())
        return min(unbroken + waits, max(self.end_deadline, self._last_pinned))

    def _last_awaited_minute(self) -> int:
        if not (self.aims and self.aims.reward_waiting):
            return self.dated.origin
        return max([self.dated.origin, *(instant(each, 0) for each in self.aims.times)])

    def _last_awaited(self) -> int:
        ticks = self.ticks_at(self._last_awaited_minute(), self.clock)
        return ticks + 1 if ticks else 0

    @property
    def _last_pinned(self) -> int:
        pinned = (at for at, node in enumerate(self.nodes.all) if node.role == "pinned")
        return max((self.release[at] for at in pinned), default=-UNLIMITED)

    @cached_property
    def notes(self) -> list[str]:
        return [*self.nodes.ties.warnings, *left_out(self.dated)]

    def orders(self) -> Iterator[tuple[int, int]]:
        for tie in self._lags.all:
            if tie.lag >= 0 and not tie.is_maximum:
                yield from ((source, tie.target) for source in tie.sources)

    def on_clock(self, activity: int, time: int, is_finish: bool = False) -> int:
        if not (self.crossings and self.scales):
            return time
        calendar = self.scales.calendars[self.crossings.calendar[activity]]
        return calendar.finish_at(time) if is_finish else calendar.start_at(time)

    def counted(self, activity: int, clock: int) -> int:
        if not (self.crossings and self.scales) or clock == UNLIMITED:
            return clock
        return self.scales.calendars[self.crossings.calendar[activity]].count(clock)

    def minute(self, ticks: int, calendar: WorkingTime, is_finish: bool = False) -> int:
        """Return the minute of the clock at which a calendar has worked so many ticks."""
        if is_finish and not ticks:
            return self.dated.origin
        find = calendar.finish_at if is_finish else calendar.start_at
        return find(self.count_of(ticks, calendar))

    def moment(self, steps: int, is_finish: bool = False) -> Time:
        return iso(self.minute(steps, self.clock, is_finish and steps > 0))

    def makespan(self, end: int) -> Number:
        """Finished work may end later still."""
        last = self.dated.hours_until(self.minute(end, self.clock, is_finish=True))
        return max(0, last, self._last_finished)

    @cached_property
    def _last_finished(self) -> Number:
        return max(map(self.dated.hours_until, self._actual_finishes().values()), default=0)

    def _actual_finishes(self) -> dict[str, int]:
        return {
            task.activity.id: task.fixed[FINISH]
            for at, task in enumerate(self.dated.tasks)
            if task.finished and task.fixed and not self.dated.is_rolled_up(at)
        }

    def finished(self) -> Mapping[str, Exact]:
        return {id: exact(self.dated.hours_until(x)) for id, x in self._actual_finishes().items()}

    def position_of(self, id: str) -> int:
        at = super().position_of(id)
        if at not in self.nodes.of_task:
            who = label(self.project.activities[at])
            raise InputError(
                f"{who} is finished or takes its dates from others, so it has no part in this."
            )
        return self.nodes.of_task[at]

    def is_listed(self, activity: int) -> bool:
        return self.nodes.all[activity].role == "work"

    @cached_property
    def due(self) -> list[int]:
        return [
            self.ticks_at(instant(node.activity.due, NEVER, True), node.calendar)
            for node in self.nodes.all
        ]

    @cached_property
    def end_due(self) -> int:
        return self.ticks_at(instant(self.project.due, NEVER, True), self.nodes.clock)

    def finishers(self) -> Iterator[tuple[int, Activity]]:
        for at, node in enumerate(self.nodes.all):
            if node.role == "work":
                yield self.nodes.drawn.get(node.task, at), node.activity

    def soft_points(self) -> Iterator[SoftPoints]:
        for each in soft_dates(self.dated):
            due = self.ticks_at(each.time, self.dated.calendar)
            yield SoftPoints(self.nodes.points_of(each), due)

    def own_soft_points(self) -> Iterator[SoftPoints]:
        for each in soft_dates(self.dated):
            for point in filter(self.penalty_scale, self.nodes.points_of(each)):
                yield SoftPoints([point], self.own_steps(point, iso(each.time)))

    def own_steps(self, point: int, time: Time) -> int:
        return self.ticks_at(instant(time, 0), self.nodes.all[point // 2].calendar)

    def penalty_scale(self, point: int) -> Conversion | None:
        if (own := self.nodes.all[point // 2].calendar) is (project := self.dated.calendar):
            return None
        return Conversion.of_point(self._number(own), self._number(project), point % 2 == FINISH)

    def finish_time(self, activity: int, finish: int) -> Number:
        minute = self.minute(finish, self.nodes.all[activity].calendar, is_finish=True)
        return max(self.dated.hours_until(minute), 0)

    def due_steps(self, due: Time) -> int:
        return self.ticks_at(instant(due, NEVER, True), self.dated.calendar)

    def start_steps(self, start: Time) -> int:
        return self._ticks_of(self.dated.worked_before(instant(start, 0)), self.dated.calendar)

    def schedule(self, starts: list[int], modes: list[int]) -> tuple[Placement, ...]:
        counts = [
            self.count_of(x, node.calendar) for x, node in zip(starts, self.nodes.all, strict=True)
        ]
        may_wait = self.aims is not None and self.aims.reward_waiting
        with collector_paused():
            return dates_back.rows(self.dated, self.nodes, counts, modes, may_wait)

    def starts_and_modes(self, rows: Iterable[Placement]) -> tuple[list[int], list[int]]:
        counts, modes = dates_back.counts_and_modes(self.dated, self.nodes, rows)
        starts = [
            max(self._ticks_of(count, node.calendar), 0)
            for count, node in zip(counts, self.nodes.all, strict=True)
        ]
        return starts, modes
