"""Windows that hold for all modes and selections (van der Beek et al., section 4.1)."""

from collections import defaultdict, deque

from lagnet import _core
from lagnet.compiled.instance import Arc
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.selection.presence import ALWAYS
from lagnet.timing.floats import Windows, finish_limits
from lagnet.timing.network import Network

# Bounds can creep round a cycle that no feasible selection contains. Every pass leaves them valid.
_MOST_PASSES = 50


def selection_windows(network: Network) -> Windows:
    """Return windows that contain each activity's own in every selection in which it runs.

    The makespan is one that no selection can beat. Free floats are 0, the only value that holds
    for all. Without a deadline, late times count from a makespan that no selection needs to pass.
    """
    instance = network.instance
    sets = ExecutionSets(instance)
    early = earliest_times(network, sets, instance.release)
    early_finish = network.finishes(early)
    makespan = max(sets.assured(dict(enumerate(early_finish))), 0)
    late = latest_times(network, sets, finish_limits(instance, _longest_makespan(network)))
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
    return _raised(network, sets, network.arcs, times)


def latest_times(network: Network, sets: ExecutionSets, finish_by: list[int]) -> list[int]:
    """Algorithm 1, backward."""
    negated = [-time for time in network.latest(finish_by)]
    backward = [(target, source, lag) for source, target, lag in network.arcs]
    return [-time for time in _raised(network, sets, backward, negated)]


def _raised(network: Network, sets: ExecutionSets, arcs: list[Arc], floors: list[int]) -> list[int]:
    """Raise each node to what the predecessors that are sure to run with it demand."""
    times = list(floors)
    if not network.instance.project.choices:
        return times
    owner, leader = network.owner, network.leader
    incoming, outgoing = defaultdict(list), defaultdict(list)
    for source, target, lag in arcs:
        incoming[target].append((source, lag))
        outgoing[source].append(target)
    waiting = deque(sorted(incoming, key=times.__getitem__))
    queued = set(waiting)
    for _ in range(_MOST_PASSES * len(owner)):
        if not waiting:
            break
        node = waiting.popleft()
        queued.remove(node)
        time, demands = times[node], dict[int, int]()
        for source, lag in incoming[node]:
            demand = times[source] + lag
            if leader[owner[source]] in (ALWAYS, leader[owner[node]]):
                time = max(time, demand)
            elif demand > demands.get(owner[source], time):
                demands[owner[source]] = demand
        if demands:
            time = max(time, sets.assured(demands, given=owner[node]))
        if time > times[node]:
            times[node] = time
            waiting += (each for each in dict.fromkeys(outgoing[node]) if each not in queued)
            queued.update(outgoing[node])
    return times


def _longest_makespan(network: Network) -> int:
    """Bound each selection's shortest makespan: all activities run, and all lags are longest."""
    instance = network.instance
    arcs = []
    for source, target, lag in instance.arcs:
        first, second = instance.activity_of(source), instance.activity_of(target)
        if first != second:
            lag += max(instance.offsets(source)) - min(instance.offsets(target))
            arcs.append((first, second, lag))
    starts, _, cycle = _core.longest_paths(arcs, instance.release, False)
    if cycle:
        return instance.horizon
    return max(start + max(instance.durations(each)) for each, start in enumerate(starts))
