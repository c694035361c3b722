"""From an answer to the plan of its picture."""

from collections.abc import Iterator
from itertools import takewhile

from lagnet.answers.analysis import Analysis
from lagnet.answers.capacities import Capacities
from lagnet.answers.conflicts import Conflicts
from lagnet.answers.judgement import Judgement
from lagnet.answers.ranges import Ranges
from lagnet.answers.risk import Risk
from lagnet.answers.solution import Solution
from lagnet.answers.verdict import Answer, Verdict
from lagnet.calendars.dates import DAY, minute_of
from lagnet.errors import listed
from lagnet.model.project import (
    Project,
    label_of,
    positions,
    ways,
)
from lagnet.model.tasks import DatedProject
from lagnet.quantities import shown
from lagnet.report import capacities, risk, terminal
from lagnet.report.conflicts import sections
from lagnet.report.picture.figures import curve_of, tornado_of
from lagnet.report.picture.panels import panels_of
from lagnet.report.picture.plan import Panel, Plan, Row, Section
from lagnet.report.picture.rows import columns_of, rows_of
from lagnet.report.screen import opening
from lagnet.report.summary import last_of, title_of
from lagnet.report.units import Units
from lagnet.timing.levelled import placements_of

_MOST_DAYS_SHADED = 4000
_MOST_ROWS_OF_A_SECTION = 500
_LONGEST_NOTE = 600
_MOST_ROWS_UNFOLDED = 300
_SHARE_WORTH_A_ZOOM = 0.6


def plan_of(answer: Answer, times: Solution | Analysis | None) -> Plan:
    """`times` places the bars, if there are any."""
    project = answer.project
    analysis = times._levelled if isinstance(times, Solution) else times
    notes = [x if len(x) < _LONGEST_NOTE else f"{x[:_LONGEST_NOTE]}..." for x in answer.warnings]
    is_infeasible = isinstance(answer, Verdict) and answer.reason
    plan = Plan(
        title_of(project, last_of(analysis)) or "Project",
        ["No schedule exists."] if is_infeasible else opening(answer),
        notes,
        project.start is not None,
    )
    for title, given in _tables(answer):
        columns = {header: cells for header, cells in given.items() if any(cells)}
        if len(rows := list(zip(*columns.values(), strict=True))) > _MOST_ROWS_OF_A_SECTION:
            title += f" (the first {_MOST_ROWS_OF_A_SECTION} of {len(rows):,})"
        if rows:
            plan.sections.append(Section(title, list(columns), rows[:_MOST_ROWS_OF_A_SECTION]))
    if isinstance(answer, Risk) and answer.makespan:
        plan.curve, plan.tornado = curve_of(answer), tornado_of(answer)
    if times is not None:
        _add_chart(plan, answer, times)
        _open_on_the_main_project(plan, last_of(analysis))
    return plan


def _add_chart(plan: Plan, answer: Answer, times: Solution | Analysis) -> None:
    project = answer.project
    plan.rows, plan.columns = rows_of(answer, times), columns_of(answer)
    plan.in_days = Units(project).is_in_days
    place = {row.id: at for at, row in enumerate(plan.rows)}
    plan.links = [
        (place[link.from_], int(link.type[0] != "S"), place[link.to], int(link.type[1] == "F"))
        for link in project.links
        if link.from_ in place and link.to in place and link.from_ != link.to
    ]
    plan.panels = panels_of(times)
    panel_of = {each.resource: at for at, each in enumerate(plan.panels)}
    for each in placements_of(times):
        activity = project.activities[positions(project)[each.id]]
        resources = {*ways(activity)[each.mode].use, *activity.work}
        plan.rows[place[each.id]].uses = sorted(panel_of[x] for x in resources if x in panel_of)
    plan.lines = _lines(project)
    plan.legend = _legend(answer, plan)
    days = range(int(plan.span[0]) // DAY, int(plan.span[1]) // DAY + 1)
    if plan.dated and len(days) <= _MOST_DAYS_SHADED:
        calendar = DatedProject(project).calendar
        plan.days_off = [day for day in days if not calendar.shifts_on(day)]


def _lines(project: Project) -> list[tuple[float, str]]:
    dues = (project.deadline, project.due, *(each.due for each in project.subprojects))
    data_dates = (project.data_date, *(each.data_date for each in project.subprojects))
    lines = {(minute_of(x, end_of_day=True) if isinstance(x, str) else x, "due") for x in dues if x}
    lines |= {(minute_of(each), "now") for each in data_dates if each}
    return sorted(lines)


def _open_on_the_main_project(plan: Plan, last_activity: str | None) -> None:
    """Fold a large plan, but for the outermost headings above the activity that ends it."""
    rows = plan.rows
    if len(rows) <= _MOST_ROWS_UNFOLDED:
        return
    end = next((at for at, row in enumerate(rows) if row.id == last_activity), len(rows) - 1)
    top = next(at for at in range(end, -1, -1) if rows[at].depth == 0)
    unfolded = top
    # A heading that holds just one other says nothing until that is open too.
    while rows[unfolded].group and _children(rows, unfolded) == 1 and rows[unfolded + 1].group:
        unfolded += 1
    plan.folded = [at for at, row in enumerate(rows) if row.group and not top <= at <= unfolded]
    first, last = plan.span
    if rows[top].group and 0 < rows[top].finish - rows[top].start < _SHARE_WORTH_A_ZOOM * (
        last - first
    ):
        plan.focus = (rows[top].start, rows[top].finish)


def _children(rows: list[Row], parent: int) -> int:
    depth = rows[parent].depth
    under = takewhile(lambda row: row.depth > depth, rows[parent + 1 :])
    return sum(row.depth == depth + 1 for row in under)


def _legend(answer: Answer, plan: Plan) -> dict[str, str]:
    rows, kinds = plan.rows, {kind for _, kind in plan.lines}
    always, sometimes = "Critical or longest path", "Can be critical"
    if isinstance(answer, Ranges):
        always = "Always critical"
    elif isinstance(answer, Risk):
        always, sometimes = "Mostly critical", "Critical in 5% or more"
    wanted = {
        "task": ("Activity", True),
        "always": (always, any(row.critical == "always" for row in rows)),
        "sometimes": (sometimes, any(row.critical == "sometimes" for row in rows)),
        "done": ("Finished", any(row.done for row in rows)),
        "before": ("Before levelling", any(row.before for row in rows)),
        "setup": ("Setup", any(row.setup for row in rows)),
        "float": ("Float", any(row.float_to for row in rows)),
        "reach": ("Where it can lie", any(row.reach for row in rows)),
        "deadline": ("Its date", any(row.deadline for row in rows)),
        "due": ("The project's date", "due" in kinds),
        "now": ("Data date", "now" in kinds),
        "over": ("Over the limit", any(map(_is_overloaded, plan.panels))),
    }
    return {kind: text for kind, (text, is_used) in wanted.items() if is_used}


def _is_overloaded(panel: Panel) -> bool:
    peak = max((level for _, level in panel.levels), default=0)
    return bool(panel.ceiling) and peak > max(level for _, level in panel.ceiling)


def _tables(answer: Answer) -> Iterator[tuple[str, dict[str, list[str]]]]:
    project = answer.project
    if isinstance(answer, Verdict) and answer.reason:
        head, *rest = terminal.infeasible(answer)
        yield "Why", {"Reason": [head.removeprefix("Infeasible. "), *rest]}
    if isinstance(answer, Risk):
        yield from risk.sections(answer)
    if isinstance(answer, Ranges):
        yield "Dates", terminal.date_columns(answer)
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
