"""The ties of a project with dates, as ties between the nodes of its instance."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from msgspec.structs import replace

from lagnet.calendars.working_time import WorkingTime
from lagnet.compiled.nodes import Nodes
from lagnet.compiled.ties import Tie
from lagnet.model.project import Activity
from lagnet.model.tasks import FINISH, START

NO_LINK = -1


class Lags:
    """It adds the pinned nodes that its ties need."""

    def __init__(self, nodes: Nodes) -> None:
        self._nodes, self._tasks = nodes, nodes.tasks
        self.all: list[Tie] = []
        self._firsts: dict[tuple[int, ...], tuple[int, ...]] = {}
        self._follows: dict[int, list[int]] | None = None
        # A task that keeps its position and needs no other node keeps its ties as they are.
        is_same = [
            nodes.of_task.get(at) == at and not task.fixed and at not in nodes.drawn
            for at, task in enumerate(self._tasks)
        ]
        for tie in nodes.ties.open:
            if is_same[tie.target] and len(tie.sources) == 1 and is_same[tie.sources[0]]:
                self.all.append(tie)
                continue
            target = self._tasks[tie.target]
            if target.fixed and not self._binds_source(tie):
                continue
            self._add(tie, self._node_of(tie.target, tie.target_side, tie.target_share))
            if nodes.drawn and tie.may_draw_out and tie.target in nodes.drawn:
                self._add(tie, nodes.drawn[tie.target])
        for tie, time in nodes.ties.to_the_past:
            if self._binds_source(tie):
                id = f"{self._tasks[tie.target].activity.id} (actual)"
                self._add(tie, nodes.pin(time, Activity(id, 0)))
        for task, node in nodes.drawn.items():
            self.all.append(self._follow(nodes.of_task[task], FINISH, node, START))
        self._add_finish_floors()
        if nodes.forms:
            self.all += self._of_shadows()

    def is_constant(self, tie: Tie, source: int, target: int) -> bool:
        """Whether a tie between these nodes is a difference of their counts."""
        calendar = self._nodes.all[source].calendar
        needs_none = not (tie.lag or tie.is_maximum)
        return calendar is self._nodes.all[target].calendar and (
            needs_none or tie.calendar is calendar
        )

    def _node_of(self, task: int, side: int, share: Fraction | None = None) -> int:
        if self._tasks[task].fixed and side == START and share is None:
            return self._nodes.given_start(task)
        return self._nodes.of_task[task]

    def _binds_source(self, tie: Tie) -> bool:
        """A maximum lag from what cannot move still limits what can."""
        return tie.is_maximum and not all(self._tasks[each].fixed for each in tie.sources)

    def _add(self, tie: Tie, target: int) -> None:
        nodes = self._nodes
        if len(tie.sources) > 1:
            sources = tuple(self._node_of(x, START) for x in self._may_be_first(tie.sources))
        else:
            task = tie.sources[0]
            sources = (self._node_of(task, tie.source_side, tie.source_share),)
            as_shown = tie.source_side == FINISH and not (tie.is_maximum or tie.source_share)
            if as_shown and task in nodes.drawn:
                # Counted on the task's own calendar, its finish is the same wherever it is drawn.
                has_length = nodes.all[sources[0]].calendar is not nodes.clock
                if not (has_length and self.is_constant(tie, sources[0], target)):
                    sources = (nodes.drawn[task],)
        self.all.append(replace(tie, sources=sources, target=target))

    def _follow(self, source: int, source_side: int, target: int, target_side: int) -> Tie:
        return Tie((source,), source_side, target, target_side, 0, self._nodes.clock, NO_LINK)

    def _may_be_first(self, leaves: tuple[int, ...]) -> tuple[int, ...]:
        """Leave out the tasks of a summary that always start after another of them."""
        if leaves not in self._firsts:
            among, after = set(leaves), dict[int, int]()
            for leaf in leaves:
                for earlier in self._sure_predecessors().get(leaf, ()):
                    first = earlier
                    while first in after:
                        first = after[first]
                    if earlier in among and first != leaf:
                        after[leaf] = first
                        break
            self._firsts[leaves] = tuple(each for each in leaves if each not in after)
        return self._firsts[leaves]

    def _sure_predecessors(self) -> dict[int, list[int]]:
        if self._follows is None:
            self._follows = defaultdict(list)
            for tie in filter(self._is_order, self._nodes.ties.open):
                if not self._nodes.is_optional(tie.sources[0]):
                    self._follows[tie.target].append(tie.sources[0])
        return self._follows

    def _is_order(self, tie: Tie) -> bool:
        """Whether it keeps the target's start at or after a start or a finish."""
        is_plain = not (tie.is_maximum or tie.source_share or tie.target_share)
        is_heeded = len(tie.sources) == 1 and not self._tasks[tie.target].fixed
        return is_plain and is_heeded and tie.lag >= 0 and tie.target_side == START

    def _add_finish_floors(self) -> None:
        """With several durations, the earliest finish is no one earliest start."""
        nodes = self._nodes
        for task, node in nodes.of_task.items():
            floor = self._tasks[task].floors[FINISH]
            if floor and len(set(nodes.all[node].lengths)) > 1:
                stand_in = Activity(f"{self._tasks[task].activity.id} (earliest finish)", 0)
                self.all.append(self._follow(nodes.pin(floor, stand_in, task), START, node, FINISH))

    def _of_shadows(self) -> Iterator[Tie]:
        nodes = self._nodes
        whole = {form: task for task, forms in nodes.forms.items() for form in forms}
        for form, task in whole.items():
            yield self._follow(nodes.of_task[task], START, nodes.of_task[form], START)
        calendars: dict[Tie, set[WorkingTime]] = defaultdict(set)
        for tie in filter(self._is_order, nodes.ties.open):
            source, target = tie.sources[0], tie.target
            if source in whole or target in whole:
                first, second = (nodes.of_task[whole.get(x, x)] for x in (source, target))
                between = replace(tie, sources=(first,), target=second, calendar=nodes.clock)
                calendars[between].add(tie.calendar)
        for tie, (calendar, *others) in calendars.items():
            if tie.sources[0] != tie.target:
                yield replace(tie, lag=0) if others else replace(tie, calendar=calendar)
