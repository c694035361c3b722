"""Which resources are levelled, and which activities levelling may not delay."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from msgspec.structs import replace

from lagnet.calendars.dates import minute_of
from lagnet.errors import InputError, quoted, suggestion
from lagnet.model.project import Activity, Project
from lagnet.quantities import Number, Time

ALL = "all"


def ids_of(given: Iterable[str], names: Mapping[str, str], flag: str) -> list[str]:
    """Look up resources. `names` maps each id to its name, which serves too."""
    ids = {name: id for id, name in names.items()} | {id: id for id in names}
    for each in given:
        if each not in ids:
            raise InputError(f"no resource {quoted(each)}.{suggestion(each, ids)}", flag)
    return [ids[each] for each in given]


@dataclass(frozen=True)
class Picks:
    """What the caller says of the resources, by their ids."""

    capacity: Mapping[str, Number]
    levelled: frozenset[str]
    left_out: frozenset[str]
    others: bool | None
    """Whether the rest are levelled. With None, the file says."""

    @classmethod
    def of(
        cls,
        names: Mapping[str, str],
        capacity: Mapping[str, Number],
        level: Iterable[str],
        no_level: Iterable[str],
    ) -> "Picks":
        level, no_level = list(level), list(no_level)
        levels = dict(zip(ids_of(capacity, names, "--capacity"), capacity.values(), strict=True))
        levelled = frozenset(ids_of([x for x in level if x != ALL], names, "--level"))
        left_out = frozenset(ids_of([x for x in no_level if x != ALL], names, "--no-level"))
        if both := sorted(levelled & left_out | {ALL} & {*level} & {*no_level}):
            raise InputError(f"{quoted(both[0])} is given to both --level and --no-level.")
        others = True if ALL in level else False if level or ALL in no_level else None
        return cls(levels, levelled.union(levels), left_out, others)

    def says(self, id: str) -> bool | None:
        """Return whether the caller wants a resource levelled, or nothing if the file decides."""
        return False if id in self.left_out else True if id in self.levelled else self.others


def with_picks(project: Project, picks: Picks) -> Project:
    resources = []
    for each in project.resources:
        wanted = picks.says(each.id)
        capacity = picks.capacity.get(each.id, each.capacity)
        # An unlevelled resource of capacity 0 has no limit to level to.
        level = each.level if wanted is None or not (capacity or each.level) else wanted
        level = bool(wanted) if each.id in picks.capacity else level
        resources.append(replace(each, capacity=capacity, level=level))
    return replace(project, resources=tuple(resources))


def without_wishes(project: Project) -> Project:
    """Drop the activities' priorities and soft dates, which bear on ties alone."""
    if not any(x.priority or x.due is not None or x.constraints for x in project.activities):
        return project

    def bare(each: Activity) -> Activity:
        hard = tuple(x for x in each.constraints if x.date and not x.type.endswith("before"))
        return replace(each, priority=0, due=None, constraints=hard)

    return replace(project, activities=tuple(map(bare, project.activities)))


def later_limit(known: Time | None, new: Time) -> Time:
    """Return the later of two releases."""
    if known is None:
        return new
    return max(known, new, key=lambda each: minute_of(each) if isinstance(each, str) else each)


def earlier_limit(one: Time | None, other: Time) -> Time:
    """Return the earlier of two deadlines, and the first if they are the same."""
    if one is None:
        return other
    return min(one, other, key=lambda x: minute_of(x, end_of_day=True) if isinstance(x, str) else x)


def with_undelayed(project: Project, early_finishes: Mapping[str, Time]) -> Project:
    """Give each activity that levelling may not delay its early finish as a deadline.

    It keeps `level` false only if that is where its deadline comes from.
    """
    activities = []
    for each in project.activities:
        if each.level or each.id not in early_finishes:
            activities.append(replace(each, level=True))
            continue
        deadline = earlier_limit(each.deadline, early_finishes[each.id])
        activities.append(replace(each, deadline=deadline, level=deadline == each.deadline))
    return replace(project, activities=tuple(activities))
