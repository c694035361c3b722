"""The bars of a picture."""

from collections import defaultdict
from collections.abc import Iterator

from lagnet.answers.analysis import Analysis
from lagnet.answers.conflicts import Conflicts
from lagnet.answers.ranges import Ranges
from lagnet.answers.solution import Profile, Solution
from lagnet.answers.verdict import Answer
from lagnet.calendars.dates import minute_of
from lagnet.checker import runs_of
from lagnet.checker.setups import Changeover, changeovers
from lagnet.explain.why import holds_of
from lagnet.model.outline import outline
from lagnet.model.project import Activity, Project, as_steps, positions, ways
from lagnet.model.setups import with_setups
from lagnet.model.working_hours import working_hours
from lagnet.quantities import Time, share, shown
from lagnet.report.picture.plan import Row
from lagnet.report.terminal import critical_ids, pair, profile_text


def number(time: Time) -> float:
    return minute_of(time) if isinstance(time, str) else time


def rows_of(answer: Answer, times: Solution | Analysis) -> list[Row]:
    """`times` places the bars. It is the answer itself, or else the analysis of its project."""
    project, holds = answer.project, holds_of(times)
    bars = dict(_scheduled(times) if isinstance(times, Solution) else _early(times))
    _overlay(answer, bars)
    activities = [each for each in project.activities if each.id in bars]
    if isinstance(times, Solution) and not any(each.parent for each in activities):
        activities.sort(key=lambda each: (bars[each.id].start, bars[each.id].finish))
    rows: list[Row] = []
    above: list[Row] = []
    place = {}
    for item, depth in outline(project, activities):
        if isinstance(item, Activity):
            row, place[item.id] = bars[item.id], len(rows)
            row.group = item.kind == "summary"
        else:
            row = Row("", item.name or item.id, depth, float("inf"), 0, group=True)
        row.depth, above[depth:] = depth, [row]
        for heading in (each for each in above if not each.id):
            heading.start, heading.finish = (
                min(heading.start, row.start),
                max(heading.finish, row.finish),
            )
        rows.append(row)
    for id, row in bars.items():
        row.holds = [(hold.text, place.get(hold.by or "", -1)) for hold in holds.get(id, ())[:3]]
    return rows


def _bar(
    project: Project, id: str, start: Time, finish: Time, profile: Profile | None, mode: int | None
) -> Row:
    activity = project.activities[positions(project)[id]]
    row = Row(id, activity.name, 0, number(start), number(finish))
    row.done = bool(activity.actual and activity.actual.finish)
    row.facts = [("Start", shown(start)), ("Finish", shown(finish))]
    if mode is not None and len(activity.modes) > 1:
        row.facts.append(
            ("Mode", activity.modes[mode].name or f"{mode}, of 0 to {len(activity.modes) - 1}")
        )
    if (mode is not None or not activity.modes) and (use := ways(activity)[mode or 0].use):
        amounts = (
            f"{shown(max(x for _, x in as_steps(level)))} {key}" for key, level in use.items()
        )
        row.facts.append(("Uses", ", ".join(amounts)))
    if activity.work:
        row.facts.append(
            ("Work", ", ".join(f"{shown(x)} {key}" for key, x in activity.work.items()))
        )
    if profile:
        row.facts.append(("Profile", profile_text(profile)))
        time, peak = row.start, max(share(rate) for _, rate in profile)
        for units, rate in profile:
            row.profile.append(
                (time, time := _later(project, time, units), float(share(rate) / peak))
            )
    return row


def _later(project: Project, time: float, units: float) -> float:
    if project.start is None:
        return time + units
    calendar = working_hours(project).calendar
    return calendar.finish_at(calendar.count(int(time)) + int(60 * units))


def _scheduled(answer: Solution) -> Iterator[tuple[str, Row]]:
    """The floats are those of the levelled plan, and so respect the resources."""
    levelled, unit = answer._levelled, "" if answer.project.start is None else " h"
    times = {row.id: row for row in levelled.activities} if levelled else {}
    critical = critical_ids(levelled)
    setups = _setups_before(answer)
    for each in answer.schedule or ():
        row = _bar(answer.project, each.id, each.start, each.finish, each.profile, each.mode)
        row.critical = "always" if each.id in critical else ""
        facts = [("Delay", shown(each.delay) + unit)] if each.delay else []
        if (own := times.get(each.id)) and own.total_float is not None:
            row.float_to = number(own.late_finish) if own.total_float > 0 else None
            facts.append(("Total float", shown(own.total_float) + unit))
            facts.append(("Free float", shown(own.free_float or 0) + unit))
        for change in setups[each.id]:
            length = f"{shown(change.setup)}{unit} on {change.resource.name or change.resource.id}"
            facts.append(("Setup", f"{length}, {change.families}"))
            row.setup = (float(change.freed), float(change.ready))
        row.facts[2:2] = facts
        yield each.id, row


def _setups_before(answer: Solution) -> defaultdict[str, list[Changeover]]:
    """Return each activity's setups, the one that ends last at the end."""
    found, project = defaultdict(list), answer.project
    if with_setups(project):
        changes = changeovers(project, runs_of(project, answer.schedule or ()))
        for each in sorted((x for x in changes if x.setup), key=lambda x: x.ready):
            found[each.second.id].append(each)
    return found


def _early(answer: Analysis) -> Iterator[tuple[str, Row]]:
    unit = "" if answer.project.start is None else " h"
    for each in answer.activities:
        row = _bar(answer.project, each.id, each.early_start, each.early_finish, each.profile, None)
        row.critical = "always" if each.critical else ""
        if each.total_float is not None:
            row.float_to = number(each.late_finish) if each.total_float > 0 else None
            row.facts[2:2] = [
                ("Late start", shown(each.late_start)),
                ("Late finish", shown(each.late_finish)),
                ("Total float", shown(each.total_float) + unit),
                ("Free float", shown(each.free_float or 0) + unit),
            ]
        yield each.id, row


def _overlay(answer: Answer, bars: dict[str, Row]) -> None:
    if isinstance(answer, Ranges):
        for each in answer.activities:
            row = bars[each.id]
            row.critical = {"never": "", "unknown": "sometimes"}.get(each.critical, each.critical)
            row.reach = (
                number(each.early_start[0]),
                number(each.late_start[1]) + row.finish - row.start,
            )
            row.float_to = None
            row.facts[2:6] = [
                ("Early start", pair(each.early_start)),
                ("Late start", pair(each.late_start)),
                ("Total float", pair(each.total_float)),
                ("Critical", each.critical + ("" if each.exact else ", by an enclosure")),
            ]
    if isinstance(answer, Conflicts):
        for window in answer.activities:
            row = bars[window.id]
            row.reach = (number(window.start[0]), number(window.start[1]) + row.finish - row.start)
            row.float_to = None
            row.facts[2:6] = [
                ("By the links", pair(window.by_links)),
                ("With resources", pair(window.start)),
            ]
