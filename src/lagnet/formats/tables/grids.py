"""CSV and XLSX files as rows of text, and rows of values as such files."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any, NamedTuple

from lagnet.errors import InputError, UnsupportedError
from lagnet.formats.source import Source
from lagnet.model import limits
from lagnet.model.text import fit_for_xml

_MOST_COLUMNS = 500
_MOST_ROWS_OF_A_SHEET = 1_048_576
_FORMULA = re.compile(r"'*[\s]*[=+\-@\t\r]")


class Numeric(str):
    """The text of a cell that the spreadsheet holds as a number, so its decimal mark is sure."""

    __slots__ = ()


class Grid(NamedTuple):
    name: str
    rows: list[tuple[int, list[str]]]
    """(row number, cells), without the empty rows."""


def grids(source: Source) -> list[Grid]:
    return _sheets(source.data) if source.is_zip else [Grid("", _kept(_csv_rows(source.text)))]


def _kept(rows: Iterable[list[str]]) -> list[tuple[int, list[str]]]:
    return [(number, row) for number, row in enumerate(rows, 1) if any(x.strip() for x in row)]


def _csv_rows(text: str) -> list[list[str]]:
    def rows(delimiter: str) -> Iterable[list[str]]:
        # Spaces at the start of a cell show the outline, so only those before a quote go.
        tidy = re.sub(f'(?<={re.escape(delimiter)}) +"', '"', text)
        return csv.reader(io.StringIO(tidy.replace("\0", "")), delimiter=delimiter)

    def evenness(delimiter: str) -> tuple[int, int]:
        widths = Counter(len(row) for row in islice(rows(delimiter), 60) if len(row) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    try:
        declared = re.match(r'"?sep=(.)', text, re.IGNORECASE)
        return list(rows(declared[1] if declared else max("\t;,|", key=evenness)))
    except (csv.Error, ValueError) as error:
        raise InputError(f"not valid CSV: {error}. A quote may be left open.") from None


def _sheets(data: bytes) -> list[Grid]:
    try:
        _check_archive(data)
        from openpyxl import load_workbook

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return [_sheet(each) for each in book.worksheets if each.sheet_state == "visible"]
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error type for a damaged workbook.
        raise InputError(f"not a readable .xlsx workbook: {str(error)[:200]}.") from None


def _check_archive(data: bytes) -> None:
    """Reading a member never passes the size that it declares."""
    from zipfile import ZipFile

    archive = ZipFile(io.BytesIO(data))
    if (size := sum(each.file_size for each in archive.infolist())) > limits.LARGEST_WORKBOOK:
        raise InputError(
            f"the workbook unpacks to {size:,} bytes, more than the limit of "
            f"{limits.LARGEST_WORKBOOK:,}. Save its task list as CSV."
        )
    for member in archive.infolist():
        if b"<!DOCTYPE" in archive.read(member).replace(b"\0", b""):
            raise InputError("a DOCTYPE can declare entities, which lagnet never expands.")


def _sheet(sheet: Any) -> Grid:
    sheet.reset_dimensions()
    rows = islice(sheet.iter_rows(), _MOST_ROWS_OF_A_SHEET)
    return Grid(sheet.title, _kept([_text(cell) for cell in row[:_MOST_COLUMNS]] for row in rows))


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime | date):
        return value.isoformat()[:16].removesuffix("T00:00")
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute)
    if isinstance(value, timedelta):
        return f"{round(value.total_seconds() / 60)} min"
    if type(value) in (int, float):
        return Numeric(int(value) if value == int(value) else value)
    indent = round(cell.alignment.indent or 0) if value and cell.has_style else 0
    return "" if value is None else "  " * indent + str(value)


Table = tuple[Sequence[str], Sequence[Sequence[object]]]
"""Headers, and rows of text, numbers, truth values, dates and None."""


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_bytes(table: Table) -> bytes:
    def cell(value: object) -> object:
        if isinstance(value, datetime):
            return value.isoformat(" ", "minutes")
        if isinstance(value, bool):
            return str(value).lower()
        return guarded(value) if isinstance(value, str) else value

    text = io.StringIO()
    csv.writer(text).writerows(map(cell, row) for row in (table[0], *table[1]))
    # Excel takes a file for UTF-8 only if it is marked, and plain readers like it better unmarked.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")


def xlsx_bytes(tables: Mapping[str, Table]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any, font: Font | None = None) -> object:
        if not isinstance(value, str | datetime):
            return value
        made = WriteOnlyCell(sheet, fit_for_xml(value) if isinstance(value, str) else value)
        if isinstance(value, str):
            made.data_type = "s"
        else:
            made.number_format = "yyyy-mm-dd hh:mm"
        if font:
            made.font = font
        return made

    if any(len(rows) >= _MOST_ROWS_OF_A_SHEET for _, rows in tables.values()):
        raise UnsupportedError("A sheet cannot hold this many rows. Write a .csv file.")
    book, data = Workbook(write_only=True), io.BytesIO()
    for title, (headers, rows) in tables.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(headers, *rows[:200], strict=False), 1):
            width = min(max(len(str(each)) for each in column) + 2, 60)
            sheet.column_dimensions[get_column_letter(number)].width = width
        sheet.append([cell(sheet, each, Font(bold=True)) for each in headers])
        for row in rows:
            sheet.append([cell(sheet, each) for each in row])
    book.save(data)
    return data.getvalue()
