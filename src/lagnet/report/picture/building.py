"""From an answer to the plan of its picture."""

from collections import defaultdict
from collections.abc import Iterator

from lagnet.answers.analysis import Analysis
from lagnet.answers.capacities import Capacities
from lagnet.answers.conflicts import Conflicts
from lagnet.answers.judgement import Judgement
from lagnet.answers.ranges import Ranges
from lagnet.answers.solution import Solution
from lagnet.answers.verdict import Answer, Verdict
from lagnet.answers.wording import rule_text
from lagnet.calendars.dates import DAY
from lagnet.checker.dated_loads import DatedLoads
from lagnet.checker.levels import running_totals
from lagnet.checker.runs import Runs
from lagnet.errors import listed
from lagnet.model.project import (
    Mode,
    Project,
    Resource,
    as_steps,
    has_intensity,
    label_of,
    positions,
    ways,
)
from lagnet.model.tasks import DatedProject
from lagnet.model.working_hours import counts_in_hours
from lagnet.quantities import Exact, exact, shown
from lagnet.report import capacities, terminal
from lagnet.report.conflicts import sections
from lagnet.report.impact import what_moved
from lagnet.report.picture.plan import Panel, Plan, Row, Section, Step
from lagnet.report.picture.rows import number, rows_of
from lagnet.timing.levelled import as_chosen, placements_of

_MOST_DAYS_SHADED = 4000
_MOST_ROWS_OF_A_SECTION = 500
_LONGEST_NOTE = 400


def plan_of(answer: Answer, times: Solution | Analysis | None) -> Plan:
    """`times` places the bars, if there are any."""
    project, text = answer.project, terminal.lines(answer)
    *notes, headline = text[len(text) - text[::-1].index("") :] if "" in text else text
    if isinstance(answer, Verdict) and answer.reason:
        notes, headline = [], "No schedule exists."
    if isinstance(answer, Solution) and answer.schedule:
        notes = [*what_moved(answer), *notes]
    notes = [x if len(x) < _LONGEST_NOTE else f"{x[:_LONGEST_NOTE]}..." for x in notes]
    plan = Plan(
        project.name or "Project", headline, [*answer.warnings, *notes], project.start is not None
    )
    for title, given in _tables(answer):
        columns = {header: cells for header, cells in given.items() if any(cells)}
        if len(rows := list(zip(*columns.values(), strict=True))) > _MOST_ROWS_OF_A_SECTION:
            title += f" (the first {_MOST_ROWS_OF_A_SECTION} of {len(rows):,})"
        plan.sections += [Section(title, list(columns), rows[:_MOST_ROWS_OF_A_SECTION])] * bool(
            rows
        )
    if times is None:
        return plan
    plan.rows = rows_of(answer, times)
    place = {row.id: at for at, row in enumerate(plan.rows)}
    plan.links = [
        (place[link.from_], int(link.type[0] != "S"), place[link.to], int(link.type[1] == "F"))
        for link in project.links
        if link.from_ in place and link.to in place and link.from_ != link.to
    ]
    if isinstance(times, Solution) or times.exact:
        modes = {x.id: x.mode for x in times.schedule or ()} if isinstance(times, Solution) else {}
        if counts_in_hours(project):
            project, modes = as_chosen(project, placements_of(times)), {}
        runs = [
            (row, ways(project.activities[positions(project)[row.id]])[modes.get(row.id, 0)])
            for row in plan.rows
            if row.id and not row.group
        ]
        if has_intensity(project):
            paced = Runs(project, placements_of(times)).work
            runs = [
                (row, x if isinstance(x := paced.get(row.id), Mode) else own) for row, own in runs
            ]
        loads = (
            _loads(project, runs) if project.start is None else _dated_loads(project, runs, modes)
        )
        plan.panels = [*loads, *_levels(project, runs, plan.span[0])]
    plan.legend = _legend(answer, times, plan)
    days = range(int(plan.span[0]) // DAY, int(plan.span[1]) // DAY + 1)
    if plan.dated and len(days) <= _MOST_DAYS_SHADED:
        calendar = DatedProject(project).calendar
        plan.days_off = [day for day in days if not calendar.shifts_on(day)]
    return plan


def _legend(answer: Answer, times: Solution | Analysis, plan: Plan) -> dict[str, str]:
    solved, uncertain, rows = isinstance(times, Solution), isinstance(answer, Ranges), plan.rows
    wanted = {
        "task": ("Activity" if solved else "At its earliest", True),
        "always": (
            "Holds the finish" if solved else "Always critical" if uncertain else "Critical",
            any(row.critical == "always" for row in rows),
        ),
        "sometimes": ("Can be critical", any(row.critical == "sometimes" for row in rows)),
        "done": ("Finished", any(row.done for row in rows)),
        "setup": ("Setup", any(row.setup for row in rows)),
        "float": ("Total float", any(x.float_to for x in rows)),
        "reach": ("Where it can lie" if uncertain else "Window", any(row.reach for row in rows)),
    }
    return {kind: text for kind, (text, is_used) in wanted.items() if is_used}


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
    return Panel(title, steps, ceiling if resource.level or resource.capacity else [])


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


def _tables(answer: Answer) -> Iterator[tuple[str, dict[str, list[str]]]]:
    project = answer.project
    if isinstance(answer, Verdict) and (reason := answer.reason):
        rules = {
            "Kind": [str(each.kind) for each in reason.rules],
            "Rule": [rule_text(project, each) for each in reason.rules],
        }
        yield "Why", {"Reason": [reason.text]}
        if project.start is None:
            yield "The rules that conflict", rules
    if isinstance(answer, Conflicts):
        yield from ((title.removesuffix(":"), columns) for title, columns in sections(answer))
    if isinstance(answer, Capacities):
        yield from capacities.sections(answer)
    if isinstance(answer, Judgement):
        broken = answer.violations
        yield "Violations", {"Kind": [x.kind for x in broken], "Rule": [x.text for x in broken]}
    if isinstance(answer, Solution) and answer.schedule:
        yield from _chosen(project, {row.id: row.mode for row in answer.schedule})


def _chosen(project: Project, modes: dict[str, int]) -> Iterator[tuple[str, dict[str, list[str]]]]:
    def names(pick: tuple[str, ...], running: bool) -> str:
        return listed(label_of(project, id) for id in pick if (id in modes) == running)

    made = [
        x.pick for x in project.choices if len(x.pick) > 1 and (x.when is None or x.when in modes)
    ]
    picks = {
        "Chosen": [names(x, True) for x in made],
        "Not chosen": [names(x, False) for x in made],
    }
    yield "Alternatives", picks
    flexible = [each for each in project.activities if len(each.modes) > 1 and each.id in modes]
    columns = {
        "Activity": [label_of(project, each.id) for each in flexible],
        "Mode": [terminal.mode_name(project, x.id, modes[x.id]) for x in flexible],
        "Duration": [shown(each.modes[modes[each.id]].duration) for each in flexible],
        "Of": [", ".join(shown(mode.duration) for mode in each.modes) for each in flexible],
    }
    yield "Modes", columns
