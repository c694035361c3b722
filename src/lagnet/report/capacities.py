"""The answer to capacities as text for the terminal."""

from lagnet.answers.capacities import Capacities
from lagnet.quantities import Number, shown
from lagnet.report import terminal
from lagnet.report.text import printable, table

Columns = dict[str, list[str]]


def sections(answer: Capacities) -> list[tuple[str, Columns]]:
    given = {each.id: each for each in answer.project.resources}
    rows, curve = answer.resources, answer.curve
    needs = {
        "Resource": [row.id for row in rows],
        "Name": [given[row.id].name for row in rows],
        "Capacity": [shown(row.capacity) for row in rows],
        "Peak": [shown(row.peak) for row in rows],
        "Needed": [str(row.needed) for row in rows],
        "Cost of one": [shown(given[row.id].cost) for row in rows],
    }
    varying = [x.id for x in rows if len({point.needed.get(x.id) for point in curve}) > 1]
    costs = {
        "Deadline": [shown(point.deadline) for point in curve],
        "Cost": [_cell(point.objective) for point in curve],
        "At least": ["" if x.bound == x.objective else _cell(x.bound) for x in curve],
        "Of what changes": [
            ", ".join(f"{point.needed[id]} {id}" for id in varying if id in point.needed)
            for point in curve
        ],
    }
    found = [("What is needed", needs), ("Cost against deadline", costs)]
    return [(title, columns) for title, columns in found if any(columns.values())]


def _cell(number: Number | None) -> str:
    return "" if number is None else shown(number)


@terminal.details.register
def _(answer: Capacities) -> list[str]:
    text = []
    for _, columns in sections(answer):
        text += [*table(columns, left=("Resource", "Name", "Of what changes")), ""]
    if answer.objective is None:
        return text + terminal.without_schedule(answer)
    by = printable(f"to finish by {shown(answer.deadline or 0)}")
    return [*text, terminal.verdict(answer, f"cost {shown(answer.objective)} {by}")]
