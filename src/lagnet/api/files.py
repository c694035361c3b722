"""Reading and writing."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from lagnet import formats
from lagnet.api import arguments
from lagnet.api.analysis import analyze
from lagnet.api.results import FilePath, Result, mspdi_bytes
from lagnet.calendars.dates import minute_of
from lagnet.errors import InputError, located, one_of
from lagnet.formats.atomic import write_atomically
from lagnet.formats.hints import Hints
from lagnet.model.project import Project
from lagnet.quantities import Number


def _path(path: FilePath) -> Path:
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}.")
    return Path(path)


def read(
    path: FilePath,
    format: str | None = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    column: Mapping[str, str] | None = None,
    decimal: str | None = None,
    capacity: Mapping[str, Number] | None = None,
    start: object = None,
    project: str | None = None,
) -> Project:
    """Return the project in a file. The format is told from the content unless it is named.

    The keywords settle what the file does not: its text `encoding`; a table's `sheet`, the header
    of each field's `column` and its `decimal` mark; each resource's `capacity`; the `start` date;
    and which `project` of an XER file to take, if not all.
    """
    for name, given in (("column", column), ("capacity", capacity)):
        if not isinstance(given or {}, Mapping):
            raise InputError(f"{name} must be a dict by name, not {type(given).__name__}.")
    if decimal is not None:
        one_of("decimal mark", decimal, (".", ","))
    if start is not None:
        with located("--start"):
            minute_of(start := str(start).replace(" ", "T"))
    levels = {
        id: arguments.number(f"the capacity of {id}", x) for id, x in (capacity or {}).items()
    }
    hints = Hints(encoding, sheet, column or {}, decimal, levels, start, project)
    return formats.read_project(_path(path), format, hints)


def write(project_or_result: Project | Result, path: FilePath) -> None:
    """Save a project or a result, whole or not at all, in the form that the extension names."""
    target = _path(path)
    if isinstance(project_or_result, Result):
        project_or_result.write(target)
    elif not isinstance(project_or_result, Project):
        raise InputError(f"expected a project or a result, not {type(project_or_result).__name__}.")
    elif target.suffix.lower() == ".xml":
        write_atomically(target, mspdi_bytes(analyze(project_or_result), target))
    else:
        write_atomically(target, formats.project_bytes(project_or_result, target))
