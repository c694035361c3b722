"""The answer to analyze."""

from dataclasses import dataclass, field

import msgspec

from lagnet.answers.solution import Profile
from lagnet.answers.verdict import Verdict
from lagnet.quantities import Number, Time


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
