"""Objectives as engines see them: a cost to be minimised, in whole units where that is possible."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property
from numbers import Real

from lagnet.compiled.instance import Instance, whole_scale
from lagnet.errors import InputError, UnsupportedError, one_of
from lagnet.model import limits
from lagnet.model.project import Activity, positions
from lagnet.quantities import Exact, Number, exact, plain

OBJECTIVES = ("makespan", "completion", "tardiness", "npv")

Function = Callable[[Mapping[str, Number]], float]
"""A cost of the finishes, by id, that no later finish makes smaller."""


class Objective:
    """The makespan, a sum of penalties, minus the net present value, or a user's function."""

    def __init__(self, instance: Instance, given: str | Function) -> None:
        self.function = given if callable(given) else None
        if given != "makespan" and not self.function:
            one_of("objective", given, OBJECTIVES)
        self.name = name = given if isinstance(given, str) else "objective"
        self._instance = instance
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
            for number, activity in instance.finishers():
                if activity.weight and (due := self._due(activity)) is not None:
                    self.penalties.append((number, int(exact(activity.weight) * scale), due))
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

    def unless_linear(self) -> str | None:
        """Name the objective if it is more than a sum of whole penalties."""
        if self.function:
            return "an objective that is a function"
        return 'the objective "npv"' if self.name == "npv" else None

    @property
    def horizon(self) -> int:
        """A time by which a best schedule ends."""
        return self._instance.end_deadline if self.name == "npv" else self._instance.horizon

    @cached_property
    def rate(self) -> float:
        """The discount rate for one step."""
        return (self._instance.project.discount_rate or 0) * float(self._instance.step)

    @cached_property
    def _penalty(self) -> dict[int, tuple[int, int]]:
        return {activity: (weight, due) for activity, weight, due in self.penalties}

    def _due(self, activity: Activity) -> int | None:
        if self.name == "completion":
            return self._instance.project_start
        return None if activity.due is None else self._instance.due_steps(activity.due)

    @cached_property
    def _of_finished_work(self) -> Exact | float:
        """What the activities that are over add to the value of any schedule."""
        instance, project = self._instance, self._instance.project
        finishes = instance.finished()
        finished = [(project.activities[positions(project)[id]], x) for id, x in finishes.items()]
        if self.name == "npv":
            rate = project.discount_rate or 0
            return math.fsum(each.cash * math.exp(-rate * finish) for each, finish in finished)
        total: Exact = 0
        for each, finish in finished:
            if each.weight and (due := self._due(each)) is not None:
                late = finish - (due - instance.project_start) * instance.step
                total += exact(each.weight) * (late if self.name == "completion" else max(late, 0))
        return total

    @cached_property
    def _finishers(self) -> dict[int, Activity]:
        return dict(self._instance.finishers())

    def cost_of(self, activity: int, finish: int) -> float:
        """Return what one activity adds to an objective that is a sum."""
        instance = self._instance
        if self.name == "npv":
            cash = self._finishers[activity].cash if activity in self._finishers else 0
            rate = instance.project.discount_rate or 0
            return -cash * math.exp(-rate * instance.finish_time(activity, finish)) if cash else 0
        if activity not in self._penalty:
            return 0
        weight, due = self._penalty[activity]
        if instance.scales and (scale := instance.penalty_scale(activity)):
            finish = instance.scales.converted(scale, finish)
        return weight * max(finish - due, 0)

    def value(self, cost: float) -> Number:
        """Return a cost as the user counts it."""
        if self.function:
            return cost
        if self.name == "makespan":
            return self._instance.makespan(int(cost))
        if self.name == "npv":
            return float(self._of_finished_work) - cost
        return plain(int(cost) * self._unit + Fraction(self._of_finished_work))

    def cost(self, instance: Instance, starts: list[int], modes: list[int]) -> float:
        """Return the cost of a schedule in which a mode of -1 marks what does not run."""
        finish = {
            activity: start + instance.duration[instance.first_mode[activity] + mode]
            for activity, (start, mode) in enumerate(zip(starts, modes, strict=True))
            if mode >= 0
        }
        if self.name == "makespan":
            ends = (instance.on_clock(activity, time, True) for activity, time in finish.items())
            return max(ends, default=0)
        if self.function:
            finishes = {id: plain(time) for id, time in instance.finished().items()}
            for at, activity in self._finishers.items():
                if at in finish:
                    finishes[activity.id] = instance.finish_time(at, finish[at])
            return self.of_finishes(finishes)
        return sum(self.cost_of(*each) for each in finish.items())

    def of_finishes(self, finishes: Mapping[str, Number]) -> Number:
        assert self.function
        cost = self.function(finishes)
        if not isinstance(cost, Real) or not math.isfinite(cost):
            raise InputError(f"the objective must return a finite number, not {cost!r}.")
        return cost if isinstance(cost, int) else float(cost)
