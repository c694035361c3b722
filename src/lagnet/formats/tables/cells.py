"""Lengths, dates, links and resources as people type them into cells."""

import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from lagnet.calendars.dates import minute_of
from lagnet.errors import InputError, quoted
from lagnet.formats.tables.grids import Numeric
from lagnet.formats.tables.vocabulary import LINK_TYPES, NOTHING, UNITS, folded
from lagnet.model.project import LinkType
from lagnet.quantities import exact

_DIGITS = (
    r"(?:\d{1,3}(?:[.,' ]\d{3}){1,4}(?:[.,]\d{1,20})?|\d{1,15}/[1-9]\d{0,6}|\d{0,15}[.,]?\d{1,20})"
)
_LENGTH = re.compile(rf"([+-]?)\s*({_DIGITS})\s*([^\d]*?)\.?\??")
_LAG = re.compile(rf"(.*?)\s*([+-]\s*{_DIGITS}\s*[^\d+-]*)")
_ELAPSED = ("e", "f", "elapsed ", "calendar ")


class Length(NamedTuple):
    value: Fraction
    unit: Fraction | None = None
    """In working hours, or in hours of the clock if `elapsed`."""
    elapsed: bool = False
    percent: bool = False


class Reference(NamedTuple):
    name: str
    type: LinkType | None = None
    lag: Length | None = None


def tidy(cell: str) -> str:
    if isinstance(cell, Numeric):
        return cell
    return " ".join(cell.replace("\u2212", "-").replace("\u200b", "").replace("\ufeff", "").split())


def is_blank(cell: str) -> bool:
    return len(cell) < 8 and folded(cell) in NOTHING and not re.search("[#%?]", cell)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the mark that the cells show to be decimal, if they show one."""
    text = "\n".join(each for each in cells if not isinstance(each, Numeric) and "(" not in each)
    shown = [x for x in ".," if re.search(rf"\d[{x}](\d\d?|\d{{4,}})\b(?![.,]\d)|\b0[{x}]\d", text)]
    return shown[0] if len(shown) == 1 else None


class Cells:
    def __init__(self, mark: str | None) -> None:
        self._mark = mark

    def _number(self, text: str, sure: bool) -> Fraction:
        digits = text.replace(" ", "").replace("'", "")
        marks = re.findall("[.,]", digits)
        if len(set(marks)) > 1:
            mark = marks[-1]
        elif len(marks) > 1:
            mark = ""
        elif marks and not sure and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
            if self._mark is None:
                raise InputError(
                    f"{quoted(text)} may hold a decimal mark or a thousands separator. "
                    'Name the decimal mark with --decimal "." or --decimal ",".'
                )
            mark = self._mark
        else:
            mark = "".join(marks)
        whole, _, part = digits.rpartition(mark) if mark and mark in digits else (digits, "", "")
        if "/" in digits:
            return Fraction(digits)
        return Fraction(exact(float(f"{re.sub('[.,]', '', whole)}.{part}0")))

    def length(self, cell: str) -> Length:
        if isinstance(cell, Numeric):
            return Length(Fraction(exact(float(cell))))
        if re.fullmatch(r"\d([.,]\d+)?[eE][+-]?\d\d?", cell):
            return Length(Fraction(cell.replace(",", ".")))
        if match := _LENGTH.fullmatch(cell):
            value = self._number(match[2], False) * (-1 if match[1] == "-" else 1)
            word = folded(match[3])
            if word in UNITS or not match[3]:
                return Length(value, UNITS.get(word))
            if word == "percent":
                return Length(value, percent=True)
            for prefix in _ELAPSED:
                if unit := UNITS.get(word.removeprefix(prefix)):
                    return Length(
                        value, Fraction({8: 24, 40: 168, 160: 720}.get(int(unit), unit)), True
                    )
        raise InputError(f'{quoted(cell)} is not a length such as 3, "2.5d" or "4 hours".')

    def estimates(self, cell: str) -> list[Length]:
        """Read one length, or three such as "(6, 12, 18)"."""
        inner = cell.strip("()[]{}")
        for separator in (";", "/", r",\s+", ",", "-"):
            parts = [each.strip() for each in re.split(separator, inner)]
            is_grouped = separator == "," and inner == cell and re.fullmatch(r"\d+(,\d{3})+", cell)
            if len(parts) == 3 and not is_grouped and not re.match(r"\d{4}-\d\d-\d\d", cell):
                lengths = [self.length(each) for each in parts]
                return [
                    each if each.unit else lengths[2]._replace(value=each.value) for each in lengths
                ]
        return [self.length(cell)]

    def references(self, cell: str, is_known: Callable[[str], bool]) -> Iterator[Reference]:
        """Read a list such as "3FS-2,5d;7". A name may itself hold commas."""
        if is_known(whole := tidy(cell)):
            yield Reference(whole)
            return
        for part in re.split("[;\n|\uff1b\u3001]", cell.replace("\uff0c", ",")):
            pieces = part.split(",")
            while pieces:
                count = self._pieces_of_one(pieces, is_known, ";" in cell)
                text, pieces = tidy(",".join(pieces[:count])), pieces[count:]
                if is_known(text) or not is_blank(text):
                    found = self._reference(text, is_known)
                    words = [] if is_known(found.name) else re.split(r" (?:and |& )?", text)
                    if len(words) > 1 and all(map(is_known, words)):
                        yield from map(Reference, words)
                    else:
                        yield found

    def _pieces_of_one(
        self, pieces: list[str], is_known: Callable[[str], bool], listed: bool
    ) -> int:
        for count in range(min(len(pieces), 6), 1, -1):
            if is_known(tidy(",".join(pieces[:count]))):
                return count
        if (
            len(pieces) > 1
            and re.search(r"[+-]\s*\d+$", pieces[0])
            and not is_known(tidy(pieces[0]))
        ):
            rest = re.fullmatch(r"\d+\s*(\D*)", pieces[1])
            if rest and rest[1].strip():
                return 1 if folded(rest[1]) in LINK_TYPES else 2
            if rest and (listed or self._mark == "," or not is_known(tidy(pieces[1]))):
                return 2
            if rest and self._mark is None:
                raise InputError(
                    f"the comma in {quoted(','.join(pieces[:2]))} may be a decimal mark or part a "
                    'list. Name the decimal mark with --decimal "." or --decimal ",".'
                )
        return 1

    def _reference(self, text: str, is_known: Callable[[str], bool]) -> Reference:
        if is_known(text):
            return Reference(text)
        if inner := re.fullmatch(r"[(\[](.*?)[)\]]\s*(.+)", text):
            text = f"{inner[2]} {inner[1]}"
        elif inner := re.fullmatch(r"(.*\S)\s*[(\[](.*?)[)\]]\s*([+-].*)?", text):
            text = f"{inner[1]} {inner[2]}{inner[3] or ''}"
        lagged = _LAG.fullmatch(text)
        readings = [(text, None), *([(lagged[1], lagged[2])] if lagged else [])]
        guess = Reference(text)
        for head, lag in readings:
            kind, name = LINK_TYPES.get(folded(head[-2:])), head[:-2].rstrip(" :")
            for found in [Reference(head), *([Reference(name, kind)] if kind and name else [])]:
                if is_known(found.name):
                    return found._replace(lag=self.length(lag.strip()) if lag else None)
                guess = found if found.type and head[-2:].isupper() else guess
        return guess

    def resources(self, cell: str) -> Iterator[tuple[str, Fraction]]:
        """Read a list such as "Crane[2]; Crew[50%]"."""
        separators = ";\n" if ";" in cell else ",\n"
        for text in map(tidy, re.findall(rf"(?:\[[^\]]*\]|[^{separators}])+", cell)):
            if not is_blank(text):
                match = re.fullmatch(r"(.*?)\s*(?:\[(.*)\]|\(([\d.,]+ ?%?)\))", text)
                yield (
                    (match[1], self.amount(match[2] or match[3] or ""))
                    if match
                    else (text, Fraction(1))
                )

    def amount(self, cell: str) -> Fraction:
        if isinstance(cell, Numeric):
            return self.length(cell).value
        if not (match := _LENGTH.fullmatch(cell.strip())):
            raise InputError(f"{quoted(cell)} is not an amount such as 2 or 50%.")
        return self._number(match[2], False) / (100 if "%" in match[3] else 1)


def date_in(cell: str) -> str:
    """Read a date whose order is beyond doubt."""
    text = re.sub(r"^[^\W\d]+\.? ", "", cell)
    if match := re.fullmatch(r"(\d\d?)([./-])(\d\d?)\2(\d{4})( \d\d?:\d\d)?(?::\d\d)?", text):
        day, month = int(match[1]), int(match[3])
        if match[2] != "." and day != month and max(day, month) <= 12:
            raise InputError(
                f"{quoted(cell)} may put the day or the month first. Write 2027-03-01."
            )
        day, month = (month, day) if month > 12 else (day, month)
        text = f"{match[4]}-{month:02}-{day:02}{match[5] or ''}"
    minute_of(text := text.replace("/", "-"))
    return text.replace(" ", "T")
