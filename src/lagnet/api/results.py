"""Answers that can show and save themselves."""

from functools import cached_property
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

from lagnet.answers.analysis import Analysis
from lagnet.answers.capacities import Capacities
from lagnet.answers.conflicts import Conflicts
from lagnet.answers.judgement import Judgement
from lagnet.answers.ranges import Ranges
from lagnet.answers.risk import Risk
from lagnet.answers.solution import Impact, Placement, Solution
from lagnet.answers.verdict import Answer
from lagnet.errors import InputError, UnsupportedError, listed, quoted
from lagnet.formats.atomic import check_writable, write_atomically
from lagnet.formats.lagnet_json import dumps
from lagnet.model.project import Project
from lagnet.report import terminal
from lagnet.report.picture import rendering
from lagnet.report.picture.plan import Plan
from lagnet.report.sheets import sheets

FilePath = str | PathLike[str]

PLANNERS_EXTENSIONS = (".xml", ".xer")
_EXTENSIONS = (".json", ".txt", ".csv", ".xlsx", *PLANNERS_EXTENSIONS, ".html", ".svg")


class Result(Answer):
    """What every result can do. `str` gives the table that the command prints."""

    def __str__(self) -> str:
        return "\n".join(terminal.lines(self))

    def write(self, path: FilePath, *, hold: str = "constraints") -> None:
        """Save the result, in the form that the extension names.

        A .xer or .xml file in the format that the project was read from is that file, with new
        dates. It keeps a levelling by "constraints" or by "links", as `hold` says.
        """
        target = Path(path)
        check_output(target)
        write_atomically(target, self._bytes(target, hold))

    def chart(self, width: int = 100) -> str:
        """Return a Gantt chart with loads, as text so many characters wide."""
        return "\n".join(rendering.chart(self._plan(), width))

    def to_html(self) -> str:
        """Return the report: one page that works offline."""
        return rendering.html(self._plan())

    def to_pandas(self) -> Any:
        """Return the main table as a `DataFrame`, with the field names of the JSON."""
        try:
            import pandas
        except ModuleNotFoundError:
            raise UnsupportedError("This needs pandas: pip install pandas") from None
        headers, rows = next(iter(sheets(self).values()))
        return pandas.DataFrame(rows, columns=headers)

    def _repr_html_(self) -> str:
        """A frame keeps the report's styles and scripts apart from the notebook's."""
        style = "width: 100%; height: 640px; border: 0"
        page = escape(self.to_html())
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def _times(self) -> Solution | Analysis | None:
        """Return what places the activities in time: the schedule, or else the early times."""
        if isinstance(self, Solution):
            return self if self.schedule else None
        if isinstance(self, Judgement) or (isinstance(self, Risk) and not self.runs):
            return None
        from lagnet.api.analysis import analyze

        analysis = self if isinstance(self, Analysis) else analyze(self.project)
        return analysis if analysis.activities else None

    def _plan(self) -> Plan:
        from lagnet.report.picture.building import plan_of

        return plan_of(self, self._times())

    def _bytes(self, path: Path, hold: str) -> bytes:
        extension = path.suffix.lower()
        if extension == ".json":
            return dumps(self.to_dict()).encode()
        if extension == ".txt":
            return f"{self}\n".encode()
        if extension == ".html":
            return self.to_html().encode()
        if extension == ".svg":
            return rendering.svg(self._plan()).encode()
        if extension in PLANNERS_EXTENSIONS:
            from lagnet.api.planner_files import planner_file

            return planner_file(self, path, hold)
        from lagnet.formats.tables.writing import csv_bytes, xlsx_bytes

        if extension == ".xlsx":
            from lagnet.report.workbook import workbook

            return xlsx_bytes(workbook(self))
        tables = sheets(self)
        return csv_bytes(next((each for each in tables.values() if each[1]), tables["summary"]))


def check_output(path: Path) -> None:
    if path.suffix.lower() not in _EXTENSIONS:
        raise UnsupportedError(f"{path}: a result can be written as {listed(_EXTENSIONS)}.")
    check_writable(path)


class SolveResult(Solution, Result):
    """The best schedule found, and how good it provably is."""

    _rows: tuple[Placement, ...] | None

    @property
    def schedule(self) -> tuple[Placement, ...] | None:
        """A row for each activity that runs. Their delays are worked out on first use."""
        return self._with_delays

    @schedule.setter
    def schedule(self, rows: tuple[Placement, ...] | None) -> None:
        self.__dict__["_rows"] = rows

    def as_project(self) -> Project:
        """Return the levelled plan as a project, on which `analyze` gives these times.

        It has only what runs, in the modes chosen. A link is added wherever one activity hands a
        resource to the next, and a release where no link can say it, so its floats and critical
        paths respect the resources. What must end before a capacity drops gets a deadline.

        >>> from lagnet import ProjectBuilder, analyze, solve
        >>> builder = ProjectBuilder().resource("crane", 1).activity("a", 3, use={"crane": 1})
        >>> result = solve(builder.activity("b", 2, use={"crane": 1}, release=1).build())
        >>> analyze(result.as_project()).critical_paths
        (('a', 'b'),)
        """
        from lagnet.timing.levelled import levelled_project

        if self.schedule is None:
            raise InputError(f"the status is {quoted(self.status)}, so there is no schedule.")
        return levelled_project(self.project, self.schedule)

    @cached_property
    def _with_delays(self) -> tuple[Placement, ...] | None:
        from lagnet.api.levelled import with_delays

        return self._rows and with_delays(self.project, self._rows, self._unlevelled)

    @cached_property
    def _unlevelled(self) -> Analysis | None:
        from lagnet.api.levelled import unlevelled

        return unlevelled(self.project)

    @cached_property
    def _levelled(self) -> Analysis | None:
        from lagnet.api.levelled import unlevelled

        return unlevelled(self.as_project()) if self.schedule else None

    @cached_property
    def _impact(self) -> Impact | None:
        from lagnet.api.outlook import impact_of

        return impact_of(self)


class CapacitiesResult(Capacities, SolveResult):
    """The cheapest capacities found, with a schedule. Its `project` has them, and the deadline."""


class CheckResult(Judgement, Result):
    """Every rule that a schedule breaks."""


class AnalyzeResult(Analysis, Result):
    """Early and late times, floats and critical paths, with resources ignored."""


class RangesResult(Ranges, Result):
    """The ranges of times and floats when durations are uncertain."""


class RiskResult(Risk, Result):
    """The likely finishes, and the chance of each date."""


class ConflictsResult(Conflicts, Result):
    """Which activities compete, and what follows before any search."""
