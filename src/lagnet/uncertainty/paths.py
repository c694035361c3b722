"""Paths that can be critical, and one that always is (Dubois, Fargier and Fortin, section 3)."""

from collections.abc import Iterator

from lagnet import _core
from lagnet.compiled.instance import UNLIMITED
from lagnet.uncertainty.graph import Graph


def _longest(graph: Graph, duration: list[int]) -> tuple[list[int], list[int]]:
    """Return each node's early start, and the arc that drives it."""
    arcs = [(source, target, duration[source] + lag) for source, target, lag in graph.arcs]
    return _core.longest_paths(arcs, [0] + [-UNLIMITED] * graph.sink, False)[:2]


def always_critical_path(graph: Graph) -> list[int] | None:
    """Return the activities of a path that is a longest one whatever the durations.

    Such a path is longest at the ranges' midpoints, where all that tie with it are alike.
    """
    least, most = graph.durations(graph.intervals.box)
    doubled = [(a, b, least[a] + most[a] + 2 * lag) for a, b, lag in graph.arcs]
    drivers = _core.longest_paths(doubled, [0] + [-UNLIMITED] * graph.sink, False)[1]
    path, length, worst = [graph.sink], 0, list(most)
    while path[-1]:
        source, _, lag = graph.arcs[drivers[path[-1]]]
        path.append(source)
        worst[source] = least[source]
        length += least[source] + lag
    return graph.activities_on(path[::-1]) if _longest(graph, worst)[0][-1] == length else None


def possibly_critical_paths(graph: Graph) -> Iterator[list[int]]:
    """Yield the activities of each path that is longest with its own durations at their greatest.

    A path is extended only where it can be completed, so each takes O(its length * arcs).
    """
    least, most = graph.durations(graph.intervals.box)
    after: list[list[tuple[int, int]]] = [[] for _ in least]
    for source, target, lag in sorted(set(graph.arcs)):
        after[source].append((target, lag))

    def extensions(path: list[int]) -> list[int]:
        duration = list(least)
        for node in path:
            duration[node] = most[node]
        early, last = _longest(graph, duration)[0], path[-1]
        # The soonest start from which some path at its greatest keeps ahead of all others.
        needed = list(early)
        for node in range(graph.sink - 1, last, -1):
            onward = min(needed[target] - lag for target, lag in after[node])
            needed[node] = max(early[node], onward - most[node])
        return [to for to, lag in after[last] if early[last] + most[last] + lag >= needed[to]][::-1]

    seen = set()
    path, options = [0], [extensions([0])]
    while path:
        if not options[-1]:
            path.pop()
            options.pop()
        elif (node := options[-1].pop()) != graph.sink:
            path.append(node)
            options.append(extensions(path))
        elif (activities := tuple(graph.activities_on(path))) not in seen:
            seen.add(activities)
            yield list(activities)
