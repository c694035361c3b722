"""Reading and writing."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import IO, Any

from msgspec import structs

from lagnet import formats
from lagnet.api import arguments, inputs
from lagnet.api.analysis import analyze
from lagnet.api.inputs import Frame
from lagnet.api.levelled import with_room_for_fixed_work
from lagnet.api.results import PLANNERS_EXTENSIONS, FilePath, Result
from lagnet.calendars.dates import minute_of
from lagnet.errors import InputError, gathered_warnings, located, one_of
from lagnet.formats.atomic import write_atomically
from lagnet.formats.hints import Hints
from lagnet.model.project import Project, origin, with_origin_of, with_read_warnings
from lagnet.model.python_values import as_data
from lagnet.quantities import Number


def _path(path: FilePath) -> Path:
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}.")
    return Path(path)


def read(
    path: FilePath | IO[Any] | Frame,
    format: str | None = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    column: Mapping[str, str] | None = None,
    decimal: str | None = None,
    capacity: Mapping[str, Number] | None = None,
    start: object = None,
    project: str | None = None,
    date_order: str | None = None,
    level: str | Iterable[str] | None = None,
    no_level: str | Iterable[str] | None = None,
    deadline: object = None,
    allow_fixed_clashes: bool = False,
) -> Project:
    """Return the project in a file.

    What is not honoured gives a `LagnetWarning`, and is repeated in the `warnings` of each result.
    How a table was understood goes to the logger "lagnet", at the level INFO.

    Args:
        path: A file, an open file, or a data frame of any make.
        format: By default it is told from the content.
        encoding: That of its text, such as "cp1251".
        sheet: The sheet that holds the tasks.
        column: The header of each field, such as `{"duration": "Span"}`.
        decimal: A table's decimal mark.
        capacity: That of each resource, by id or name.
        start: The first date. Plain numbers then become working days.
        project: Which of several to take, if not all.
        date_order: "dmy", "mdy" or "ymd", where a table leaves it open.
        level: The only resources to level, or "all".
        no_level: Those to leave out, or "all".
        deadline: The project must finish by then.
        allow_fixed_clashes: Whether a resource that activities which cannot move overload by
            themselves gets just enough for them at those times.
    """
    for name, given in (("column", column), ("capacity", capacity)):
        if not isinstance(given or {}, Mapping):
            raise InputError(f"{name} must be a dict by name, not {type(given).__name__}.")
    if format is not None:
        one_of("format", format, formats.FORMATS)
    if start is not None:
        with located("--start"):
            minute_of(start := str(as_data(start)).replace(" ", "T"))
    levels = {
        str(id): arguments.number(f"the capacity of {id}", x) for id, x in (capacity or {}).items()
    }
    hints = replace(
        inputs.hints_for_cells(decimal, date_order),
        encoding=encoding,
        sheet=sheet,
        column={field: str(header or "") for field, header in (column or {}).items()},
        capacity=levels,
        start=start,
        project=project,
        level=tuple(arguments.names(level)),
        no_level=tuple(arguments.names(no_level)),
    )
    with gathered_warnings() as texts:
        found = as_read = _project_in(path, format, hints)
        if deadline is not None:
            found = with_deadline(found, deadline)
        if allow_fixed_clashes:
            found = with_room_for_fixed_work(found)
    if found is not as_read or hints.bear_on_resources:
        with_origin_of(as_read, found)
    return with_read_warnings(found, texts)


def with_deadline(project: Project, deadline: object) -> Project:
    with located("--deadline"):
        return structs.replace(project, deadline=arguments.point_in_time(deadline))


def _project_in(given: object, format: str | None, hints: Hints) -> Project:
    if inputs.is_file(given):
        with inputs.opened(given, hints) as source:
            return formats.read_project(source, format)
    if (grid := inputs.frame_grid(given)) is None:
        raise InputError(
            f"expected a path, an open file or a data frame, not {type(given).__name__}."
        )
    from lagnet.formats.tables.reader import Reader

    with located(inputs.FRAME):
        return Reader([grid], hints).project()


def write(
    project_or_result: Project | Result, path: FilePath, *, hold: str = "constraints"
) -> None:
    """Save a project or a result, whole or not at all.

    Args:
        project_or_result: What to save.
        path: Its extension names the form.
        hold: As in a result's own `write`.
    """
    target = _path(path)
    if isinstance(project_or_result, Result):
        project_or_result.write(target, hold=hold)
    elif not isinstance(project_or_result, Project):
        raise InputError(f"expected a project or a result, not {type(project_or_result).__name__}.")
    elif target.suffix.lower() in PLANNERS_EXTENSIONS:
        from lagnet.api.planner_files import planner_file

        source = origin(project_or_result)
        anew = source is not None and source.is_overridden
        write_atomically(target, planner_file(analyze(project_or_result), target, anew=anew))
    else:
        write_atomically(target, formats.project_bytes(project_or_result, target))
