"""One project of a batch. It is read here and solved anywhere, so workers need no shared disk."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

import msgspec

from lagnet.answers.verdict import Status
from lagnet.api.files import read
from lagnet.api.solving import solve
from lagnet.errors import in_one_line
from lagnet.formats.lagnet_json import dumps
from lagnet.model.project import Project, read_warnings, with_read_warnings
from lagnet.quantities import Number


class BatchRow(msgspec.Struct, frozen=True):
    """How one file fared.

    Attributes:
        file: Its path.
        status: That of `solve`, or "error".
        objective: As in a `SolveResult`.
        bound: The same.
        seconds: The same.
        error: Empty unless the status is "error".
    """

    file: str
    status: Status | Literal["error"]
    objective: Number | None = None
    bound: Number | None = None
    seconds: float | None = None
    error: str = ""


class Job(NamedTuple):
    file: str
    project: bytes
    settings: Mapping[str, Any]
    keeps_result: bool
    read_warnings: tuple[str, ...] = ()
    error: str = ""


Outcome = tuple[BatchRow, bytes | None]


def failed(file: str, cause: str) -> Outcome:
    return BatchRow(file, "error", error=" ".join(cause.split())), None


def prepared(
    path: Path, how_to_read: Mapping[str, Any], settings: Mapping[str, Any], keeps_result: bool
) -> Job:
    try:
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            project = read(path, **how_to_read)
    except Exception as error:  # Whatever one file does, the others get their turn.
        return Job(str(path), b"", settings, False, error=in_one_line(error)[0])
    for note in notes:
        warnings.warn(f"{path}: {note.message}", note.category, stacklevel=1)
    return Job(
        str(path), msgspec.json.encode(project), settings, keeps_result, read_warnings(project)
    )


def run(job: Job) -> Outcome:
    if job.error:
        return failed(job.file, job.error)
    try:
        project = msgspec.json.decode(job.project, type=Project)
        result = solve(with_read_warnings(project, job.read_warnings), **job.settings)
        kept = dumps(result.to_dict()).encode() if job.keeps_result else None
    except Exception as error:
        return failed(job.file, in_one_line(error)[0])
    if result.interrupted:
        raise KeyboardInterrupt
    return BatchRow(job.file, result.status, result.objective, result.bound, result.seconds), kept
