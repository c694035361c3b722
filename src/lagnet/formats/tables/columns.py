"""Finds the task list among a file's sheets and rows, and what each of its columns holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from lagnet.errors import InputError, listed, one_of, quoted, suggestion
from lagnet.formats.hints import Hints
from lagnet.formats.tables.grids import Grid
from lagnet.formats.tables.vocabulary import HEADERS, UNITS, folded

_ROWS_ABOVE_THE_HEADERS = 40
_MEANINGS = {
    word: (field, rank) for field, words in HEADERS.items() for rank, word in enumerate(words)
}
_FILLERS = {"in", "en", "em", "calendar", "working", "work"}


def meaning(header: str) -> tuple[str, int, Fraction | None] | None:
    """Return a header's field, how good a name for it this is, and the unit that it names."""
    words, unit = folded(header).split(), None
    while words and " ".join(words) not in _MEANINGS:
        if words[-1] in UNITS:
            unit = UNITS[words[-1]]
        elif words[-1] not in _FILLERS:
            break
        words.pop()
    if not words and unit:
        return "duration", len(HEADERS["duration"]), unit
    known = _MEANINGS.get(" ".join(words)) or _MEANINGS.get(folded(re.sub(r"[(\[].*", "", header)))
    if known and not unit:
        unit = next((UNITS[x] for x in folded(header).split()[1:] if x in UNITS), None)
    return (*known, unit) if known else None


def looks_like_headers(cells: Sequence[str]) -> bool:
    fields = {found[0] for cell in cells if len(cell) < 80 and (found := meaning(cell))}
    return len(fields) > 1 and bool(fields & {"duration", "likely", "predecessors"})


def is_units_row(cells: Sequence[str]) -> bool:
    """Whether a row under the headers only says what the columns are counted in."""
    filled = [each.strip() for each in cells if each.strip()]
    return all(
        re.fullmatch(r"[(\[]\D*[)\]]|-+", x) or (len(x) > 1 and folded(x) in UNITS) for x in filled
    )


@dataclass
class Table:
    sheet: str
    headers: list[str]
    columns: dict[str, int]
    rows: list[tuple[int, list[str]]]

    def cell(self, row: Sequence[str], field: str) -> str:
        """Return a cell as it stands, which is empty if there is no such column."""
        at = self.columns.get(field, len(row))
        return row[at] if at < len(row) else ""

    def unit(self, field: str) -> Fraction | None:
        found = meaning(self.headers[self.columns[field]]) if field in self.columns else None
        return found[2] if found else None

    def place(self, number: int, field: str | None = None) -> tuple[str, ...]:
        header = quoted(self.headers[self.columns[field]].strip()) if field else ""
        return (f"sheet {quoted(self.sheet)}" if self.sheet else "", f"row {number}", header)


def _columns(headers: Sequence[str], named: Mapping[str, str]) -> dict[str, int]:
    titles = [folded(each) for each in headers]
    columns = {
        field: titles.index(folded(x)) for field, x in named.items() if x and folded(x) in titles
    }
    found = [
        (known[1], at, known[0])
        for at, header in enumerate(headers)
        if at not in columns.values() and (known := meaning(header)) and known[0] not in named
    ]
    for _, at, field in sorted(found):
        columns.setdefault(field, at)
    # A column called "Task" holds the ids if another holds the names, and else the names.
    if (at := columns.pop("task", -1)) >= 0:
        columns.setdefault("id" if "name" in columns else "name", at)
    return columns


def tables_in(grids: list[Grid], named: Mapping[str, str]) -> list[Table]:
    """Return each sheet under the row that reads most like headers."""
    tables = []
    for grid in grids:
        options = [
            Table(grid.name, cells, _columns(cells, named), grid.rows[at + 1 :])
            for at, (_, cells) in enumerate(grid.rows[:_ROWS_ABOVE_THE_HEADERS])
        ]
        tables += (
            [max(options, key=lambda x: (len(x.columns), len(x.headers) > 1))] if options else []
        )
    return tables


def task_table(grids: list[Grid], hints: Hints) -> Table:
    for field in hints.column:
        one_of("field for --column", field, [x for x in HEADERS if x not in ("task", "capacity")])
    if hints.sheet is not None:
        one_of("sheet", hints.sheet, (each.name for each in grids))
        grids = [each for each in grids if each.name == hints.sheet]
    if not (tables := tables_in(grids, hints.column)):
        raise InputError("the file is empty.")
    lists = [each for each in tables if each.columns.keys() & {"duration", "likely"}]
    linked = [each for each in lists if each.columns.keys() & {"predecessors", "successors"}]
    if len(candidates := linked or lists) > 1:
        names = listed(quoted(each.sheet) for each in candidates)
        raise InputError(f"the sheets {names} all hold tasks. Pick one with --sheet NAME.")
    table = max(candidates or tables, key=lambda each: len(each.columns))
    headers = [each.strip() for each in table.headers if each.strip()]
    for field, header in hints.column.items():
        if header and field not in table.columns:
            raise InputError(
                f"no column {quoted(header)}.{suggestion(header, headers)}", "--column"
            )
    if not candidates:
        raise InputError(
            f"no column among {listed(map(quoted, headers), 12)} is known to hold durations. "
            'Name it with --column duration="HEADER", and likewise id, name and predecessors.'
        )
    return table
