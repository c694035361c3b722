"""The CSV file of a batch. Each row is one line, on the disk before the next is begun."""

import csv
import io
import os
import sys
from pathlib import Path
from typing import BinaryIO, Self

import msgspec

from lagnet.batch.jobs import BatchRow
from lagnet.errors import InputError
from lagnet.formats.atomic import check_writable
from lagnet.formats.tables.grids import guarded, unguarded

_COLUMNS = BatchRow.__struct_fields__


def _lock(file: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        # There a lock bars readers too, so it goes on a byte far past the end.
        file.seek(2**30)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


class Ledger:
    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._file: BinaryIO | None = None
        self._rows: dict[str, BatchRow] = {}

    def __enter__(self) -> Self:
        if self._path:
            if self._path.suffix.lower() != ".csv":
                raise InputError("a batch is written as .csv.", str(self._path))
            check_writable(self._path)
            self._file = self._path.open("a+b")
            try:
                self._resume(self._file)
            except InputError:
                self._file.close()
                raise
        return self

    def __exit__(self, *_: object) -> None:
        if self._file:
            self._file.close()

    def _resume(self, file: BinaryIO) -> None:
        """Take the rows that are there, and drop a last line that was cut short."""
        try:
            _lock(file)
        except (BlockingIOError, PermissionError):
            raise InputError("another batch is writing to it.", str(self._path)) from None
        file.seek(0)
        data, header = file.read(), _line(_COLUMNS)
        whole = data[: data.rfind(b"\n") + 1]
        text = whole.decode("utf-8-sig", "surrogateescape")
        try:
            lines = [each for each in csv.reader(io.StringIO(text, newline="")) if each]
            if tuple(lines[0]) != _COLUMNS if lines else not header.startswith(data):
                raise ValueError
            for line in lines[1:]:
                cells = {x: unguarded(cell) for x, cell in zip(_COLUMNS, line, strict=True) if cell}
                row = msgspec.convert(cells, BatchRow, strict=False)
                self._rows[os.path.realpath(row.file)] = row
        except (ValueError, csv.Error, msgspec.ValidationError):
            cause = "it holds something other than a batch's rows. Name another file."
            raise InputError(cause, str(self._path)) from None
        file.truncate(len(whole))
        if not lines:
            self._write(header)

    def row_of(self, file: Path) -> BatchRow | None:
        return self._rows.get(os.path.realpath(file))

    def add(self, row: BatchRow) -> None:
        self._write(_line(msgspec.structs.astuple(row)))
        self._rows[os.path.realpath(row.file)] = row

    def _write(self, line: bytes) -> None:
        if self._file:
            try:
                self._file.write(line)
                self._file.flush()
                os.fsync(self._file.fileno())
            except OSError as error:
                raise InputError(f"cannot be written: {error.strerror}.", str(self._path)) from None


def _line(cells: tuple[object, ...]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(guarded(x) if isinstance(x, str) else x for x in cells)
    return text.getvalue().encode("utf-8", "surrogateescape")
