"""Each answer as tables of values, with the field names of its JSON."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from lagnet.answers.solution import Placement
from lagnet.answers.verdict import Answer
from lagnet.model.planning import ROLLED_UP
from lagnet.model.project import Project, positions, ways
from lagnet.quantities import Number, exact, plain

Sheet = tuple[list[str], list[list[object]]]

_MAIN = ("resources", "schedule", "violations", "activities")
_DATES = (
    "start",
    "finish",
    "by_links",
    "stored",
    "computed",
    "deadline",
    "time",
    "date",
    "by",
    "finish_range",
)
_PAIRS = ("start", "finish", "float", "links", "makespan", "range", "by_dates")


def sheets(answer: Answer) -> dict[str, Sheet]:
    """Return the main table first, then the other lists, and last the single values."""
    data = answer.to_dict()
    lists = {name: data.pop(name) or [] for name in _MAIN if name in data}
    for name, value in list(data.items()):
        if value and isinstance(value, list) and isinstance(value[0], dict | list):
            lists[name] = [x if isinstance(x, dict) else {"activities": x} for x in data.pop(name)]
    dated = answer.project.start is not None
    found = {name: _sheet(answer, rows, dated) for name, rows in lists.items()}
    notes = [["warning", each] for each in data.pop("warnings")]
    summary: list[list[object]] = [list(each) for each in _flat(data, dated).items()]
    return found | {"summary": (["field", "value"], summary + notes)}


def duration_of(project: Project, row: Placement) -> Number | None:
    """Return nothing for what takes its dates from others."""
    activity = project.activities[positions(project)[row.id]]
    if row.profile:
        return plain(sum(exact(units) for units, _ in row.profile))
    return None if activity.kind in ROLLED_UP else ways(activity)[row.mode].duration


def _sheet(answer: Answer, rows: Sequence[dict[str, Any]], dated: bool) -> Sheet:
    project, position = answer.project, positions(answer.project)
    if any(each.name for each in project.activities):
        rows = [
            {"id": row["id"], "name": project.activities[position[row["id"]]].name} | row
            if row.get("id") in position
            else row
            for row in rows
        ]
    flat = [_flat(row, dated) for row in rows]
    headers = list(dict.fromkeys(name for row in flat for name in row)) or ["id"]
    return headers, [[row.get(name) for name in headers] for row in flat]


def _flat(data: dict[str, Any], dated: bool, prefix: str = "") -> dict[str, object]:
    cells: dict[str, object] = {}
    for field, value in data.items():
        name = prefix + field
        is_date = dated and (field.endswith(_DATES) or prefix == "finish.")
        if isinstance(value, dict):
            cells |= _flat(value, dated, f"{name}.")
        elif isinstance(value, list) and field.endswith(_PAIRS):
            cells[f"{name}_least"], cells[f"{name}_greatest"] = (_cell(x, is_date) for x in value)
        else:
            cells[name] = _cell(value, is_date)
    return cells


def _cell(value: Any, is_date: bool = False) -> object:
    if isinstance(value, dict):
        return ", ".join(f"{name}: {_cell(each)}" for name, each in value.items())
    if isinstance(value, list):
        return "; ".join(
            " x ".join(map(str, x)) if isinstance(x, list) else str(_cell(x)) for x in value
        )
    return datetime.fromisoformat(value) if is_date and isinstance(value, str) else value
