"""Times and floats when durations are uncertain."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from time import perf_counter
from typing import NamedTuple

from lagnet.answers.ranges import Durations, RangeTimes
from lagnet.answers.verdict import Rule
from lagnet.api import arguments
from lagnet.api.results import RangesResult
from lagnet.compiled.dated_instance import DatedInstance
from lagnet.compiled.instance import Instance
from lagnet.errors import UnsupportedError, listed, one_of
from lagnet.explain.reasons.planned import NoDates, planned_dates
from lagnet.explain.reasons.text import reason_from
from lagnet.model.project import Project, label
from lagnet.model.tasks import DatedProject
from lagnet.quantities import Exact, Share
from lagnet.timing.planner.passes import Loop, Unsettled
from lagnet.uncertainty.bounds import METHODS, Bounds, Effort, graph_bounds
from lagnet.uncertainty.bracket import Bracket
from lagnet.uncertainty.dates import obstacle, with_dates
from lagnet.uncertainty.fuzzy import LEVELS, fuzzy_times
from lagnet.uncertainty.graph import Graph
from lagnet.uncertainty.intervals import Box, Intervals, ignored, refuse_variants
from lagnet.uncertainty.paths import always_critical_path, possibly_critical_paths
from lagnet.uncertainty.series_parallel import irreducible_nodes

# Round a cycle an extreme can lie between whole units, so boxes are split finer than that.
_FINENESS_FOR_CYCLES = 16
_NOTHING_UNCERTAIN = 'No duration is uncertain. Give activities a "range", or give a spread.'


def ranges(
    project: Project,
    *,
    spread: Share | None = None,
    method: str = "auto",
    time_limit: float = 60,
    workers: int | None = None,
    fuzzy: bool = False,
    durations_for: Iterable[str] = (),
    paths: int = 0,
) -> RangesResult:
    """Return the least and greatest early start, late start and float over all durations.

    `spread=0.2` gives each activity without a `range` the range [d, 1.2 d]. `durations_for` names
    activities for whose bounds the durations are wanted. `paths` lists so many of the paths that
    can be critical. At the time limit or on Ctrl-C the bounds still hold, but may not be exact.

    >>> from lagnet import ProjectBuilder
    >>> project = ProjectBuilder().activity("a", 7).activity("b", 8).build()
    >>> row = ranges(project, spread=0.2).activities[0]
    >>> row.total_float, row.critical
    ((0, 2.6), 'sometimes')
    """
    finish = perf_counter() + arguments.seconds(time_limit)
    arguments.check_project(project)
    one_of("method", method, METHODS)
    wanted = [durations_for] if isinstance(durations_for, str) else list(durations_for)
    question = _Question(
        arguments.spread(spread),
        method,
        finish,
        arguments.worker_count(workers),
        fuzzy,
        wanted,
        arguments.whole("paths", paths, 0, 10**9),
    )
    if project.start is None:
        return _ranges_of(Instance(project), question)
    refuse_variants(project)
    try:
        analysis = planned_dates(project, time_limit)
    except NoDates as none:
        return RangesResult(project=project, status="infeasible", _find_reason=none.find_reason)
    instance = DatedInstance(project)
    cause = obstacle(instance)
    result = (
        _enclosed(analysis.dated, cause, question)
        if cause
        else with_dates(instance, _ranges_of(instance, question))
    )
    note = "Ranges are of the unfinished work, and late dates count from the last finish of all."
    return replace(result, warnings=(*instance.nodes.ties.warnings, note, *result.warnings))


class _Question(NamedTuple):
    spread: Exact
    method: str
    finish: float
    workers: int
    fuzzy: bool
    durations_for: list[str]
    paths: int


def _enclosed(dated: DatedProject, cause: str, question: _Question) -> RangesResult:
    refused = {
        "fuzzy": question.fuzzy,
        "durations_for": question.durations_for,
        "paths": question.paths,
        f'the method "{question.method}"': question.method != "auto",
        "feeding links": any("%" in link.type for link in dated.project.links),
    }
    for name, is_present in refused.items():
        if is_present:
            raise UnsupportedError(f"ranges cannot honour {name} in a project with {cause}.")
    try:
        bracket = Bracket(dated, question.spread)
    except (Loop, Unsettled):
        raise UnsupportedError(
            f"With {cause}, ranges needs the maximum lags to allow the greatest durations."
        ) from None
    caveat = f"The ranges hold, but may be wider than the truth, because of {cause}."
    return RangesResult(
        project=dated.project,
        status="feasible",
        makespan=(dated.hours_until(bracket.ends[0]), dated.hours_until(bracket.ends[1])),
        activities=tuple(bracket.rows()),
        warnings=(_NOTHING_UNCERTAIN if bracket.is_certain else caveat,),
    )


def _ranges_of(instance: Instance, question: _Question) -> RangesResult:
    project, method, fuzzy = instance.project, question.method, question.fuzzy
    witnessed = set(map(instance.position_of, question.durations_for))
    effort = Effort(question.finish, question.workers, witnessed)
    in_units = partial(Intervals, instance, question.spread)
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
        makespan=(intervals.number(bounds.proved[-1][0]), intervals.number(bounds.proved[-1][1])),
        method=method,
        passes=None if method == "auto" else passes,
        activities=rows,
        always_critical_path=None if always is None else _ids(graph, always),
        possibly_critical_paths=first_paths,
        durations=tuple(_durations(intervals, bounds)),
        fuzzy=fuzzy_times(intervals, bounds, partial(find, share=0.1)) if fuzzy else (),
        interrupted=effort.interrupted,
        warnings=(*ignored(project), *_caveats(graph, rows)),
        _possible_paths=partial(_paths_of, project, question.spread),
    )


def _ids(graph: Graph, path: list[int]) -> tuple[str, ...]:
    return tuple(graph.intervals.instance.activities[each].id for each in path)


def _paths_in(graph: Graph) -> Iterator[tuple[str, ...]]:
    _require_exact(graph, "The list of paths that can be critical")
    return map(partial(_ids, graph), possibly_critical_paths(graph))


def _paths_of(project: Project, spread: Exact) -> Iterator[tuple[str, ...]]:
    """A result keeps the project and not the graph, so that it pickles."""
    instance = Instance(project) if project.start is None else DatedInstance(project)
    return _paths_in(Graph(Intervals(instance, spread, 1)))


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
        yield _NOTHING_UNCERTAIN
    elif graph.cyclic:
        yield "Durations for which the links leave no schedule, if there are any, are left out."
    if loose := sum(not row.exact for row in rows):
        cause = "time ran out" if graph.is_exact else f"the project has {_obstacle(graph)}"
        yield (
            f"The ranges of {loose:,} of {len(rows):,} activities hold, but may be wider than the "
            f"truth, because {cause}."
        )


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
