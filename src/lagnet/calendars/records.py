"""Calendars, with the fields of the project file."""

from typing import Literal

import msgspec

from lagnet.record import Record

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]

WEEKDAYS: tuple[Weekday, ...] = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

Shifts = tuple[tuple[str, str], ...]

STANDARD, ELAPSED = "standard", "elapsed"
"""The calendars that every project has: Monday to Friday, 8 to 12 and 13 to 17; and the clock."""


class Repeat(Record, frozen=True):
    """Picks days from a period: `weekdays`, the `day` of the month, or the `nth` of `weekdays`."""

    every: Literal["day", "week", "month", "year"]
    interval: int = 1
    weekdays: tuple[Weekday, ...] = ()
    day: int | None = None
    nth: int | None = None
    month: int | None = None


class Period(Record, frozen=True):
    """Days that have `shifts`, by default none, or a `week` of their own. Both ends count."""

    from_: str = msgspec.field(name="from")
    to: str | None = None
    shifts: Shifts = ()
    week: dict[Weekday, Shifts] = {}
    repeat: Repeat | None = None


class Calendar(Record, frozen=True):
    """Working time. `base` supplies the days that `week` leaves out. Later exceptions win."""

    id: str
    name: str = ""
    base: str | None = None
    week: dict[Weekday, Shifts] = {}
    exceptions: tuple[Period, ...] = ()
