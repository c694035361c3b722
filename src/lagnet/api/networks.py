"""A project as a graph."""

from dataclasses import dataclass
from typing import Any

from lagnet.api import arguments
from lagnet.compiled.instance import Instance
from lagnet.errors import UnsupportedError, one_of, quoted
from lagnet.model.project import Project, label, positions
from lagnet.quantities import Number, shown
from lagnet.report.text import printable
from lagnet.timing.views import BEGINNING, END, VIEWS


@dataclass(frozen=True)
class ProjectNetwork:
    """A graph in which time 0 is the node "(beginning)", and the makespan is "(end)".

    Attributes:
        arcs: Each is (source, target, weight, the activity that it stands for or None). The target
            is at least the weight after the source.
    """

    arcs: tuple[tuple[str, str, Number, str | None], ...]

    def to_networkx(self) -> Any:
        """Return a `MultiDiGraph` whose edges have a `weight` and an `activity`."""
        try:
            import networkx
        except ModuleNotFoundError:
            raise UnsupportedError("This needs NetworkX: pip install networkx") from None
        graph = networkx.MultiDiGraph()
        for source, target, weight, activity in self.arcs:
            graph.add_edge(source, target, weight=weight, activity=activity)
        return graph

    def to_dot(self) -> str:
        """Return the graph for Graphviz. Where arcs are activities, the others are dashed."""
        lines = ["digraph project {", "  rankdir=LR;"]
        has_activities = any(arc[3] for arc in self.arcs)
        for source, target, weight, activity in self.arcs:
            text = shown(weight) if activity is None else f"{activity}: {shown(weight)}"
            style = ", style=dashed" if has_activities and activity is None else ""
            lines.append(f"  {_dot(source)} -> {_dot(target)} [label={_dot(text)}{style}];")
        return "\n".join([*lines, "}", ""])


def _dot(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def network(project: Project, view: str = "activity-on-node") -> ProjectNetwork:
    """Return the project as a graph.

    Args:
        project: With choices, the graph holds every alternative.
        view: "activity-on-node", "event-on-node" or "activity-on-arc".

    >>> from lagnet import ProjectBuilder
    >>> network(ProjectBuilder().activity("a", 3).build(), "activity-on-arc").arcs
    (('(beginning)', '(end)', 3, 'a'),)
    """
    arguments.check_undated(project, "network")
    one_of("view", view, VIEWS)
    for activity in project.activities:
        if len(activity.modes) > 1 or activity.intensity:
            raise UnsupportedError(
                f"A network needs fixed durations, which {label(activity)} lacks."
            )
    for reserved in {BEGINNING, END} & positions(project).keys():
        raise UnsupportedError(f"A network keeps the id {quoted(reserved)} for a node of its own.")
    instance = Instance(project)
    return ProjectNetwork(
        tuple((a, b, instance.time(weight), id) for a, b, weight, id in VIEWS[view](instance))
    )
