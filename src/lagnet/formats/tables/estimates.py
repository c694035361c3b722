"""A table of three-point estimates, by activity, by heading or by resource."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from lagnet.errors import InputError, located, quoted, suggestion
from lagnet.formats.hints import Hints
from lagnet.formats.tables.cells import Cells, Length, decimal_mark, is_blank, tidy
from lagnet.formats.tables.grids import Grid, unguarded
from lagnet.formats.tables.headers import meaning
from lagnet.formats.tables.vocabulary import folded
from lagnet.model.estimates import Estimate
from lagnet.model.planning import ROLLED_UP, Heading
from lagnet.model.project import Activity, Project, ways
from lagnet.quantities import Exact, exact

_KEYS = ("id", "heading", "resource")
_POINTS = ("optimistic", "likely", "pessimistic")
_OWN_HEADERS = {
    **dict.fromkeys(("id", "activity", "task"), "id"),
    **dict.fromkeys(("heading", "wbs", "summary"), "heading"),
    **dict.fromkeys(("resource", "resources"), "resource"),
    "least": "optimistic",
    "likeliest": "likely",
    "most": "pessimistic",
}
_HOURS_OF_A_DAY = Fraction(8)


class _Column(NamedTuple):
    place: int
    header: str
    unit: Fraction | None


def estimates_in(
    project: Project, activities: list[Activity], grids: list[Grid], hints: Hints
) -> dict[str, Estimate]:
    """Return each activity's estimate: its own, or else its nearest heading's, or else the widest
    of its resources'."""
    columns, rows = _table(grids)
    every = [row[x.place] for _, row in rows for x in columns.values() if x.place < len(row)]
    reader = _Reader(project, columns, Cells(hints.decimal or decimal_mark(every)))
    for number, row in rows:
        with located(f"row {number}"):
            reader.add(row)
    found = ((each.id, reader.estimate_of(each)) for each in activities)
    return {id: estimate for id, estimate in found if estimate}


def _table(grids: list[Grid]) -> tuple[dict[str, _Column], list[tuple[int, list[str]]]]:
    for grid in grids:
        for at, (_, row) in enumerate(grid.rows):
            columns: dict[str, _Column] = {}
            for place, header in enumerate(row):
                known = meaning(header)
                field = _OWN_HEADERS.get(folded(header)) or (known and known.field)
                if field and field in (*_KEYS, *_POINTS):
                    columns.setdefault(field, _Column(place, header, known.unit if known else None))
            if columns.keys() & _KEYS and columns.keys() >= {"optimistic", "pessimistic"}:
                return columns, grid.rows[at + 1 :]
    raise InputError(
        'expected a table with the headers "least" and "most", and "id", "heading" or "resource".'
    )


class _Reader:
    def __init__(self, project: Project, columns: dict[str, _Column], cells: Cells) -> None:
        self._project, self._columns, self._cells = project, columns, cells
        summaries = [each for each in project.activities if each.kind == "summary"]
        groups: list[Heading | Activity] = [*project.headings, *summaries]
        self._parents = {each.id: each.parent for each in groups}
        self._ids = {
            "id": _by_id_or_name([(x.id, x.name) for x in project.activities]),
            "heading": _by_id_or_name([(x.id, x.name) for x in groups]),
            "resource": _by_id_or_name([(x.id, x.name) for x in project.resources]),
        }
        self._given: dict[tuple[str, str], Estimate] = {}

    def add(self, row: list[str]) -> None:
        texts = {
            field: tidy(row[column.place])
            for field, column in self._columns.items()
            if column.place < len(row) and row[column.place].strip()
        }
        points = {x: texts[x] for x in _POINTS if x in texts and not is_blank(texts[x])}
        if not points:
            return
        key = next((each for each in _KEYS if each in texts), None)
        if key is None:
            raise InputError("it names no activity, heading or resource.")
        name, known = unguarded(texts[key]), self._ids[key]
        if name not in known:
            what = "activity" if key == "id" else key
            raise InputError(f"no {what} {quoted(name)}.{suggestion(name, known)}")
        estimate = self._estimate(points)
        for id in known[name]:
            kind = "heading" if key == "id" and id in self._parents else key
            if self._given.setdefault((kind, id), estimate) != estimate:
                raise InputError(f"{quoted(name)} has another estimate in an earlier row.")

    def _estimate(self, points: dict[str, str]) -> Estimate:
        lengths = {}
        for field in (x for x in _POINTS if x != "likely" or x in points):
            with located(quoted(self._columns[field].header)):
                if field not in points:
                    raise InputError("the cell is empty.")
                lengths[field] = self._cells.length(points[field])
        percents = [each.percent for each in lengths.values() if each.value]
        if any(percents) != all(percents) and percents:
            raise InputError("give either lengths or percentages, not both.")
        if any(percents):
            estimate = _relative(lengths, is_signed=points["optimistic"].startswith("+"))
        else:
            values = {x: self._in_the_projects_unit(x, each) for x, each in lengths.items()}
            # Without a likeliest length, each activity's own duration will stand in.
            estimate = Estimate(
                values["optimistic"], values.get("likely", -1), values["pessimistic"]
            )
        likeliest = estimate.least if "likely" not in points else estimate.likeliest
        if not 0 <= estimate.least <= likeliest <= estimate.most:
            raise InputError("the estimates must rise from the least to the most, from 0 on.")
        return estimate

    def _in_the_projects_unit(self, field: str, length: Length) -> Exact:
        if length.elapsed:
            raise InputError("give working time, not elapsed time.")
        if self._project.start is None:
            return length.value
        unit = length.unit or self._columns[field].unit or _HOURS_OF_A_DAY
        day = exact(self._project.options.hours_per_day)
        return length.value * (unit if unit < _HOURS_OF_A_DAY else unit / _HOURS_OF_A_DAY * day)

    def estimate_of(self, activity: Activity) -> Estimate | None:
        """A milestone stays one, unless it is named itself."""
        left = activity.actual.remaining if activity.actual else None
        length = exact(ways(activity)[0].duration if left is None else left)
        estimate = self._given.get(("id", activity.id))
        if activity.kind in ROLLED_UP or not (estimate or length):
            return None
        estimate = estimate or next(self._of_headings(activity), None)
        if estimate is None:
            own = (self._given.get(("resource", each)) for each in activity.use)
            widths = ((x.of(length).most - x.of(length).least, x) for x in own if x)
            estimate = max(widths, default=(0, None))[1]
        if estimate and estimate.likeliest < 0:
            return estimate._replace(likeliest=min(max(length, estimate.least), estimate.most))
        return estimate

    def _of_headings(self, activity: Activity) -> Iterator[Estimate]:
        parent = activity.parent
        while parent is not None:
            if ("heading", parent) in self._given:
                yield self._given["heading", parent]
            parent = self._parents[parent]


def _by_id_or_name(items: list[tuple[str, str]]) -> dict[str, list[str]]:
    """A name stands for all that bear it."""
    found: dict[str, list[str]] = {}
    for id, name in items:
        if name:
            found.setdefault(name, []).append(id)
    return found | {id: [id] for id, _ in items}


def _relative(lengths: dict[str, Length], is_signed: bool) -> Estimate:
    """From 90% to 130% are shares of the duration, and from -10% to 30% changes to it."""
    least, most = lengths["optimistic"].value, lengths["pessimistic"].value
    base = 0 if 0 < least <= 100 <= most and not is_signed else 100
    usual = min(max(Fraction(100 - base), least), most)
    likeliest = lengths["likely"].value if "likely" in lengths else usual
    return Estimate(
        (least + base) / 100, (likeliest + base) / 100, (most + base) / 100, is_relative=True
    )
