"""The ranges of a plan, on any calendars and against its dates."""

from collections.abc import Iterator
from typing import NamedTuple

from lagnet.answers.ranges import Criticality, DateKept, Interval, Pair, RangeTimes
from lagnet.model.project import Project
from lagnet.uncertainty.bounds import Effort
from lagnet.uncertainty.plans import Plan, PlanDate

_EARLY_START, _EARLY_FINISH, _LATE_START, _FLOAT = range(4)
_SIDES = ("start", "finish")


class _Extents(NamedTuple):
    """For each task, the least and the greatest of each quantity; and the same of the end."""

    rows: list[list[list[int]]]
    end: list[int]


class PlanRanges:
    """The truth lies between what is attained and what is proved.

    Unless it `refines`, it only makes the passes that bound the dates.
    """

    def __init__(
        self, project: Project, plan: Plan, effort: Effort, share: float, *, refines: bool
    ) -> None:
        self._project, self.plan = project, plan
        self._limits = [list(plan.limits(each)) for each in plan.dates]
        watched = {
            2 * task + date.side
            for date, limits in zip(plan.dates, self._limits, strict=True)
            for task, _ in limits
        }
        seconds = effort.seconds_left() * share
        found = plan.core.ranges(
            sorted(watched), refines, plan.ends_as_one, seconds, effort.workers
        )
        self.has_settled = found is not None
        """If not, maximum lags do not allow every duration, and nothing else here has a value."""
        if found:
            self._proved, self._attained = _Extents(*found[0]), _Extents(*found[1])
            self._by_limits = found[2]
            effort.interrupted |= found[3]

    def makespan(self, *, attained: bool = False) -> Pair:
        least, most = (self._attained if attained else self._proved).end
        least, most = (least, most) if least <= most else self._proved.end[::-1]
        return self.plan.makespan(least), self.plan.makespan(most)

    def finish(self) -> Interval:
        least, most = (max(each, self.plan.floor) for each in self._proved.end)
        return self.plan.moment(least), self.plan.moment(most)

    def rows(self) -> Iterator[RangeTimes]:
        plan = self.plan
        for task in sorted(range(len(plan.tasks)), key=plan.positions.__getitem__):
            proved, attained = self._proved.rows[task], self._attained.rows[task]
            early, late, slack = proved[_EARLY_START], proved[_LATE_START], proved[_FLOAT]
            yield RangeTimes(
                self._id(task),
                (plan.moment(early[0]), plan.moment(early[1])),
                (plan.moment(late[0]), plan.moment(late[1])),
                (plan.length(slack[0]), plan.length(slack[1])),
                _criticality(slack, attained[_FLOAT]),
                all(proved[each] == attained[each] for each in (_EARLY_START, _LATE_START, _FLOAT)),
            )

    def _id(self, task: int) -> str:
        return self._project.activities[self.plan.positions[task]].id

    def floats_by_dates(self, floats: dict[str, Pair]) -> dict[str, Pair]:
        """Return the floats as `analyze` counts them, given those from the last finish."""
        found = {}
        for task, pair in enumerate(self._by_limits):
            least, most = map(self.plan.length, pair)
            id = self._id(task)
            if self.plan.ends_as_one:
                least, most = min(least, floats[id][0]), min(most, floats[id][1])
            found[id] = (least, most)
        return found

    def dates(self) -> Iterator[DateKept]:
        for date, limits in zip(self.plan.dates, self._limits, strict=True):
            yield DateKept(
                date.id, _SIDES[date.side], date.date, self._met(date, limits), date.project
            )

    def _met(self, date: PlanDate, limits: list[tuple[int, int]]) -> Criticality:
        """One set of lengths gives every task its earliest dates."""

        def is_kept(extents: _Extents, end: int) -> bool:
            times = ((task, extents.rows[task][date.side][end], last) for task, last in limits)
            return all(self.plan.count(task, time) <= last for task, time, last in times)

        if is_kept(self._proved, 1):
            return "always"
        if not is_kept(self._proved, 0):
            return "never"
        is_seen = self._attained.end[0] <= self._attained.end[1]
        is_both = is_seen and is_kept(self._attained, 0) and not is_kept(self._attained, 1)
        return "sometimes" if is_both else "unknown"


def _criticality(proved: list[int], attained: list[int]) -> Criticality:
    if proved[0] > 0:
        return "never"
    if proved[1] == 0:
        return "always"
    return "sometimes" if attained[0] == 0 < attained[1] else "unknown"
