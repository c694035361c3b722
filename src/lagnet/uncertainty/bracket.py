"""Ranges of dates that are sure to hold for all durations, from passes at the two extremes."""

from collections.abc import Iterator
from math import ceil

from lagnet.answers.ranges import Criticality, RangeTimes
from lagnet.calendars.dates import hours, iso
from lagnet.compiled.ties import Span
from lagnet.model.tasks import DatedProject
from lagnet.quantities import Exact, exact
from lagnet.timing.planner.passes import Passes


class Bracket:
    """It raises `Loop` or `Unsettled` if the greatest durations leave no schedule."""

    def __init__(self, dated: DatedProject, spread: Exact) -> None:
        self._dated = dated
        least, most = [], []
        for task in dated.tasks:
            given = None if task.started is not None else task.activity.range
            pair = (
                [exact(x) * 60 for x in given]
                if given
                else [task.length, task.length * (1 + spread)]
            )
            least.append(task.length if task.fixed else int(pair[0]))
            most.append(task.length if task.fixed else ceil(pair[1]))
        self.is_certain = least == most
        passes = self._passes = Passes(dated)
        passes.heeds_limits = False
        self.early: list[list[Span]] = []
        for passes.lengths, passes.backs in ((least, most), (most, least)):
            self.early.append(passes.forward())
        self.ends = [
            max((x[at][1] for at in passes.order), default=dated.start) for x in self.early
        ]
        self.late: list[list[Span]] = []
        for side, (passes.lengths, passes.backs) in enumerate(((most, least), (least, most))):
            self.late.append(passes.backward(self.early[side], [self.ends[side]] * len(least)))

    def rows(self) -> Iterator[RangeTimes]:
        for at in sorted(self._passes.order):
            task = self._dated.tasks[at]
            early, late = ([spans[at][0] for spans in both] for both in (self.early, self.late))
            count = task.calendar.count
            slack = (
                max(count(late[0]) - count(early[1]), 0),
                max(count(late[1]) - count(early[0]), 0),
            )
            critical: Criticality = "never" if slack[0] else "unknown" if slack[1] else "always"
            yield RangeTimes(
                task.activity.id,
                (iso(early[0]), iso(early[1])),
                (iso(max(late[0], early[0])), iso(max(late[1], early[0]))),
                (hours(slack[0]), hours(slack[1])),
                critical,
                self.is_certain,
            )
