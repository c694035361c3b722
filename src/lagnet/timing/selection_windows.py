"""Windows that hold for all modes and selections (van der Beek et al., section 4.1)."""

from collections.abc import Sequence
from functools import partial

from lagnet import _core
from lagnet.compiled.crossings import BentArc
from lagnet.compiled.instance import Instance
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.timing.floats import Windows, finish_limits
from lagnet.timing.network import Network
from lagnet.timing.walks import Edge, backward_edges, forward_edges, raised


def selection_windows(network: Network) -> Windows:
    """Return windows that contain each activity's own in every selection in which it runs.

    The makespan is one that no selection can beat. Free floats are 0, the only value that holds
    for all. Without a deadline, late times count from a makespan that no selection needs to pass.
    """
    instance = network.instance
    sets = ExecutionSets(instance)
    early = earliest_times(network, sets, instance.release)
    early_finish = network.finishes(early)
    ends = {at: instance.on_clock(at, time, True) for at, time in enumerate(early_finish)}
    makespan = max(sets.assured(ends), 0)
    late = latest_times(network, sets, finish_limits(instance, _longest_makespan(instance)))
    nothing = [0] * instance.size
    drivers = [
        network.link_of(arc) if early[node] == network.earliest.times[node] else None
        for node, arc in enumerate(network.earliest.drivers[: instance.size])
    ]
    return Windows(
        makespan,
        early[: instance.size],
        early_finish,
        late[: instance.size],
        network.finishes(late),
        nothing,
        nothing,
        drivers,
    )


def earliest_times(network: Network, sets: ExecutionSets, floors: list[int]) -> list[int]:
    """Algorithm 1, from these least starts."""
    times = list(network.earliest.times)
    times[: len(floors)] = map(max, times, floors)
    if times != network.earliest.times:
        times = _core.longest_paths(network.certain_arcs, times, False)[0]
    if not (network.instance.choices or network.bent_arcs):
        return times
    return raised(times, forward_edges(network), (network, sets))[0]


def latest_times(network: Network, sets: ExecutionSets, finish_by: list[int]) -> list[int]:
    """Algorithm 1, backward."""
    negated = [-time for time in network.latest(finish_by)]
    if network.instance.choices or network.bent_arcs:
        negated = raised(negated, backward_edges(network), (network, sets))[0]
    return [-time for time in negated]


def _longest_makespan(instance: Instance) -> int:
    """Bound each selection's shortest makespan: all activities run, and all lags are longest."""
    arcs = []
    for source, target, lag in instance.arcs:
        first, second = instance.activity_of(source), instance.activity_of(target)
        if first != second:
            lag += max(instance.offsets(source)) - min(instance.offsets(target))
            arcs.append((first, second, lag))
    starts, _, cycle = _core.longest_paths(arcs, instance.release, False)
    is_settled = not cycle
    if is_settled and instance.crossings:
        edges = [Edge((first,), second, lag) for first, second, lag in arcs]
        for arc in instance.crossings.arcs:
            first, second = instance.activity_of(arc.source), instance.activity_of(arc.target)
            edges.append(Edge((first,), second, partial(_longest_demand, instance, arc)))
        starts, is_settled = raised(starts, edges)
    if not is_settled:
        return instance.horizon
    finishes = (start + max(instance.durations(each)) for each, start in enumerate(starts))
    end = max(instance.on_clock(each, time, True) for each, time in enumerate(finishes))
    # A mode whose calendar runs out of working time never ends.
    return min(end, instance.horizon) if instance.crossings else end


def _longest_demand(instance: Instance, arc: BentArc, starts: Sequence[int]) -> int:
    assert instance.scales
    source = starts[instance.activity_of(arc.source)] + max(instance.offsets(arc.source))
    return instance.scales.earliest_target(arc.bend, source) - min(instance.offsets(arc.target))
