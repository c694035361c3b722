"""The nested records of `clndr_data`."""

import re
from datetime import date
from typing import NamedTuple

from lagnet.calendars.dates import date_of, shift_of
from lagnet.calendars.records import WEEKDAYS, Calendar, Period, Shifts, Weekday
from lagnet.errors import InputError, LagnetError, quoted
from lagnet.formats.planners.xer.tables import Row

USUAL_WEEK: dict[Weekday, Shifts] = dict.fromkeys(WEEKDAYS[:5], (("08:00", "16:00"),))

_DAY_ZERO = date(1899, 12, 30).toordinal() - 1
_TOKEN = re.compile(r"\(\d*\|\|([^()]*)\(([^()]*)\)\(|\)\)")


class _Record(NamedTuple):
    name: str
    values: dict[str, str]
    children: "list[_Record]"


def _records(text: str) -> list[_Record]:
    """Return every record, at any depth."""
    found, open_records = [], [_Record("", {}, [])]
    text = re.sub(r"[\x7f\s]", "", text)
    for match in _TOKEN.finditer(text):
        if match[0] != "))":
            words = match[2].split("|")
            found.append(_Record(match[1], dict(zip(words[::2], words[1::2], strict=False)), []))
            open_records[-1].children.append(found[-1])
            open_records.append(found[-1])
        elif len(open_records) > 1:
            open_records.pop()
    if len(open_records) > 1 or (text and not found):
        raise InputError("its brackets do not match.")
    return found


def _shifts(record: _Record) -> Shifts:
    shifts: list[tuple[str, str]] = []
    for since, until in ((x.values.get("s", ""), x.values.get("f", "")) for x in record.children):
        wraps = "00:00" < until.zfill(5) < since.zfill(5)
        shifts += [("00:00", until), (since, "00:00")] if wraps else [(since, until)]
    for shift in shifts:
        shift_of(*shift)
    return tuple(shifts)


def calendar_of(row: Row, known: set[str]) -> Calendar:
    """A calendar that lists no days takes its parent's, or else P6's usual week."""
    week: dict[Weekday, Shifts] = {}
    exceptions = []
    try:
        for record in _records(row["clndr_data"]):
            for child in record.children:
                if record.name == "DaysOfWeek":
                    week[WEEKDAYS[(_whole(child.name) - 2) % 7]] = _shifts(child)
                elif record.name == "Exceptions":
                    day = date_of(_DAY_ZERO + _whole(child.values.get("d", "")))
                    exceptions.append(Period(str(day), shifts=_shifts(child)))
    except LagnetError as error:
        raise row.error("clndr_data", str(error)) from None
    base = row["base_clndr_id"] if row["base_clndr_id"] in known else None
    week = week if week or base else USUAL_WEEK
    return Calendar(row["clndr_id"], row.text("clndr_name"), base, week, tuple(exceptions))


def _whole(text: str) -> int:
    if not re.fullmatch("[0-9]{1,7}", text):
        raise InputError(f"{quoted(text)} is not the number of a day.")
    return int(text)
