"""The ranges of a project in plain numbers, by Dubois, Fargier and Fortin (2005)."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from lagnet.answers.ranges import Durations, Pair, RangeTimes
from lagnet.answers.verdict import Rule
from lagnet.api.results import RangesResult
from lagnet.api.uncertain import NOTHING_UNCERTAIN
from lagnet.compiled.dated_instance import DatedInstance
from lagnet.compiled.instance import Instance
from lagnet.errors import UnsupportedError, listed
from lagnet.explain.reasons.text import reason_from
from lagnet.model.estimates import Estimates
from lagnet.model.project import Project, label
from lagnet.uncertainty.bounds import Bounds, Effort, graph_bounds
from lagnet.uncertainty.fuzzy import LEVELS, fuzzy_times
from lagnet.uncertainty.graph import Graph
from lagnet.uncertainty.intervals import Box, Intervals
from lagnet.uncertainty.paths import always_critical_path, possibly_critical_paths
from lagnet.uncertainty.series_parallel import irreducible_nodes

# Round a cycle an extreme can lie between whole units, so boxes are split finer than that.
_FINENESS_FOR_CYCLES = 16


class Question(NamedTuple):
    estimates: Estimates
    method: str
    effort: Effort
    fuzzy: bool
    durations_for: list[str]
    paths: int


def graph_ranges(instance: Instance, question: Question) -> RangesResult:
    project, method, fuzzy = instance.project, question.method, question.fuzzy
    effort = question.effort
    effort.witnessed = set(map(instance.position_of, question.durations_for))
    in_units = partial(Intervals, instance, question.estimates)
    graph = Graph(in_units(LEVELS if fuzzy else 1))
    if graph.cyclic:
        if clash := graph.intervals.clashing_links():
            reason = partial(reason_from, project, [Rule("link", each) for each in clash], True)
            return RangesResult(project=project, status="infeasible", _find_reason=reason)
        graph = graph if fuzzy else Graph(in_units(_FINENESS_FOR_CYCLES))
    intervals = graph.intervals
    if method != "auto":
        _require_exact(graph, f'The method "{method}"')
    if method == "series-parallel" and (knot := graph.activities_on(irreducible_nodes(graph))):
        raise UnsupportedError(
            "The network is not series-parallel: it does not reduce around "
            f'{listed(label(instance.activities[each]) for each in knot)}. Use the method "auto".'
        )

    def find(box: Box, share: float) -> Bounds:
        if graph.is_exact:
            return graph_bounds(graph, box, method, effort, share)
        from lagnet.uncertainty.enclosure import enclosure

        return enclosure(graph, box, effort, share)

    first_paths = tuple(islice(_paths_in(graph), question.paths)) if question.paths else ()
    bounds = find(intervals.box, 0.5 if fuzzy else 1)
    passes, effort.witnessed = effort.passes, ()
    rows = _rows(intervals, bounds)
    always = always_critical_path(graph) if graph.is_exact else None
    return RangesResult(
        project=project,
        status="feasible",
        makespan=_ends(intervals, bounds.proved),
        attained_makespan=_ends(intervals, bounds.attained),
        method=method,
        passes=None if method == "auto" else passes,
        activities=rows,
        always_critical_path=None if always is None else _ids(graph, always),
        possibly_critical_paths=first_paths,
        durations=tuple(_durations(intervals, bounds)),
        fuzzy=fuzzy_times(intervals, bounds, partial(find, share=0.1)) if fuzzy else (),
        interrupted=effort.interrupted,
        warnings=tuple(_caveats(graph, rows)),
        _possible_paths=partial(_paths_of, project, question.estimates),
    )


def _ids(graph: Graph, path: list[int]) -> tuple[str, ...]:
    return tuple(graph.intervals.instance.activities[each].id for each in path)


def _paths_in(graph: Graph) -> Iterator[tuple[str, ...]]:
    _require_exact(graph, "The list of paths that can be critical")
    return map(partial(_ids, graph), possibly_critical_paths(graph))


def _paths_of(project: Project, estimates: Estimates) -> Iterator[tuple[str, ...]]:
    """A result keeps the project and not the graph, so that it pickles."""
    instance = Instance(project) if project.start is None else DatedInstance(project)
    return _paths_in(Graph(Intervals(instance, estimates)))


def _obstacle(graph: Graph) -> str:
    if graph.cyclic:
        return "maximum lags or a cycle of links"
    first = graph.intervals.instance.activities[min(graph.way_back)]
    return f"a link to the finish of {label(first)}, whose duration is uncertain"


def _require_exact(graph: Graph, what: str) -> None:
    if not graph.is_exact:
        raise UnsupportedError(
            f"{what} cannot honour {_obstacle(graph)}: the extremes then need not lie at the ends "
            "of the ranges."
        )


def _caveats(graph: Graph, rows: tuple[RangeTimes, ...]) -> Iterator[str]:
    if not any(graph.intervals.uncertain):
        yield NOTHING_UNCERTAIN
    elif graph.cyclic:
        yield "Durations for which the links leave no schedule, if there are any, are left out."
    cause = "time ran out" if graph.is_exact else f"the project has {_obstacle(graph)}"
    yield from loose_rows(rows, cause)


def loose_rows(rows: tuple[RangeTimes, ...], cause: str) -> list[str]:
    if not (loose := sum(not row.exact for row in rows)):
        return []
    return [
        f"The ranges of {loose:,} of {len(rows):,} activities hold, but may be wider than the "
        f"truth, because {cause}."
    ]


def _ends(intervals: Intervals, rows: list[list[int]]) -> Pair | None:
    """Return nothing if no durations were seen to leave a schedule."""
    least, most = rows[-1][:2]
    return (intervals.number(least), intervals.number(most)) if least <= most else None


def _rows(intervals: Intervals, bounds: Bounds) -> tuple[RangeTimes, ...]:
    rows = []
    for at, activity in enumerate(intervals.instance.activities):
        a, b, c, d, e, f = map(intervals.number, bounds.proved[at])
        exact = bounds.proved[at] == bounds.attained[at]
        rows.append(RangeTimes(activity.id, (a, b), (c, d), (e, f), bounds.criticality(at), exact))
    return tuple(rows)


def _durations(intervals: Intervals, bounds: Bounds) -> Iterator[Durations]:
    activities = intervals.instance.activities
    for at, witnesses in bounds.witnesses.items():
        for bound, witness in enumerate(witnesses):
            yield Durations(
                activities[at].id,
                ("early_start", "late_start", "total_float")[bound // 2],
                "greatest" if bound % 2 else "least",
                intervals.number(bounds.attained[at][bound]),
                {
                    each.id: intervals.number(duration)
                    for each, duration, uncertain in zip(
                        activities, witness, intervals.uncertain, strict=True
                    )
                    if uncertain
                },
            )
