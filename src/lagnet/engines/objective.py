"""Objectives as engines see them: a cost to be minimised, in whole units where that is possible."""

from fractions import Fraction

from lagnet.model import limits
from lagnet.model.errors import InputError, UnsupportedError, one_of
from lagnet.model.instance import Instance, whole_scale
from lagnet.model.numbers import Exact, Number, exact, plain

OBJECTIVES = ("makespan", "completion", "tardiness", "npv")


class Objective:
    """The makespan, a sum of penalties, or minus the net present value."""

    def __init__(self, instance: Instance, name: str) -> None:
        if name != "makespan":
            one_of("objective", name, OBJECTIVES)
        self.name = name
        self.penalties: list[tuple[int, int, int]] = []
        """(activity, weight, due): each costs weight * max(0, finish - due)."""
        self._unit: Exact = instance.step
        project = instance.project
        if name == "npv" and (project.discount_rate is None or project.deadline is None):
            raise InputError(
                'the objective "npv" needs the project\'s "discount_rate" and "deadline".'
            )
        if name in ("completion", "tardiness"):
            scale = whole_scale([each.weight for each in project.activities], '"weight"')
            self._unit = Fraction(instance.step) / scale
            for number, activity in enumerate(project.activities):
                due = 0 if name == "completion" else activity.due
                if activity.weight and due is not None:
                    weight = int(exact(activity.weight) * scale)
                    self.penalties.append((number, weight, instance.steps(due)))
            span = max(instance.horizon, 0)
            if (
                sum(weight * (span + abs(due)) for _, weight, due in self.penalties)
                > limits.LARGEST_COST
            ):
                raise UnsupportedError(
                    f'The objective "{name}" could pass the limit of {limits.LARGEST_COST:,} with '
                    "these weights and times. Use smaller weights or a coarser step."
                )

    @classmethod
    def feasibility(cls, instance: Instance) -> "Objective":
        """Return an objective under which every schedule is best."""
        objective = cls(instance, "makespan")
        objective.name = "completion"
        return objective

    def value(self, cost: float) -> Number:
        """Return a cost as the user counts it."""
        return 0.0 - cost if self.name == "npv" else plain(int(cost) * self._unit)

    def cost(self, instance: Instance, starts: list[int], modes: list[int]) -> float:
        """Return the cost of a schedule in which a mode of -1 marks what does not run."""
        finish = {
            activity: start + instance.duration[instance.first_mode[activity] + mode]
            for activity, (start, mode) in enumerate(zip(starts, modes, strict=True))
            if mode >= 0
        }
        if self.name == "makespan":
            return max(finish.values())
        return sum(
            weight * max(finish[activity] - due, 0)
            for activity, weight, due in self.penalties
            if activity in finish
        )
