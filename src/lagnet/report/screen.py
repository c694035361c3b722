"""An answer for a person at a terminal: the summary, and a table that fits."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from lagnet.answers.analysis import Analysis
from lagnet.answers.ranges import Ranges
from lagnet.answers.risk import Risk
from lagnet.answers.solution import Solution
from lagnet.answers.verdict import Answer
from lagnet.report import risk, terminal
from lagnet.report.summary import summary
from lagnet.report.text import fitted, printable, table
from lagnet.report.units import Units

MOST_ROWS = 20
_MOST_MOVED = 5
_MOST_LINES = 45
_FIRST_LINES = 15
_NARROWEST_NAME, _WIDEST_ID = 16, 24
_TEXTS = ("Activity", "Name", "Critical")


class _Listing(NamedTuple):
    """`columns` are in order of need. `critical` has the rows that matter, the foremost first."""

    ids: list[str]
    columns: dict[str, list[str]]
    critical: list[int]
    what_matters: str
    moved_most: tuple[int, ...] = ()


def wrapped(lines: Sequence[str], width: int) -> list[str]:
    return [
        part
        for line in lines
        for part in textwrap.wrap(
            printable(line), width, subsequent_indent="  ", break_on_hyphens=False
        )
        or [""]
    ]


def with_advice(lines: list[str], advice: list[str], width: int) -> list[str]:
    """Put the advice last, or so much sooner that it is among the first lines once wrapped."""
    for at in range(len(lines), 0, -1):
        is_inside_a_list = at < len(lines) and lines[at].startswith(" ")
        if not is_inside_a_list and len(wrapped([*lines[:at], *advice], width)) <= _FIRST_LINES:
            return [*lines[:at], *advice, *lines[at:]]
    return [*lines, *advice]


def opening(answer: Answer) -> list[str]:
    """Return the summary, or for an answer without one what it ends with."""
    if lines := summary(answer):
        return lines
    whole = terminal.lines(answer)
    return whole[len(whole) - whole[::-1].index("") :] if "" in whole else whole


def body(answer: Answer, width: int | None, *, only_critical: bool = False) -> list[str]:
    """Return what follows the opening. With a `width` it is cut to that, and to what matters."""
    listing = _listing(answer)
    if listing is None:
        whole = (
            terminal.details(answer)
            if summary(answer)
            else terminal.lines(answer)[: -len(opening(answer)) - 1]
        )
        rest = (
            [f"--all shows the other {len(whole) - _MOST_LINES:,} lines."]
            if len(whole) > _MOST_LINES
            else []
        )
        return [*(fitted(x, width) for x in whole[:_MOST_LINES]), *rest] if width else whole
    rows, count = list(range(len(listing.ids))), len(listing.ids)
    if only_critical or count > MOST_ROWS:
        foremost = dict.fromkeys([*listing.moved_most, *(listing.critical or rows)])
        rows = listing.critical if only_critical else list(foremost)[:MOST_ROWS]
    columns = terminal.identity(answer.project, (listing.ids[at] for at in rows))
    columns |= {title: [cells[at] for at in rows] for title, cells in listing.columns.items()}
    lines = _fitting(columns, width) if width else table(columns, left=_TEXTS)
    if len(rows) < count and not only_critical:
        what = f", {listing.what_matters}" if listing.critical else ""
        note = f"{len(rows):,} of {count:,} activities{what}. --critical and --all show more."
        lines += wrapped([note], width or len(note))
    return [
        *lines,
        *(fitted(each, width) if width else each for each in terminal.asked_for(answer)),
    ]


def _fitting(columns: dict[str, list[str]], width: int) -> list[str]:
    """Shorten the names, and then leave out columns from the right."""
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    if not columns:
        return []
    columns["Activity"] = [fitted(printable(x), _WIDEST_ID) for x in columns["Activity"]]
    names = [printable(each) for each in columns.get("Name", ())]
    while True:
        others = {title: cells for title, cells in columns.items() if title != "Name"}
        room = width - len(table(others)[1]) - 2
        if room >= (_NARROWEST_NAME if names else -2) or len(others) == 1:
            break
        columns.popitem()
    if names and "Name" in columns:
        columns["Name"] = [fitted(each, max(room, 4)) for each in names]
    return [fitted(each, width) for each in table(columns, left=_TEXTS)]


def _listing(answer: Answer) -> _Listing | None:
    if not _has_rows(answer):
        return None
    units = Units(answer.project)
    if isinstance(answer, Analysis):
        return _of_analysis(answer, units)
    if isinstance(answer, Solution):
        return _of_schedule(answer, units)
    if isinstance(answer, Ranges):
        return _of_ranges(answer, units)
    assert isinstance(answer, Risk)
    return _of_risk(answer)


def _has_rows(answer: Answer) -> bool:
    if isinstance(answer, Solution):
        return bool(answer.schedule) and not hasattr(answer, "curve")
    return isinstance(answer, Analysis | Ranges | Risk) and bool(answer.activities)


def _path_first(ids: list[str], analysis: Analysis | None) -> list[int]:
    place, critical = {id: at for at, id in enumerate(ids)}, terminal.critical_ids(analysis)
    path = analysis.critical_paths[0] if analysis and analysis.critical_paths else ()
    return [
        place[id]
        for id in dict.fromkeys([*path, *(x for x in ids if x in critical)])
        if id in place
    ]


def _of_analysis(answer: Analysis, units: Units) -> _Listing:
    rows = answer.activities
    ids = [row.id for row in rows]
    columns = {
        "Start": [units.start(row.early_start) for row in rows],
        "Finish": [units.finish(row.early_finish) for row in rows],
        "Float": [units.length(row.total_float) for row in rows],
        "Critical": terminal.critical_marks(answer, ids),
        "Late finish": [units.finish(row.late_finish) for row in rows],
        "Free float": [units.length(row.free_float) for row in rows],
    }
    return _Listing(ids, columns, _path_first(ids, answer), "from the start of the longest path")


def _of_schedule(answer: Solution, units: Units) -> _Listing:
    rows = sorted(answer.schedule or (), key=lambda row: (row.start, row.finish))
    ids, levelled = [row.id for row in rows], answer._levelled
    floats = {row.id: row.total_float for row in levelled.activities} if levelled else {}
    columns = {
        "Start": [units.start(row.start) for row in rows],
        "Finish": [units.finish(row.finish) for row in rows],
        "Delay": [units.length(row.delay or None) for row in rows],
        "Float": [units.length(floats.get(id)) for id in ids],
        "Mode": [terminal.mode_name(answer.project, row.id, row.mode) for row in rows],
        "Critical": terminal.critical_marks(levelled, ids),
        "Profile": [terminal.profile_text(row.profile) for row in rows],
    }
    delays = {at: row.delay for at, row in enumerate(rows) if row.delay and row.delay > 0}
    moved = tuple(sorted(delays, key=lambda at: -delays[at])[:_MOST_MOVED])
    what = "those that moved most, and then" if moved else "from"
    critical = _path_first(ids, levelled)
    return _Listing(ids, columns, critical, f"{what} the start of the longest path", moved)


def _of_ranges(answer: Ranges, units: Units) -> _Listing:
    rows = answer.activities

    def between(texts: "map[str]") -> str:
        return " to ".join(dict.fromkeys(texts))

    columns = {
        "Critical": [str(row.critical) for row in rows],
        "Float": [between(map(units.length, row.total_float)) for row in rows],
        "Early start": [between(map(units.start, row.early_start)) for row in rows],
        "Float by dates": [between(map(units.length, row.float_by_dates or ())) for row in rows],
    }
    columns |= terminal.fuzzy_columns(answer)
    order = ("always", "sometimes", "unknown")
    critical = [at for kind in order for at, row in enumerate(rows) if row.critical == kind]
    return _Listing([row.id for row in rows], columns, critical, "those most often critical first")


def _of_risk(answer: Risk) -> _Listing:
    rows = sorted(answer.activities, key=lambda row: (-abs(row.sensitivity), -row.criticality))
    columns = {
        "Criticality": [risk.percent(row.criticality) for row in rows],
        "Sensitivity": [f"{row.sensitivity:z.2f}" for row in rows],
    }
    critical = [at for at, row in enumerate(rows) if row.criticality]
    return _Listing([row.id for row in rows], columns, critical, "those that matter most first")
