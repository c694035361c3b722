"""The rows of a task list: which are tasks, what each is called, and which lies under which."""

import re
from contextlib import suppress
from dataclasses import dataclass
from dataclasses import field as with_default

from lagnet.errors import InputError, listed, located, quoted, suggestion, warn
from lagnet.formats.tables.cells import Cells, Length, Reference, is_blank, tidy
from lagnet.formats.tables.columns import Table, is_units_row
from lagnet.formats.tables.grids import unguarded
from lagnet.formats.tables.vocabulary import TOTALS, folded

LINK_FIELDS = ("predecessors", "successors", "link_type", "lag")


@dataclass(eq=False)
class TaskRow:
    number: int
    cells: list[str]
    id: str = ""
    parent: "TaskRow | None" = None
    children: "list[TaskRow]" = with_default(default_factory=list)
    lengths: list[Length] = with_default(default_factory=list)
    """None, the duration, or the least, likeliest and greatest."""
    links: list[tuple[int, list[str]]] = with_default(default_factory=list)
    """The rows that give its links: its own, and any that repeat it."""

    def leaves(self) -> "list[TaskRow]":
        found, waiting = [], [self]
        while waiting:
            row = waiting.pop()
            waiting += reversed(row.children)
            found += [] if row.children else [row]
        return found


class Tasks:
    def __init__(self, table: Table, cells: Cells) -> None:
        self._table, self._cells = table, cells
        self.rows = self._merged(self._task_rows())
        if not self.rows:
            raise InputError("the table has no activities.")
        self._by_name: dict[str, list[TaskRow]] = {}
        for row in self.rows:
            self._by_name.setdefault(self.text(row, "name").casefold(), []).append(row)
        self._by_name.pop("", None)
        self._by_id = self._identified()
        self._by_folded = {id.casefold(): row for id, row in self._by_id.items()}
        self._outline()

    def text(self, row: TaskRow, field: str) -> str:
        cell = self._table.cell(row.cells, field)
        return unguarded(tidy(cell)) if field in ("id", "name") else tidy(cell)

    def _task_rows(self) -> list[TaskRow]:
        """Notes below the list are told by a blank row above them, and no durations or links."""
        table = self._table
        rows = [
            TaskRow(number, cells, links=[(number, cells)])
            for number, cells in table.rows
            if cells != table.headers
            and any(re.search(r"\w", table.cell(cells, x)) for x in table.columns)
        ]
        if rows and is_units_row(rows[0].cells):
            del rows[0]
        if "id" in table.columns and all(self.text(x, "id").endswith(".0") for x in rows):
            for row in rows:
                row.cells[table.columns["id"]] = self.text(row, "id").removesuffix(".0")
        timed = [at for at, row in enumerate(rows) if self._has_length(row)]
        above = {self.text(rows[at], field) for at in timed for field in ("id", "name")} - {""}
        for at in range(timed[-1] + 1 if timed else len(rows), len(rows)):
            first = re.split("[,;]", self.text(rows[at], "predecessors"))[0]
            timed += [at] if first in above and self.text(rows[at], "id") not in above else []
        end = timed[-1] + 1 if timed else len(rows)
        while end < len(rows) and rows[end].number == rows[end - 1].number + 1:
            end += 1
        if end < len(rows):
            warn(f"From row {rows[end].number} on there are no durations, so the list ends there.")
        kept = []
        for row in rows[:end]:
            names = {folded(self.text(row, each)) for each in ("id", "wbs", "name")} - {""}
            if names and names <= set(TOTALS) and not self.text(row, "predecessors"):
                warn(f"Row {row.number} is taken for a total, and not for a task.")
            else:
                kept.append(row)
        return kept

    def _has_length(self, row: TaskRow) -> bool:
        with suppress(InputError):
            return bool(
                self._cells.estimates(self.text(row, "duration") or self.text(row, "likely"))
            )
        return False

    def _merged(self, rows: list[TaskRow]) -> list[TaskRow]:
        """A table may repeat a task's row for each of its links."""
        key = "id" if "id" in self._table.columns else "wbs"
        own = [each for each in self._table.columns if each not in LINK_FIELDS]
        first: dict[object, TaskRow] = {}
        for row in rows:
            id = self.text(row, key)
            if (known := first.setdefault(id or row, row)) is not row:
                same = all(self.text(row, x) in ("", self.text(known, x)) for x in own)
                if not same or all(self.text(row, x) == self.text(known, x) for x in LINK_FIELDS):
                    cause = f"{quoted(id)} is also that of row {known.number}."
                    raise InputError(cause, *self._table.place(row.number, key))
                known.links += row.links
        return list(first.values())

    def _identified(self) -> dict[str, TaskRow]:
        """Without a column of ids, take what most predecessors name: WBS, names or positions."""
        schemes = {
            field: {self.text(row, field): row for row in self.rows}
            for field in ("id", "wbs", "name")
            if field in self._table.columns
        }
        if "id" in schemes:
            for row in (each for each in self.rows if not self.text(each, "id")):
                if self.text(row, "duration") or self.text(row, "likely"):
                    raise InputError("the id is missing.", *self._table.place(row.number, "id"))
            found = {self.text(row, "id") or f"row {row.number}": row for row in self.rows}
        else:
            whole = [x for x in schemes.values() if len(x) == len(self.rows) and "" not in x]
            whole.append({str(at): row for at, row in enumerate(self.rows, 1)})
            found = max(whole, key=self._named_in)
            if found is whole[-1] and self.rows[-1].number - self.rows[0].number >= len(self.rows):
                warn("Predecessors count the tasks from 1, and the blank rows are not counted.")
        for id, row in found.items():
            row.id = id
        self._by_wbs = schemes.get("wbs", {})
        return found

    def _named_in(self, scheme: dict[str, TaskRow]) -> int:
        count = 0
        for row in self.rows:
            for field in LINK_FIELDS[:2]:
                with suppress(InputError):
                    found = self._cells.references(self.text(row, field), scheme.__contains__)
                    count += sum(each.name in scheme for each in found)
        return count

    def _find(self, name: str) -> list[TaskRow]:
        row = self._by_id.get(name) or self._by_folded.get(name.casefold())
        row = row or (self._by_wbs.get(name) if name and not name.isdigit() else None)
        return [row] if row else self._by_name.get(name.casefold(), [])

    def references(self, cell: str) -> list[tuple[TaskRow, Reference]]:
        found = []
        for each in self._cells.references(unguarded(cell), lambda name: bool(self._find(name))):
            # Spreadsheets and scripts write the whole number 3 as 3.0, and 0 for no task.
            rows = self._find(each.name) or self._find(each.name.removesuffix(".0"))
            if len(rows) > 1:
                numbers = listed(str(row.number) for row in rows)
                raise InputError(f"{quoted(each.name)} is the name of the rows {numbers}.")
            if not rows and each.name != "0":
                known = [*self._by_id, *(self.text(row, "name") for row in self.rows)]
                raise InputError(f"no task {quoted(each.name)}.{suggestion(each.name, known)}")
            found += [(rows[0], each)] if rows else []
        return found

    def _levels(self) -> list[int]:
        if "level" in self._table.columns:
            levels = [self.text(row, "level") for row in self.rows]
            if all(each.isdecimal() and len(each) < 5 for each in levels):
                return list(map(int, levels))
        names = (self._table.cell(row.cells, "name") for row in self.rows)
        return [len(name) - len(name.lstrip()) if name.strip() else 0 for name in names]

    def _outline(self) -> None:
        """Take it from the outline levels, from the WBS numbers, or from the indentation."""
        levels = self._levels()
        if "wbs" in self._table.columns and "level" not in self._table.columns:
            for row in self.rows:
                above = self.text(row, "wbs").removesuffix(".0").rpartition(".")[0]
                row.parent = (
                    (self._by_wbs.get(above) or self._by_wbs.get(f"{above}.0")) if above else None
                )
        # A single space in front is a slip more often than an outline.
        if not any(row.parent for row in self.rows) and max(levels) - min(levels) > (
            "level" not in self._table.columns
        ):
            open_rows: list[tuple[int, TaskRow]] = []
            for level, row in zip(levels, self.rows, strict=True):
                while open_rows and open_rows[-1][0] >= level:
                    open_rows.pop()
                row.parent = open_rows[-1][1] if open_rows else None
                open_rows.append((level, row))
        for row in self.rows:
            if row.parent:
                row.parent.children.append(row)
        for row in (each for each in self.rows if not each.children):
            self._read_lengths(row)

    def _read_lengths(self, row: TaskRow) -> None:
        found: dict[str, list[Length]] = {}
        for field in ("optimistic", "likely", "pessimistic", "duration"):
            if not is_blank(cell := self.text(row, field)):
                with located(*self._table.place(row.number, field)):
                    lengths = self._cells.estimates(cell)
                    if any(each.value < 0 or each.percent for each in lengths):
                        raise InputError(f"{quoted(cell)} cannot be a duration.")
                unit = self._table.unit(field)
                found[field] = [each._replace(unit=each.unit or unit) for each in lengths]
        row.lengths = found.get("likely") or found.get("duration", [])
        if len(row.lengths) == 1 and found.keys() & {"optimistic", "pessimistic"}:
            least, most = (
                found.get(each, row.lengths)[0] for each in ("optimistic", "pessimistic")
            )
            row.lengths = [least, row.lengths[0], most]
