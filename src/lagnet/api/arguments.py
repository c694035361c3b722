"""Checks of the arguments that several functions take."""

import os
from numbers import Integral, Real

from lagnet.model.errors import InputError
from lagnet.model.project import Project

_MOST_WORKERS = 256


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
