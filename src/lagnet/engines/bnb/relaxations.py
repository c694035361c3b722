"""The best schedule of a node with the resources ignored, under each objective (section 6)."""

import numpy as np

from lagnet.deduction.system import System, Vector
from lagnet.engines.bnb.modes import Modes
from lagnet.engines.bnb.net_present_value import best_starts
from lagnet.engines.objective import Objective
from lagnet.errors import InputError
from lagnet.time_limit import Clock
from lagnet.timing.distances import Matrix


class Regular:
    """No delay improves the objective, so the early schedule is the best."""

    def __init__(self, system: System, objective: Objective, clock: Clock) -> None:
        self.system, self.objective, self.clock = system, objective, clock
        self._modes = [0] * system.instance.size

    def cost(self, starts: Vector) -> float:
        instance = self.system.instance
        return self.objective.cost(instance, starts[: instance.size].tolist(), self._modes)

    def best(self, distance: Matrix) -> tuple[Vector, float]:
        starts = distance[self.system.origin]
        return starts, self.cost(starts)

    def bounds(self, modes: Modes, distance: Matrix, cost: float) -> list[float]:
        """Return a bound for each mode, without working out its matrix."""
        early, bounds = distance[self.system.origin], []
        for mode, ready in enumerate(modes.ready(early)):
            self.clock.check()
            starts = np.maximum(early, ready + distance[modes.arcs(mode)[2]].max(axis=0))
            bounds.append(self.cost(starts))
        if bounds and min(bounds) < cost - 1e-9 * abs(cost):
            raise InputError("the objective is not regular: a later finish made it smaller.")
        return bounds


class Makespan(Regular):
    def cost(self, starts: Vector) -> float:
        return starts.item(self.system.end)

    def bounds(self, modes: Modes, distance: Matrix, cost: float) -> list[float]:
        """Return lb0 of step 5."""
        tail = modes.greatest(distance[:, self.system.end])
        bounds: list[float] = np.maximum(
            modes.ready(distance[self.system.origin]) + tail, int(cost)
        ).tolist()
        return bounds


class NetPresentValue(Regular):
    def best(self, distance: Matrix) -> tuple[Vector, float]:
        instance = self.system.instance
        cash = np.zeros(self.system.size)
        cash[: instance.size] = [each.cash for each in instance.activities]
        starts = best_starts(self.system, distance, cash, self.objective.rate, self.clock)
        return starts, self.cost(starts)

    def bounds(self, modes: Modes, distance: Matrix, cost: float) -> list[float]:
        return [cost] * len(modes.slack)


def relaxation(system: System, objective: Objective, clock: Clock) -> Regular:
    kind = {"makespan": Makespan, "npv": NetPresentValue}.get(objective.name, Regular)
    return kind(system, objective, clock)
