"""Answers that can show and save themselves."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from lagnet.formats.atomic import check_writable, write_atomically
from lagnet.formats.lagnet_json import dumps
from lagnet.model.answers import Analysis, Answer, Judgement, Ranges, Solution, Verdict
from lagnet.model.conflicts import Conflicts
from lagnet.model.dated import Dated
from lagnet.model.dates import minute_of
from lagnet.model.errors import UnsupportedError, listed
from lagnet.report import terminal
from lagnet.report.sheets import sheets

FilePath = str | PathLike[str]

_EXTENSIONS = (".json", ".txt", ".csv", ".xlsx", ".xml")


class Result(Answer):
    """What every result can do. `str` gives the table that the command prints."""

    def __str__(self) -> str:
        return "\n".join(terminal.lines(self))

    def write(self, path: FilePath) -> None:
        """Save the result, in the form that the extension names."""
        target = Path(path)
        check_output(target)
        write_atomically(target, self._bytes(target))

    def _bytes(self, path: Path) -> bytes:
        extension = path.suffix.lower()
        if extension == ".json":
            return dumps(self.to_dict()).encode()
        if extension == ".txt":
            return f"{self}\n".encode()
        if extension == ".xml":
            return mspdi_bytes(self, path)
        from lagnet.formats.tables.grids import csv_bytes, xlsx_bytes

        tables = sheets(self)
        if extension == ".xlsx":
            return xlsx_bytes(tables)
        return csv_bytes(next((each for each in tables.values() if each[1]), tables["summary"]))


def check_output(path: Path) -> None:
    if path.suffix.lower() not in _EXTENSIONS:
        raise UnsupportedError(f"{path}: a result can be written as {listed(_EXTENSIONS)}.")
    check_writable(path)


def mspdi_bytes(answer: Answer, path: Path) -> bytes:
    from lagnet.formats.mspdi.writer import Writer

    def spans(rows: Iterable[Any], first: str, last: str) -> dict[str, tuple[int, int]]:
        return {x.id: (minute_of(getattr(x, first)), minute_of(getattr(x, last))) for x in rows}

    project = answer.project
    if project.start is None:
        raise UnsupportedError(f"{path}: an MS Project file needs dates. Give one with --start.")
    if isinstance(answer, Solution) and answer.schedule:
        dated = Dated(project, {row.id: row.mode for row in answer.schedule})
        return Writer(dated, spans(answer.schedule, "start", "finish"), {}, pinned=True).data()
    if isinstance(answer, Analysis) and (rows := answer.activities):
        early, late = (spans(rows, f"{x}_start", f"{x}_finish") for x in ("early", "late"))
        return Writer(Dated(project), early, late, pinned=False).data()
    why = answer.reason.text if isinstance(answer, Verdict) and answer.reason else ""
    raise UnsupportedError(f"{path}: an MS Project file needs the dates of solve or analyze. {why}")


class SolveResult(Solution, Result):
    """The best schedule found, and how good it provably is."""


class CheckResult(Judgement, Result):
    """Every rule that a schedule breaks."""


class AnalyzeResult(Analysis, Result):
    """Early and late times, floats and critical paths, with resources ignored."""


class RangesResult(Ranges, Result):
    """The ranges of times and floats when durations are uncertain."""


class ConflictsResult(Conflicts, Result):
    """Which activities compete, and what follows before any search."""
