"""What every picture shows. Times are numbers: the project's own, or else minutes."""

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
    holds: list[tuple[str, int]] = []
    """(text, the row that holds it or -1)."""


class Panel(msgspec.Struct):
    """A resource's load, or a storage's level."""

    name: str
    levels: list[Step]
    ceiling: list[Step]
    floor: float | None = None


class Section(msgspec.Struct):
    title: str
    headers: list[str]
    rows: list[tuple[str, ...]]


class Plan(msgspec.Struct):
    title: str
    headline: str
    notes: list[str]
    dated: bool
    rows: list[Row] = []
    links: list[tuple[int, int, int, int]] = []
    """(row, 0 for its start or 1 for its finish, row, the same)."""
    panels: list[Panel] = []
    days_off: list[int] = []
    legend: dict[str, str] = {}
    sections: list[Section] = []

    @property
    def span(self) -> tuple[float, float]:
        first = min(min((row.start, *(row.reach or ()))) for row in self.rows)
        last = max(max((row.finish, row.float_to or 0, *(row.reach or ()))) for row in self.rows)
        first = first if self.dated else min(first, 0)
        # Windows that reach a distant horizon run off the edge, so that the bars stay legible.
        last = min(last, first + 4 * (max(row.finish for row in self.rows) - first))
        return first, max(last, first + 1)
