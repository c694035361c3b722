"""lagnet and its peers, each timed from a project in memory to its answer."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import permutations
from time import perf_counter
from typing import Any

import pyjobshop
from ortools.sat.python import cp_model

import lagnet
from lagnet.calendars.dates import minute_of
from lagnet.compiled import compile_project
from lagnet.engines.cpsat import constraints, objectives
from lagnet.engines.cpsat.variables import Variables
from lagnet.engines.objective import Objective
from lagnet.model.project import ways
from lagnet.model.setups import setup_between, with_setups


@dataclass(frozen=True)
class Run:
    settled: bool
    makespan: float | None
    seconds: float


def run_lagnet(project: lagnet.Project, limit: float) -> Run:
    """The time includes the independent check of the schedule."""
    began = perf_counter()
    result = lagnet.solve(project, time_limit=limit, workers=2)
    return Run(result.status in ("optimal", "infeasible"), result.makespan, perf_counter() - began)


def run_cpsat(
    project: lagnet.Project, limit: float, end: str | None = None, **parameters: int
) -> Run:
    """The model of the cpsat engine, called directly: no thread, no read-back, no check.

    `end` is a date by which a best schedule is known to end.
    """
    began = perf_counter()
    instance = compile_project(project, for_makespan=True)
    horizon = instance.horizon if end is None else instance.ticks_at(minute_of(end), instance.clock)
    variables = Variables(instance, horizon)
    constraints.add_all(variables)
    objectives.add_objective(variables, Objective(instance, "makespan"))
    solver = cp_model.CpSolver()
    for name, value in {"max_time_in_seconds": limit, **parameters}.items():
        setattr(solver.parameters, name, value)
    status = solver.solve(variables.model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Run(
        status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        instance.makespan(round(solver.objective_value)) if found else None,
        perf_counter() - began,
    )


def run_pyjobshop(project: lagnet.Project, limit: float) -> Run | None:
    """Return None for what is not modelled here: choices, and storages other than budgets."""
    modes = [mode for activity in project.activities for mode in ways(activity)]
    refills = any(mode.at_finish or max(mode.at_start.values(), default=0) > 0 for mode in modes)
    if project.choices or refills:
        return None
    began = perf_counter()
    model = pyjobshop.Model()
    machines = {each.id for each in project.resources if each.capacity == 1}
    machines -= {id for mode in modes for id, amount in mode.use.items() if amount != 1}
    resources: dict[str, Any] = {
        x.id: model.add_machine() if x.id in machines else model.add_renewable(x.capacity)
        for x in project.resources
    }
    resources |= {each.id: model.add_consumable(each.initial) for each in project.storages}
    tasks = {}
    for activity in project.activities:
        window = {} if activity.deadline is None else {"latest_end": activity.deadline}
        task = tasks[activity.id] = model.add_task(**window)
        for mode in ways(activity):
            needs = mode.use | {storage: -amount for storage, amount in mode.at_start.items()}
            demands = [0 if id in machines else amount for id, amount in needs.items()]
            model.add_mode(task, [resources[id] for id in needs], mode.duration, demands)
    for resource in with_setups(project):
        users = [x for x in project.activities if any(resource.id in y.use for y in ways(x))]
        for first, second in permutations(users, 2):
            if time := setup_between(resource, first, second):
                model.add_setup_time(
                    resources[resource.id], tasks[first.id], tasks[second.id], time
                )
    for link in project.links:
        add = model.add_end_before_start if link.type == "FS" else model.add_start_before_start
        add(tasks[link.from_], tasks[link.to], link.min)
    try:
        result = model.solve(time_limit=limit, display=False, num_workers=2)
    except ValueError:
        return None  # It refuses a demand above the capacity, instead of answering "infeasible".
    return Run(
        result.status.value in ("Optimal", "Infeasible"),
        round(result.objective) if result.status.value in ("Optimal", "Feasible") else None,
        perf_counter() - began,
    )


SOLVERS: dict[str, Callable[[lagnet.Project, float], Run | None]] = {
    "lagnet": run_lagnet,
    "cpsat-2": partial(run_cpsat, num_workers=2),
    "cpsat-1": partial(run_cpsat, num_workers=1, linearization_level=0, cp_model_probing_level=0),
    "pyjobshop": run_pyjobshop,
}
