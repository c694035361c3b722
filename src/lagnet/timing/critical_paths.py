"""The chains of activities that fix the makespan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lagnet.compiled.instance import Arc
from lagnet.timing.floats import Windows

MOST_CRITICAL_PATHS = 20


def critical_paths(arcs: list[Arc], release: list[int], windows: Windows) -> Iterator[list[int]]:
    """Yield chains of activities from a release, or time 0, to the makespan along tight arcs."""
    early = windows.early_start
    tight: dict[int, list[int]] = defaultdict(list)
    for source, target, lag in arcs:
        if early[source] + lag == early[target] and source != target:
            tight[target].append(source)
    ends = [at for at, finish in enumerate(windows.early_finish) if finish == windows.makespan]
    return chains(tight, {at for at, time in enumerate(release) if early[at] == time}, ends)


def chains(
    predecessors: Mapping[int, Sequence[int]], origins: set[int], ends: Sequence[int]
) -> Iterator[list[int]]:
    """Yield the simple paths from an origin to an end that are not part of a longer one.

    Cycles of tight links can make such paths hard to find. After a number of fruitless steps linear
    in the network's size, the search ends.
    """
    patience = 4 * sum(map(len, predecessors.values())) + 1000
    # An end that leads on to another is reached from there. Those in a cycle come last.
    inner = _ancestors(predecessors, ends)
    outer = [end for end in ends if end not in inner]
    covered = _ancestors(predecessors, outer)
    seen: set[frozenset[int]] = set()
    for end in outer + [end for end in ends if end in inner and end not in covered]:
        path, on_path = [end], {end}
        options = [iter(dict.fromkeys(predecessors.get(end, ())))]
        found_below = [False]
        steps = 0
        while path and steps < patience:
            steps += 1
            previous = next((node for node in options[-1] if node not in on_path), None)
            if previous is not None:
                path.append(previous)
                on_path.add(previous)
                options.append(iter(dict.fromkeys(predecessors.get(previous, ()))))
                found_below.append(False)
                continue
            found = found_below.pop()
            if not found and path[-1] in origins:
                found = True
                if (members := frozenset(path)) not in seen:
                    seen.add(members)
                    steps = 0
                    yield path[::-1]
            on_path.remove(path.pop())
            options.pop()
            if found and found_below:
                found_below[-1] = True


def _ancestors(predecessors: Mapping[int, Sequence[int]], nodes: Sequence[int]) -> set[int]:
    found: set[int] = set()
    waiting = list(nodes)
    while waiting:
        for node in predecessors.get(waiting.pop(), ()):
            if node not in found:
                found.add(node)
                waiting.append(node)
    return found
