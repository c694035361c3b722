"""The best schedule within the resources."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import Any

from lagnet import engines
from lagnet.answers.solution import Placement, Progress
from lagnet.answers.verdict import Status
from lagnet.api import arguments
from lagnet.api.checking import Schedule, check, rows_of
from lagnet.api.results import SolveResult
from lagnet.checker import judge, missed_dates
from lagnet.checker.objectives import objective_value
from lagnet.checker.runs import Runs
from lagnet.compiled import compile_project
from lagnet.compiled.instance import Instance
from lagnet.engines.objective import Function, Objective
from lagnet.engines.protocol import Hint, Outcome, Request
from lagnet.errors import InternalError, UnsupportedError, one_of
from lagnet.explain.reasons import find_reason
from lagnet.model.project import Project, has_intensity, label
from lagnet.quantities import Number, plain
from lagnet.timing.feeding.events import Events

_CHECKING_OVER_COMPILING = 1.3


def solve(
    project: Project,
    *,
    engine: str = "auto",
    objective: str | Function = "makespan",
    time_limit: float = 60,
    workers: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    options: Mapping[str, Any] | None = None,
    warm_start: Schedule | None = None,
) -> SolveResult:
    """Return the best schedule found within `time_limit` seconds, with a proved bound.

    `objective` is a name, or a function of the finishes, by id, that no later finish makes smaller.
    `workers` defaults to all cores. With one worker, the same `seed` takes the same course.
    `on_progress` is called when the objective or the bound moves. `options` go to the engine.
    `warm_start` is a schedule as `check` takes it. If it is valid, the result is no worse.
    Ctrl-C ends the search and returns the best so far, marked as `interrupted`.

    >>> from lagnet import ProjectBuilder
    >>> builder = ProjectBuilder().resource("crane", 1)
    >>> builder = builder.activity("a", 3, use={"crane": 1}).activity("b", 2, use={"crane": 1})
    >>> result = solve(builder.build())
    >>> result.status, result.makespan
    ('optimal', 5)
    """
    began = perf_counter()
    arguments.check_project(project)
    time_limit = arguments.seconds(time_limit)
    given, notes = (None, []) if warm_start is None else _judged(project, warm_start)
    events = _events(project, objective)
    instance = compile_project(
        events.project if events else project, for_makespan=objective == "makespan"
    )
    goal = Objective(instance, objective)
    name, chosen = engines.choose(engine, instance, goal)
    for option in options or () if chosen.OPTIONS is not None else ():
        one_of(f'option of the engine "{name}" called', option, chosen.OPTIONS or ())
    request = Request(
        instance,
        goal,
        _seconds_for_the_search(project, time_limit, perf_counter() - began),
        arguments.worker_count(workers),
        arguments.whole("the seed", seed, 0, 2**63 - 1),
        _Reporter(on_progress, goal, began) if on_progress else None,
        options or {},
    )
    if given is not None and events:
        raise UnsupportedError("solve cannot honour a warm start with intensities.")
    request.hint = hint = None if given is None else _hint(instance, given, not notes)
    outcome = chosen.solve(request)
    if hint and hint.is_valid:
        cost = goal.cost(instance, hint.starts, hint.modes)
        if outcome.cost is None or cost < outcome.cost:
            outcome = Outcome(min(outcome.bound, cost), cost, *hint[:2], outcome.interrupted)

    schedule = value = makespan = finish = None
    warnings = [*_weightless(project, objective), *notes, *instance.notes]
    status: Status = "infeasible" if outcome.bound == math.inf else "unknown"
    bound = goal.value(outcome.bound) if math.isfinite(outcome.bound) else None
    if outcome.cost is not None:
        schedule = instance.schedule(outcome.starts, outcome.modes)
        schedule = events.schedule(schedule) if events else schedule
        runs, value = _checked(project, schedule, goal, outcome, name)
        status = "optimal" if outcome.bound >= outcome.cost or bound == value else "feasible"
        bound = value if status == "optimal" else bound
        makespan, finish = objective_value(project, runs, "makespan"), runs.last_date()
        warnings += missed_dates(project, runs)
    if request.on_progress and status != "infeasible":
        # The search is over, so Ctrl-C in the listener must not lose its result.
        with suppress(KeyboardInterrupt):
            request.on_progress(outcome.cost, outcome.bound)
    spent = perf_counter() - began
    return SolveResult(
        project=project,
        status=status,
        objective_name=goal.name,
        objective=value,
        bound=bound,
        makespan=makespan,
        engine=name,
        seconds=round(spent, 6),
        interrupted=outcome.interrupted,
        schedule=schedule,
        finish=finish,
        warnings=tuple(warnings),
        _find_reason=partial(find_reason, project, time_limit - spent, request.workers)
        if status == "infeasible"
        else None,
    )


def _checked(
    project: Project,
    schedule: tuple[Placement, ...],
    goal: Objective,
    outcome: Outcome,
    engine: str,
) -> tuple[Runs, Number]:
    """Return the checker's reading of an engine's schedule, and its value."""
    assert outcome.cost is not None
    runs, violations = judge(project, schedule)
    if goal.function:
        value = goal.of_finishes({id: plain(runs.finish_time(id)) for id in runs.finish})
    else:
        value = objective_value(project, runs, goal.name)
    claimed = goal.value(outcome.cost)
    as_claimed = math.isclose(value, claimed, rel_tol=1e-9, abs_tol=1e-6)
    # A profile may finish before the milestone that stood for its finish, and with dates a
    # milestone goes back as far as it can.
    may_be_better = goal.name != "npv" and (has_intensity(project) or project.start is not None)
    least = goal.value(outcome.bound) if may_be_better and math.isfinite(outcome.bound) else claimed
    if violations or not (as_claimed or least <= value < claimed):
        fault = violations[0].text if violations else f"Its value is {value}, not {claimed}."
        raise InternalError(f'The engine "{engine}" gave a schedule that fails the check. {fault}')
    return runs, value


def _weightless(project: Project, objective: str | Function) -> list[str]:
    if objective not in ("completion", "tardiness"):
        return []
    needs_due = objective == "tardiness"
    if any(x.weight and not (needs_due and x.due is None) for x in project.activities):
        return []
    fields = 'a "weight"' + ' and a "due"' * needs_due
    return [f"No activity has {fields}, so the {objective} of every schedule is 0."]


def _judged(project: Project, schedule: Schedule) -> tuple[list[Placement], list[str]]:
    rows = rows_of(project, schedule)
    faults = check(project, rows).violations[:1]
    return rows, [
        f"The warm start only guides the search, since it is not valid. {x.text}" for x in faults
    ]


def _hint(instance: Instance, rows: list[Placement], is_valid: bool) -> Hint:
    starts, modes = instance.starts_and_modes(rows)
    if is_valid and instance.project.start is not None:
        # The checker takes a finish anywhere in a break, where the conventions may move it on.
        is_valid = not judge(instance.project, instance.schedule(starts, modes))[1]
    return Hint(starts, modes, is_valid)


def _seconds_for_the_search(project: Project, time_limit: float, spent: float) -> float:
    """Turning a schedule into dates and checking it takes about as long as compiling did."""
    reserve = 0 if project.start is None else _CHECKING_OVER_COMPILING * spent
    return max(time_limit - spent - reserve, 0)


def _events(project: Project, objective: str | Function) -> Events | None:
    if not has_intensity(project):
        return None
    if callable(objective):
        raise UnsupportedError("solve cannot honour a function as the objective with intensities.")
    for each in project.activities:
        needs = {
            "uses resources": any(each.use.values()),
            "changes storages": any([*each.at_start.values(), *each.at_finish.values()]),
            "has cash": objective == "npv" and each.cash != 0,
        }
        for what, present in needs.items():
            if each.intensity and present:
                raise UnsupportedError(
                    f"solve cannot honour {label(each)}, which has an intensity and {what}. "
                    'Give it a "duration" or "modes", or use analyze.'
                )
    return Events(project)


class _Reporter:
    """Passes on an engine's news in the user's numbers, once each."""

    def __init__(
        self, listener: Callable[[Progress], object], goal: Objective, began: float
    ) -> None:
        self._listener = listener
        self._goal = goal
        self._began = began
        self._last: object = None

    def __call__(self, cost: float | None, bound: float) -> None:
        if (cost, bound) != self._last:
            self._last = (cost, bound)
            self._listener(
                Progress(
                    perf_counter() - self._began,
                    None if cost is None else self._goal.value(cost),
                    self._goal.value(bound) if math.isfinite(bound) else None,
                )
            )
