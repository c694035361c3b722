"""Schedules as `check` takes them: a result of `solve`, or just its rows."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import msgspec

from lagnet.formats.lagnet_json import parse
from lagnet.formats.source import Source
from lagnet.model.answers import Placement, Profile
from lagnet.model.documents import converted
from lagnet.model.errors import InputError, located, quoted
from lagnet.model.numbers import Number, exact, plain, share
from lagnet.model.project import Project, positions, ways


class _Row(msgspec.Struct, forbid_unknown_fields=True):
    id: str
    start: Number
    finish: Number | None = None
    mode: int | None = None
    profile: Profile | None = None
    name: str = ""


class _Rows(msgspec.Struct):
    schedule: tuple[_Row, ...]


def read_schedule(project: Project, path: Path) -> list[Placement]:
    with located(str(path)):
        return placements(project, parse(Source.open(path)))


def placements(project: Project, data: object) -> list[Placement]:
    """Return the rows, working out a `finish` or `mode` that is left out."""
    if isinstance(data, Mapping):
        if "schedule" not in data:
            raise InputError(
                '"schedule" is missing. Give a result of solve, or a list of its rows.'
            )
        data = data["schedule"]
    if data is None:
        raise InputError("this result holds no schedule.")
    if isinstance(data, Iterable) and not isinstance(data, str):
        data = [msgspec.structs.asdict(row) if isinstance(row, Placement) else row for row in data]
    return [_completed(project, row) for row in converted({"schedule": data}, _Rows).schedule]


def _completed(project: Project, row: _Row) -> Placement:
    place = f"the row of {quoted(row.id)}"
    numbers = [each for run in row.profile or () for each in run if not isinstance(each, str)]
    if not all(abs(each) < 2**62 for each in (row.start, row.finish or 0, *numbers)):
        raise InputError("a time is not a number, or is too large.", place)
    with located(place):
        for _, rate in row.profile or ():
            share(rate)
    position = positions(project).get(row.id)
    modes = () if position is None else ways(project.activities[position])
    mode = row.mode
    if mode is None and len(modes) > 1:
        raise InputError('the activity has several modes, so give its "mode".', place)
    mode = mode or 0
    duration = modes[mode].duration if 0 <= mode < len(modes) else 0
    length = sum(exact(units) for units, _ in row.profile) if row.profile else exact(duration)
    finish = plain(exact(row.start) + length) if row.finish is None else row.finish
    return Placement(row.id, row.start, finish, mode, row.profile)
