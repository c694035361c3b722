"""The answer to capacities."""

from dataclasses import dataclass, field

import msgspec

from lagnet.answers.solution import Solution
from lagnet.answers.verdict import Status
from lagnet.quantities import Number, Time


class Sized(msgspec.Struct, frozen=True):
    """How much of a resource is needed.

    Attributes:
        id: The resource.
        capacity: The greatest that it was given.
        peak: Its greatest load at the early times.
        needed: Its capacity in the answer.
    """

    id: str
    capacity: Number
    peak: Number
    needed: int


class CurvePoint(msgspec.Struct, frozen=True):
    """What one deadline costs.

    Attributes:
        deadline: The time to end by.
        status: That of its search.
        objective: The least cost that was found.
        bound: No cost is less.
        needed: The capacities that have that cost.
    """

    deadline: Time
    status: Status
    objective: Number | None
    bound: Number | None
    needed: dict[str, int]


@dataclass(frozen=True, kw_only=True)
class Capacities(Solution):
    """Capacities, and a schedule within them.

    Attributes:
        deadline: The one that they keep.
        resources: A row for each that was sized.
        curve: If asked for, a row for each of a series of deadlines.
    """

    deadline: Time | None = None
    resources: tuple[Sized, ...] = field(default=(), repr=False)
    curve: tuple[CurvePoint, ...] = field(default=(), repr=False)

    def _fields(self) -> dict[str, object]:
        return super()._fields() | self._named("deadline", "resources") | self._filled("curve")
