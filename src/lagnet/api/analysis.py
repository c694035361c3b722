"""When activities can run, with resources ignored."""

from functools import partial
from itertools import islice

from lagnet.api import arguments
from lagnet.api.results import AnalyzeResult
from lagnet.engines.reasons import find_reason, timing_reason
from lagnet.model.instance import Instance
from lagnet.model.project import Project
from lagnet.timing import floats
from lagnet.timing.critical_paths import MOST_CRITICAL_PATHS, critical_paths
from lagnet.timing.network import Network
from lagnet.timing.selection_windows import selection_windows

_SECONDS_FOR_A_REASON = 10


def analyze(project: Project) -> AnalyzeResult:
    """Return early and late times, floats and critical paths. Linear where links form no cycle.

    >>> from lagnet import ProjectBuilder
    >>> result = analyze(ProjectBuilder().activity("a", 3).activity("b", 1).build())
    >>> result.makespan, [each.total_float for each in result.activities]
    (3, [0, 2])
    """
    arguments.check_project(project)
    instance = Instance(project)
    network = Network(instance)
    if network.clash():
        reason = partial(find_reason, project, _SECONDS_FOR_A_REASON)
        return AnalyzeResult(project=project, status="infeasible", _find_reason=reason)
    exact = not project.choices and len(instance.duration) == instance.size
    if not exact and (found := timing_reason(project, _SECONDS_FOR_A_REASON)):
        return AnalyzeResult(project=project, status="infeasible", _find_reason=found)
    windows = floats.exact_windows(network) if exact else selection_windows(network)
    chains = critical_paths(network, windows.makespan) if exact else iter(())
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
        exact=exact,
        warnings=tuple(floats.missed_due_dates(instance, windows)),
    )
