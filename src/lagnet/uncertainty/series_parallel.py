"""Recognises series-parallel networks (Dubois, Fargier and Fortin, Definition 3)."""

from lagnet.uncertainty.graph import Graph


def irreducible_nodes(graph: Graph) -> list[int]:
    """Merge parallel arcs and bridge nodes in series. Return the nodes that remain."""
    before: list[set[int]] = [set() for _ in graph.owner]
    after: list[set[int]] = [set() for _ in graph.owner]
    for source, target, _ in graph.arcs:
        after[source].add(target)
        before[target].add(source)
    waiting = list(range(graph.sink))
    while waiting:
        node = waiting.pop()
        if len(before[node]) == len(after[node]) == 1:
            source, target = before[node].pop(), after[node].pop()
            after[source].remove(node)
            after[source].add(target)
            before[target].remove(node)
            before[target].add(source)
            waiting += (source, target)
    return [node for node in range(1, graph.sink) if after[node]]
