"""The answer to conflicts, as plain data.

Besides ids, a member may be "ID+3", the point or the part of an activity 3 after its start, or
"time 3", a drop in capacity or an initial level.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, Protocol

import msgspec

from lagnet.answers.ranges import Interval
from lagnet.answers.verdict import Verdict
from lagnet.quantities import Number, Time


class Measures(msgspec.Struct, frozen=True):
    """A project is harder the lower its two strengths, and the higher its resource factor.

    Attributes:
        order_strength: The share of pairs of activities that the links put in order.
        resource_factor: The mean share of the resources that an activity uses.
        resource_strength: For each resource, from 0 for the scarcest to 1 for enough at the early
            times.
    """

    order_strength: float
    resource_factor: float
    resource_strength: dict[str, float]


class ForbiddenSet(msgspec.Struct, frozen=True):
    """Activities that the links let run at once and the resources do not, though any fewer can.

    Attributes:
        activities: Their ids.
        resources: Those that they overload.
    """

    activities: tuple[str, ...]
    resources: tuple[str, ...]


class StorageSet(msgspec.Struct, frozen=True):
    """Events that must not be all that has happened to a storage.

    Attributes:
        storage: Its id.
        kind: Whether it would hold too little or too much.
        events: The starts and finishes.
    """

    storage: str
    kind: Literal["shortage", "surplus"]
    events: tuple[str, ...]


class Alternative(msgspec.Struct, frozen=True):
    """A way out of a conflict.

    Attributes:
        delay: All of these wait.
        after_any: They wait for one of these. Each choice of it is a minimal delaying mode.
        makespan: The least that then remains possible, or None if the lags and deadlines rule this
            way out.
    """

    delay: tuple[str, ...]
    after_any: tuple[str, ...]
    makespan: Number | None


class FirstConflict(msgspec.Struct, frozen=True):
    """Where the early schedule first breaks a limit.

    Attributes:
        time: When.
        kind: Whether it is that of resources or of a storage.
        refs: Their ids.
        activities: Those that take part.
        alternatives: The ways out.
    """

    time: Time
    kind: Literal["resource", "storage"]
    refs: tuple[str, ...]
    activities: tuple[str, ...]
    alternatives: tuple[Alternative, ...]


class ForcedOrder(msgspec.Struct, frozen=True):
    """An order that every schedule keeps.

    Attributes:
        before: The first activity.
        after: The second.
        lag: The least time between their starts.
        waits: Whether that is past the finish of the first.
        test: The one that found it.
    """

    before: str
    after: str
    lag: Number
    waits: bool
    test: str


class Window(msgspec.Struct, frozen=True):
    """The earliest and the latest start of an activity.

    Attributes:
        id: The activity.
        by_links: By the links alone.
        start: After the tests.
        tests: Those that narrowed it.
    """

    id: str
    by_links: Interval
    start: Interval
    tests: tuple[str, ...]


class Enumerations(Protocol):
    """Lists in full what a result holds only the beginning of."""

    def forbidden_sets(self) -> Iterator[ForbiddenSet]: ...

    def feasible_sets(self) -> Iterator[tuple[str, ...]]: ...

    def storage_sets(self) -> Iterator[StorageSet]: ...

    def alternatives(self, ids: Iterable[str], method: str) -> Iterator[Alternative]: ...


@dataclass(frozen=True, kw_only=True)
class Conflicts(Verdict):
    """The status is "feasible" only if the early schedule has no conflict at all.

    Attributes:
        measures: How hard the project is.
        deadline: The one that the deductions assume.
        bound: No makespan is less.
        exact: Whether the project was taken as it is, and not in a looser form.
        first_conflict: That of the early schedule.
        forbidden_sets: The first of them.
        storage_sets: The first of them.
        orders: Those that are forced.
        activities: The window of each.
        cut_short: What did not run to its end.
    """

    measures: Measures
    deadline: Time | None = None
    bound: Number | None = None
    exact: bool = True
    first_conflict: FirstConflict | None = field(default=None, repr=False)
    forbidden_sets: tuple[ForbiddenSet, ...] = field(default=(), repr=False)
    storage_sets: tuple[StorageSet, ...] = field(default=(), repr=False)
    orders: tuple[ForcedOrder, ...] = field(default=(), repr=False)
    activities: tuple[Window, ...] = field(default=(), repr=False)
    cut_short: tuple[str, ...] = ()
    _enumerations: Enumerations | None = field(default=None, repr=False, compare=False)

    def iter_forbidden_sets(self) -> Iterator[ForbiddenSet]:
        """Yield all minimal forbidden sets whose members the links let overlap in pairs."""
        return self._enumerations.forbidden_sets() if self._enumerations else iter(())

    def iter_feasible_sets(self) -> Iterator[tuple[str, ...]]:
        """Yield all maximal sets that the resources can run at once, whatever the links."""
        return self._enumerations.feasible_sets() if self._enumerations else iter(())

    def iter_storage_sets(self) -> Iterator[StorageSet]:
        """Yield all minimal shortage and surplus sets."""
        return self._enumerations.storage_sets() if self._enumerations else iter(())

    def iter_alternatives(self, ids: Iterable[str], method: str = "tree") -> Iterator[Alternative]:
        """Yield the minimal delaying alternatives of these activities, by "tree" or "recursion"."""
        return self._enumerations.alternatives(ids, method) if self._enumerations else iter(())

    def _fields(self) -> dict[str, object]:
        summary = ("measures", "deadline", "bound", "exact", "cut_short", "first_conflict")
        lists = ("forbidden_sets", "storage_sets", "orders", "activities")
        return super()._fields() | self._named(*summary, *lists)
