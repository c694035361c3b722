"""What the readers and writers of planners' files share."""

from collections import defaultdict

from lagnet.errors import listed, quoted, warn
from lagnet.model.planning import ConstraintType
from lagnet.model.tasks import DatedProject

CONSTRAINT_CODES: dict[str, ConstraintType] = {
    "CS_MSOA": "start_on_or_after",
    "CS_MEOA": "finish_on_or_after",
    "CS_MSOB": "start_on_or_before",
    "CS_MEOB": "finish_on_or_before",
    "CS_MSO": "start_on",
    "CS_MEO": "finish_on",
    "CS_MANDSTART": "mandatory_start",
    "CS_MANDFIN": "mandatory_finish",
    "CS_ALAP": "as_late_as_possible",
}
"""Primavera's, which tables use too."""

CONSTRAINT_NUMBERS: dict[int, ConstraintType] = {
    1: "as_late_as_possible",
    2: "mandatory_start",
    3: "mandatory_finish",
    4: "start_on_or_after",
    5: "start_on_or_before",
    6: "finish_on_or_after",
    7: "finish_on_or_before",
}
"""MS Project's."""

ON_SEVERAL_CALENDARS = (
    "A task whose resources have different calendars works whenever any of them does, and keeps "
    "the duration that it has at its early dates"
)


class Omissions:
    """Gathers what is not honoured, to warn once of each kind with whom it concerns."""

    def __init__(self) -> None:
        self._concerned: dict[str, dict[str, None]] = defaultdict(dict)

    def note(self, what: str, who: str) -> None:
        self._concerned[what][who] = None

    def warn(self) -> None:
        for what, concerned in self._concerned.items():
            warn(f"{what}: {listed(map(quoted, concerned), 6)}.")


def note_what_no_tool_holds(dated: DatedProject, omitted: Omissions, tool: str) -> None:
    """Name what a new file of either planner's tool has no place for."""
    project = dated.project
    for part in ("storages", "choices"):
        if getattr(project, part):
            omitted.note(f"{tool} has no place for these parts of the project", part)
    for link in project.links:
        if link.max is not None:
            omitted.note(f"{tool} has no maximum lags", f"{link.from_} to {link.to}")
        if "%" in link.type:
            omitted.note(f"{tool} has no feeding links", f"{link.from_} to {link.to}")
    for resource in project.resources:
        if resource.held_in_breaks:
            omitted.note(f"{tool} holds no resource in breaks", resource.id)
        if resource.setups:
            omitted.note(f"{tool} has no setups", resource.id)
        if resource.cost != 1:
            omitted.note("Costs, weights and cash are not written", resource.id)
    for at, task in enumerate(dated.tasks):
        each = task.activity
        if not dated.runs(at):
            continue
        if len(each.modes) > 1 or each.range:
            omitted.note("Only one duration is written", each.id)
        if each.cost or task.work.cost or each.weight or each.earliness_weight or each.cash:
            omitted.note("Costs, weights and cash are not written", each.id)
