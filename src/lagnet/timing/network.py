"""The activity-on-node network of a project (Schwindt, section 1.1)."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from lagnet import _core
from lagnet.answers.verdict import Rule
from lagnet.compiled.crossings import BentArc
from lagnet.compiled.instance import UNLIMITED, Arc, Instance
from lagnet.selection.presence import ALWAYS, leaders


class Paths(NamedTuple):
    """The least times, the arc that drives each (-1 for none), and a positive cycle if any."""

    times: list[int]
    drivers: list[int]
    cycle: list[int]


class Network:
    """Node i is the start of activity i. Another point has a node only if it depends on the mode.

    `arcs` begins with the instance's own, in order; the rest tie such points to their starts.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.owner = list(range(instance.size))
        """The activity of each node."""
        ties: list[Arc] = []
        if len(instance.duration) == instance.size:
            node = [activity for activity in self.owner for _ in "SF"]
            offset = [each for duration in instance.duration for each in (0, duration)]
        else:
            node, offset = [], []
        for point in range(len(node), 2 * instance.size + len(instance.inner_points)):
            activity, offsets = instance.activity_of(point), instance.offsets(point)
            least, most = min(offsets), max(offsets)
            node.append(activity if least == most else len(self.owner))
            offset.append(least if least == most else 0)
            if least < most:
                self.owner.append(activity)
                ties += [(activity, node[-1], least), (node[-1], activity, -most)]
        self.arcs = [
            (node[source], node[target], offset[source] + lag - offset[target])
            for source, target, lag in instance.arcs
        ] + ties
        self.bent_arcs = [
            BentArc(
                node[arc.source],
                node[arc.target],
                arc.bend.shifted(offset[arc.source], offset[arc.target]),
                arc.set,
            )
            for arc in (instance.crossings.arcs if instance.crossings else ())
        ]
        """The arcs between calendars, of which the methods here know nothing."""
        self.finish_node = node[1 : 2 * instance.size : 2]
        self.finish_offset = offset[1 : 2 * instance.size : 2]
        self.leader = leaders(instance)

    @cached_property
    def certain(self) -> list[int] | range:
        """The positions of the arcs that hold in every selection."""
        if not self.instance.choices:
            return range(len(self.arcs))
        leader, owner, links = self.leader, self.owner, len(self.instance.arcs)
        return [
            position
            for position, (source, target, _) in enumerate(self.arcs)
            if position >= links or leader[owner[source]] == leader[owner[target]] == ALWAYS
        ]

    @cached_property
    def certain_arcs(self) -> list[Arc]:
        everything = len(self.certain) == len(self.arcs)
        return self.arcs if everything else [self.arcs[position] for position in self.certain]

    @cached_property
    def earliest(self) -> Paths:
        """The earliest times under the releases and the certain arcs."""
        floors = self.instance.release + [0] * (len(self.owner) - self.instance.size)
        return Paths(*_core.longest_paths(self.certain_arcs, floors, False))

    def finishes(self, times: list[int]) -> list[int]:
        return [
            times[node] + offset
            for node, offset in zip(self.finish_node, self.finish_offset, strict=True)
        ]

    def ceilings(self, finish_by: list[int]) -> list[int]:
        """Return the limits on nodes that limits on the activities' finishes come to."""
        ceiling = [UNLIMITED] * len(self.owner)
        for node, offset, limit in zip(
            self.finish_node, self.finish_offset, finish_by, strict=True
        ):
            ceiling[node] = limit - offset
        return ceiling

    def latest(self, finish_by: list[int]) -> list[int]:
        """Return the latest times under limits on the finishes and the certain arcs."""
        floors = [-limit for limit in self.ceilings(finish_by)]
        return [-time for time in _core.longest_paths(self.certain_arcs, floors, True)[0]]

    def link_of(self, certain_arc: int) -> int | None:
        """Return the link behind an arc of `certain_arcs`, or None if it is a tie or -1."""
        if certain_arc < 0 or self.certain[certain_arc] >= len(self.instance.arcs):
            return None
        link = self.instance.link_of_arc[self.certain[certain_arc]]
        return link if link >= 0 else None

    def clash(self) -> list[Rule]:
        """Return rules that cannot all hold, even with resources ignored, if any are seen."""
        instance, paths = self.instance, self.earliest
        if paths.cycle:
            return self._links(paths.cycle)
        activities = instance.activities
        for activity, finish in enumerate(self.finishes(paths.times)):
            own = finish > instance.deadline[activity]
            if (own or finish > instance.end_deadline) and self.leader[activity] == ALWAYS:
                chain = list(self._chain(self.finish_node[activity]))[::-1]
                first = self.owner[self.certain_arcs[chain[0]][0]] if chain else activity
                release = [Rule("release", activities[first].id)] if instance.release[first] else []
                deadline = Rule("deadline", activities[activity].id if own else None)
                return [*release, *self._links(chain), deadline]
        return []

    def _chain(self, node: int) -> Iterator[int]:
        while (arc := self.earliest.drivers[node]) >= 0:
            yield arc
            node = self.certain_arcs[arc][0]

    def _links(self, arcs: list[int]) -> list[Rule]:
        links = dict.fromkeys(map(self.link_of, arcs))
        return [Rule("link", link) for link in links if link is not None]
