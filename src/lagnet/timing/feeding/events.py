"""Activities of variable intensity as milestones and lags, so that every engine can take them.

The earliest curve reaches a share q at the latest of some fixed lags after the times at which it
may pass each share g. One milestone for each such share therefore says all that the activity does.
"""

from collections.abc import Iterable
from typing import cast

from msgspec.structs import replace

from lagnet.answers.solution import Placement
from lagnet.compiled.instance import Instance
from lagnet.model import limits
from lagnet.model.project import Activity, Choice, Link, LinkType, Project, positions
from lagnet.quantities import share
from lagnet.timing.feeding.curves import EarliestCurve
from lagnet.timing.feeding.network import Feed, FeedingNetwork


class Events:
    """In `project` such an activity keeps its id for the milestone of its finish."""

    def __init__(self, original: Project) -> None:
        self._original = original
        self._network = network = FeedingNetwork(instance := Instance(original))
        self._mark = "@"
        while any(self._mark in id for id in positions(original)):
            self._mark += "@"
        self._allowed = {activity: {0} for activity in network.paces}
        reached = {activity: {pace.whole} for activity, pace in network.paces.items()}
        links = []
        feeds = iter(network.feeds)
        for link in original.links:
            for _ in (each for each in (link.min, link.max) if each is not None):
                feed = next(feeds)
            ends = (positions(original)[link.from_], positions(original)[link.to])
            if (link.min, link.max) == (None, None) or not reached.keys() & ends:
                links.append(link)
                continue
            # Such a link has one limit, since two would make a cycle.
            if feed.source in reached:
                reached[feed.source].add(feed.done)
            if feed.target in reached:
                self._allowed[feed.target].add(feed.allowed)
            links.append(self._rerouted(link, feed))
        count = sum(len(self._allowed[each]) * len(reached[each]) for each in reached)
        limits.check_count("links", count)

        activities, choices = list(original.activities), list(original.choices)
        optional = {member for choice in choices for member in choice.pick}
        for activity, pace in network.paces.items():
            own, start = activities[activity], self._passes(activity, 0)
            activities[activity] = replace(own, duration=0, intensity=None, release=None)
            added = [Activity(start, 0, release=own.release)]
            for allowed in sorted(self._allowed[activity]):
                source = self._passes(activity, allowed)
                if allowed:
                    added.append(Activity(source, 0))
                    links.append(Link(source, start, min=instance.time(-(allowed // pace.least))))
                for done in sorted(reached[activity]):
                    more = done - allowed
                    lag = pace.steps_for(more) if more > 0 else -(-more // pace.least)
                    links.append(
                        Link(source, self._reaches(activity, done), min=instance.time(lag))
                    )
            added += (
                Activity(self._reaches(activity, done), 0)
                for done in sorted(reached[activity])[:-1]
            )
            activities += added
            choices += (Choice((each.id,), own.id) for each in added if own.id in optional)
        self.project = replace(
            original, activities=tuple(activities), links=tuple(links), choices=tuple(choices)
        )

    def _rerouted(self, link: Link, feed: Feed) -> Link:
        """Move a link's ends to the milestones. An end on a fixed activity keeps its point."""
        forward = link.min is not None
        ends = [(link.from_, link.type[0], link.from_done), (link.to, link.type[1], link.to_done)]
        source, target = ends if forward else ends[::-1]
        shift = 0
        if feed.source in self._allowed:
            shift += source[1] == "S" or (source[2] is not None and share(source[2]) == 0)
            source = (self._reaches(feed.source, feed.done), "F", None)
        if feed.target in self._allowed:
            shift += target[1] == "F" or (target[2] is not None and share(target[2]) == 1)
            target = (self._passes(feed.target, feed.allowed), "S", None)
        first, second = (source, target) if forward else (target, source)
        instance = self._network.instance
        return Link(
            first[0],
            second[0],
            cast("LinkType", first[1] + second[1]),
            None if link.min is None else instance.time(instance.steps(link.min) - shift),
            None if link.max is None else instance.time(instance.steps(link.max) + shift),
            first[2],
            second[2],
        )

    def _passes(self, activity: int, work: int) -> str:
        return f"{self._original.activities[activity].id}{self._mark}>{work}"

    def _reaches(self, activity: int, work: int) -> str:
        id = self._original.activities[activity].id
        return id if work == self._network.paces[activity].whole else f"{id}{self._mark}{work}"

    def schedule(self, rows: Iterable[Placement]) -> tuple[Placement, ...]:
        """Return the original project's schedule, with the earliest curves that the rows allow."""
        instance, by_id = self._network.instance, {row.id: row for row in rows}
        schedule = []
        for activity, each in enumerate(self._original.activities):
            if each.id in by_id and (pace := self._network.paces.get(activity)):
                ceilings = [
                    (instance.steps(by_id[self._passes(activity, work)].start), work)
                    for work in self._allowed[activity]
                ]
                curve = EarliestCurve(pace, ceilings)
                ends = instance.times([curve.start, curve.finish])
                profile = self._network.profile(activity, curve.runs)
                schedule.append(Placement(each.id, ends[0], ends[1], 0, profile))
            elif each.id in by_id:
                schedule.append(by_id[each.id])
        return tuple(schedule)
