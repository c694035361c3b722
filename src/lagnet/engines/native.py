"""The native engine: the clause-learning search of the C++ core."""

import math
from time import perf_counter

from lagnet import _core
from lagnet.compiled.crossings import Bend, Conversion
from lagnet.compiled.instance import UNLIMITED, Instance
from lagnet.compiled.setups import setup_tables
from lagnet.engines.cash_flows import CashFlows
from lagnet.engines.objective import Objective, Penalty
from lagnet.engines.protocol import Effort, Outcome, Request
from lagnet.errors import one_of
from lagnet.model.project import has_variants
from lagnet.selection.presence import ALWAYS, leaders

TAKES_ANY_SUM = True
OPTIONS: tuple[str, ...] | None = ("vectors", "heuristics")
_HEURISTICS = ("once hard", "at once", "never")


def refusal(instance: Instance, objective: Objective) -> str | None:
    # On one calendar, "bnb" is far better at a function.
    if objective.function and instance.crossings and not has_variants(instance.project):
        return None
    return None if objective.name == "npv" else objective.unless_linear()


def solve(request: Request) -> Outcome:
    if request.objective.function:
        from lagnet.engines.boxes import Boxes

        return Boxes(request, solve).run()
    began, report = perf_counter(), request.on_progress

    flows = CashFlows(request.instance) if request.objective.name == "npv" else None

    def as_cost(units: int) -> float:
        return math.inf if units >= UNLIMITED else flows.cost(units) if flows else units

    def relay(cost: int, bound: int) -> None:
        if report and bound < UNLIMITED:
            report(as_cost(cost) if cost < UNLIMITED else None, as_cost(bound))

    problem = _problem(request, flows)
    if request.options:
        one_of(
            "value of heuristics",
            when := request.options.get("heuristics", "once hard"),
            _HEURISTICS,
        )
        problem.set_options(bool(request.options.get("vectors", True)), _HEURISTICS.index(when))
    if request.hint:
        problem.set_hint(*request.hint)
    cost, bound, starts, modes, interrupted, (nodes, failures, at_root, to_best) = _core.solve(
        problem,
        # Checking the schedule takes about twice as long as setting up did.
        max(
            request.seconds
            - min(3 * (spent := perf_counter() - began), spent + request.seconds / 20),
            0,
        ),
        request.workers,
        request.seed,
        relay if report else None,
    )
    effort = Effort(nodes, failures, as_cost(at_root), to_best if starts else None)
    found = Outcome(
        as_cost(bound),
        as_cost(cost) if cost < UNLIMITED else None,
        starts,
        modes,
        interrupted,
        effort,
    )
    if flows and starts:
        found.cost = request.objective.cost(request.instance, starts, modes)
        found.bound = found.cost if bound >= cost else min(found.bound, found.cost)
    return found


def _problem(request: Request, flows: CashFlows | None) -> _core.Problem:
    instance, objective = request.instance, request.objective
    problem = _core.Problem()
    problem.horizon = request.horizon
    problem.set_first_mode(instance.first_mode)
    problem.set_duration(instance.duration)
    problem.set_release(instance.release)
    problem.set_deadline(instance.deadline)
    problem.set_leader(leaders(instance))
    problem.set_arcs(instance.arcs)
    problem.set_uses(instance.uses)
    problem.set_capacities(instance.capacities)
    if instance.inner_points:
        offsets: list[int] = []
        points = []
        for activity, own in instance.inner_points:
            points.append((activity, len(offsets)))
            offsets += own
        problem.set_inner_points(points)
        problem.set_inner_offsets(offsets)
    if instance.project.storages:
        problem.set_storages(instance.storages)
        problem.set_changes(instance.changes)
    if instance.choices:
        picks: list[int] = []
        choices = []
        for when, exactly_one, members in instance.choices:
            first = len(picks)
            picks += members
            choices.append((ALWAYS if when is None else when, int(exactly_one), first, len(picks)))
        problem.set_choices(choices)
        problem.set_picks(picks)
    if instance.crossings:
        problem.set_calendar(instance.crossings.calendar)
        problem.set_lanes(instance.crossings.lanes)
    sums = [each.objective for each in request.limits_on_sums]
    penalties = flows.penalties if flows else objective.penalties
    own_scales = _scales(objective, penalties)
    other_scales = [_scales(each, each.penalties) for each in sums]
    setups = setup_tables(instance)
    # Naming a calendar may add it, so they are handed over last.
    if instance.scales:
        problem.calendars = instance.scales.calendars
    if instance.crossings:
        bends: dict[Bend, int] = {}
        rows = [
            (arc.source, arc.target, bends.setdefault(arc.bend, len(bends)), arc.set)
            for arc in instance.crossings.arcs
        ]
        problem.set_bent_arcs(rows, [(*x.first, *x.second, x.after) for x in bends])
    for users, times, calendar in setups:
        problem.add_setups(users, len(times), [each for row in times for each in row], calendar)
    if objective.name != "makespan":
        problem.set_objective(penalties, own_scales, objective.mode_costs, objective.purchases)
    if flows:
        problem.discount(objective.rate, instance.project_start)
    for (limited, cost), scales in zip(request.limits_on_sums, other_scales, strict=True):
        problem.add_limit(limited.penalties, scales, limited.mode_costs, cost)
    return problem


def _scales(objective: Objective, penalties: list[Penalty]) -> list[Conversion]:
    scales = [objective.scale_of(each) for each in penalties]
    return [each or Conversion() for each in scales] if any(scales) else []
