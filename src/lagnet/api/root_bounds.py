"""The papers' lower bounds on the makespan, before any branching."""

import math
from collections.abc import Iterable

from lagnet import engines
from lagnet.api import arguments
from lagnet.compiled.instance import Instance
from lagnet.engines.objective import Objective
from lagnet.errors import UnsupportedError, one_of
from lagnet.model.project import Project, has_intensity
from lagnet.quantities import Number
from lagnet.time_limit import Clock, OutOfTime

_MOST_ACTIVITIES = 2_500


def root_bounds(
    project: Project, *, methods: Iterable[str] = (), time_limit: float = 60
) -> dict[str, Number]:
    """Return `lb0`, `lbr` and `lb3g` of De Reyck and Herroelen, and a bound for each of `methods`.

    Args:
        project: A bound is infinite if it proves that this has no schedule.
        methods: Those of the engine "milp". Each gives the value of its linear relaxation.
        time_limit: The seconds that each may take to prepare.

    >>> from lagnet import ProjectBuilder
    >>> builder = ProjectBuilder().resource("crane", 3)
    >>> builder = builder.activity("a", 3, use={"crane": 2}).activity("b", 3, use={"crane": 2})
    >>> root_bounds(builder.build())
    {'lb0': 3, 'lbr': 4, 'lb3g': 6}
    """
    arguments.check_undated(project, "root_bounds")
    if has_intensity(project) or len(project.activities) > _MOST_ACTIVITIES:
        raise UnsupportedError(
            f"root_bounds takes no intensities, and at most {_MOST_ACTIVITIES:,} activities."
        )
    instance, seconds = Instance(project), arguments.seconds(time_limit)
    bounds = _combinatorial(instance)
    return bounds | {x: _relaxed(instance, x, seconds) for x in arguments.names(methods)}


def _combinatorial(instance: Instance) -> dict[str, Number]:
    """As in the paper, `lb3g` follows the preprocessing."""
    from lagnet.deduction.bounds import node_packing_bound, workload_bound
    from lagnet.deduction.consistency import deduce
    from lagnet.deduction.system import System

    system = System(instance, instance.horizon)
    if system.is_hopeless() or (distance := system.distances()) is None:
        return dict.fromkeys(("lb0", "lbr", "lb3g"), math.inf)
    longest_path = instance.time(int(distance[system.origin, system.end]))
    ordered = deduce(system, distance, ["disjunctive"], Clock()).distance
    packing = None if ordered is None else node_packing_bound(system, ordered, system.excluding())
    return {
        "lb0": longest_path,
        "lbr": instance.time(workload_bound(system)),
        "lb3g": math.inf if packing is None else instance.time(packing),
    }


def _relaxed(instance: Instance, method: str, seconds: float) -> Number:
    objective = Objective(instance, "makespan")
    if refusal := engines.load("milp").refusal(instance, objective):
        raise UnsupportedError(f'The engine "milp" cannot honour {refusal}.')
    from lagnet.engines.milp.methods import METHODS, prepare
    from lagnet.engines.milp.model import Model
    from lagnet.engines.milp.selection import first_schedule

    one_of("method", method, METHODS)
    try:
        _, schedule = first_schedule(instance, instance.horizon, 0, Clock(seconds))
    except OutOfTime:
        schedule = None
    horizon = int(objective.cost(instance, *schedule)) if schedule else instance.horizon
    model = Model(instance, objective, horizon, Clock())
    prepare(model, method, Clock(seconds))
    return model.program.relax(Clock()).bound * float(instance.step)
