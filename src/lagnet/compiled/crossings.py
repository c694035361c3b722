"""What an instance on several calendars has besides the tables of any other."""

from dataclasses import dataclass, field
from typing import NamedTuple

from msgspec import Struct

from lagnet import _core
from lagnet.calendars.working_time import WorkingTime

CLOCK = 0
"""The number of the calendar that always works."""


class Conversion(NamedTuple):
    """Adds `before` to a count of `source`, goes to the clock, adds `between`, counts `target`."""

    source: int = CLOCK
    target: int = CLOCK
    before: int = 0
    between: int = 0

    @classmethod
    def of_point(cls, source: int, target: int, is_finish: bool, offset: int = 0) -> "Conversion":
        """A finish lies just past the last tick of work, and not at the start of the next."""
        return cls(source, target, offset - is_finish, int(is_finish))


class Bend(NamedTuple):
    """What a lag comes to between calendars: `second(first(time)) + after`."""

    first: Conversion
    second: Conversion
    after: int = 0

    def conversions(self) -> tuple[Conversion, ...]:
        """Return its two conversions, as one where they meet on the clock."""
        first, second = self.first, self.second
        if first.target != CLOCK:
            return first, second
        between = first.between + second.before + second.between
        return (Conversion(first.source, second.target, first.before, between),)

    def shifted(self, source_offset: int, target_offset: int) -> "Bend":
        """Return the same lag, for two times that lie these offsets before its points."""
        first = self.first._replace(before=self.first.before + source_offset)
        return Bend(first, self.second, self.after - target_offset)


class BentArc(Struct, frozen=True, gc=False):
    """The point `target` is at least where the bend takes `source`.

    Arcs with one `set` other than -1 are adjacent. Of those whose activities run, one must hold.
    """

    source: int
    target: int
    bend: Bend
    set: int = -1


class Lane(NamedTuple):
    """The part of a resource's time in which the same users' calendars work."""

    calendar: int
    whole: int
    """The first lane of the same resource."""


@dataclass
class Crossings:
    cause: str
    """What makes them needed, in words."""
    calendar: list[int]
    """Of each activity."""
    arcs: list[BentArc] = field(default_factory=list)
    lanes: list[Lane] = field(default_factory=list)


class Scales:
    """Calendars in ticks, by number. Each function here never falls, and has an exact inverse."""

    def __init__(self) -> None:
        self.calendars = [_core.Calendar()]
        self.numbers: dict[WorkingTime, int] = {}

    def converted(self, conversion: Conversion, value: int) -> int:
        source, target, before, between = conversion
        return self.calendars[target].count(
            self.calendars[source].start_at(value + before) + between
        )

    def least_reaching(self, conversion: Conversion, value: int) -> int:
        source, target, before, between = conversion
        time = self.calendars[target].finish_at(value) - between
        return self.calendars[source].count(time) - before

    def earliest_target(self, bend: Bend, source: int) -> int:
        return self.converted(bend.second, self.converted(bend.first, source)) + bend.after

    def latest_source(self, bend: Bend, target: int) -> int:
        too_late = self.least_reaching(bend.second, target + 1 - bend.after)
        return self.least_reaching(bend.first, too_late) - 1
