"""The answer to solve."""

from dataclasses import dataclass, field

import msgspec

from lagnet.answers.verdict import Verdict
from lagnet.quantities import Number, Share, Time

Profile = tuple[tuple[Number, Share], ...]
"""Runs of (units of time, share of the work done in each unit)."""


class Placement(msgspec.Struct, frozen=True, gc=False, omit_defaults=True):
    """When an activity runs, and in which of its modes, counted from 0."""

    id: str
    start: Time
    finish: Time
    mode: int
    profile: Profile | None = None


class Progress(msgspec.Struct, frozen=True):
    """How a search stands. `objective` is None until there is a schedule."""

    seconds: float
    objective: Number | None
    bound: Number | None


@dataclass(frozen=True, kw_only=True)
class Solution(Verdict):
    objective_name: str
    objective: Number | None
    bound: Number | None
    makespan: Number | None
    engine: str
    seconds: float
    interrupted: bool
    schedule: tuple[Placement, ...] | None = field(repr=False)
    finish: str | None = None
    """The date of the last finish, where there are dates."""

    def _fields(self) -> dict[str, object]:
        names = ("objective", "bound", "makespan", "engine", "seconds", "interrupted", "schedule")
        return super()._fields() | self._filled("finish") | self._named(*names)


def gap(objective: Number | None, bound: Number | None) -> float | None:
    """Return the distance from the objective to the bound, as a share of the objective."""
    if objective is None or bound is None:
        return None
    return abs(objective - bound) / (abs(objective) or abs(bound) or 1)
