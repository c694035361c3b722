"""The answers to solve, check, analyze and ranges, as plain data."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import msgspec

from lagnet.model.numbers import Number, Share, Time
from lagnet.model.project import Project

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
RuleKind = Literal["link", "release", "deadline", "resource", "storage", "choice"]
Criticality = Literal["always", "sometimes", "never", "unknown"]
Pair = tuple[Number, Number]
Interval = tuple[Time, Time]
Profile = tuple[tuple[Number, Share], ...]
"""Runs of (units of time, share of the work done in each unit)."""


def json_data(**fields: object) -> dict[str, Any]:
    """Return the fields as JSON would give them back: dicts, lists, text and numbers."""
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(fields))
    return data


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


class Rule(msgspec.Struct, frozen=True):
    """`ref` is a position in `links` or `choices`, an id, or None for the project's deadline."""

    kind: RuleKind
    ref: int | str | None


class Reason(msgspec.Struct, frozen=True):
    """Rules that cannot all hold. If `minimal`, dropping any one lets the rest hold."""

    text: str
    minimal: bool
    rules: tuple[Rule, ...]


class Violation(msgspec.Struct, frozen=True):
    """A rule that a schedule breaks."""

    kind: RuleKind | Literal["activity"]
    ref: int | str | None
    text: str


class Times(msgspec.Struct, frozen=True, gc=False, omit_defaults=True):
    """An activity's window and floats. `driving_link` is a position in `links`.

    Finished work has its actual dates, and no floats.
    """

    id: str
    early_start: Time
    early_finish: Time
    late_start: Time
    late_finish: Time
    total_float: Number | None
    free_float: Number | None
    late_free_float: Number | None
    critical: bool
    driving_link: int | None
    profile: Profile | None = None


class Difference(msgspec.Struct, frozen=True, gc=False):
    """A date that is not the one stored in the file, and by how many working hours it is later."""

    id: str
    field: str
    stored: str
    computed: str
    hours: Number


class StartLag(msgspec.Struct, frozen=True, gc=False):
    """A link as the least time between two starts, given the earliest profiles."""

    from_: str = msgspec.field(name="from")
    to: str
    lag: Number


class RangeTimes(msgspec.Struct, frozen=True, gc=False):
    """The least and greatest values over all durations. Unless `exact`, they may be too wide."""

    id: str
    early_start: Interval
    late_start: Interval
    total_float: Pair
    critical: Criticality
    exact: bool


class Durations(msgspec.Struct, frozen=True):
    """Durations that give an activity's `field` the least or greatest `value` found."""

    id: str
    field: str
    extreme: Literal["least", "greatest"]
    value: Time
    durations: dict[str, Number]


class Cut(msgspec.Struct, frozen=True):
    """The ranges over the durations whose degree of possibility is at least `level`."""

    level: float
    early_start: Interval
    late_start: Interval
    total_float: Pair


class FuzzyTimes(msgspec.Struct, frozen=True):
    """How possible and how necessary it is that an activity is critical; None if not settled."""

    id: str
    possibility: float | None
    necessity: float | None
    cuts: tuple[Cut, ...]


class Measures(msgspec.Struct, frozen=True):
    """A project is harder the lower its two strengths, and the higher its resource factor."""

    order_strength: float
    resource_factor: float
    resource_strength: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class Answer:
    """What all answers have."""

    project: Project = field(repr=False)
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Return the answer as plain JSON data."""
        return json_data(**self._fields(), warnings=self.warnings)

    def _fields(self) -> dict[str, object]:
        return {}

    def _named(self, *names: str) -> dict[str, object]:
        return {name: getattr(self, name) for name in names}

    def _filled(self, *names: str) -> dict[str, object]:
        return self._named(*(name for name in names if getattr(self, name)))


@dataclass(frozen=True, kw_only=True)
class Verdict(Answer):
    """An answer that may be "infeasible"."""

    status: Status
    _find_reason: Callable[[], Reason] | None = field(default=None, repr=False, compare=False)

    @cached_property
    def reason(self) -> Reason | None:
        """Why no schedule exists, worked out when first asked for. None unless infeasible."""
        return self._find_reason() if self._find_reason else None

    def _fields(self) -> dict[str, object]:
        return {"status": self.status} | ({"reason": self.reason} if self.reason else {})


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


@dataclass(frozen=True, kw_only=True)
class Judgement(Answer):
    violations: tuple[Violation, ...]
    makespan: Number

    @property
    def valid(self) -> bool:
        return not self.violations

    def _fields(self) -> dict[str, object]:
        return {"valid": self.valid, "violations": self.violations, "makespan": self.makespan}


@dataclass(frozen=True, kw_only=True)
class Analysis(Verdict):
    makespan: Number | None = None
    activities: tuple[Times, ...] = field(default=(), repr=False)
    critical_paths: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    more_critical_paths: bool = False
    exact: bool = True
    """False with modes or choices: the windows then hold for every selection."""
    standardized_network: tuple[StartLag, ...] = field(default=(), repr=False)
    """Only where an activity has an intensity."""
    finish: str | None = None
    differences: tuple[Difference, ...] | None = field(default=None, repr=False)
    """None unless a comparison was asked for."""

    def _fields(self) -> dict[str, object]:
        names = ("makespan", "exact", "activities", "critical_paths", "more_critical_paths")
        fields = super()._fields() | self._filled("finish") | self._named(*names)
        fields |= {} if self.differences is None else self._named("differences")
        return fields | self._filled("standardized_network")


@dataclass(frozen=True, kw_only=True)
class Ranges(Verdict):
    makespan: Pair | None = None
    method: str = "auto"
    passes: int | None = None
    """How often the paper's methods ran the critical path method."""
    interrupted: bool = False
    activities: tuple[RangeTimes, ...] = field(default=(), repr=False)
    always_critical_path: tuple[str, ...] | None = field(default=None, repr=False)
    possibly_critical_paths: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    durations: tuple[Durations, ...] = field(default=(), repr=False)
    fuzzy: tuple[FuzzyTimes, ...] = field(default=(), repr=False)
    _possible_paths: Callable[[], Iterator[tuple[str, ...]]] | None = field(
        default=None, repr=False, compare=False
    )

    @property
    def exact(self) -> bool:
        return all(row.exact for row in self.activities)

    def iter_paths(self) -> Iterator[tuple[str, ...]]:
        """Yield every path that can be critical, each worked out when it is asked for."""
        return self._possible_paths() if self._possible_paths else iter(())

    def _fields(self) -> dict[str, object]:
        names = ("makespan", "exact", "method", "passes", "interrupted", "always_critical_path")
        asked_for = self._filled("possibly_critical_paths", "durations", "fuzzy")
        return super()._fields() | self._named(*names, "activities") | asked_for


def gap(objective: Number | None, bound: Number | None) -> float | None:
    """Return the distance from the objective to the bound, as a share of the objective."""
    if objective is None or bound is None:
        return None
    return abs(objective - bound) / (abs(objective) or abs(bound) or 1)
