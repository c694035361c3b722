"""When activities can run, with resources ignored."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from msgspec import structs

from lagnet.answers.analysis import StartLag
from lagnet.answers.solution import Placement
from lagnet.api import arguments
from lagnet.api.in_hours import dated_analysis
from lagnet.api.results import AnalyzeResult
from lagnet.calendars.dates import iso
from lagnet.compiled.dated_instance import DatedInstance
from lagnet.compiled.instance import Arc, Instance
from lagnet.errors import LagnetError, UnsupportedError, summed_up
from lagnet.explain.reasons import find_reason, timing_reason
from lagnet.explain.reasons.planned import NoDates, planned_dates
from lagnet.model.project import Project, has_intensity, has_variants
from lagnet.model.working_hours import counts_in_hours, working_hours
from lagnet.selection.drawing import drawn_selections
from lagnet.timing import floats
from lagnet.timing.critical_paths import MOST_CRITICAL_PATHS, critical_paths
from lagnet.timing.feeding.curves import EarliestCurve
from lagnet.timing.feeding.network import FeedingNetwork
from lagnet.timing.feeding.recursions import Recursions
from lagnet.timing.network import Network
from lagnet.timing.planner.analysis import differences
from lagnet.timing.planner.selections import selection_dates
from lagnet.timing.selection_windows import selection_windows

_SECONDS_FOR_A_REASON = 10
_ACTIVITIES_TRIED, _LEAST_SELECTIONS, _MOST_DRAWS = 4_000, 4, 400
_MISSED = "dates or links cannot be kept"


def analyze(project: Project, *, compare: bool = False) -> AnalyzeResult:
    """Return early and late times, floats and critical paths. Linear where links form no cycle.

    Args:
        project: Its resources and storages are ignored.
        compare: Whether to list, in `differences`, the dates that are not those stored in the file.

    >>> from lagnet import ProjectBuilder
    >>> result = analyze(ProjectBuilder().activity("a", 3).activity("b", 1).build())
    >>> result.makespan, [each.total_float for each in result.activities]
    (3, [0, 2])
    """
    arguments.check_project(project)
    result = early_and_late(project, compare)
    return result if result.exact or not result.activities else _with_critical_work(result)


def _with_critical_work(result: AnalyzeResult) -> AnalyzeResult:
    """Windows that hold for every selection hide what is critical in each, so some are tried."""
    from lagnet.timing.levelled import as_chosen

    project, is_critical = result.project, dict[str, bool]()
    tries = max(_ACTIVITIES_TRIED // len(project.activities), _LEAST_SELECTIONS)
    for modes in islice(drawn_selections(project, min(4 * tries, _MOST_DRAWS)), tries):
        with suppress(LagnetError):
            chosen = as_chosen(project, [Placement(id, 0, 0, x) for id, x in modes.items()])
            for row in early_and_late(chosen).activities:
                is_critical[row.id] = row.critical and is_critical.get(row.id, True)
    rows = (
        structs.replace(x, critical=x.critical or is_critical.get(x.id, False))
        for x in result.activities
    )
    return replace(result, activities=tuple(rows))


def early_and_late(project: Project, compare: bool = False) -> AnalyzeResult:
    if counts_in_hours(project):
        return dated_analysis(project, early_and_late(working_hours(project).project, compare))
    if project.start is not None:
        return (
            _for_every_selection(project)
            if has_variants(project)
            else _with_dates(project, compare)
        )
    if compare:
        raise UnsupportedError("Only a Primavera or MS Project file stores dates to compare with.")
    instance = Instance(project)
    exact = not project.choices and len(instance.duration) == instance.size
    if has_intensity(project):
        if not exact:
            raise UnsupportedError(
                "analyze cannot honour modes or choices beside activities with an intensity. "
                "solve takes them together."
            )
        return _with_profiles(instance)
    network = Network(instance)
    if network.clash():
        return _infeasible(project)
    if exact:
        return _result(instance, floats.exact_windows(network), network.arcs)
    if found := timing_reason(project, _SECONDS_FOR_A_REASON):
        return AnalyzeResult(project=project, status="infeasible", _find_reason=found)
    return _result(instance, selection_windows(network), None)


def _with_dates(project: Project, compare: bool) -> AnalyzeResult:
    try:
        analysis = planned_dates(project, _SECONDS_FOR_A_REASON)
    except NoDates as none:
        return AnalyzeResult(project=project, status="infeasible", _find_reason=none.find_reason)
    rows = tuple(analysis.rows())
    paths = list(islice(analysis.critical_paths(), MOST_CRITICAL_PATHS + 1))
    warnings = [*analysis.passes.ties.warnings, *summed_up(list(analysis.missed()), _MISSED)]
    if compare and not any(each.stored for each in project.activities):
        warnings.append("The file stores no dates to compare with.")
    return AnalyzeResult(
        project=project,
        status="feasible",
        makespan=max(analysis.dated.hours_until(analysis.finish), 0),
        finish=iso(analysis.finish),
        activities=rows,
        critical_paths=tuple(
            tuple(rows[x].id for x in path) for path in paths[:MOST_CRITICAL_PATHS]
        ),
        more_critical_paths=len(paths) > MOST_CRITICAL_PATHS,
        differences=tuple(differences(analysis.dated, rows)) if compare else None,
        warnings=tuple(warnings),
    )


def _for_every_selection(project: Project) -> AnalyzeResult:
    instance = DatedInstance(project)
    if found := timing_reason(project, _SECONDS_FOR_A_REASON):
        return AnalyzeResult(project=project, status="infeasible", _find_reason=found)
    windows = selection_windows(Network(instance))
    return AnalyzeResult(
        project=project,
        status="feasible",
        makespan=instance.makespan(windows.makespan),
        finish=str(instance.moment(windows.makespan, is_finish=True)),
        activities=tuple(selection_dates(instance, windows)),
        exact=False,
        warnings=tuple(instance.nodes.ties.warnings),
    )


def _infeasible(project: Project) -> AnalyzeResult:
    reason = partial(find_reason, project, _SECONDS_FOR_A_REASON, timing_only=True)
    return AnalyzeResult(project=project, status="infeasible", _find_reason=reason)


def _result(instance: Instance, windows: floats.Windows, arcs: list[Arc] | None) -> AnalyzeResult:
    """`arcs` join starts. There are none where they depend on the selection."""
    project = instance.project
    chains = iter(()) if arcs is None else critical_paths(arcs, instance.release, windows)
    paths = list(islice(chains, MOST_CRITICAL_PATHS + 1))
    return AnalyzeResult(
        project=project,
        status="feasible",
        makespan=instance.time(windows.makespan),
        activities=floats.activity_times(instance, windows),
        critical_paths=tuple(
            tuple(project.activities[each].id for each in path)
            for path in paths[:MOST_CRITICAL_PATHS]
        ),
        more_critical_paths=len(paths) > MOST_CRITICAL_PATHS,
        exact=arcs is not None,
        warnings=tuple(summed_up(floats.missed_due_dates(instance, windows), _MISSED)),
    )


def _with_profiles(instance: Instance) -> AnalyzeResult:
    network = FeedingNetwork(instance)
    recursions = Recursions(network)
    if not recursions.is_feasible():
        return _infeasible(instance.project)
    arcs = recursions.standardized()
    result = _result(instance, recursions.windows(arcs), arcs)
    rows = tuple(
        structs.replace(row, profile=network.profile(at, curve.runs))
        if isinstance(curve, EarliestCurve)
        else row
        for at, (row, curve) in enumerate(zip(result.activities, recursions.early, strict=True))
    )
    lags = tuple(StartLag(rows[a].id, rows[b].id, instance.time(lag)) for a, b, lag in arcs)
    return replace(result, activities=rows, standardized_network=lags)
