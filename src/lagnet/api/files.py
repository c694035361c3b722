"""Reading and writing."""

from os import PathLike
from pathlib import Path

from lagnet import formats
from lagnet.api.results import FilePath, Result
from lagnet.formats.atomic import write_atomically
from lagnet.model.errors import InputError
from lagnet.model.project import Project


def _path(path: FilePath) -> Path:
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}.")
    return Path(path)


def read(path: FilePath, format: str | None = None) -> Project:
    """Return the project in a file. The format is told from the content unless it is named."""
    return formats.read_project(_path(path), format)


def write(project_or_result: Project | Result, path: FilePath) -> None:
    """Save a project or a result, whole or not at all, in the form that the extension names."""
    target = _path(path)
    if isinstance(project_or_result, Result):
        project_or_result.write(target)
    elif isinstance(project_or_result, Project):
        write_atomically(target, formats.project_bytes(project_or_result, target))
    else:
        raise InputError(f"expected a project or a result, not {type(project_or_result).__name__}.")
