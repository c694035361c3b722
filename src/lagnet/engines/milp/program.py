"""A linear program as plain rows, solved by OR-Tools: GLOP when relaxed, and SCIP otherwise."""

import ctypes
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from pathlib import Path

import ortools
from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter

from lagnet.time_limit import Clock

Terms = Iterable[tuple[int, float]]
"""(variable, coefficient). A variable may come more than once."""


@dataclass(frozen=True)
class Row:
    terms: tuple[tuple[int, float], ...]
    least: float = -math.inf
    most: float = math.inf


@dataclass
class Answer:
    bound: float
    """Infinite if the program has no solution."""
    values: list[float] | None = None
    optimal: bool = False
    interrupted: bool = False


class Program:
    """Minimises `cost` over variables that lie between 0 and `upper`."""

    def __init__(self) -> None:
        self.upper: list[float] = []
        self.integer: list[bool] = []
        self.cost: dict[int, float] = {}
        self._proto = model_pb2.ModelProto()

    def variables(self, count: int, upper: float = 1, integer: bool = True) -> range:
        self.upper += [upper] * count
        self.integer += [integer] * count
        return range(len(self.upper) - count, len(self.upper))

    def add(self, terms: Terms, least: float = -math.inf, most: float = math.inf) -> None:
        _append(self._proto, terms, least, most)

    def relax(
        self, clock: Clock, cost: Mapping[int, float] | None = None, extra: Iterable[Row] = ()
    ) -> Answer:
        """Solve the linear relaxation, with another objective or further rows for this once."""
        model = self._model(self.cost if cost is None else cost, [False] * len(self.upper), extra)
        answer = _run(model, mathopt.SolverType.GLOP, clock, mathopt.SolveParameters())
        if answer.interrupted:
            raise KeyboardInterrupt
        return answer

    def solve(
        self,
        clock: Clock,
        seed: int = 0,
        hint: Sequence[float] | None = None,
        on_bound: Callable[[float], None] | None = None,
    ) -> Answer:
        _quieten_scip()
        model = self._model(self.cost, self.integer, ())
        parameters = mathopt.SolveParameters(
            random_seed=seed % 2**30, relative_gap_tolerance=0, absolute_gap_tolerance=0
        )
        parameters.gscip.real_params["numerics/feastol"] = 1e-8
        parameters.gscip.bool_params["misc/catchctrlc"] = False
        hints = [dict(zip(model.variables(), hint, strict=True))] if hint else []
        start = mathopt.ModelSolveParameters(
            solution_hints=[mathopt.SolutionHint(variable_values=each) for each in hints]
        )
        return _run(model, mathopt.SolverType.GSCIP, clock, parameters, start, on_bound)

    def _model(
        self, cost: Mapping[int, float], integer: list[bool], extra: Iterable[Row]
    ) -> mathopt.Model:
        proto = model_pb2.ModelProto()
        proto.CopyFrom(self._proto)
        proto.variables.ids.extend(range(len(self.upper)))
        proto.variables.lower_bounds.extend([0] * len(self.upper))
        proto.variables.upper_bounds.extend(self.upper)
        proto.variables.integers.extend(integer)
        proto.objective.linear_coefficients.ids.extend(sorted(cost))
        proto.objective.linear_coefficients.values.extend(cost[each] for each in sorted(cost))
        for row in extra:
            _append(proto, row.terms, row.least, row.most)
        return mathopt.Model.from_model_proto(proto)


def _append(proto: model_pb2.ModelProto, terms: Terms, least: float, most: float) -> None:
    merged: dict[int, float] = {}
    for variable, coefficient in terms:
        merged[variable] = merged.get(variable, 0) + coefficient
    columns = sorted(each for each in merged if merged[each])
    rows, matrix = proto.linear_constraints, proto.linear_constraint_matrix
    matrix.row_ids.extend([len(rows.ids)] * len(columns))
    matrix.column_ids.extend(columns)
    matrix.coefficients.extend([merged[each] for each in columns])
    rows.ids.append(len(rows.ids))
    rows.lower_bounds.append(least)
    rows.upper_bounds.append(most)


@cache
def _quieten_scip() -> None:
    """OR-Tools 9.15 makes SCIP print a harmless error whenever a solve can be interrupted."""
    for library in (Path(ortools.__file__).parent / ".libs").glob("*scip*"):
        with suppress(OSError, AttributeError):
            ctypes.CDLL(str(library)).SCIPmessageSetErrorPrinting(None, None)


def _run(
    model: mathopt.Model,
    solver: mathopt.SolverType,
    clock: Clock,
    parameters: mathopt.SolveParameters,
    start: mathopt.ModelSolveParameters | None = None,
    on_bound: Callable[[float], None] | None = None,
) -> Answer:
    """Solve on another thread, so that this one can report progress and notice Ctrl-C."""
    clock.check()
    parameters.time_limit = timedelta(seconds=min(clock.left, 1e8))
    interrupter, log, interrupted = SolveInterrupter(), list[str](), False
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(
            mathopt.solve,
            model,
            solver,
            params=parameters,
            model_params=start,
            msg_cb=log.extend if on_bound else None,
            interrupter=interrupter,
        )
        try:
            while not wait([running], timeout=0.05).done:
                while on_bound and log:
                    on_bound(_logged_bound(log.pop(0)))
        except KeyboardInterrupt:
            interrupted = True
        finally:
            interrupter.interrupt()
        result = running.result()
    reason, reasons = result.termination.reason, mathopt.TerminationReason
    # Every variable has bounds, so the program cannot be unbounded.
    if reason in (reasons.INFEASIBLE, reasons.INFEASIBLE_OR_UNBOUNDED):
        return Answer(math.inf)
    if not result.has_primal_feasible_solution():
        bound = result.termination.objective_bounds.dual_bound
        return Answer(bound if bound < math.inf else -math.inf, interrupted=interrupted)
    optimal = reason == reasons.OPTIMAL
    bound = result.objective_value() if optimal else result.termination.objective_bounds.dual_bound
    return Answer(bound, result.variable_values(list(model.variables())), optimal, interrupted)


def _logged_bound(line: str) -> float:
    """Read the dual bound, the fourth column from the right, from a line of SCIP's table."""
    try:
        return float(line.split("|")[-4])
    except (IndexError, ValueError):
        return -math.inf
