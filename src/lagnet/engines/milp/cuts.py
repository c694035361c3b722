"""The two families of cutting planes, and their separation (section 4.2)."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations

from lagnet.engines.milp.model import Model, Sum
from lagnet.engines.milp.program import Program, Row
from lagnet.selection.presence import callers
from lagnet.selection.rooted_paths import RootedPaths
from lagnet.time_limit import Clock

_VIOLATION = 1e-4
_ROUNDS_WITHOUT_GAIN = 5


def cutting_planes(
    model: Model,
    paths: RootedPaths,
    clock: Clock,
    cost: Mapping[int, float] | None = None,
    extra: tuple[Row, ...] = (),
    found: list[Row] | None = None,
) -> list[Row]:
    """Cut and solve again, until nothing is violated or the bound has stood still for some rounds.

    The cuts go into `found` as they come, so that they outlast the time limit.
    """
    cuts = [] if found is None else found
    bound, idle = -math.inf, 0
    while idle < _ROUNDS_WITHOUT_GAIN:
        answer = model.program.relax(clock, cost, (*extra, *cuts))
        if answer.values is None:
            break
        idle = 0 if answer.bound > bound + _VIOLATION else idle + 1
        bound = answer.bound
        new = (
            non_empty_execution_cut(model, answer.values, clock),
            max_one_cut(model, paths, answer.values, clock),
        )
        if not any(new):
            break
        cuts += filter(None, new)
    return cuts


def _value(terms: Sum, values: list[float]) -> float:
    return sum(values[variable] * factor for variable, factor in terms)


def _chosen(program: Program, below: float, clock: Clock) -> set[int] | None:
    """Return the variables that are 1 in the best solution, if it costs less than `below`."""
    answer = program.solve(clock)
    if answer.interrupted:
        raise KeyboardInterrupt
    if answer.values is None or _value([*program.cost.items()], answer.values) > below - _VIOLATION:
        return None
    return {variable for variable, value in enumerate(answer.values) if value > 0.5}


def non_empty_execution_cut(model: Model, values: list[float], clock: Clock) -> Row | None:
    """Find the cheapest non-empty execution set, by (2) and (3), and return its cut (4)."""
    choices, offered = model.instance.choices, callers(model.instance)
    if not choices:
        return None
    program = Program()
    groups = program.variables(len(choices))  # U
    in_set = dict(zip(offered, program.variables(len(offered)), strict=True))  # V
    of_activator = defaultdict(list)
    for group, (when, _, _) in zip(groups, choices, strict=True):
        of_activator[when if when in offered else None].append((group, 1))
    program.add(of_activator[None], least=1)
    for group, (_, _, members) in zip(groups, choices, strict=True):
        for member in members:
            program.add([(group, -1), (in_set[member], 1), *of_activator[member]], least=0)
    program.cost = {in_set[each]: _value(model.runs(each), values) for each in offered}
    if (chosen := _chosen(program, 1, clock)) is None:
        return None
    return Row(tuple(x for each in offered if in_set[each] in chosen for x in model.runs(each)), 1)


def max_one_cut(model: Model, paths: RootedPaths, values: list[float], clock: Clock) -> Row | None:
    """Find activities of which at most one runs, and what must follow them: (5) and its cut (6).

    Each activity in the set needs one of its groups, where the printed (5c) asks for all.
    """
    finishes = {each: _value(model.finish(each), values) for each in paths.compatible}
    activators = [each for each, finish in finishes.items() if finish > _VIOLATION]
    if len(activators) < 2:
        return None
    program = Program()
    in_set = dict(zip(activators, program.variables(len(activators)), strict=True))  # W
    follows = program.variables(model.end + 1)  # Z
    needs: dict[int, Sum] = {each: [(in_set[each], -1)] for each in activators}
    for activator, members in model.full_precedence:
        if activator in in_set:
            (group,) = program.variables(1)  # Y
            needs[activator].append((group, 1))
            for member in members:
                program.add([(follows[member], 1), (group, -1)], least=0)
    for terms in needs.values():
        program.add(terms, least=0)
    for first, second in combinations(activators, 2):
        if paths.can_both_run(first, second):
            program.add([(in_set[first], 1), (in_set[second], 1)], most=1)
    program.cost = {in_set[each]: -finishes[each] for each in activators}
    program.cost |= {z: _value(model.start(each), values) for each, z in enumerate(follows)}
    if (chosen := _chosen(program, 0, clock)) is None:
        return None
    terms = [term for each in activators if in_set[each] in chosen for term in model.finish(each)]
    terms += (x for each, z in enumerate(follows) if z in chosen for x in model.start(each, -1))
    return Row(tuple(terms), most=0)
