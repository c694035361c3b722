"""The answer to conflicts as text."""

from collections.abc import Iterator

from lagnet.answers.conflicts import Conflicts, FirstConflict
from lagnet.errors import listed
from lagnet.quantities import shown
from lagnet.report.terminal import details, identity, infeasible, pair
from lagnet.report.text import printable, table

_CUT_SHORT = {
    "forbidden_sets": "There may be more sets that compete; a higher --limit lists them.",
    "storage_sets": "There may be more sets that break a storage; a higher --limit lists them.",
    "alternatives": "There may be more ways out of the first conflict; see --limit.",
    "general-interval": "At this size the general interval test tries only the windows.",
    "tests": "The tests stopped at the time limit. What they found holds, but more may follow.",
}


def _first(conflict: FirstConflict) -> tuple[str, dict[str, list[str]]]:
    ways = conflict.alternatives
    title = (
        f"At {shown(conflict.time)} the early schedule first breaks the limit of "
        f"{listed(conflict.refs)}, with {listed(conflict.activities)}. The ways out:"
    )
    columns = {
        "Delay": [listed(each.delay) for each in ways],
        "Behind one of": [", ".join(each.after_any) for each in ways],
        "Least makespan": ["ruled out" if x.makespan is None else shown(x.makespan) for x in ways],
    }
    return title, columns


def sections(answer: Conflicts) -> Iterator[tuple[str, dict[str, list[str]]]]:
    """Yield each table's title and columns."""
    sets, stocks, orders = answer.forbidden_sets, answer.storage_sets, answer.orders
    yield (
        "These cannot all run at once:",
        {
            "Activities": [", ".join(each.activities) for each in sets],
            "Compete for": [", ".join(each.resources) for each in sets],
        },
    )
    yield (
        "These must not be all that has happened to a storage:",
        {
            "Storage": [each.storage for each in stocks],
            "Fault": [each.kind for each in stocks],
            "Events": [", ".join(each.events) or "none yet" for each in stocks],
        },
    )
    if answer.first_conflict:
        yield _first(answer.first_conflict)
    yield (
        "Forced orders:",
        {
            "Activity": [each.after for each in orders],
            "Starts": [
                f"after {x.before} finishes"
                if x.waits
                else f"at least {shown(x.lag)} after {x.before} starts"
                if x.lag >= 0
                else f"at most {shown(-x.lag)} before {x.before} starts"
                for x in orders
            ],
            "Test": [each.test for each in orders],
        },
    )
    shrunk = [each for each in answer.activities if each.start != each.by_links]
    yield (
        f"Windows for the start that shrink, if the project ends by {shown(answer.deadline or 0)}:",
        {
            **identity(answer.project, (each.id for each in shrunk)),
            "By the links": [pair(each.by_links) for each in shrunk],
            "With resources": [pair(each.start) for each in shrunk],
            "Tests": [", ".join(each.tests) or "through its links" for each in shrunk],
        },
    )


@details.register
def _(answer: Conflicts) -> list[str]:
    measures = answer.measures
    strengths = listed(f"{id} {value:.2f}" for id, value in measures.resource_strength.items())
    figures = f"Order strength {measures.order_strength:.2f}"
    if strengths:
        figures += (
            f"; resource factor {measures.resource_factor:.2f}; resource strength {strengths}"
        )
    if answer.status == "infeasible":
        verdict = infeasible(answer)
    elif answer.status == "feasible":
        verdict = [f"The early schedule has no conflict. Makespan {shown(answer.bound or 0)}."]
    else:
        verdict = [f"No schedule has a makespan below {shown(answer.bound or 0)}."]
    notes = (_CUT_SHORT[each] for each in answer.cut_short)
    text: list[str] = []
    for title, columns in sections(answer):
        if rows := table(columns, left=list(columns)):
            text += [printable(title), *rows, ""]
    return [*text, *notes, printable(f"{figures}."), *verdict]
