"""The answer to solve."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import msgspec

from lagnet.answers.verdict import Verdict
from lagnet.quantities import Exact, Number, Share, Time

if TYPE_CHECKING:
    from lagnet.answers.analysis import Analysis

Profile = tuple[tuple[Number, Share], ...]
"""Runs of (units of time, share of the work done in each unit)."""


class Placement(msgspec.Struct, frozen=True, gc=False, omit_defaults=True):
    """When and how an activity runs.

    Attributes:
        id: The activity.
        start: A number, or a date where there are dates.
        finish: The same.
        mode: Counted from 0.
        profile: With an intensity: runs of (length, share done in each unit of time).
        delay: How far it starts after its early start in `analyze`.
    """

    id: str
    start: Time
    finish: Time
    mode: int
    profile: Profile | None = None
    delay: Number | None = None


class Progress(msgspec.Struct, frozen=True):
    """How a search stands.

    Attributes:
        seconds: Since it began.
        objective: The best so far, or None until there is a schedule.
        bound: No schedule is better.
    """

    seconds: float
    objective: Number | None
    bound: Number | None


class Statistics(msgspec.Struct, frozen=True, gc=False):
    """Of the search for the first objective. What an engine does not count is None.

    Attributes:
        nodes: Its decisions.
        failures: Its dead ends.
        root_bound: The bound before any branching.
        seconds_to_best: When the best schedule was found.
    """

    nodes: int | None
    failures: int | None
    root_bound: Number | None
    seconds_to_best: float | None


@dataclass(frozen=True, kw_only=True)
class Solution(Verdict):
    """A schedule, and its worth.

    Attributes:
        objective_name: That of the first objective.
        objective: Its value.
        bound: No schedule has a better one.
        makespan: The last finish, counted from the start. With dates it is in working hours.
        engine: The one that ran.
        seconds: How long it took.
        interrupted: Whether Ctrl-C ended the search.
        schedule: A row for each activity that runs, or None without a schedule.
        finish: The date of the last finish, where there are dates.
        objective_names: That of each entry of the objective.
        objectives: The value of each.
        statistics: What the search counted.
    """

    objective_name: str
    objective: Number | None
    bound: Number | None
    makespan: Number | None
    engine: str
    seconds: float
    interrupted: bool
    schedule: tuple[Placement, ...] | None = field(repr=False)
    finish: str | None = None

    objective_names: tuple[str, ...] = ()
    objectives: tuple[Number, ...] = ()
    statistics: Statistics | None = field(default=None, repr=False, compare=False)
    _missed_dates: tuple[str, ...] = field(default=(), repr=False)
    _seconds_compiling: float = field(default=0, repr=False, compare=False)

    # The result that `solve` returns works these out when they are first asked for.
    @property
    def _unlevelled(self) -> "Analysis | None":
        return None

    @property
    def _levelled(self) -> "Analysis | None":
        """The floats that respect the resources."""
        return None

    @property
    def _impact(self) -> "Impact | None":
        return None

    def _fields(self) -> dict[str, object]:
        values = ("objective", "objectives", "bound", "makespan")
        rest = ("engine", "seconds", "interrupted", "schedule")
        return (
            super()._fields()
            | self._filled("finish")
            | self._named(*values, *rest)
            | self._filled("statistics")
        )


class Bottleneck(NamedTuple):
    """`busy` is how long all its work takes at its greatest capacity."""

    resource: str
    busy: Exact
    with_one_more: Solution | None


class Impact(NamedTuple):
    """What levelling did: so many of so many activities moved, most of all for these resources."""

    before: "Analysis"
    moved: int
    activities: int
    bottlenecks: tuple[Bottleneck, ...]
    missed_before: int


def gap(objective: Number | None, bound: Number | None) -> float | None:
    """Return the distance from the objective to the bound, as a share of the objective."""
    if objective is None or bound is None:
        return None
    return abs(objective - bound) / (abs(objective) or abs(bound) or 1)
