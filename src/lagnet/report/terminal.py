"""Each answer as text for the terminal."""

from collections.abc import Iterable
from functools import singledispatch

from lagnet.answers.analysis import Analysis
from lagnet.answers.judgement import Judgement
from lagnet.answers.ranges import Interval, Ranges
from lagnet.answers.solution import Profile, Solution, gap
from lagnet.answers.verdict import Answer, Verdict
from lagnet.model.project import Project, positions
from lagnet.quantities import Time, shown
from lagnet.report.text import printable, table

_MOST_PATHS_SHOWN = 5


@singledispatch
def lines(answer: Answer) -> list[str]:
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
    return ["Infeasible. " + printable(answer.reason.text), *note]


@lines.register
def _(answer: Solution) -> list[str]:
    if answer.status == "infeasible":
        return infeasible(answer)
    how = f"{answer.engine}, {answer.seconds:.3g} s{', interrupted' * answer.interrupted}"
    bound = "" if answer.bound is None else shown(answer.bound)
    if answer.schedule is None or answer.objective is None:
        known = f" None can have a {answer.objective_name} better than {bound}." if bound else ""
        return [f"No schedule was found in time ({how}).{known} Try a longer --time-limit."]
    project = answer.project
    rows = sorted(answer.schedule, key=lambda row: (row.start, row.finish))
    has_modes = {each.id for each in project.activities if len(each.modes) > 1}
    columns = {
        **identity(project, (row.id for row in rows)),
        "Start": [shown(row.start) for row in rows],
        "Finish": [shown(row.finish) for row in rows],
        "Mode": [str(row.mode) if row.id in has_modes else "" for row in rows],
        "Profile": [profile_text(row.profile) for row in rows],
    }
    value = f"{answer.objective_name} {shown(answer.objective)}"
    if answer.objective_name != "makespan":
        value += f", makespan {shown(answer.makespan or 0)}"
    value += _in_hours(project, answer.finish)
    if answer.status == "optimal":
        summary = f"Optimal: {value} ({how})."
    elif (share := gap(answer.objective, answer.bound)) is not None:
        summary = f"Feasible: {value}, bound {bound}, gap {share:.1%} ({how})."
    else:
        summary = f"Feasible: {value} ({how})."
    left_out = len(project.activities) - len(rows)
    note = [f"Not chosen: {left_out:,} of {len(project.activities):,} activities."] * (left_out > 0)
    return [*table(columns, left=("Activity", "Name", "Profile")), "", *note, summary]


@lines.register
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


@lines.register
def _(answer: Analysis) -> list[str]:
    if answer.status == "infeasible":
        return infeasible(answer)
    project, rows = answer.project, answer.activities
    columns = identity(project, (row.id for row in rows))
    fields = ["early_start", "early_finish", "late_start", "late_finish", "total_float"]
    for field in fields + ["free_float", "late_free_float"] * answer.exact:
        columns[field.replace("_", " ").capitalize()] = [_cell(getattr(row, field)) for row in rows]
    columns["Critical"] = ["yes" if row.critical else "" for row in rows]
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
    summary = f"{count:,} of {stored:,} activities have dates other than those stored in the file."
    return ["", *table(columns, left=("Activity", "Name", "Date")), summary]


def profile_text(profile: Profile | None) -> str:
    return ", ".join(f"{shown(units)} x {rate}" for units, rate in profile or ())


def pair(ends: Interval) -> str:
    return shown(ends[0]) if ends[0] == ends[1] else f"{shown(ends[0])} to {shown(ends[1])}"


@lines.register
def _(answer: Ranges) -> list[str]:
    if answer.makespan is None:
        return infeasible(answer)
    rows = answer.activities
    columns = identity(answer.project, (row.id for row in rows))
    for field in ("early_start", "late_start", "total_float"):
        columns[field.replace("_", " ").capitalize()] = [pair(getattr(r, field)) for r in rows]
    columns["Critical"] = [row.critical for row in rows]
    for field in ("possibility", "necessity"):
        degrees = (getattr(row, field) for row in answer.fuzzy)
        columns[field.capitalize()] = ["unknown" if x is None else f"{x:.2f}" for x in degrees]
    columns["Exact"] = [] if answer.exact else ["yes" if row.exact else "no" for row in rows]
    text = [*table(columns, left=("Activity", "Name", "Critical", "Exact")), ""]
    for each in answer.durations:
        durations = ", ".join(f"{id} = {shown(time)}" for id, time in each.durations.items())
        what = f"{each.extreme} {each.field.replace('_', ' ')}"
        text.append(f"{each.id} has its {what}, {shown(each.value)}, with {durations}")
    text += (f"Can be critical: {' > '.join(path)}" for path in answer.possibly_critical_paths)
    if answer.always_critical_path:
        text.append(f"Always critical: {' > '.join(answer.always_critical_path)}")
    passes = "" if answer.passes is None else f" ({answer.method}, {answer.passes:,} passes)"
    return [
        *map(printable, text),
        f"Makespan {pair(answer.makespan)}{_in_hours(answer.project)}{passes}.",
    ]


def _driver(project: Project, id: str, position: int | None) -> str:
    if position is None:
        return ""
    link = project.links[position]
    if link.to != id:
        return f"{link.to} ({link.type} max {shown(link.max or 0)})"
    lag = f"{'+' if link.min > 0 else ''}{shown(link.min)}" if link.min else ""
    return link.from_ if link.type == "FS" and not lag else f"{link.from_} ({link.type}{lag})"
