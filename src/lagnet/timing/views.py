"""The three kinds of project network (Schwindt, section 1.1.2)."""

from collections import Counter
from typing import NamedTuple

from lagnet import _core
from lagnet.answers.wording import link_text
from lagnet.compiled.instance import UNLIMITED, Instance
from lagnet.errors import UnsupportedError
from lagnet.timing.network import Network

BEGINNING, END = "(beginning)", "(end)"


class Edge(NamedTuple):
    """The target is at least `weight` steps after the source."""

    source: str
    target: str
    weight: int
    activity: str | None = None


def _framed(instance: Instance, starts: list[str], finishes: list[tuple[str, int]]) -> list[Edge]:
    """Tie each activity to the beginning and the end, unless a link does so already."""
    led, leading = set(), set()
    arcs = Network(instance).arcs
    component = _core.components(instance.size, arcs)
    for first, second, lag in arcs:
        if component[first] != component[second]:
            led |= {second} if lag >= 0 else set()
            outlasted = lag + instance.duration[second] >= instance.duration[first]
            leading |= {first} if outlasted else set()
    edges = []
    for activity, (start, (finish, offset)) in enumerate(zip(starts, finishes, strict=True)):
        if activity not in led or instance.release[activity]:
            edges.append(Edge(BEGINNING, start, instance.release[activity]))
        if activity not in leading:
            edges.append(Edge(finish, END, offset))
        if instance.deadline[activity] < UNLIMITED:
            edges.append(Edge(finish, BEGINNING, offset - instance.deadline[activity]))
    if instance.end_deadline < UNLIMITED:
        edges.append(Edge(END, BEGINNING, -instance.end_deadline))
    return edges


def activity_on_node(instance: Instance) -> list[Edge]:
    ids = [each.id for each in instance.project.activities]
    edges = [Edge(ids[first], ids[second], lag) for first, second, lag in Network(instance).arcs]
    return edges + _framed(instance, ids, list(zip(ids, instance.duration, strict=True)))


def event_on_node(instance: Instance) -> list[Edge]:
    ids = [each.id for each in instance.project.activities]
    starts, finishes = [f"{id} start" for id in ids], [f"{id} finish" for id in ids]
    edges = []
    for id, start, finish, duration in zip(ids, starts, finishes, instance.duration, strict=True):
        edges += [Edge(start, finish, duration, id), Edge(finish, start, -duration)]
    for first, second, lag in Network(instance).arcs:
        edges.append(Edge(finishes[first], starts[second], lag - instance.duration[first]))
    return edges + _framed(instance, starts, [(each, 0) for each in finishes])


def activity_on_arc(instance: Instance) -> list[Edge]:
    """Contract the dummies that order nothing new. The fewest dummies are NP-hard to find."""
    project = instance.project
    for link in project.links:
        if link.type != "FS" or link.max is not None or link.min is None or link.min < 0:
            raise UnsupportedError(
                f"An activity-on-arc network cannot show that {link_text(project, link)}."
            )
    if len(set(_core.components(instance.size, Network(instance).arcs))) < instance.size:
        raise UnsupportedError("An activity-on-arc network cannot show a cycle of links.")
    edges = [each for each in event_on_node(instance) if each.activity or not _is_tie(each)]
    # Activities with the same predecessors share their first event.
    incoming: dict[str, set[tuple[str, int]]] = {}
    for each in edges:
        if each.target.endswith(" start"):
            incoming.setdefault(each.target, set()).add((each.source, each.weight))
    shared: dict[frozenset[tuple[str, int]], str] = {}
    alias = {node: shared.setdefault(frozenset(own), node) for node, own in incoming.items()}
    edges = _renamed(edges, alias)
    for near, far in ((0, 1), (1, 0)):
        degree = Counter(each[near] for each in edges)
        dummies = [x for x in edges if not (x.activity or x.weight) and degree[x[near]] == 1]
        alias = {str(x[near]): str(x[far]) for x in dummies if x[near] not in (BEGINNING, END)}
        edges = _renamed(edges, alias)
    events = dict.fromkeys(node for each in edges for node in each[:2])
    inner = (str(node) for node in events if node not in (BEGINNING, END))
    return _renamed(edges, {node: str(number) for number, node in enumerate(inner, 1)})


def _is_tie(edge: Edge) -> bool:
    """Whether the edge leads from an activity's finish back to its own start."""
    return edge.source.removesuffix(" finish") + " start" == edge.target


def _renamed(edges: list[Edge], alias: dict[str, str]) -> list[Edge]:
    renamed = (
        x._replace(source=alias.get(x.source, x.source), target=alias.get(x.target, x.target))
        for x in edges
    )
    return [x for x in dict.fromkeys(renamed) if x.source != x.target or x.activity or x.weight]


VIEWS = {
    "activity-on-node": activity_on_node,
    "event-on-node": event_on_node,
    "activity-on-arc": activity_on_arc,
}
