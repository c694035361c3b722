"""The loads of resources and the levels of storages, under a chart."""

from collections import defaultdict
from collections.abc import Iterator

from lagnet.answers.analysis import Analysis
from lagnet.answers.solution import Solution
from lagnet.checker.dated_loads import DatedLoads
from lagnet.checker.levels import running_totals
from lagnet.checker.runs import Runs
from lagnet.model.project import (
    Mode,
    Project,
    Resource,
    as_steps,
    has_intensity,
    positions,
    ways,
)
from lagnet.model.tasks import DatedProject
from lagnet.model.working_hours import counts_in_hours
from lagnet.quantities import Exact, exact
from lagnet.report.picture.plan import Panel, Row, Step
from lagnet.report.picture.rows import number
from lagnet.timing.levelled import as_chosen, placements_of


def panels_of(times: Solution | Analysis) -> list[Panel]:
    """Return the resources' panels, the bottleneck first, and then the storages'."""
    if not (isinstance(times, Solution) or times.exact):
        return []
    project, placements = times.project, placements_of(times)
    modes = {each.id: each.mode for each in placements} if isinstance(times, Solution) else {}
    paced = Runs(project, placements).work if has_intensity(project) and not project.start else {}
    if counts_in_hours(project):
        project, modes = as_chosen(project, placements), {}
    runs = []
    for each in placements:
        activity = project.activities[positions(project)[each.id]]
        row = Row(each.id, "", 0, number(each.start), number(each.finish))
        own = paced.get(each.id)
        if activity.kind != "summary":
            runs.append(
                (row, own if isinstance(own, Mode) else ways(activity)[modes.get(each.id, 0)])
            )
    loads = list(
        _loads(project, runs) if project.start is None else _dated_loads(project, runs, modes)
    )
    if isinstance(times, Solution) and times._unlevelled:
        _add_loads_before(loads, times._unlevelled)
    impact = times._impact if isinstance(times, Solution) else None
    ranks = {x.resource: at for at, x in enumerate(impact.bottlenecks)} if impact else {}
    for resource in project.resources:
        ranks.setdefault(resource.id, len(project.resources) + (not resource.level))
    loads.sort(key=lambda each: (ranks[each.resource or ""], -_strain(each)))
    first = min((row.start for row, _ in runs), default=0) if project.start else 0
    return [*loads, *_levels(project, runs, first)]


def _add_loads_before(panels: list[Panel], unlevelled: Analysis) -> None:
    before = {each.resource: each.levels for each in panels_of(unlevelled)}
    for each in panels:
        if before.get(each.resource, each.levels) != each.levels:
            each.before = before[each.resource]


def _strain(panel: Panel) -> float:
    """Return the peak without levelling, over the limit."""
    limit = max((level for _, level in panel.ceiling), default=0)
    return max(level for _, level in panel.before or panel.levels) / limit if limit else 0


def _steps(changes: "defaultdict[Exact, Exact]") -> list[Step]:
    return [
        (float(time), float(level)) for time, level in zip(*running_totals(changes), strict=True)
    ]


def _loads(project: Project, runs: list[tuple[Row, Mode]]) -> Iterator[Panel]:
    changes: dict[str, defaultdict[Exact, Exact]] = {
        x.id: defaultdict(int) for x in project.resources
    }
    for row, mode in runs:
        start, finish = exact(row.start), exact(row.finish)
        for id, level in mode.use.items():
            held: Exact = 0
            for offset, amount in as_steps(level):
                changes[id][min(start + exact(offset), finish)] += exact(amount) - held
                held = exact(amount)
            changes[id][finish] -= held
    for each in project.resources:
        if changes[each.id]:
            yield _panel(each, _steps(changes[each.id]))


def _panel(resource: Resource, steps: list[Step]) -> Panel:
    """An unlevelled resource of capacity 0 has no limit to draw."""
    title = (resource.name or resource.id) + ("" if resource.level else " (not levelled)")
    ceiling = [(number(time), float(level)) for time, level in as_steps(resource.capacity)]
    return Panel(
        title, steps, ceiling if resource.level or resource.capacity else [], resource=resource.id
    )


def _dated_loads(
    project: Project, runs: list[tuple[Row, Mode]], modes: dict[str, int]
) -> Iterator[Panel]:
    """Each step is the peak of its stretch. One in which nobody works does not rise."""
    dated, spans = DatedProject(project, modes or None), {}
    for row, _ in runs:
        task = dated.tasks[at := positions(project)[row.id]]
        if task.is_open:
            spans[at] = task.remainder(int(row.finish))
    loads = DatedLoads(dated, spans)
    for at, each in enumerate(project.resources):
        if not (holdings := loads.holdings[each.id]):
            continue
        first = min(holding.since for holding in holdings)
        steps: list[Step] = []
        for since, until, _, by_calendar in loads.stretches(at):
            if since >= first:
                peak = loads.peak(since, until, by_calendar)
                idle = min(float(sum(by_calendar.values())), steps[-1][1] if steps else 0)
                steps.append((since, float(peak.load) if peak else idle))
        if steps[-1][1]:
            steps.append((max(holding.until for holding in holdings), 0))
        yield _panel(each, steps)


def _levels(project: Project, runs: list[tuple[Row, Mode]], first: float) -> Iterator[Panel]:
    for each in project.storages:
        changes: defaultdict[Exact, Exact] = defaultdict(int, {exact(first): exact(each.initial)})
        for row, mode in runs:
            for time, own in ((row.start, mode.at_start), (row.finish, mode.at_finish)):
                if each.id in own:
                    changes[exact(time)] += exact(own[each.id])
        ceiling: list[Step] = [] if each.max is None else [(first, each.max)]
        yield Panel(each.name or each.id, _steps(changes), ceiling, each.min)
