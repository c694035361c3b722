"""Which activities can both run: the rooted path graph (van der Beek et al., section 4.2.2)."""

from collections import defaultdict
from itertools import combinations

from lagnet.compiled.instance import Instance
from lagnet.selection.presence import callers, calling_order
from lagnet.time_limit import Clock

ROOT = -1
"""The paper's source. It stands for every activity that always runs."""


class RootedPaths:
    """Two activities on offer can both run only if they have a common rooted path."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        offered = callers(instance)
        self._order = calling_order(instance, offered)
        self._groups: dict[int, list[tuple[bool, list[int]]]] = defaultdict(list)
        for when, exactly_one, members in instance.choices:
            self._groups[when if when in offered else ROOT].append((exactly_one, members))
        successors = {
            each: {member for _, members in self._groups[each] for member in members}
            for each in (ROOT, *self._order)
        }
        reach: dict[int, set[int]] = {}
        for each in reversed(self._order):
            reach[each] = {each}.union(*(reach[member] for member in successors[each]))
        self.compatible: dict[int, set[int]] = {each: set() for each in self._order}

        # Algorithm 2. Step 1 skips a pair only if a group of this very activator excludes it.
        active = {
            (i, j)
            for activator, members in successors.items()
            for i, j in combinations(members, 2)
            if not any(one and i in own and j in own for one, own in self._groups[activator])
        }
        while active:
            i, j = active.pop()
            clock.check()
            if j in self.compatible[i]:
                continue
            self.compatible[i].add(j)
            self.compatible[j].add(i)
            active.update((u, j) for u in successors[i] - reach[j])
            active.update((i, v) for v in successors[j] - reach[i])
            crossing = (successors[i] & reach[j] - {j}, successors[j] & reach[i] - {i})
            active.update((u, v) for u in crossing[0] for v in crossing[1] if u != v)
        for each, below in reach.items():
            self.compatible[each] |= below
            for other in below:
                self.compatible[other].add(each)

    def can_both_run(self, first: int, second: int) -> bool:
        on_offer = first in self.compatible and second in self.compatible
        return not on_offer or second in self.compatible[first]

    def forced_by(self, activity: int) -> set[int]:
        """Return activities on offer that are sure to run if this one does (section 4.3)."""
        brings: dict[int, set[int]] = {}
        for each in reversed((ROOT, *self._order)):
            brings[each] = {each} - {ROOT}
            for _, members in self._groups[each]:
                if left := [brings[x] for x in members if self.can_both_run(x, activity)]:
                    brings[each] |= set.intersection(*left)
        return brings[ROOT] | brings.get(activity, set())
