"""A project's rules in plain words, with the user's own ids and names."""

from functools import partial

from lagnet.answers.verdict import Rule
from lagnet.calendars.dates import DAY, date_of, minute_of
from lagnet.errors import listed
from lagnet.model.project import (
    Activity,
    Choice,
    Link,
    Project,
    Resource,
    Storage,
    as_steps,
    label,
    label_of,
    positions,
)
from lagnet.quantities import Exact, Share, Time, exact, share, shown

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def rule_text(project: Project, rule: Rule) -> str:
    if isinstance(rule.ref, int):
        if rule.kind == "link":
            return link_text(project, project.links[rule.ref])
        return choice_text(project, project.choices[rule.ref])
    if rule.ref is None:
        return f"the project must finish by {shown(project.deadline or 0)}"
    if rule.kind == "resource":
        return _resource_text(next(each for each in project.resources if each.id == rule.ref))
    if rule.kind == "storage":
        return storage_text(next(each for each in project.storages if each.id == rule.ref))
    activity = project.activities[positions(project)[rule.ref]]
    if rule.kind == "release":
        return f"{label(activity)} cannot start before {shown(activity.release or 0)}"
    return f"{label(activity)} must finish by {shown(activity.deadline or 0)}{undelayed(activity)}"


def undelayed(activity: Activity) -> str:
    """Return what to add where its deadline is named."""
    return "" if activity.level else ", since levelling may not delay it"


def length_in_days(project: Project, length: Exact) -> str:
    """Return a length of time, with dates in the planner's working days."""
    if project.start is None:
        return shown(length)
    days = length / exact(project.options.hours_per_day)
    amount, unit = (days, "day") if days >= 1 else (length, "hour")
    return f"{round(float(amount), 1):,.10g} working {unit}{'' if amount == 1 else 's'}"


def point_text(time: Time) -> str:
    """Write a date as planners do, such as "4 Nov 2027", or a number to four digits."""
    if not isinstance(time, str):
        return f"{float(f'{time:.4g}') if abs(time) < 1000 else round(time, 1):,.10g}"
    # Midnight ends the day before.
    day = date_of(max(minute_of(time, end_of_day=True) - 1, 0) // DAY)
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"


def link_text(project: Project, link: Link) -> str:
    verb = {"S": "start", "F": "finish"}.get(link.type[1]) or f"pass {_percent(link.to_done)}"
    event = {"S": "starts", "F": "finishes"}.get(link.type[0]) or (
        f"reaches {_percent(link.from_done)}"
    )
    least, most = link.min, link.max
    distance = partial(_lag_text, unit="" if project.start is None else " hours")
    limits = []
    if least is not None and least == most:
        limits.append(f"exactly {distance(least)}" if least else "exactly when")
    else:
        if least is not None:
            word = "at least" if least > 0 else "no earlier than"
            limits.append(f"{word} {distance(least)}" if least else "no earlier than")
        if most is not None:
            word = "at most" if most > 0 else "at least"
            limits.append(f"{word} {distance(most)}" if most else "no later than")
    when = " and ".join(limits) or "at any time from when"
    first, second = label_of(project, link.from_), label_of(project, link.to)
    return f"{second} must {verb} {when} {first} {event}"


def _lag_text(lag: float, unit: str) -> str:
    return f"{shown(abs(lag))}{unit} {'after' if lag > 0 else 'before'}"


def _percent(done: Share | None) -> str:
    return f"{float(share(done or 0)) * 100:.4g}%"


def choice_text(project: Project, choice: Choice) -> str:
    members = listed(label_of(project, member) for member in choice.pick)
    count = f"{choice.rule.replace('_', ' ')} of " if len(choice.pick) > 1 else ""
    condition = "" if choice.when is None else f" if {label_of(project, choice.when)} runs"
    return f"{count}{members} must run{condition}"


def storage_text(storage: Storage) -> str:
    limits = [
        f"{word} {shown(limit)}"
        for word, limit in (("at or above", storage.min), ("at or below", storage.max))
        if limit is not None
    ]
    within = " and ".join(limits)
    return f"{label(storage)} begins with {shown(storage.initial)} and must stay {within}"


def _resource_text(resource: Resource) -> str:
    steps = as_steps(resource.capacity)
    levels = (
        f"{shown(level)} from {shown(time)}" if len(steps) > 1 else shown(level)
        for time, level in steps
    )
    return f"{label(resource)} has a capacity of {listed(levels)}"
