"""Headings, summaries and activities in the order of their outline."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lagnet.model.planning import Heading
from lagnet.model.project import Activity, Project


def outline(
    project: Project, activities: Iterable[Activity]
) -> Iterator[tuple[Activity | Heading, int]]:
    """Yield these activities and the headings above them, parents first, each with its depth."""
    under: dict[str | None, list[Activity | Heading]] = defaultdict(list)
    parents = {each.id: each.parent for each in project.headings}
    given = list(activities)
    summaries = {each.id for each in given if each.kind == "summary"}
    needed = set()
    for activity in given:
        parent = activity.parent
        under[parent if parent in parents or parent in summaries else None].append(activity)
        while parent in parents and parent not in needed:
            needed.add(parent)
            parent = parents[parent]
    for heading in (each for each in project.headings if each.id in needed):
        known = heading.parent in parents or heading.parent in summaries
        under[heading.parent if known else None].append(heading)
    waiting = [(each, 0) for each in reversed(under[None])]
    while waiting:
        item, depth = waiting.pop()
        yield item, depth
        if isinstance(item, Heading) or item.kind == "summary":
            waiting += ((each, depth + 1) for each in reversed(under[item.id]))
