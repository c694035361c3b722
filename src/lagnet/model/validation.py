"""The rules that a project must keep beyond the types of its fields."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import get_args

from lagnet.errors import InputError, listed, located, one_of, quoted, suggestion
from lagnet.model import dated_validation, limits, setups
from lagnet.model.project import (
    Activity,
    Choice,
    ChoiceRule,
    Level,
    Link,
    LinkType,
    Mode,
    Project,
    label,
    label_of,
    positions,
)
from lagnet.model.working_hours import counts_in_hours, working_hours
from lagnet.quantities import Number, Share, Time, exact, share, shown

_LINK_TYPES = get_args(LinkType)


def validate(project: Project) -> bool:
    """Raise an input error for the first fault. Return whether all numbers are plain ints."""
    for what in ("activities", "links", "resources", "storages", "choices"):
        limits.check_count(what, len(getattr(project, what)))
    validator = _Validator(project)
    validator.run()
    if validator.dated and counts_in_hours(project):
        working_hours(project)
    return validator.whole


class _Validator:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.whole = True
        self.resources = _unique("resources", (each.id for each in project.resources))
        self.storages = _unique("storages", (each.id for each in project.storages))
        self.activities = positions(project)
        self.number(project.step, "step", limits.LATEST_TIME)
        self.step = exact(project.step)
        if self.step <= 0:
            raise InputError(f"must be above 0, not {shown(project.step)}.", '"step"')
        self.dated = None
        if project.start is None:
            dated_validation.validate_undated(project)
        else:
            _unique("calendars", (each.id for each in project.calendars))
            _unique("subprojects", (each.id for each in project.subprojects))
            self.dated, self.step = dated_validation.DatedValidator(project), Fraction(1, 60)
        self.whole = self.whole and self.step == 1

    def run(self) -> None:
        project = self.project
        if not project.activities:
            raise InputError("the project has no activities.")
        if len(self.activities) < len(project.activities) or "" in self.activities:
            _unique("activities", (each.id for each in project.activities))
        self.optional_times(deadline=project.deadline, due=project.due)
        if project.discount_rate is not None:
            _finite(project.discount_rate, "discount_rate", 100, least=0)
        for resource in project.resources:
            with located(f"resource {label(resource)}"):
                self.level(resource.capacity, "capacity")
                _finite(resource.cost, "cost", limits.LARGEST_AMOUNT, least=0)
        for storage in project.storages:
            with located(f"storage {label(storage)}"):
                self.number(storage.initial, "initial")
                for field, limit in (("min", storage.min), ("max", storage.max)):
                    if limit is not None:
                        self.number(limit, field)
                _ordered(storage.min, storage.max, "the least level", "the greatest")
        # `located` would cost more than the checks themselves on these long lists.
        for activity in project.activities:
            try:
                self.activity(activity)
            except InputError as error:
                raise InputError(error.cause, f"activity {label(activity)}", *error.place) from None
        for resource in (each for each in project.resources if each.setups):
            with located(f"resource {label(resource)}"):
                for time in setups.setup_times(resource):
                    self.time(time, "setups", least=0)
                setups.validate_users(project, resource)
        for number, link in enumerate(project.links):
            try:
                self.link(link)
            except InputError as error:
                place = f"links[{number}] ({quoted(link.from_)} to {quoted(link.to)})"
                raise InputError(error.cause, place, *error.place) from None
        for number, choice in enumerate(project.choices):
            with located(f"choices[{number}]"):
                self.choice(choice)
        choice_order(project)
        dated_validation.validate_outline(project)

    def number(
        self, value: Time, field: str, most: int = limits.LARGEST_AMOUNT, least: int | None = None
    ) -> None:
        if type(value) is not int:
            self.whole = False
        elif 0 <= value <= most:
            return
        _finite(value, field, most, least)

    def time(self, value: Time, field: str, least: int | None = None) -> None:
        self.number(value, field, limits.LATEST_TIME, least)
        if self.whole or (self.dated and type(value) is int):
            return
        steps, rest = divmod(exact(value), self.step)
        if rest and self.dated:
            raise InputError(f"{shown(value)} hours are not whole minutes.", quoted(field))
        if rest:
            raise InputError(
                f"{shown(value)} is not a multiple of the project's step, {shown(self.step)}. "
                'Give the project a finer "step".',
                quoted(field),
            )
        if abs(steps) > limits.MOST_STEPS:
            raise InputError(
                f"{shown(value)} is more than the limit of {limits.MOST_STEPS:,} steps.",
                quoted(field),
            )

    def point(self, value: Time, field: str) -> Number:
        if self.dated:
            return dated_validation.point(value, field)
        if isinstance(value, str):
            raise InputError(
                f'expected a number, not {quoted(value)}. Dates need a project with a "start".',
                quoted(field),
            )
        self.time(value, field)
        return value

    def length(self, value: Time, field: str) -> Number:
        if isinstance(value, str):
            cause = f"steps count from the activity's start, so give a number, not {quoted(value)}."
            raise InputError(cause, quoted(field))
        self.time(value, field)
        return value

    def optional_times(self, **times: Time | None) -> None:
        for field, value in times.items():
            if value is not None:
                self.point(value, field)

    def level(self, level: Level, field: str) -> None:
        if not isinstance(level, tuple | list):
            self.number(level, field, least=0)
            return
        if not level or level[0][0] != 0:
            raise InputError("steps must begin at time 0, as in [[0, 4], [10, 2]].", quoted(field))
        self.number(level[0][0], field)
        for _, amount in level:
            self.number(amount, field, least=0)
        # A capacity changes at points in time, and a demand so long after the activity's start.
        read = self.point if field == "capacity" else self.length
        times = [0, *(read(time, field) for time, _ in level[1:])]
        for at in range(1, len(level)):
            if times[at] <= times[at - 1]:
                earlier, later = (shown(time) for time, _ in level[at - 1 : at + 1])
                raise InputError(
                    f"the times of steps must rise, but {later} follows {earlier}.", quoted(field)
                )

    def work(self, work: Activity | Mode) -> None:
        if work.duration is not None:
            self.time(work.duration, "duration", least=0)
        if work.cost != 0:
            _finite(work.cost, "cost", limits.LARGEST_AMOUNT, least=0)
        for resource, level in work.use.items():
            if resource not in self.resources:
                raise _unknown("resource", resource, self.resources, "use")
            self.level(level, "use")
        if work.at_start or work.at_finish:
            for field, changes in (("at_start", work.at_start), ("at_finish", work.at_finish)):
                for storage, amount in changes.items():
                    if storage not in self.storages:
                        raise _unknown("storage", storage, self.storages, field)
                    self.number(amount, field)

    def activity(self, activity: Activity) -> None:
        lengths = (activity.duration is not None, bool(activity.modes), bool(activity.intensity))
        if sum(lengths) != 1:
            raise InputError('give exactly one of "duration", "modes" and "intensity".')
        if self.dated:
            self.dated.activity(activity)
            self.time(activity.delay, "delay", least=0)
            if activity.actual and activity.actual.remaining is not None:
                self.time(activity.actual.remaining, "remaining", least=0)
        else:
            dated_validation.validate_undated_activity(activity)
        self.work(activity)
        if activity.modes:
            limits.check_count("modes", len(activity.modes))
            if activity.use or activity.at_start or activity.at_finish:
                raise InputError(
                    'with "modes", give "use", "at_start" and "at_finish" in each mode.'
                )
            for number, mode in enumerate(activity.modes):
                with located(f"modes[{number}]"):
                    self.work(mode)
        if activity.intensity:
            least, most = (_share(each, "intensity") for each in activity.intensity)
            if not 0 < least <= most or least * limits.LATEST_TIME < 1:
                raise InputError(
                    f"must be [least, most] with 1/{limits.LATEST_TIME:,} <= least <= most.",
                    '"intensity"',
                )
        if activity.work or activity.intensity:
            self.paced(activity)
        if activity.range:
            _range(activity.range, activity.duration)
        if (activity.release, activity.deadline, activity.due) != (None, None, None):
            self.optional_times(
                release=activity.release, deadline=activity.deadline, due=activity.due
            )
        self.number(activity.weight, "weight", least=0)
        if activity.earliness_weight != 0:
            _finite(activity.earliness_weight, "earliness_weight", limits.LARGEST_AMOUNT, least=0)
        if activity.priority != 0:
            _finite(activity.priority, "priority", limits.LARGEST_AMOUNT)
        if activity.cash != 0:
            _finite(activity.cash, "cash", 10**15)

    def paced(self, activity: Activity) -> None:
        if not activity.intensity:
            raise InputError('"work" needs an "intensity". With a duration, give "use".')
        for resource, total in activity.work.items():
            if resource not in self.resources:
                raise _unknown("resource", resource, self.resources, "work")
            _finite(total, "work", limits.LARGEST_AMOUNT, least=0)

    def link(self, link: Link) -> None:
        if link.from_ not in self.activities:
            raise _unknown("activity", link.from_, self.activities, "from")
        if link.to not in self.activities:
            raise _unknown("activity", link.to, self.activities, "to")
        if link.type not in _LINK_TYPES:
            one_of("link type", link.type, _LINK_TYPES)
        if self.dated:
            self.dated.link(link)
        elif link.calendar:
            raise dated_validation.needs_start("calendar")
        if link.min is not None:
            self.time(link.min, "min")
        if link.max is not None:
            self.time(link.max, "max")
            _ordered(link.min, link.max, '"min"', '"max"')
        if "%" in link.type or link.from_done is not None or link.to_done is not None:
            ends = (("from_done", link.from_done), ("to_done", link.to_done))
            for point, (field, done) in zip(link.type, ends, strict=True):
                if (point == "%") != (done is not None):
                    verb = "needs" if done is None else "takes no"
                    raise InputError(f"a link of type {quoted(link.type)} {verb} {quoted(field)}.")
                if done is not None:
                    _share(done, field)

    def choice(self, choice: Choice) -> None:
        one_of("rule", choice.rule, get_args(ChoiceRule))
        if choice.when is not None and choice.when not in self.activities:
            raise _unknown("activity", choice.when, self.activities, "when")
        if not choice.pick:
            raise InputError("name at least one activity.", '"pick"')
        _unique("pick", choice.pick)
        for member in choice.pick:
            if member not in self.activities:
                raise _unknown("activity", member, self.activities, "pick")


def choice_order(project: Project) -> list[str]:
    """List the activities that choices mention, each after all that can call for it."""
    if not project.choices:
        return []
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for choice in project.choices:
        for member in choice.pick:
            sorter.add(member, *(() if choice.when is None else (choice.when,)))
    try:
        return list(sorter.static_order())
    except CycleError as error:
        members = listed((label_of(project, each) for each in error.args[1][:-1]), 20)
        raise InputError(f"the choices form a cycle through {members}.", '"choices"') from None


def _unique(what: str, ids: Iterable[str]) -> dict[str, int]:
    seen: dict[str, int] = {}
    for number, each in enumerate(ids):
        if not isinstance(each, str) or not each:
            raise InputError("an id must be text, and not empty.", f"{what}[{number}]")
        if each in seen:
            raise InputError(
                f"the id {quoted(each)} is already that of {what}[{seen[each]}].",
                f"{what}[{number}]",
            )
        seen[each] = number
    return seen


def _unknown(what: str, given: str, known: Mapping[str, int], field: str) -> InputError:
    return InputError(f"no {what} {quoted(given)}.{suggestion(str(given), known)}", quoted(field))


def _finite(value: object, field: str, most: int, least: int | None = None) -> None:
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or (isinstance(value, float) and not math.isfinite(value))
    ):
        raise InputError(f"expected a number, not {quoted(value)}.", quoted(field))
    if abs(value) > most:
        raise InputError(f"the number lies past the limit of {most:,}.", quoted(field))
    if least is not None and value < least:
        raise InputError(f"must be at least {least}, not {shown(value)}.", quoted(field))


def _ordered(least: Number | None, most: Number | None, first: str, second: str) -> None:
    if least is not None and most is not None and least > most:
        raise InputError(f"{first}, {shown(least)}, lies above {second}, {shown(most)}.")


def _share(given: Share, field: str) -> float:
    if not isinstance(given, str):
        _finite(given, field, limits.LARGEST_AMOUNT)
    with located(quoted(field)):
        fraction = share(given)
        if not 0 <= fraction <= 1:
            raise InputError(
                f'a share lies between 0 and 1, not {given}. For percent, write "60%".'
            )
    return float(fraction)


def _range(bounds: tuple[Number, Number], duration: Number | None) -> None:
    for bound in bounds:
        _finite(bound, "range", limits.LATEST_TIME, least=0)
    if duration is None:
        raise InputError('"range" needs a "duration", which is the likeliest value.')
    if not bounds[0] <= duration <= bounds[1]:
        raise InputError(
            f"[{shown(bounds[0])}, {shown(bounds[1])}] must be the least and the most, and hold "
            f"the duration, {shown(duration)}.",
            '"range"',
        )
