"""Model (1), with modes, lags of every kind, storages and further objectives.

X[mode, t] is 1 if the mode starts at t. The sums that the paper writes out, of X and of t X, have
variables of their own here, which leaves the relaxation as it is and the rows short.
"""

from collections import defaultdict

from lagnet.compiled.instance import Instance
from lagnet.engines.milp.program import Program
from lagnet.engines.milp.selection import Schedule, add_selection, change_limits
from lagnet.engines.objective import Objective
from lagnet.selection.presence import callers
from lagnet.time_limit import Clock

Sum = list[tuple[int, float]]


class Model:
    """The final activity n + 1 is number `end`. Its start is the makespan."""

    def __init__(
        self, instance: Instance, objective: Objective, horizon: int, clock: Clock
    ) -> None:
        self.instance, self.horizon, self.end = instance, horizon, instance.size
        self.program = program = Program()
        self._used = program.variables(len(instance.duration), integer=False)
        self._start = program.variables(instance.size + 1, horizon, integer=False)
        self._times: list[dict[int, int]] = []
        """For each mode, the variable of each start time."""
        self._levels: list[tuple[int, Sum]] = []
        for activity in range(instance.size):
            clock.check()
            self._add_activity(activity, objective)
        self._end_times = program.variables(horizon + 1)
        program.add([(each, 1) for each in self._end_times], 1, 1)
        program.add(
            [*self.start(self.end, -1), *zip(self._end_times, range(horizon + 1), strict=True)],
            0,
            0,
        )
        if objective.name == "makespan":
            program.cost = dict(self.start(self.end))
        add_selection(program, instance, self._used)
        self.full_precedence = self._groups_with_full_precedence()
        self._add_lags()
        self._add_resources(clock)
        self._add_storages(clock)

    def runs(self, activity: int, factor: float = 1) -> Sum:
        return [(self._used[mode], factor) for mode in self.instance.modes(activity)]

    def start(self, activity: int, factor: float = 1) -> Sum:
        """Return the start of an activity, which is 0 if it does not run."""
        return [(self._start[activity], factor)]

    def point(self, point: int, factor: float = 1) -> Sum:
        activity = self.instance.activity_of(point)
        offsets = zip(self.instance.modes(activity), self.instance.offsets(point), strict=True)
        return self.start(activity, factor) + [(self._used[m], factor * at) for m, at in offsets]

    def finish(self, activity: int) -> Sum:
        return self.point(2 * activity + 1)

    def _add_activity(self, activity: int, objective: Objective) -> None:
        instance, program = self.instance, self.program
        start = self.start(activity, -1)
        for mode in instance.modes(activity):
            duration = instance.duration[mode]
            last = min(self.horizon, instance.deadline[activity]) - duration
            window = range(instance.release[activity], last + 1)
            times = dict(zip(window, program.variables(len(window)), strict=True))
            self._times.append(times)
            program.add([(self._used[mode], -1), *((each, 1) for each in times.values())], 0, 0)
            start += ((variable, time) for time, variable in times.items())
            if objective.name != "makespan":
                for time, variable in times.items():
                    program.cost[variable] = objective.cost_of(activity, time + duration)
        program.add(start, 0, 0)

    def _groups_with_full_precedence(self) -> list[tuple[int, tuple[int, ...]]]:
        """Return H. An activity that always runs is a unit group of each of its predecessors."""
        instance = self.instance
        before = {
            (source // 2, target // 2)
            for source, target, lag in instance.arcs
            if max(source, target) < 2 * instance.size and source % 2 > target % 2 and lag >= 0
        }
        offered = callers(instance)
        groups = [
            (when, tuple(members))
            for when, _, members in instance.choices
            if when is not None and all((when, member) in before for member in members)
        ]
        groups += ((first, (second,)) for first, second in sorted(before) if second not in offered)
        return groups + [(activity, (self.end,)) for activity in range(instance.size)]

    def _add_lags(self) -> None:
        instance = self.instance
        for source, target, lag in instance.arcs:  # (1g)
            big = self.horizon + max(lag, 0)
            terms = self.point(source) + self.runs(instance.activity_of(source), lag)
            terms += self.point(target, -1) + self.runs(instance.activity_of(target), big)
            self.program.add(terms, most=big)
        for activator, members in self.full_precedence:  # (1i)
            starts = [term for member in members for term in self.start(member, -1)]
            self.program.add(self.finish(activator) + starts, most=0)

    def _add_resources(self, clock: Clock) -> None:
        """(1h)."""
        loads: dict[tuple[int, int], Sum] = defaultdict(list)
        for mode, resource, offset, length, amount in self.instance.uses:
            clock.check()
            for start, variable in self._times[mode].items():
                term = (variable, amount)
                for time in range(start + offset, start + offset + length):
                    loads[resource, time].append(term)
        capacity = {(resource, since): level for resource, since, level in self.instance.capacities}
        for resource in range(len(self.instance.project.resources)):
            level = 0
            for time in range(self.horizon):
                clock.check()
                level = capacity.get((resource, time), level)
                self.program.add(loads[resource, time], most=level)

    def _add_storages(self, clock: Clock) -> None:
        """Each time has a variable for what the level has gained since its lowest possible."""
        instance, program = self.instance, self.program
        events: dict[tuple[int, int], Sum] = defaultdict(list)
        swing = [0] * len(instance.storages)
        for mode, storage, at_start, at_finish in instance.changes:
            swing[storage] += abs(at_start) + abs(at_finish)
            for start, variable in self._times[mode].items():
                events[storage, start].append((variable, at_start))
                events[storage, start + instance.duration[mode]].append((variable, at_finish))
        for storage, reach in enumerate(swing):
            least, most = change_limits(instance, storage)
            (previous,) = program.variables(1, reach, integer=False)
            program.add([(previous, 1)], reach, reach)
            self._levels.append((previous, []))
            for time, level in enumerate(program.variables(self.horizon + 1, 2 * reach, False)):
                clock.check()
                self._levels.append((level, [(previous, 1), *events[storage, time]]))
                program.add([*self._levels[-1][1], (level, -1)], 0, 0)
                program.add([(level, 1)], least + reach, most + reach)
                previous = level

    def restrict(self, early: list[int], late_finish: list[int] | None = None) -> None:
        """Set X to 0 outside each activity's window. `early` ends with that of the end."""
        instance, upper = self.instance, self.program.upper
        for activity in range(instance.size):
            for mode in instance.modes(activity):
                last = self.horizon if late_finish is None else late_finish[activity]
                for time, variable in self._times[mode].items():
                    if not early[activity] <= time <= last - instance.duration[mode]:
                        upper[variable] = 0
        for variable in self._end_times[: early[self.end]]:
            upper[variable] = 0

    def values(self, starts: list[int], modes: list[int]) -> list[float]:
        """Return a schedule as a value for each variable."""
        instance, values, makespan = self.instance, [0.0] * len(self.program.upper), 0
        for activity, (start, number) in enumerate(zip(starts, modes, strict=True)):
            if number >= 0:
                mode = instance.first_mode[activity] + number
                values[self._used[mode]] = values[self._times[mode][start]] = 1
                values[self._start[activity]] = start
                makespan = max(makespan, start + instance.duration[mode])
        values[self._end_times[makespan]], values[self._start[self.end]] = 1, makespan
        for level, terms in self._levels:
            total = sum(values[variable] * factor for variable, factor in terms)
            values[level] = total if terms else self.program.upper[level]
        return values

    def schedule(self, values: list[float]) -> Schedule:
        instance = self.instance
        starts, modes = [0] * instance.size, [-1] * instance.size
        for activity in range(instance.size):
            for number, mode in enumerate(instance.modes(activity)):
                for time, variable in self._times[mode].items():
                    if values[variable] > 0.5:
                        starts[activity], modes[activity] = time, number
        return starts, modes
