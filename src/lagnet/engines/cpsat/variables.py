"""One start and one finish for each activity, and literals for whether and how it runs."""

from ortools.sat.python import cp_model

from lagnet.compiled.instance import Instance
from lagnet.selection.presence import ALWAYS, leaders

Expression = cp_model.LinearExpr | int
Literal = cp_model.IntVar | None
"""None stands for true."""


class Variables:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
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
        for activity in range(instance.size):
            self._add(activity)

    def _add(self, activity: int) -> None:
        model, instance, runs = self.model, self.instance, self.runs[activity]
        durations = instance.durations(activity)
        first = instance.release[activity]
        last = min(instance.deadline[activity], instance.horizon)
        if first + min(durations) > last:
            self.enforce(model.add_bool_or([]), runs)
            last = first + min(durations)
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
