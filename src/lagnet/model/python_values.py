"""Python's own values as the data of a project file."""

import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, time, timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from lagnet.quantities import Number, exact, plain

_SHARES = ("intensity", "from_done", "to_done")
_IDS = (
    "id",
    "from",
    "to",
    "pick",
    "when",
    "parent",
    "calendar",
    "base",
    "project",
    "name",
    "family",
)
_BY_ID = ("use", "at_start", "at_finish", "work")
_TIMES = ("duration", "release", "deadline", "due")
_FINEST_STEP = 10**6


def as_id(value: Any) -> Any:
    """Return a number as text. A data frame with gaps holds the id 3 as 3.0."""
    if isinstance(value, bool) or not isinstance(value, Real | str):
        return value
    if isinstance(value, str | Integral):
        return str(value)
    return str(value).removesuffix(".0") if math.isfinite(value) else None


def as_data(value: Any, field: str = "") -> Any:
    """Copy as JSON data, taking dates, time spans, NumPy's values, fractions and any iterable."""
    if type(value).__name__ in ("datetime64", "timedelta64"):
        value = value.astype(f"{type(value).__name__}[us]").item()
    if value is None or type(value).__name__ in ("NaTType", "NAType"):
        return None
    if isinstance(value, str):
        return str(value)
    if isinstance(value, date | time | timedelta):
        return _time(value)
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return as_id(value) if field in _IDS else _number(value, field)
    if isinstance(value, Mapping):
        if field == "setups":
            return {as_id(key): as_data(each, "use") for key, each in value.items()}
        if field in _BY_ID:
            return {as_id(key): as_data(each) for key, each in value.items()}
        return {key: as_data(each, key) for key, each in value.items()}
    return [as_data(each, field) for each in value] if isinstance(value, Iterable) else value


def _time(value: date | time | timedelta) -> str | Number:
    """A time span is so many working hours."""
    if isinstance(value, timedelta):
        return plain(Fraction(value // timedelta(microseconds=1), 3600 * 10**6))
    return value.isoformat()[: 5 if isinstance(value, time) else 16]


def _number(value: Real | Decimal, field: str) -> str | Number:
    if isinstance(value, Fraction) and field in _SHARES:
        return str(value)
    return int(value) if isinstance(value, Integral) else float(value)


def step_of(data: Mapping[str, Any]) -> Number:
    """Return the step that makes every time of a project without dates a whole number of steps."""
    denominator = 1
    for each in _times(data):
        if isinstance(each, float) and math.isfinite(each):
            finer = math.lcm(denominator, exact(each).denominator)
            # A time that needs more is left for validation to name.
            denominator = finer if finer <= _FINEST_STEP else denominator
    return plain(Fraction(1, denominator))


def _times(data: Mapping[str, Any]) -> Iterator[object]:
    activities = data["activities"]
    modes = [mode for x in activities for mode in _parts(x.get("modes"))]
    levels = [each.get("capacity") for each in _parts(data.get("resources"))]
    for owner in (data, *activities, *modes):
        yield from map(owner.get, _TIMES)
        if isinstance(use := owner.get("use"), dict):
            levels += use.values()
    for setups in (each.get("setups") for each in _parts(data.get("resources"))):
        for row in _parts(list(setups.values()) if isinstance(setups, dict) else None):
            yield from row.values()
    for link in _parts(data.get("links")):
        yield from (link.get("min"), link.get("max"))
    for steps in (each for each in levels if isinstance(each, list)):
        yield from (each[0] for each in steps if isinstance(each, list) and each)


def _parts(value: object) -> list[dict[str, Any]]:
    """The data is not validated yet, so anything may stand where a list of parts should."""
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []
