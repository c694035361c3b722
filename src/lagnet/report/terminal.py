"""Each answer as text for the terminal."""

import re
from collections.abc import Iterable
from functools import singledispatch

from lagnet.answers.analysis import Analysis
from lagnet.answers.judgement import Judgement
from lagnet.answers.ranges import Interval, Ranges
from lagnet.answers.risk import Risk
from lagnet.answers.solution import Profile, Solution, gap
from lagnet.answers.verdict import Answer, Verdict
from lagnet.explain.reasons.text import rule_texts
from lagnet.model.project import Project, positions
from lagnet.quantities import Time, shown
from lagnet.report import risk
from lagnet.report.summary import summary
from lagnet.report.text import printable, table

_MOST_PATHS_SHOWN = 5


def lines(answer: Answer) -> list[str]:
    """Return the summary, and then everything in the project's own units."""
    first = [printable(each) for each in summary(answer)]
    return [*first, "", *details(answer)] if first else details(answer)


@singledispatch
def details(answer: Answer) -> list[str]:
    raise TypeError(type(answer))


def identity(project: Project, ids: Iterable[str]) -> dict[str, list[str]]:
    activities = [project.activities[positions(project)[id]] for id in ids]
    return {
        "Activity": [each.id for each in activities],
        "Name": [each.name for each in activities],
    }


def infeasible(answer: Verdict) -> list[str]:
    assert answer.reason
    note = [] if answer.reason.minimal else ["Fewer of these rules may be enough to clash."]
    rules = rule_texts(answer.project, answer.reason.rules)
    head, found, rest = answer.reason.text.partition(f" {'; '.join(rules)}.")
    items = [f"  - {each[0].upper()}{each[1:]}" for each in rules] if found else []
    facts, *remedies = re.split(r" (?=The earliest finish |Activities that cannot move )", rest)
    text = [f"Infeasible. {head}", *items, *remedies, facts.strip(), *note]
    return [printable(each) for each in text if each]


def _how(answer: Solution) -> str:
    return f"{answer.engine}, {answer.seconds:.3g} s{', interrupted' * answer.interrupted}"


def without_schedule(answer: Solution) -> list[str]:
    if answer.status == "infeasible":
        return infeasible(answer)
    known = ""
    if answer.bound is not None:
        known = f" None can have a {answer.objective_name} better than {shown(answer.bound)}."
    return [f"No schedule was found in time ({_how(answer)}).{known} Try a longer --time-limit."]


def verdict(answer: Solution, value: str) -> str:
    if answer.status == "optimal":
        return f"Optimal: {value} ({_how(answer)})."
    share = gap(answer.objective, answer.bound)
    if share is None or answer.bound is None:
        return f"Feasible: {value} ({_how(answer)})."
    if not share:
        return f"Feasible: {value}; the {answer.objective_name} is proved best ({_how(answer)})."
    return f"Feasible: {value}, bound {shown(answer.bound)}, gap {share:.1%} ({_how(answer)})."


@details.register
def _(answer: Solution) -> list[str]:
    if answer.schedule is None:
        return without_schedule(answer)
    project = answer.project
    rows = sorted(answer.schedule, key=lambda row: (row.start, row.finish))
    times = {row.id: row for row in answer._levelled.activities} if answer._levelled else {}
    columns = {
        **identity(project, (row.id for row in rows)),
        "Start": [shown(row.start) for row in rows],
        "Finish": [shown(row.finish) for row in rows],
        "Delay": [shown(row.delay) if row.delay else "" for row in rows],
        "Float": [_cell(times[row.id].total_float) if times else "" for row in rows],
        "Critical": critical_marks(answer._levelled, (row.id for row in rows)),
        "Mode": [mode_name(project, row.id, row.mode) for row in rows],
        "Profile": [profile_text(row.profile) for row in rows],
    }
    values = dict(zip(answer.objective_names, map(shown, answer.objectives), strict=True))
    values["makespan"] = values.get("makespan", shown(answer.makespan or 0))
    if list(values)[-1] != "makespan" and project.start is not None:
        values["makespan"] += " working hours"
        ending = f", ending {shown(answer.finish or '')}"
    else:
        ending = _in_hours(project, answer.finish)
    value = ", ".join(f"{name} {text}" for name, text in values.items()) + ending
    left_out = len(project.activities) - len(rows)
    note = [f"Not chosen: {left_out:,} of {len(project.activities):,} activities."] * (left_out > 0)
    body = table(columns, left=("Activity", "Name", "Critical", "Profile"))
    return [*body, "", *note, verdict(answer, value)]


def critical_ids(analysis: Analysis | None) -> set[str]:
    """Return what has no float, and what leads to the finish even if a later date leaves some."""
    if analysis is None:
        return set()
    return {row.id for row in analysis.activities if row.critical}.union(*analysis.critical_paths)


def critical_marks(analysis: Analysis | None, ids: Iterable[str]) -> list[str]:
    marks = dict.fromkeys(critical_ids(analysis), "longest path")
    marks |= {row.id: "yes" for row in analysis.activities if row.critical} if analysis else {}
    return [marks.get(id, "") for id in ids]


def mode_name(project: Project, id: str, mode: int) -> str:
    """Return nothing where there is no choice."""
    modes = project.activities[positions(project)[id]].modes
    return modes[mode].name or str(mode) if len(modes) > 1 else ""


@details.register
def _(answer: Judgement) -> list[str]:
    if answer.valid:
        makespan = shown(answer.makespan) + _in_hours(answer.project)
        return [f"Valid: the schedule keeps every rule. Its makespan is {makespan}."]
    count = len(answer.violations)
    return [
        *(f"{each.kind}: {printable(each.text)}" for each in answer.violations),
        "",
        f"Not valid: {count:,} {'violation' if count == 1 else 'violations'}.",
    ]


@details.register
def _(answer: Analysis) -> list[str]:
    if answer.status == "infeasible":
        return infeasible(answer)
    project, rows = answer.project, answer.activities
    columns = identity(project, (row.id for row in rows))
    fields = ["early_start", "early_finish", "late_start", "late_finish", "total_float"]
    for field in fields + ["free_float", "late_free_float"] * answer.exact:
        columns[field.replace("_", " ").capitalize()] = [_cell(getattr(row, field)) for row in rows]
    columns["Critical"] = critical_marks(answer, (row.id for row in rows))
    columns["Driven by"] = [_driver(project, row.id, row.driving_link) for row in rows]
    columns["Profile"] = [profile_text(row.profile) for row in rows]
    text = [*table(columns, left=("Activity", "Name", "Critical", "Driven by", "Profile")), ""]
    if lags := answer.standardized_network:
        network = {
            "From": [each.from_ for each in lags],
            "To": [each.to for each in lags],
            "Start-to-start lag": [shown(each.lag) for each in lags],
        }
        text += [*table(network, left=("From", "To")), ""]
    paths = answer.critical_paths
    text += (f"Critical path: {printable(' > '.join(path))}" for path in paths[:_MOST_PATHS_SHOWN])
    if len(paths) > _MOST_PATHS_SHOWN:
        text.append(f"There are more critical paths; --json lists {len(paths)}.")
    makespan = shown(answer.makespan or 0)
    makespan += _in_hours(answer.project, answer.finish)
    if answer.exact:
        return [*text, f"Makespan {makespan}, with resources ignored.", *_differences(answer)]
    return [
        *text,
        "These windows hold for every selection of modes and activities. Without a deadline, late",
        "times count from a makespan that no selection needs to pass.",
        f"Makespan at least {makespan}, with resources ignored.",
    ]


def _cell(value: Time | None) -> str:
    return "" if value is None else shown(value)


def _in_hours(project: Project, finish: str | None = None) -> str:
    if project.start is None:
        return ""
    return " working hours" + (f", ending {shown(finish)}" if finish else "")


def _differences(answer: Analysis) -> list[str]:
    if (rows := answer.differences) is None:
        return []
    columns = identity(answer.project, (row.id for row in rows)) | {
        "Date": [row.field.replace("_", " ") for row in rows],
        "In the file": [shown(row.stored) for row in rows],
        "Here": [shown(row.computed) for row in rows],
        "Working hours later": [shown(row.hours) for row in rows],
    }
    count, stored = (
        len({row.id for row in rows}),
        sum(bool(x.stored) for x in answer.project.activities),
    )
    total = f"{count:,} of {stored:,} activities have dates other than those stored in the file."
    return ["", *table(columns, left=("Activity", "Name", "Date")), total]


def profile_text(profile: Profile | None) -> str:
    return ", ".join(f"{shown(units)} x {rate}" for units, rate in profile or ())


def pair(ends: Interval) -> str:
    return shown(ends[0]) if ends[0] == ends[1] else f"{shown(ends[0])} to {shown(ends[1])}"


@details.register
def _(answer: Ranges) -> list[str]:
    if answer.makespan is None:
        return infeasible(answer)
    rows = answer.activities
    columns = identity(answer.project, (row.id for row in rows))
    for field in ("early_start", "late_start", "total_float"):
        columns[field.replace("_", " ").capitalize()] = [pair(getattr(r, field)) for r in rows]
    columns["Critical"] = [row.critical for row in rows]
    columns["Float by dates"] = [pair(x.float_by_dates) if x.float_by_dates else "" for x in rows]
    columns |= fuzzy_columns(answer)
    columns["Exact"] = [] if answer.exact else ["yes" if row.exact else "no" for row in rows]
    text = [*table(columns, left=("Activity", "Name", "Critical", "Exact")), *asked_for(answer), ""]
    if answer.dates:
        text += [*table(date_columns(answer), left=("Of", "Date", "Met")), ""]
    if answer.always_critical_path:
        text.append(printable(f"Always critical: {' > '.join(answer.always_critical_path)}"))
    passes = "" if answer.passes is None else f" ({answer.method}, {answer.passes:,} passes)"
    return [*text, f"Makespan {pair(answer.makespan)}{_in_hours(answer.project)}{passes}."]


def fuzzy_columns(answer: Ranges) -> dict[str, list[str]]:
    def cells(field: str) -> list[str]:
        degrees = (getattr(row, field) for row in answer.fuzzy)
        return ["unknown" if each is None else f"{each:.2f}" for each in degrees]

    return {x.capitalize(): cells(x) for x in ("possibility", "necessity") if answer.fuzzy}


def date_columns(answer: Ranges) -> dict[str, list[str]]:
    return {
        "Of": [risk.owner_of(answer.project, each) for each in answer.dates],
        "Date": [f"{each.side} by {shown(each.date)}" for each in answer.dates],
        "Met": [str(each.met) for each in answer.dates],
    }


def asked_for(answer: Answer) -> list[str]:
    """Return what a flag has added to the answer."""
    if isinstance(answer, Analysis):
        return _differences(answer)
    if not isinstance(answer, Ranges):
        return []
    text = []
    for each in answer.durations:
        durations = ", ".join(f"{id} = {shown(time)}" for id, time in each.durations.items())
        what = f"{each.extreme} {each.field.replace('_', ' ')}"
        text.append(f"{each.id} has its {what}, {shown(each.value)}, with {durations}")
    text += (f"Can be critical: {' > '.join(path)}" for path in answer.possibly_critical_paths)
    return ["", *map(printable, text)] if text else []


@details.register
def _(answer: Risk) -> list[str]:
    if answer.status == "infeasible":
        return infeasible(answer)
    if answer.makespan is None:
        remedy = "Give one with --schedule, or ignore the resources with --no-level all."
        return ["No run has a schedule." if answer.runs else f"No schedule was found. {remedy}"]
    rows = sorted(answer.activities, key=lambda row: -abs(row.sensitivity))
    columns = identity(answer.project, (row.id for row in rows)) | {
        "Criticality": [f"{row.criticality:.3f}" for row in rows],
        "Sensitivity": [f"{row.sensitivity:.3f}" for row in rows],
    }
    text = []
    for own in (*(each for _, each in risk.sections(answer)), columns):
        if lines := table(own, left=("Activity", "Name", "Of", "Date", "Milestone")):
            text += [*lines, ""]
    figures = ", ".join(
        f"{x} {getattr(answer.makespan, x):.6g}" for x in ("mean", "p10", "p50", "p80", "p90")
    )
    return [*text, f"Makespan: {figures}{_in_hours(answer.project)}."]


def _driver(project: Project, id: str, position: int | None) -> str:
    if position is None:
        return ""
    link = project.links[position]
    if link.to != id:
        return f"{link.to} ({link.type} max {shown(link.max or 0)})"
    lag = f"{'+' if link.min > 0 else ''}{shown(link.min)}" if link.min else ""
    return link.from_ if link.type == "FS" and not lag else f"{link.from_} ({link.type}{lag})"
