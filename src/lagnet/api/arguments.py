"""Checks of the arguments that several functions take."""

import math
import os
from collections.abc import Iterable
from numbers import Integral, Real

from lagnet.calendars.dates import minute_of
from lagnet.errors import InputError, located, warn
from lagnet.model.project import Project, require_undated
from lagnet.model.python_values import as_data, as_id
from lagnet.quantities import Exact, Number, Share, Time, share

_MOST_WORKERS = 256
_UNLIKELY_SPREAD = 5


def check_project(project: object) -> None:
    if not isinstance(project, Project):
        raise InputError(
            f"expected a Project, not {type(project).__name__}. "
            "Make one with lagnet.read, lagnet.ProjectBuilder or Project.from_dict."
        )


def seconds(time_limit: float) -> float:
    is_number = type(time_limit) in (int, float) or isinstance(time_limit, Real)
    if not (is_number and time_limit >= 0):
        raise InputError(f"the time limit must be 0 or more seconds, not {time_limit!r}.")
    return float(min(time_limit, 1e9))


def whole(what: str, value: int, least: int, most: int) -> int:
    if not ((type(value) is int or isinstance(value, Integral)) and least <= value <= most):
        raise InputError(f"{what} must be a whole number from {least} to {most:,}, not {value!r}.")
    return int(value)


def worker_count(workers: int | None) -> int:
    if workers is not None:
        return whole("workers", workers, 1, _MOST_WORKERS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


def spread(given: Share | None) -> Exact:
    if given is None:
        return 0
    if not isinstance(given, str | Real) or not (isinstance(given, str) or 0 <= given <= 1000):
        raise InputError(f'the spread must be from 0 to 1,000, as in 0.2 or "20%", not {given!r}.')
    with located("the spread"):
        value = share(given if isinstance(given, str | int | float) else str(given))
    if value >= _UNLIKELY_SPREAD and "%" not in str(given):
        warn(f'A spread of {given} is {float(value):,.0%}. Did you mean "{given}%"?')
    return value


def number(what: str, value: object) -> Number:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{what} must be a number, not {value!r}.")
    return int(given) if (given := float(value)).is_integer() else given


def fraction(what: str, value: object) -> float:
    if not 0 <= (given := number(what, value)) <= 1:
        raise InputError(f"{what} must be from 0 to 1, not {value!r}.")
    return given


def names(given: object) -> list[str]:
    """Take one name, or several."""
    if given is None:
        return []
    several = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [str(as_id(each)) for each in several]


def point_in_time(given: object, what: str = "the deadline") -> Time:
    """Take a number, or a date as Python or a planner writes it."""
    time = as_data(given)
    if isinstance(time, str):
        with located(what):
            minute_of(time := time.replace(" ", "T"))
        return time
    return number(what, time)


def check_undated(project: Project, function: str) -> None:
    check_project(project)
    require_undated(project, function)
