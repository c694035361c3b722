"""The keywords of the builder's methods, for editors and type checkers.

Each is the field of the project file that has its name.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from fractions import Fraction
from typing import Any, TypedDict

from lagnet.model.planning import Kind
from lagnet.model.project import ChoiceRule

Id = str | int
"""A number stands for its digits."""
Amount = int | float | Fraction
Length = Amount | timedelta
"""A time span is so many working hours."""
Point = Length | date | str
"""A number, or a date in a project with a start."""
Level = Amount | Iterable[Sequence[Point]]
"""A number, or steps of (from, level)."""
Share = Amount | str
Data = Mapping[str, Any]
"""A part in the form that the project file gives it."""


class ProjectFields(TypedDict, total=False):
    name: str
    step: Length
    deadline: Point | None
    due: Point | None
    discount_rate: float | None
    start: date | str | None
    data_date: date | str | None
    calendar: Id | None
    options: Data
    subprojects: Iterable[Data]


class WorkFields(TypedDict, total=False):
    name: str
    use: Mapping[Any, Level]
    at_start: Mapping[Any, Amount]
    at_finish: Mapping[Any, Amount]
    release: Point | None
    deadline: Point | None
    due: Point | None
    weight: Amount
    earliness_weight: Amount
    priority: Amount
    level: bool
    cost: Amount
    cash: Amount
    parent: Id | None


class ActivityFields(WorkFields, total=False):
    family: Id | None
    modes: Iterable[Data]
    intensity: Sequence[Share] | None
    work: Mapping[Any, Amount]
    range: Sequence[Length] | None
    kind: Kind
    calendar: Id | None
    project: Id | None
    constraints: Iterable[Data]
    manual: Sequence[date | str] | None
    actual: Data | None
    delay: Length
    resource_dependent: bool


class LagFields(TypedDict, total=False):
    min: Length | None
    max: Length | None
    calendar: Id | None


class LinkFields(LagFields, total=False):
    from_done: Share | None
    to_done: Share | None


class ResourceFields(TypedDict, total=False):
    name: str
    calendar: Id | None
    held_in_breaks: bool
    setups: Mapping[Any, Mapping[Any, Length]]
    level: bool
    cost: Amount


class StorageFields(TypedDict, total=False):
    name: str
    initial: Amount
    min: Amount | None
    max: Amount | None


class CalendarFields(TypedDict, total=False):
    name: str
    base: Id | None
    week: Data
    exceptions: Iterable[Data]


class HeadingFields(TypedDict, total=False):
    name: str
    parent: Id | None


class ChoiceFields(TypedDict, total=False):
    when: Id | None
    rule: ChoiceRule
