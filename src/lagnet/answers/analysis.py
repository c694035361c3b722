"""The answer to analyze."""

from dataclasses import dataclass, field

import msgspec

from lagnet.answers.solution import Profile
from lagnet.answers.verdict import Verdict
from lagnet.quantities import Number, Time


class Times(msgspec.Struct, frozen=True, gc=False, omit_defaults=True):
    """An activity's window and floats. Finished work has its actual dates, and no floats.

    Attributes:
        id: The activity.
        early_start: When it can start.
        early_finish: When it can finish.
        late_start: By when it must start.
        late_finish: By when it must finish.
        total_float: How far it can slip without delaying the project.
        free_float: How far it can slip without moving another's early start.
        late_free_float: How far it can move back from its late start without moving another's.
        critical: Whether it has no float to spare.
        driving_link: The position in `links` of the one that sets its early start.
        profile: With an intensity: its earliest pace, as in a `Placement`.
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
    """A date that is not the one stored in the file.

    Attributes:
        id: The activity.
        field: Which of its dates.
        stored: The file's.
        computed: lagnet's.
        hours: By how many working hours that is later.
    """

    id: str
    field: str
    stored: str
    computed: str
    hours: Number


class StartLag(msgspec.Struct, frozen=True, gc=False):
    """A link as the least time between two starts, given the earliest profiles.

    Attributes:
        from_: The first activity.
        to: The second.
        lag: That time.
    """

    from_: str = msgspec.field(name="from")
    to: str
    lag: Number


@dataclass(frozen=True, kw_only=True)
class Analysis(Verdict):
    """Times by the links alone.

    Attributes:
        makespan: The last early finish, counted from the start.
        activities: A row for each.
        critical_paths: Their ids in order, with the longest path to the finish first.
        more_critical_paths: Whether there are others.
        exact: False with modes or choices: the windows then hold for every selection.
        standardized_network: The links as lags between starts, where an activity has an intensity.
        finish: The last date, where there are dates.
        differences: None unless a comparison was asked for.
    """

    makespan: Number | None = None
    activities: tuple[Times, ...] = field(default=(), repr=False)
    critical_paths: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    more_critical_paths: bool = False
    exact: bool = True
    standardized_network: tuple[StartLag, ...] = field(default=(), repr=False)
    finish: str | None = None
    differences: tuple[Difference, ...] | None = field(default=None, repr=False)

    def _fields(self) -> dict[str, object]:
        names = ("makespan", "exact", "activities", "critical_paths", "more_critical_paths")
        fields = super()._fields() | self._filled("finish") | self._named(*names)
        fields |= {} if self.differences is None else self._named("differences")
        return fields | self._filled("standardized_network")
