"""The answer to risk."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

import msgspec

from lagnet.answers.ranges import Interval, Pair
from lagnet.answers.verdict import Verdict
from lagnet.quantities import Time

_Value = TypeVar("_Value")


class Percentiles(msgspec.Struct, Generic[_Value], frozen=True):
    """Values over the runs that have a schedule.

    Attributes:
        mean: Their average.
        p10: One run in ten ends by then.
        p50: Half of them do.
        p80: Eight in ten do.
        p90: Nine in ten do.
    """

    mean: _Value
    p10: _Value
    p50: _Value
    p80: _Value
    p90: _Value


class ActivityRisk(msgspec.Struct, frozen=True, gc=False):
    """How much an activity matters to the finish.

    Attributes:
        id: The activity.
        criticality: The share of runs in which it is on a longest path.
        sensitivity: The correlation of its duration with the makespan.
    """

    id: str
    criticality: float
    sensitivity: float


class MilestoneRisk(msgspec.Struct, frozen=True):
    """When a milestone is reached.

    Attributes:
        id: The milestone.
        finish: Its times over the runs.
    """

    id: str
    finish: Percentiles[Time]


class DateChance(msgspec.Struct, frozen=True, omit_defaults=True):
    """A deadline, a due date or an "or before" constraint.

    Attributes:
        id: The activity that has it, or None if a project has.
        side: "start" or "finish".
        date: By when.
        chance: The share of all runs that keep it.
        project: The subproject that has it, if any.
    """

    id: str | None
    side: str
    date: Time
    chance: float
    project: str | None = None


class SamplingError(msgspec.Struct, frozen=True):
    """How far the figures may lie from those of endless runs, 19 times in 20.

    Attributes:
        makespan: For its mean and each of its percentiles.
        chance: For `chance`, if there is one.
        share: For any other chance, and any criticality.
        sensitivity: For any sensitivity.
    """

    makespan: Percentiles[float]
    chance: float | None
    share: float
    sensitivity: float


@dataclass(frozen=True, kw_only=True)
class Risk(Verdict):
    """Chances under uncertain durations.

    Attributes:
        runs: How many were made.
        runs_without_schedule: In so many, maximum lags left none. They keep no date.
        makespan: Its mean and percentiles.
        finish: The same as dates, where there are dates.
        by: The date that `chance` is about.
        chance: The share of runs that end by then.
        error: The sampling error.
        makespan_range: What no run can fall outside, where that is known.
        finish_range: The same as dates.
        levelled: Whether the runs keep the hand-overs of a schedule.
        interrupted: Whether Ctrl-C ended the runs.
        activities: A row for each activity with work left.
        milestones: A row for each milestone that is still ahead.
        dates: The chance of each date that the plan should keep.
    """

    runs: int = 0
    runs_without_schedule: int = 0
    makespan: Percentiles[float] | None = None
    finish: Percentiles[Time] | None = None
    by: Time | None = None
    chance: float | None = None
    error: SamplingError | None = None
    makespan_range: Pair | None = None
    finish_range: Interval | None = None
    levelled: bool = False
    interrupted: bool = False
    activities: tuple[ActivityRisk, ...] = field(default=(), repr=False)
    milestones: tuple[MilestoneRisk, ...] = field(default=(), repr=False)
    dates: tuple[DateChance, ...] = field(default=(), repr=False)
    _curve: tuple[Time, ...] = field(default=(), repr=False)
    """The end at each whole percentile, from 0 to 100."""

    def _fields(self) -> dict[str, object]:
        values = ("runs", "runs_without_schedule", "makespan", "by", "chance", "error")
        lists = ("makespan_range", "levelled", "interrupted", "activities", "milestones", "dates")
        dated = self._filled("finish", "finish_range")
        return super()._fields() | self._named(*values) | dated | self._named(*lists)
