"""Random projects, and a selection among a project's choices."""

from lagnet import engines
from lagnet.api import arguments
from lagnet.compiled.instance import Instance
from lagnet.errors import UnsupportedError
from lagnet.model.project import Project
from lagnet.time_limit import Clock, OutOfTime
from lagnet.transforms.generator import Generator


def generate(
    size: int,
    *,
    order_strength: float = 0.5,
    resource_factor: float = 0.75,
    resource_strength: float = 0.3,
    maximum_lags: float = 0,
    resources: int = 4,
    storages: int = 0,
    choices: int = 0,
    longest: int = 10,
    seed: int = 0,
    shortest: int = 1,
    greatest_demand: int = 10,
    overlaps: float = 0,
    cycle_structures: int = 0,
) -> Project:
    """Return a random project. With maximum lags or storages it may be infeasible.

    Args:
        size: The number of activities.
        order_strength: The share of their pairs that the links put in order.
        resource_factor: The share of the resources that an activity uses.
        resource_strength: From 0, the least capacities that allow a schedule, to 1, those that the
            early schedule needs.
        maximum_lags: The share of links that have one.
        resources: How many.
        storages: How many.
        choices: At most so many, between alternatives.
        longest: The greatest duration.
        seed: The same seed gives the same project.
        shortest: The least duration.
        greatest_demand: The most that an activity needs of a resource.
        overlaps: The share of links that let the successor start early.
        cycle_structures: If given, the maximum lags tie at most so many runs of activities
            together, and the network is as deep as ProGen/max's.

    >>> len(generate(30, seed=1).activities)
    30
    """
    whole, share = arguments.whole, arguments.fraction
    least = whole("the shortest duration", shortest, 1, 10**6)
    generator = Generator(
        whole("the size", size, 1, 50_000),
        share("the order strength", order_strength),
        (least, whole("the longest duration", longest, least, 10**6)),
        whole("the seed", seed, 0, 2**63 - 1),
        share("the share of overlaps", overlaps),
        whole("the number of cycle structures", cycle_structures, 0, 50_000),
    )
    demand = whole("the greatest demand", greatest_demand, 1, 10**6)
    strength = share("the resource strength", resource_strength)
    factor = share("the resource factor", resource_factor)
    renewables = generator.resources(
        whole("resources", resources, 0, 100), factor, strength, demand
    )
    stocks = generator.storages(whole("storages", storages, 0, 100), strength)
    return Project(
        tuple(generator.activities()),
        tuple(generator.links(share("the share of maximum lags", maximum_lags))),
        tuple(renewables),
        tuple(stocks),
        tuple(generator.choices(whole("choices", choices, 0, 50_000))),
    )


def select(project: Project, *, time_limit: float = 60) -> dict[str, int] | None:
    """Return the mode of each activity in one selection that keeps the choices, or None.

    This is the selection problem of van der Beek et al. It also keeps the final levels of the
    storages, and knows nothing of time. It needs the extra `ortools`.

    Args:
        project: One with choices or modes.
        time_limit: In seconds.
    """
    arguments.check_undated(project, "select")
    engines.load("milp")
    from lagnet.engines.milp.selection import feasible_selection

    try:
        modes = feasible_selection(Instance(project), Clock(arguments.seconds(time_limit)))
    except OutOfTime:
        raise UnsupportedError("The selection was not settled within the time limit.") from None
    if modes is None:
        return None
    return {
        each.id: mode for each, mode in zip(project.activities, modes, strict=True) if mode >= 0
    }
