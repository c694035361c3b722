"""The bars of a picture."""

from collections import defaultdict
from collections.abc import Iterator

from lagnet.answers.analysis import Analysis, Times
from lagnet.answers.conflicts import Conflicts
from lagnet.answers.ranges import Ranges
from lagnet.answers.risk import Risk
from lagnet.answers.solution import Profile, Solution
from lagnet.answers.verdict import Answer
from lagnet.calendars.dates import minute_of, minutes
from lagnet.calendars.records import STANDARD
from lagnet.checker import runs_of
from lagnet.checker.setups import Changeover, changeovers
from lagnet.explain.why import holds_of
from lagnet.model.outline import outline
from lagnet.model.project import Activity, Project, as_steps, positions, ways, working_times
from lagnet.model.setups import with_setups
from lagnet.model.working_hours import working_hours
from lagnet.quantities import Number, Time, share, shown
from lagnet.report.picture.plan import Row
from lagnet.report.risk import percent
from lagnet.report.sheets import duration_of
from lagnet.report.terminal import critical_ids, pair, profile_text
from lagnet.report.units import Units
from lagnet.timing.levelled import placements_of

# In so many of the runs an activity is critical, for its bar to say so.
_OFTEN, _MOSTLY = 0.05, 0.5
_LAST_MINUTE = minute_of("9000-01-01")


def number(time: Time) -> float:
    return minute_of(time) if isinstance(time, str) else time


def columns_of(answer: Answer) -> list[tuple[str, str]]:
    """Return the title and the unit of each of the rows' `values`."""
    unit = Units(answer.project).suffix
    if isinstance(answer, Risk):
        return [("Duration", unit), ("Sensitivity", ""), ("Criticality", "%")]
    if isinstance(answer, Ranges):
        return [("Duration", unit), ("Most float", unit), ("Least float", unit)]
    return [("Duration", unit), ("Float", unit), *[("Delay", unit)] * isinstance(answer, Solution)]


def rows_of(answer: Answer, times: Solution | Analysis) -> list[Row]:
    """`times` places the bars. It is the answer itself, or else the analysis of its project."""
    project, holds, units = answer.project, holds_of(times), Units(answer.project)
    bars = dict(_scheduled(times, units) if isinstance(times, Solution) else _early(times, units))
    if isinstance(answer, Ranges):
        _show_ranges(answer, bars, units)
    elif isinstance(answer, Conflicts):
        _show_windows(answer, bars)
    elif isinstance(answer, Risk):
        _show_chances(answer, bars)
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
    names: dict[str | None, str] = {each.id: each.name or each.id for each in project.resources}
    for id, row in bars.items():
        row.holds = [
            (hold.text, place.get(hold.by or "", -1), names.get(hold.resource, ""))
            for hold in holds.get(id, ())[:3]
        ]
    return rows


def _bar(
    project: Project, id: str, start: Time, finish: Time, profile: Profile | None, mode: int | None
) -> Row:
    activity = project.activities[positions(project)[id]]
    row = Row(id, activity.name, 0, number(start), number(finish))
    row.done = bool(activity.actual and activity.actual.finish)
    dates = [activity.due, activity.deadline]
    dates += (
        x.date for x in activity.constraints if x.type in ("finish_on_or_before", "finish_on")
    )
    limits = [
        minute_of(x, end_of_day=True) if isinstance(x, str) else x for x in dates if x is not None
    ]
    row.deadline = None if row.done else min(limits, default=None)
    row.late = row.deadline is not None and row.finish > row.deadline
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


def _scheduled(answer: Solution, units: Units) -> Iterator[tuple[str, Row]]:
    """The floats are those of the levelled plan, and so respect the resources."""
    project, levelled, unlevelled = answer.project, answer._levelled, answer._unlevelled
    times = {row.id: row for row in levelled.activities} if levelled else {}
    before = {row.id: row for row in unlevelled.activities} if unlevelled else {}
    critical, setups = critical_ids(levelled), _setups_before(answer)
    for each in answer.schedule or ():
        row = _bar(project, each.id, each.start, each.finish, each.profile, each.mode)
        row.critical = "always" if each.id in critical else ""
        _add_floats(row, times.get(each.id), duration_of(project, each), units)
        row.values.append(units.amount(each.delay) if each.delay else None)
        if each.delay and (early := before.get(each.id)):
            row.before = (number(early.early_start), number(early.early_finish))
        for change in setups[each.id]:
            length = f"{units.length(change.setup)} on {change.resource.name or change.resource.id}"
            row.facts.append(("Setup", f"{length}, {change.families}"))
            row.setup = (float(change.freed), float(change.ready))
        yield each.id, row


def _add_floats(row: Row, times: Times | None, duration: Number | None, units: Units) -> None:
    slack = times.total_float if times else None
    row.values = [None if each is None else units.amount(each) for each in (duration, slack)]
    if times and slack is not None:
        row.float_to = number(times.late_finish) if slack > 0 else None
        row.late = row.late or slack < 0
        row.facts.insert(0, ("Free float", units.length(times.free_float or 0)))


def _setups_before(answer: Solution) -> defaultdict[str, list[Changeover]]:
    """Return each activity's setups, the one that ends last at the end."""
    found, project = defaultdict(list), answer.project
    if with_setups(project):
        changes = changeovers(project, runs_of(project, answer.schedule or ()))
        for each in sorted((x for x in changes if x.setup), key=lambda x: x.ready):
            found[each.second.id].append(each)
    return found


def _early(answer: Analysis, units: Units) -> Iterator[tuple[str, Row]]:
    critical = critical_ids(answer)
    for each, placed in zip(answer.activities, placements_of(answer), strict=True):
        row = _bar(answer.project, each.id, each.early_start, each.early_finish, each.profile, None)
        row.critical = "always" if each.id in critical else ""
        _add_floats(row, each, duration_of(answer.project, placed), units)
        if each.total_float is not None:
            row.facts.insert(1, ("Late finish", units.finish(each.late_finish)))
        yield each.id, row


def _show_ranges(answer: Ranges, bars: dict[str, Row], units: Units) -> None:
    for row in bars.values():
        row.values[1:] = []
    for each in answer.activities:
        row = bars[each.id]
        row.critical = {"never": "", "unknown": "sometimes"}.get(each.critical, each.critical)
        last = number(each.late_start[1]) + row.finish - row.start
        row.reach, row.float_to = (number(each.early_start[0]), last), None
        row.values += map(units.amount, reversed(each.total_float))
        row.facts[:2] = [
            ("Early start", pair(each.early_start)),
            ("Late start", pair(each.late_start)),
            ("Float by dates", " to ".join(map(units.length, each.float_by_dates or ()))),
            ("Critical", each.critical),
        ]


def _show_windows(answer: Conflicts, bars: dict[str, Row]) -> None:
    """Each bar lies at the beginning of its window."""
    for window in answer.activities:
        row = bars[window.id]
        first, last = map(number, window.start)
        activity = answer.project.activities[positions(answer.project)[window.id]]
        length = row.finish - row.start
        if first != row.start:
            row.holds, row.profile = [], []
            row.start, row.finish = first, _finish_from(answer.project, activity, first, length)
        last_finish = _finish_from(answer.project, activity, last, length)
        row.reach, row.float_to = (first, max(last_finish, row.finish)), None
        row.facts[:2] = [
            ("By the links", pair(window.by_links)),
            ("With resources", pair(window.start)),
        ]


def _finish_from(project: Project, activity: Activity, start: float, length: float) -> float:
    """`length` is on the clock, and serves where there are no calendars."""
    if project.start is None or not length or start >= _LAST_MINUTE:
        return start + length
    calendar = working_times(project)[activity.calendar or project.calendar or STANDARD]
    left = activity.actual.remaining if activity.actual else None
    return calendar.moved(int(start), minutes(ways(activity)[0].duration if left is None else left))


def _show_chances(answer: Risk, bars: dict[str, Row]) -> None:
    for row in bars.values():
        row.values[1:], row.critical, row.float_to = [], "", None
    for each in answer.activities:
        row = bars[each.id]
        row.values += (round(each.sensitivity, 2), round(100 * each.criticality))
        if each.criticality >= _OFTEN:
            row.critical = "always" if each.criticality >= _MOSTLY else "sometimes"
            row.note = f"(critical in {percent(each.criticality)})"
