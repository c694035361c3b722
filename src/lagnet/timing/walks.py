"""Least times along arcs of any kind, where the core's sums of constant lags do not reach."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from lagnet import _core
from lagnet.compiled.crossings import BentArc, Scales
from lagnet.compiled.instance import UNLIMITED
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.selection.presence import ALWAYS
from lagnet.timing.network import Network

# Bounds can creep round a cycle that no feasible selection contains. Every pass leaves them valid.
_MOST_PASSES = 50


class Edge(NamedTuple):
    """If the first source runs, the target is at least what `demand` makes of all the times."""

    sources: tuple[int, ...]
    target: int
    demand: int | Callable[[Sequence[int]], int]
    """A number is a lag from the one source."""


def forward_edges(network: Network) -> list[Edge]:
    edges = [Edge((source,), target, lag) for source, target, lag in network.arcs]
    for scales, members in _sets(network):
        members.sort(key=lambda arc: network.leader[network.owner[arc.source]] != ALWAYS)
        sources = tuple(arc.source for arc in members)
        edges.append(Edge(sources, members[0].target, partial(first_offer, scales, members)))
    return edges


def backward_edges(network: Network) -> list[Edge]:
    """Return edges for the negated times. Any one member of a set may be late, so it has none."""
    edges = [Edge((target,), source, lag) for source, target, lag in network.arcs]
    for scales, (arc, *others) in _sets(network):
        if not others:
            edges.append(Edge((arc.target,), arc.source, partial(_negated_limit, scales, arc)))
    return edges


def _sets(network: Network) -> Iterator[tuple[Scales, list[BentArc]]]:
    if scales := network.instance.scales:
        for members in in_sets(network.bent_arcs):
            yield scales, members


def in_sets(arcs: Iterable[BentArc]) -> Iterator[list[BentArc]]:
    """Yield each set of alternatives, and each other arc as a set of its own."""
    for number, group in groupby(arcs, lambda arc: arc.set):
        members = list(group)
        yield from ([arc] for arc in members) if number < 0 else [members]


def first_offer(scales: Scales, members: list[BentArc], times: Sequence[int]) -> int:
    return min(scales.earliest_target(arc.bend, times[arc.source]) for arc in members)


def _negated_limit(scales: Scales, arc: BentArc, negated: Sequence[int]) -> int:
    limit = -negated[arc.target]
    return -(UNLIMITED if limit > UNLIMITED // 2 else scales.latest_source(arc.bend, limit))


def raised(
    floors: list[int], edges: list[Edge], selection: tuple[Network, ExecutionSets] | None = None
) -> tuple[list[int], bool]:
    """Raise each node to what its predecessors demand, and say whether that came to an end.

    With a `selection`, only those count that are sure to run with it (van der Beek et al.,
    Algorithm 1).
    """
    times = list(floors)
    incoming, outgoing = defaultdict(list), defaultdict(list)
    for edge in edges:
        incoming[edge.target].append(edge)
        for source in edge.sources:
            outgoing[source].append(edge.target)
    arcs = [(source, target, 0) for source, targets in outgoing.items() for target in targets]
    rank = _core.components(len(times), arcs)
    waiting = deque(sorted(incoming, key=lambda node: (rank[node], times[node])))
    queued = set(waiting)
    for _ in range(_MOST_PASSES * len(times)):
        if not waiting:
            break
        node = waiting.popleft()
        queued.remove(node)
        demands = [
            (sources[0], times[sources[0]] + demand if isinstance(demand, int) else demand(times))
            for sources, _, demand in incoming[node]
        ]
        time = (
            max(x for _, x in demands) if selection is None else _assured(node, demands, *selection)
        )
        if time > times[node]:
            times[node] = time
            waiting += (each for each in dict.fromkeys(outgoing[node]) if each not in queued)
            queued.update(outgoing[node])
    return times, not waiting


def _assured(
    node: int, demands: list[tuple[int, int]], network: Network, sets: ExecutionSets
) -> int:
    owner, leader = network.owner, network.leader
    sure, unsure = -UNLIMITED, dict[int, int]()
    for source, demand in demands:
        if leader[owner[source]] in (ALWAYS, leader[owner[node]]):
            sure = max(sure, demand)
        elif demand > unsure.get(owner[source], sure):
            unsure[owner[source]] = demand
    return max(sure, sets.assured(unsure, given=owner[node])) if unsure else sure
