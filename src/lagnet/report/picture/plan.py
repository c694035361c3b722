"""What every picture shows. Times are numbers: the project's own, or else minutes."""

from typing import NamedTuple

import msgspec

Step = tuple[float, float]
"""A level from a time on."""


class Row(msgspec.Struct, omit_defaults=True):
    id: str
    name: str
    depth: int
    start: float
    finish: float
    group: bool = False
    done: bool = False
    critical: str = ""
    """"always", "sometimes" or nothing."""
    float_to: float | None = None
    reach: tuple[float, float] | None = None
    """From its least start to its greatest finish."""
    setup: tuple[float, float] | None = None
    """That of its resources' setups which ends last."""
    profile: list[tuple[float, float, float]] = []
    """(from, to, share of the greatest intensity)."""
    facts: list[tuple[str, str]] = []
    holds: list[tuple[str, int, str]] = []
    """(text, the row that holds it or -1, the resource that it waits for or nothing)."""
    values: list[float | None] = []
    """One for each of the plan's `columns`."""
    note: str = ""
    """What stands before its name, beside the bar."""
    before: tuple[float, float] | None = None
    """Where it lies without levelling, if that is elsewhere."""
    deadline: float | None = None
    late: bool = False
    uses: list[int] = []
    """The panels of its resources."""


class Panel(msgspec.Struct):
    """A resource's load, or a storage's level."""

    name: str
    levels: list[Step]
    ceiling: list[Step]
    floor: float | None = None
    resource: str | None = None
    before: list[Step] = []
    """The load without levelling."""


class Section(msgspec.Struct):
    title: str
    headers: list[str]
    rows: list[tuple[str, ...]]


class CurveMark(NamedTuple):
    """`at` is a share of the curve's width."""

    at: float
    chance: float
    text: str


class Curve(NamedTuple):
    """The chance of finishing by each date. If `is_sure`, no finish lies outside its `ends`."""

    points: list[tuple[float, float]]
    ends: list[CurveMark]
    is_sure: bool
    marks: list[CurveMark]
    deadline: CurveMark | None


class TornadoBar(NamedTuple):
    label: str
    share: float
    text: str


class Plan(msgspec.Struct):
    title: str
    summary: list[str]
    notes: list[str]
    dated: bool
    rows: list[Row] = []
    links: list[tuple[int, int, int, int]] = []
    """(row, 0 for its start or 1 for its finish, row, the same)."""
    panels: list[Panel] = []
    days_off: list[int] = []
    legend: dict[str, str] = {}
    sections: list[Section] = []
    in_days: bool = False
    columns: list[tuple[str, str]] = []
    """(title, unit), for those after the start and the finish."""
    lines: list[tuple[float, str]] = []
    """(time, "now" for the data date or "due" for a project's date)."""
    folded: list[int] = []
    focus: tuple[float, float] | None = None
    """The time that a large plan opens on."""
    curve: Curve | None = None
    tornado: list[TornadoBar] = []

    @property
    def span(self) -> tuple[float, float]:
        first = min(min((row.start, *(row.reach or ()), *(row.before or ()))) for row in self.rows)
        last = max(max((row.finish, row.float_to or 0, *(row.reach or ()))) for row in self.rows)
        last = max([last, *(time for time, _ in self.lines), *(x.deadline or 0 for x in self.rows)])
        first = first if self.dated else min(first, 0)
        # Windows that reach a distant horizon run off the edge, so that the bars stay legible.
        last = min(last, first + 2 * (max(row.finish for row in self.rows) - first))
        return first, max(last, first + 1)
