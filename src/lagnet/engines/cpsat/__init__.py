"""The engine on OR-Tools' CP-SAT: a second opinion, and the yardstick of the benchmarks."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from time import perf_counter

from ortools.sat.python import cp_model

from lagnet.compiled.instance import Instance
from lagnet.engines.cpsat import constraints
from lagnet.engines.cpsat.variables import Variables
from lagnet.engines.objective import Objective
from lagnet.engines.protocol import Outcome, Request
from lagnet.errors import InputError, UnsupportedError, quoted

OPTIONS: tuple[str, ...] | None = None
"""Any of CP-SAT's own parameters."""


def refusal(instance: Instance, objective: Objective) -> str | None:
    return objective.unless_linear()


def solve(request: Request) -> Outcome:
    began = perf_counter()
    if request.instance.horizon < 0:
        return Outcome(math.inf)
    variables = Variables(request.instance)
    constraints.add_all(variables)
    constraints.add_objective(variables, request.objective)
    if hint := request.hint:
        for start, time, mode in zip(variables.start, hint.starts, hint.modes, strict=True):
            if mode >= 0:
                variables.model.add_hint(start, time)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(request.seconds - (perf_counter() - began), 0)
    solver.parameters.num_workers = request.workers
    solver.parameters.random_seed = request.seed % 2**31
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    for name, value in request.options.items():
        try:
            setattr(solver.parameters, name, value)
        except (AttributeError, TypeError, ValueError):
            raise InputError(
                f"CP-SAT has no parameter {quoted(name)} that takes {value!r}."
            ) from None
    status, interrupted = _run(solver, variables.model, request)

    if status == cp_model.MODEL_INVALID:
        raise UnsupportedError(f'The engine "cpsat" cannot take this: {solver.solution_info()}')
    if status == cp_model.INFEASIBLE:
        return Outcome(math.inf)
    bound = _proved(solver.best_objective_bound)
    if status == cp_model.UNKNOWN:
        return Outcome(bound, interrupted=interrupted)
    starts, modes = variables.schedule(solver)
    value = request.objective.cost(request.instance, starts, modes)
    closed = status == cp_model.OPTIMAL
    return Outcome(value if closed else min(bound, value), value, starts, modes, interrupted)


def _proved(bound: float) -> int:
    """CP-SAT reports its bound as a float, which above 2^53 may have been rounded up."""
    return max(round(bound if bound < 2**53 else math.nextafter(bound, 0)), 0)


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.cost: float | None = None
        self.bound = 0

    def on_solution_callback(self) -> None:
        self.cost = round(self.objective_value)
        self.on_bound(self.best_objective_bound)

    def on_bound(self, bound: float) -> None:
        self.bound = max(self.bound, _proved(bound))


def _run(
    solver: cp_model.CpSolver, model: cp_model.CpModel, request: Request
) -> tuple[object, bool]:
    """Solve on another thread, so that this one can report progress and notice Ctrl-C."""
    listener = _Listener() if request.on_progress else None
    if listener:
        solver.best_bound_callback = listener.on_bound
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model, listener)
        interrupted = False
        try:
            while not wait([running], timeout=0.05).done:
                if request.on_progress and listener:
                    request.on_progress(listener.cost, listener.bound)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            while not running.done():
                solver.stop_search()
                wait([running], timeout=0.05)
        return running.result(), interrupted
