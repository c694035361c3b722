"""The time-indexed model of van der Beek et al. (2025), and their five ways to solve it."""

import math

from lagnet.compiled.instance import Instance
from lagnet.engines.milp import methods
from lagnet.engines.milp.model import Model
from lagnet.engines.milp.selection import first_schedule
from lagnet.engines.objective import Objective
from lagnet.engines.protocol import Outcome, Request
from lagnet.errors import one_of
from lagnet.model.project import label
from lagnet.model.setups import with_setups
from lagnet.time_limit import Clock, OutOfTime
from lagnet.timing.network import Network

TAKES_ANY_SUM = False
OPTIONS: tuple[str, ...] | None = ("method",)

_MOST_CELLS = 5_000_000
# Past this, the solver's tolerances could hide a whole unit.
_LARGEST_NUMBER = 10**7


def refusal(instance: Instance, objective: Objective) -> str | None:
    if instance.crossings:
        return instance.crossings.cause
    if resources := with_setups(instance.project):
        return f"the setups of {label(resources[0])}"
    if objective.function:
        return "an objective that is a function"
    width = len(instance.duration) + sum(length for *_, length, _ in instance.uses)
    if (width + len(instance.changes)) * objective.horizon > _MOST_CELLS:
        return f"a project this long: it has a variable for each of {objective.horizon:,} steps"
    amounts = [use[-1] for use in instance.uses] + [x for c in instance.changes for x in c[2:]]
    cost = sum(x.weight * (objective.horizon + abs(x.due)) for x in objective.penalties)
    if max([cost, *map(abs, amounts)]) > _LARGEST_NUMBER:
        return f"amounts or costs above {_LARGEST_NUMBER:,} units"
    return None


def solve(request: Request) -> Outcome:
    method = request.options.get("method", "combined")
    one_of("method", method, methods.METHODS)
    best = _Best(request)
    try:
        _solve(request, method, best)
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        best.outcome.interrupted = True
    return best.outcome


def _solve(request: Request, method: str, best: "_Best") -> None:
    instance, objective, clock = request.instance, request.objective, Clock(request.seconds)
    horizon = objective.horizon
    if horizon < 0 or Network(instance).clash():
        return best.prove(math.inf)
    selectable, schedule = first_schedule(instance, horizon, request.seed, clock)
    if not selectable:
        return best.prove(math.inf)
    if schedule:
        cost = best.offer(*schedule)
        horizon = int(cost) if objective.name == "makespan" else horizon
    model = Model(instance, objective, horizon, clock)
    methods.prepare(model, method, Clock(clock.left / 2))
    if (root := model.program.relax(Clock(clock.left / 2))).optimal:
        best.on_bound(root.bound)
    hint = model.values(*schedule) if schedule else None
    answer = model.program.solve(clock, request.seed, hint, best.on_bound)
    if answer.values is not None:
        cost = best.offer(*model.schedule(answer.values))
    if answer.optimal:
        best.prove(best.outcome.cost or 0)
    elif answer.bound < math.inf or best.outcome.cost is None:
        best.on_bound(answer.bound)
    best.outcome.interrupted = answer.interrupted
    return None


class _Best:
    """The outcome so far, reported as it changes."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self.outcome = Outcome(-math.inf if request.objective.name == "npv" else 0)

    def offer(self, starts: list[int], modes: list[int]) -> float:
        cost = self._request.objective.cost(self._request.instance, starts, modes)
        if self.outcome.cost is None or cost < self.outcome.cost:
            self.outcome = Outcome(min(self.outcome.bound, cost), cost, starts, modes)
            self.prove(self.outcome.bound)
        return cost

    def on_bound(self, bound: float) -> None:
        """Take a bound from the solver, allowing for its rounding."""
        if math.isfinite(bound):
            bound -= 1e-6 * (1 + abs(bound))
            bound = bound if self._request.objective.name == "npv" else math.ceil(bound)
        self.prove(bound)

    def prove(self, bound: float) -> None:
        outcome = self.outcome
        outcome.bound = max(
            outcome.bound, bound if outcome.cost is None else min(bound, outcome.cost)
        )
        if self._request.on_progress and outcome.bound < math.inf:
            self._request.on_progress(outcome.cost, outcome.bound)
