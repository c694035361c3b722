"""Answers that can show and save themselves."""

from os import PathLike
from pathlib import Path

from lagnet.formats.atomic import check_writable, write_atomically
from lagnet.formats.lagnet_json import dumps
from lagnet.model.answers import Analysis, Answer, Judgement, Ranges, Solution
from lagnet.model.conflicts import Conflicts
from lagnet.model.errors import UnsupportedError, listed
from lagnet.report import terminal

FilePath = str | PathLike[str]

_EXTENSIONS = (".json", ".txt")


class Result(Answer):
    """What every result can do. `str` gives the table that the command prints."""

    def __str__(self) -> str:
        return "\n".join(terminal.lines(self))

    def write(self, path: FilePath) -> None:
        """Save the result, in the form that the extension names."""
        target = Path(path)
        check_output(target)
        text = dumps(self.to_dict()) if target.suffix.lower() == ".json" else f"{self}\n"
        write_atomically(target, text.encode())


def check_output(path: Path) -> None:
    if path.suffix.lower() not in _EXTENSIONS:
        raise UnsupportedError(f"{path}: a result can be written as {listed(_EXTENSIONS)}.")
    check_writable(path)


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
