"""The answer to ranges."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Literal

import msgspec

from lagnet.answers.verdict import Verdict
from lagnet.quantities import Number, Time

Criticality = Literal["always", "sometimes", "never", "unknown"]

Pair = tuple[Number, Number]

Interval = tuple[Time, Time]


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
