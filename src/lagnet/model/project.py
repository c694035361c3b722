"""A project, with the fields of the project file."""

from collections.abc import Iterable, Mapping
from copy import copy
from functools import cached_property
from typing import Any, Literal, NamedTuple

import msgspec

from lagnet.calendars.definitions import Calendars
from lagnet.calendars.records import Calendar
from lagnet.errors import InputError, UnsupportedError, quoted, suggestion
from lagnet.model.planning import Actual, Constraint, Heading, Kind, Options, Stored, Subproject
from lagnet.quantities import Number, Share, Time
from lagnet.record import Record

Steps = tuple[tuple[Time, Number], ...]
Level = Number | Steps
LinkType = Literal["FS", "SS", "FF", "SF", "S%", "F%", "%S", "%F", "%%"]
ChoiceRule = Literal["exactly_one", "at_least_one"]


class Mode(Record, frozen=True):
    """One way to do an activity."""

    duration: Number
    use: dict[str, Level] = {}
    at_start: dict[str, Number] = {}
    at_finish: dict[str, Number] = {}
    cost: Number = 0
    name: str = ""


class Activity(Record, frozen=True):
    """A piece of work with a `duration`, with `modes`, or with an `intensity`."""

    id: str
    duration: Number | None = None
    name: str = ""
    use: dict[str, Level] = {}
    at_start: dict[str, Number] = {}
    at_finish: dict[str, Number] = {}
    modes: tuple[Mode, ...] = ()
    intensity: tuple[Share, Share] | None = None
    range: tuple[Number, Number] | None = None
    release: Time | None = None
    deadline: Time | None = None
    due: Time | None = None
    weight: Number = 0
    cash: Number = 0
    parent: str | None = None
    kind: Kind = "task"
    calendar: str | None = None
    project: str | None = None
    constraints: tuple[Constraint, ...] = ()
    manual: tuple[str, str] | None = None
    actual: Actual | None = None
    delay: Number = 0
    stored: Stored | None = None
    resource_dependent: bool = False
    priority: Number = 0
    cost: Number = 0
    earliness_weight: Number = 0
    level: bool = True
    work: dict[str, Number] = {}
    family: str | None = None


class Link(Record, frozen=True):
    """Requires `min <= (point of to) - (point of from) <= max`; `type` names the two points."""

    from_: str = msgspec.field(name="from")
    to: str
    type: LinkType = "FS"
    min: Number | None = 0
    max: Number | None = None
    from_done: Share | None = None
    to_done: Share | None = None
    calendar: str | None = None


class Resource(Record, frozen=True):
    """A renewable resource, whose capacity is a number or steps `[[from, level], ...]`."""

    id: str
    capacity: Level
    name: str = ""
    calendar: str | None = None
    held_in_breaks: bool = False
    level: bool = True
    cost: Number = 1
    setups: dict[str, dict[str, Number]] = {}


class Storage(Record, frozen=True):
    """A stock that activities change when they start and finish."""

    id: str
    initial: Number = 0
    min: Number | None = 0
    max: Number | None = None
    name: str = ""


class Choice(Record, frozen=True):
    """If `when` runs (always, when absent), one or more of `pick` run, as `rule` says."""

    pick: tuple[str, ...]
    when: str | None = None
    rule: ChoiceRule = "exactly_one"


class Project(Record, frozen=True, dict=True):
    """A whole project. It is validated when it is made, so one that exists is sound."""

    activities: tuple[Activity, ...]
    links: tuple[Link, ...] = ()
    resources: tuple[Resource, ...] = ()
    storages: tuple[Storage, ...] = ()
    choices: tuple[Choice, ...] = ()
    name: str = ""
    step: Number = 1
    deadline: Time | None = None
    due: Time | None = None
    discount_rate: Number | None = None
    headings: tuple[Heading, ...] = ()
    start: str | None = None
    data_date: str | None = None
    calendar: str | None = None
    calendars: tuple[Calendar, ...] = ()
    options: Options = Options()
    subprojects: tuple[Subproject, ...] = ()

    def __post_init__(self) -> None:
        from lagnet.model.validation import validate

        self.__dict__["whole"] = validate(self)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"read_warnings": read_warnings(self), "origin": origin(self)}
        return Project, msgspec.structs.astuple(self), state

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Project":
        """Return the project that a project file with this content describes."""
        from lagnet.model.documents import project_from_data

        return project_from_data(data)

    def to_dict(self) -> dict[str, Any]:
        """Return the content of the project file, as plain JSON data."""
        from lagnet.model.documents import project_to_data

        return project_to_data(self)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {activity.id: position for position, activity in enumerate(self.activities)}

    @cached_property
    def _working_times(self) -> Calendars:
        return Calendars(self.calendars)

    @cached_property
    def _has_intensity(self) -> bool:
        return any(activity.intensity for activity in self.activities)


def read_warnings(project: Project) -> tuple[str, ...]:
    """Return what was said when the project was read. Every result repeats it."""
    texts: tuple[str, ...] = project.__dict__.get("read_warnings", ())
    return texts


def with_read_warnings(project: Project, texts: Iterable[str]) -> Project:
    """Attach them to a project that has just been made. They are no part of its content."""
    project.__dict__["read_warnings"] = tuple(dict.fromkeys(texts))
    return project


class Origin(NamedTuple):
    """The planner's file that a project was read from, so that it can be written back."""

    format: str
    data: bytes
    encoding: str | None = None
    project: str | None = None
    is_overridden: bool = False
    """Whether the project has other limits or deadlines than the file."""


def origin(project: Project) -> Origin | None:
    found: Origin | None = project.__dict__.get("origin")
    return found


def with_origin(project: Project, found: Origin | None) -> Project:
    """Attach it to a project that has just been made. It is no part of its content."""
    project.__dict__["origin"] = found
    return project


def with_origin_of(source: Project, changed: Project) -> Project:
    """Hand on what was read, to a project that has just been made with other limits."""
    found = origin(source)
    with_origin(changed, found and found._replace(is_overridden=True))
    return with_read_warnings(changed, read_warnings(source))


def with_limits(project: Project, resources: Iterable[Resource], deadline: Time | None) -> Project:
    """Return the project with other whole capacities, other resources levelled, or a deadline that
    is known to be sound. That needs no validation, which takes longer than many a search."""
    changed = copy(project)
    msgspec.structs.force_setattr(changed, "resources", tuple(resources))
    msgspec.structs.force_setattr(changed, "deadline", deadline)
    changed.__dict__.update(whole=is_whole(project), _positions=positions(project))
    return changed


def positions(project: Project) -> dict[str, int]:
    """Map each activity's id to its place in `activities`."""
    return project._positions


def working_times(project: Project) -> Calendars:
    """Return the project's calendars, worked out."""
    return project._working_times


def has_variants(project: Project) -> bool:
    """Whether there are modes or choices to pick from."""
    return bool(project.choices) or any(len(each.modes) > 1 for each in project.activities)


def position_of(project: Project, activity_id: str) -> int:
    """Look up an id that a user gave."""
    if activity_id not in (known := positions(project)):
        raise InputError(f"no activity {quoted(activity_id)}.{suggestion(str(activity_id), known)}")
    return known[activity_id]


def has_intensity(project: Project) -> bool:
    return project._has_intensity


def is_whole(project: Project) -> bool:
    """Whether the step is 1 and every time, amount and weight is an int."""
    return bool(project.__dict__["whole"])


def label(item: Activity | Resource | Storage) -> str:
    """Name something in a message: its id and, where it has one, its name."""
    named = item.name and item.name != item.id
    return f"{quoted(item.id)} ({quoted(item.name)[1:-1]})" if named else quoted(item.id)


def label_of(project: Project, activity_id: str) -> str:
    return label(project.activities[positions(project)[activity_id]])


def ways(activity: Activity) -> tuple[Mode, ...]:
    """Return the modes of an activity, counting a plain duration as one."""
    changes = (activity.at_start, activity.at_finish)
    return activity.modes or (Mode(activity.duration or 0, activity.use, *changes, activity.cost),)


def as_steps(level: Level) -> Steps:
    return ((0, level),) if isinstance(level, int | float) else level


def require_undated(project: Project, function: str) -> None:
    if project.start is not None:
        raise UnsupportedError(f"{function} takes projects in plain numbers, but this has dates.")
