"""One start and one finish for each activity, and literals for whether and how it runs."""

from ortools.sat.python import cp_model

from lagnet.compiled.crossings import Conversion
from lagnet.compiled.instance import Instance
from lagnet.engines.cpsat.calendars import Ranged, Readings
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.selection.presence import ALWAYS, leaders
from lagnet.timing.network import Network
from lagnet.timing.selection_windows import earliest_times, latest_times

Expression = cp_model.LinearExpr | int
Literal = cp_model.IntVar | None
"""None stands for true."""


def _windows(instance: Instance, horizon: int) -> tuple[list[int], list[int]]:
    """Return the earliest starts and the latest finishes. On calendars each tick has a price."""
    last = [min(x, instance.counted(at, horizon)) for at, x in enumerate(instance.deadline)]
    if not instance.crossings or Network(instance).earliest.cycle:
        return instance.release, last
    network, sets = Network(instance), ExecutionSets(instance)
    first = earliest_times(network, sets, instance.release)[: instance.size]
    last = network.finishes(latest_times(network, sets, last))
    # What cannot run is still given times, and those must lie near the others.
    return [min(x, instance.counted(at, horizon) + 1) for at, x in enumerate(first)], last


class Variables:
    """All schedules end by `horizon`, which is on the clock."""

    def __init__(self, instance: Instance, horizon: int) -> None:
        self.instance = instance
        self.horizon = horizon
        self.model = model = cp_model.CpModel()
        self.leader = leaders(instance)
        presence = {each: model.new_bool_var("") for each in sorted(set(self.leader) - {ALWAYS})}
        self.runs: list[Literal] = [presence.get(each) for each in self.leader]
        self.start: list[cp_model.IntVar] = []
        self.finish: list[Expression] = []
        self.length: list[Expression] = []
        self.in_mode: list[Literal] = []
        self.activity_of_mode: list[int] = []
        self._intervals: dict[int, cp_model.IntervalVar] = {}
        self._lane_intervals: dict[tuple[int, int], cp_model.IntervalVar] = {}
        self._readings = Readings(model, instance.scales) if instance.scales else None
        self._points: dict[int, Ranged] = {}
        self._first, self._last = _windows(instance, horizon)
        for activity in range(instance.size):
            self._add(activity)

    def _add(self, activity: int) -> None:
        model, instance, runs = self.model, self.instance, self.runs[activity]
        durations = instance.durations(activity)
        first, last = self._first[activity], self._last[activity]
        if first + min(durations) > last:
            self.enforce(model.add_bool_or([]), runs)
            last = self._last[activity] = first + min(durations)
        start = model.new_int_var(first, last - min(durations), "")
        self.start.append(start)
        self.activity_of_mode += [activity] * len(durations)
        if len(durations) == 1:
            self.in_mode.append(runs)
            self.length.append(durations[0])
            self.finish.append(start + durations[0])
            return
        modes = [model.new_bool_var("") for _ in durations]
        model.add_exactly_one(modes if runs is None else [*modes, ~runs])
        length = model.new_int_var_from_domain(cp_model.Domain.from_values(durations), "")
        for mode, duration in zip(modes, durations, strict=True):
            model.add(length == duration).only_enforce_if(mode)
        self.in_mode += modes
        self.length.append(length)
        self.finish.append(model.new_int_var(first + min(durations), last, ""))
        model.add(self.finish[-1] == start + length)

    @staticmethod
    def enforce(constraint: cp_model.Constraint, *conditions: Literal) -> None:
        if literals := [each for each in conditions if each is not None]:
            constraint.only_enforce_if(literals)

    def by_mode(self, activity: int, values: list[int]) -> Expression:
        """Return the value that belongs to the activity's mode, or 0 if it does not run."""
        literals = [self.in_mode[mode] for mode in self.instance.modes(activity)]
        if literals[0] is None:
            return values[0]
        return cp_model.LinearExpr.weighted_sum(
            [each for each in literals if each is not None], values
        )

    def point(self, point: int) -> Expression:
        if point < 2 * self.instance.size:
            return self.finish[point // 2] if point % 2 else self.start[point // 2]
        activity = self.instance.activity_of(point)
        return self.start[activity] + self.by_mode(activity, self.instance.offsets(point))

    def start_plus(self, activity: int, offset: int) -> Ranged:
        last = self._last[activity] - min(self.instance.durations(activity))
        return Ranged(self.start[activity], self._first[activity], last, offset)

    def ranged_point(self, point: int) -> Ranged:
        activity, offsets = self.instance.activity_of(point), self.instance.offsets(point)
        if min(offsets) == max(offsets):
            return self.start_plus(activity, offsets[0])
        if point not in self._points:
            first, last = self._first[activity], self._last[activity]
            self._points[point] = Ranged(self.model.new_int_var(first, last, ""), first, last)
            self.model.add(self._points[point].variable == self.point(point))
        return self._points[point]

    def read(self, time: Ranged, conversion: Conversion) -> Ranged:
        assert self._readings
        return self._readings.read(time, conversion)

    def read_on(self, calendar: int, activity: int, time: Ranged, is_finish: bool) -> Expression:
        """Return a point of an activity in the count of another calendar."""
        assert self.instance.crossings
        own = self.instance.crossings.calendar[activity]
        return self.read(time, Conversion.of_point(own, calendar, is_finish)).value

    def lane_interval(self, activity: int, calendar: int) -> cp_model.IntervalVar:
        """Return the activity's span in the time of a lane."""
        if (activity, calendar) not in self._lane_intervals:
            since = self.read_on(calendar, activity, self.ranged_point(2 * activity), False)
            until = self.read_on(calendar, activity, self.ranged_point(2 * activity + 1), True)
            interval = self.interval_between(since, until, self.runs[activity])
            self._lane_intervals[activity, calendar] = interval
        return self._lane_intervals[activity, calendar]

    def interval_between(
        self, since: Expression, until: Expression, is_present: Literal
    ) -> cp_model.IntervalVar:
        length = self.model.new_int_var(0, self.horizon, "")
        if is_present is None:
            return self.model.new_interval_var(since, length, until, "")
        return self.model.new_optional_interval_var(since, length, until, is_present, "")

    def interval(self, activity: int) -> cp_model.IntervalVar:
        if activity not in self._intervals:
            parts = (self.start[activity], self.length[activity], self.finish[activity])
            runs = self.runs[activity]
            self._intervals[activity] = (
                self.model.new_interval_var(*parts, "")
                if runs is None
                else self.model.new_optional_interval_var(*parts, runs, "")
            )
        return self._intervals[activity]

    def schedule(self, solver: cp_model.CpSolver) -> tuple[list[int], list[int]]:
        modes = [-1] * self.instance.size
        for mode, (activity, used) in enumerate(
            zip(self.activity_of_mode, self.in_mode, strict=True)
        ):
            if used is None or solver.boolean_value(used):
                modes[activity] = mode - self.instance.first_mode[activity]
        return [solver.value(start) for start in self.start], modes
