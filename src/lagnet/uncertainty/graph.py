"""The paper's network of tasks and finish-to-start arcs, from a project with any links."""

from lagnet.compiled.instance import Arc
from lagnet.uncertainty.intervals import Box, Intervals


class Graph:
    """Nodes are numbered so that arcs lead upward, from the source 0 to the sink.

    An activity is one node, with one more in front if links leave its start. A link to its finish
    lets a longer duration move its start earlier, so it gets a second node, for the way back from
    finish to start. Treating the two as independent can only widen the ranges.
    """

    def __init__(self, intervals: Intervals) -> None:
        self.intervals = intervals
        size, links = intervals.instance.size, intervals.links
        order, self.cyclic = _ordered(intervals)
        to_finish = {link.target // 2 for link in links if link.target % 2}
        from_start = {link.source // 2 for link in links if not link.source % 2}
        self.owner = [-1]
        """The activity of each node; -1 for the source and the sink."""
        self.work = [0] * size
        self.way_back: dict[int, int] = {}
        self.arcs: list[Arc] = []
        entry, leave = [0] * 2 * size, [0] * 2 * size
        for activity in order:
            node, start, finish = len(self.owner), 2 * activity, 2 * activity + 1
            entry[start] = leave[start] = self.work[activity] = leave[finish] = node
            if activity in to_finish:
                entry[finish], self.work[activity] = node + 1, node + 2
                self.way_back[activity], leave[start], leave[finish] = node + 3, node + 4, node + 5
                pairs = ((0, 2), (0, 4), (1, 3), (1, 5), (2, 5), (3, 4))
                self.arcs += ((node + first, node + second, 0) for first, second in pairs)
            elif activity in from_start or self.cyclic:
                self.work[activity] = leave[finish] = node + 1
                self.arcs.append((node, node + 1, 0))
            self.owner += [activity] * (leave[finish] - node + 1)
        self.sink = sink = len(self.owner)
        self.owner.append(-1)
        self.arcs += ((leave[source], entry[target], lag) for source, target, lag in links)
        self.back_arcs = min(sum(a >= b for a, b, _ in self.arcs), sink) if self.cyclic else 0

        # Arcs that can never matter are left out, since each would add to the paths.
        onward = [] if self.cyclic else [link for link in links if link.lag >= 0]
        preceded, followed = {link.target for link in onward}, {link.source for link in onward}
        for activity, release in enumerate(intervals.release):
            if release or 2 * activity not in preceded:
                self.arcs.append((0, entry[2 * activity], release))
            if 2 * activity + 1 not in followed:
                self.arcs.append((leave[2 * activity + 1], sink, 0))
        self.arcs += ((leave[2 * activity], sink, 0) for activity in sorted(to_finish - from_start))
        self.subjects = [
            (leave[start], entry[start], entry[start + 1] or entry[start])
            for start in range(0, 2 * size, 2)
        ]
        """The nodes of each activity's early start and late start, and for links to its finish."""

    @property
    def is_exact(self) -> bool:
        """Whether the graph is the project itself, so that the extremes lie at corners."""
        return not self.cyclic and not self.way_back

    def durations(self, box: Box) -> Box:
        """Return the nodes' ranges, given the activities'."""
        least, most = [0] * len(self.owner), [0] * len(self.owner)
        for node, shortest, longest in zip(self.work, *box, strict=True):
            least[node], most[node] = shortest, longest
        for activity, node in self.way_back.items():
            least[node], most[node] = -box.most[activity], -box.least[activity]
        return Box(least, most)

    def activities_on(self, nodes: list[int]) -> list[int]:
        return [each for each in dict.fromkeys(self.owner[node] for node in nodes) if each >= 0]


def _ordered(intervals: Intervals) -> tuple[list[int], bool]:
    """Order the activities along the links, and say whether a cycle had to be broken."""
    size, links = intervals.instance.size, intervals.links
    if all(source // 2 < target // 2 for source, target, _ in links):
        return list(range(size)), False
    waiting = [0] * size
    successors: list[list[int]] = [[] for _ in waiting]
    for source, target, _ in links:
        waiting[target // 2] += 1
        successors[source // 2].append(target // 2)
    order = [activity for activity in range(size) if not waiting[activity]]
    by_start: list[int] = []
    cyclic = False
    for at in range(size):
        if at == len(order):
            if not cyclic:
                times = intervals.earliest(intervals.box, links).times
                by_start = sorted(range(size), key=lambda each: (times[2 * each], each))[::-1]
                cyclic = True
            while waiting[by_start[-1]] <= 0:
                by_start.pop()
            order.append(by_start[-1])
            waiting[order[-1]] = 0
        for successor in successors[order[at]]:
            waiting[successor] -= 1
            if not waiting[successor]:
                order.append(successor)
    return order, cyclic
