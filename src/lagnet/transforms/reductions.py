"""Projects restated with fewer kinds of rule. The original activities keep their schedules."""

import math
from collections.abc import Callable, Container, Iterable
from itertools import pairwise
from typing import Any

from msgspec.structs import replace

from lagnet.compiled.instance import Instance
from lagnet.errors import UnsupportedError
from lagnet.model import limits
from lagnet.model.project import (
    Activity,
    Choice,
    Level,
    Link,
    Mode,
    Project,
    Storage,
    as_steps,
    label,
    position_of,
    require_undated,
)
from lagnet.model.setups import with_setups
from lagnet.quantities import Exact, Number, exact, plain, share


class _Draft:
    """A project with additions. A new activity runs exactly when its owner does."""

    def __init__(self, project: Project) -> None:
        require_undated(project, "A reduction")
        self.project = project
        self.activities = {each.id: each for each in project.activities}
        self.links = list(project.links)
        self.choices = list(project.choices)
        self._optional = {member for choice in project.choices for member in choice.pick}

    def add(self, activity: Activity, belongs_to: str | None = None) -> str:
        id = _unused(activity.id, self.activities)
        self.activities[id] = replace(activity, id=id)
        if belongs_to in self._optional:
            self.choices.append(Choice((id,), belongs_to))
        return id

    def build(self, **fields: object) -> Project:
        parts = {"links": tuple(self.links), "choices": tuple(self.choices)}
        return replace(self.project, activities=tuple(self.activities.values()), **parts, **fields)


def _unused(id: str, taken: Container[str]) -> str:
    while id in taken:
        id += "'"
    return id


def _level_at(level: Level, time: Exact) -> Number:
    return [amount for since, amount in as_steps(level) if exact(since) <= time][-1]


def _fixed_duration(activity: Activity, purpose: str) -> Exact:
    if activity.duration is None:
        raise UnsupportedError(f"{purpose} needs a fixed duration, which {label(activity)} lacks.")
    return exact(activity.duration)


def _refuse_setups(project: Project, purpose: str) -> None:
    if resources := with_setups(project):
        raise UnsupportedError(f"{purpose} cannot honour the setups of {label(resources[0])}.")


def _varies(work: Activity | Mode) -> bool:
    return any(len(as_steps(level)) > 1 for level in work.use.values())


def constant_demands(project: Project) -> Project:
    """Hand each varying demand to parts `ID:1`, `ID:2`... that are tied to the activity's start.

    De Reyck and Herroelen, section 4.
    """
    _refuse_setups(project, "Splitting a demand")
    draft = _Draft(project)
    for activity in project.activities:
        if _varies(activity) or any(map(_varies, activity.modes)):
            duration = _fixed_duration(activity, "Splitting a demand")
            times = {
                exact(since) for level in activity.use.values() for since, _ in as_steps(level)
            }
            cuts = sorted({min(time, duration) for time in times} | {duration})
            draft.activities[activity.id] = replace(activity, use={})
            for number, (since, until) in enumerate(pairwise(cuts), 1):
                use: dict[str, Level] = {r: _level_at(x, since) for r, x in activity.use.items()}
                part = Activity(f"{activity.id}:{number}", plain(until - since), use=use)
                id = draft.add(part, activity.id)
                draft.links.append(Link(activity.id, id, "SS", plain(since), plain(since)))
    return draft.build()


def constant_capacities(project: Project) -> Project:
    """Give each resource its greatest capacity, and fixed activities that absorb the difference.

    De Reyck and Herroelen, section 4. The last of them runs to the deadline or a horizon, and
    counts toward the makespan. So a milestone `end` follows the original activities. It has weight
    1 if none of them has a weight, and the objective "completion" is then the original makespan.
    """
    if all(len(as_steps(each.capacity)) == 1 for each in project.resources):
        return project
    _refuse_setups(project, "Making capacities constant")
    draft, instance = _Draft(project), Instance(project)
    horizon = exact(
        instance.time(instance.horizon) if project.deadline is None else project.deadline
    )
    end = draft.add(Activity("end", 0, weight=int(not any(x.weight for x in project.activities))))
    draft.links += (Link(each.id, end) for each in project.activities)
    resources = []
    for resource in project.resources:
        steps = [(exact(since), exact(level)) for since, level in as_steps(resource.capacity)]
        peak = max(level for _, level in steps)
        resources.append(replace(resource, capacity=plain(peak)))
        for (since, level), (until, _) in pairwise([*steps, (horizon, 0)]):
            if level < peak and since < (until := min(until, horizon)):
                window = {"release": plain(since), "deadline": plain(until)}
                blocker = Activity(f"{resource.id}:{plain(since)}", plain(until - since))
                draft.add(replace(blocker, use={resource.id: plain(peak - level)}, **window))
    return draft.build(resources=tuple(resources), deadline=plain(horizon))


def preemptive(project: Project, ids: Iterable[str] | None = None) -> Project:
    """Split activities into parts `ID:1`, `ID:2`... of one step each.

    De Reyck and Herroelen, section 4. The last part keeps the id, and all that concerns the finish.

    Args:
        project: The project.
        ids: Those to split. The default is all.

    >>> from lagnet import ProjectBuilder
    >>> [each.id for each in preemptive(ProjectBuilder().activity("a", 3).build()).activities]
    ['a', 'a:1', 'a:2']
    """
    _refuse_setups(project, "Preemption")
    step, draft = exact(project.step), _Draft(project)
    wanted = [ids] if isinstance(ids, str) else ids
    chosen = project.activities
    if wanted is not None:
        chosen = tuple(chosen[position_of(project, id)] for id in dict.fromkeys(wanted))
    counts = [_fixed_duration(each, "Preemption") // step for each in chosen]
    limits.check_count("activities", sum(counts))
    parts: dict[str, list[str]] = {}
    for activity, count in zip(chosen, counts, strict=True):
        if count < 2:
            continue
        own = parts[activity.id] = []
        for number in range(count):
            use: dict[str, Level] = {
                r: _level_at(x, number * step) for r, x in activity.use.items()
            }
            part = Activity(f"{activity.id}:{number + 1}", project.step, activity.name, use)
            if number == 0:
                part = replace(part, at_start=activity.at_start, release=activity.release)
            if number < count - 1:
                own.append(draft.add(part, activity.id))
        own.append(activity.id)
        rest = {"use": use, "at_start": {}, "release": None, "range": None}
        draft.activities[activity.id] = replace(activity, duration=project.step, **rest)
    draft.links = [_between_parts(link, parts) for link in draft.links]
    draft.links += (Link(*pair) for own in parts.values() for pair in pairwise(own))
    return draft.build()


def _between_parts(link: Link, parts: dict[str, list[str]]) -> Link:
    ends = []
    for id, kind, done, is_source in (
        (link.from_, link.type[0], link.from_done, True),
        (link.to, link.type[1], link.to_done, False),
    ):
        if id not in parts or done is None:
            ends.append((parts[id][0] if id in parts and kind == "S" else id, kind, done))
            continue
        count = len(parts[id])
        steps = math.ceil(share(done) * count) if is_source else math.floor(share(done) * count)
        # Enough is done when a part finishes, and too much would be once the next one starts.
        at_finish = steps > 0 if is_source else steps == count
        ends.append((parts[id][steps - at_finish], "F" if at_finish else "S", None))
    (source, first, from_done), (target, second, to_done) = ends
    fields = {"type": first + second, "from_done": from_done, "to_done": to_done}
    return replace(link, from_=source, to=target, **fields)


def _with_works(project: Project, change: Callable[[Any], Any], **fields: object) -> Project:
    activities = tuple(
        replace(each, modes=tuple(map(change, each.modes))) if each.modes else change(each)
        for each in project.activities
    )
    return replace(project, activities=activities, **fields)


def storage_floors(project: Project) -> Project:
    """Restate each limit of a storage as a storage with a least level of 0 (Schwindt, 1.21a)."""
    storages, sources = [], {}
    taken = {each.id for each in project.storages}
    for each in project.storages:
        for sign, limit in ((1, each.min), (-1, each.max)):
            if limit is not None:
                id = each.id if sign > 0 else _unused(f"{each.id}:room", taken)
                initial = plain(sign * (exact(each.initial) - exact(limit)))
                storages.append(Storage(id, initial, name=each.name))
                sources[id] = (each.id, sign)

    def restated(changes: dict[str, Number]) -> dict[str, Number]:
        return {id: sign * changes[old] for id, (old, sign) in sources.items() if old in changes}

    return _with_works(
        project,
        lambda x: replace(x, at_start=restated(x.at_start), at_finish=restated(x.at_finish)),
        storages=tuple(storages),
    )


def resources_as_storages(project: Project) -> Project:
    """Restate each resource as a storage that is taken from and given back (Schwindt, 1.21b)."""
    _refuse_setups(project, "A storage")
    project = constant_capacities(constant_demands(project))
    taken = {each.id for each in project.storages}
    ids = {each.id: _unused(each.id, taken) for each in project.resources}
    stocks = (
        Storage(ids[x.id], _level_at(x.capacity, 0), 0 if x.level else None, name=x.name)
        for x in project.resources
    )

    def restated(work: Activity | Mode) -> Activity | Mode:
        held = {ids[resource]: _level_at(level, 0) for resource, level in work.use.items()}
        taking = work.at_start | {id: -amount for id, amount in held.items()}
        return replace(work, use={}, at_start=taking, at_finish=work.at_finish | held)

    return _with_works(project, restated, resources=(), storages=(*project.storages, *stocks))


def exactly_one_choices(project: Project) -> Project:
    """Restate each "at_least_one" with milestones (van der Beek et al., Lemma 2).

    One choice picks a member that runs. Since nothing may run uncalled, each member also gets a
    choice of whether it runs as well.
    """
    draft = _Draft(project)
    draft.choices = [each for each in project.choices if each.rule == "exactly_one"]
    for choice in project.choices:
        if choice.rule == "at_least_one":
            firsts = []
            for member in choice.pick:
                first, also, not_also = (
                    draft.add(Activity(f"{member}:{word}", 0)) for word in ("first", "also", "not")
                )
                firsts.append(first)
                draft.choices += [Choice((member,), first), Choice((member,), also)]
                draft.choices.append(Choice((also, not_also), choice.when))
            draft.choices.append(Choice(tuple(firsts), choice.when))
    return draft.build()
