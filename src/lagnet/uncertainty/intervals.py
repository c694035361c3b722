"""A project's ranges of durations and its links, in one whole unit."""

import math
from typing import NamedTuple

from lagnet import _core
from lagnet.compiled.instance import Instance
from lagnet.errors import UnsupportedError
from lagnet.model.estimates import Estimates
from lagnet.model.project import Project, label
from lagnet.quantities import Number
from lagnet.timing.network import Paths


class Box(NamedTuple):
    """The least and the greatest duration of each activity."""

    least: list[int]
    most: list[int]


class EventLink(NamedTuple):
    """`target` comes at least `lag` after `source`; 2i is the start of i, and 2i + 1 its finish."""

    source: int
    target: int
    lag: int


class Intervals:
    """Times count in 1/`scale` of the user's unit, and are all multiples of `fineness`.

    Links leave an activity of fixed duration from its finish and reach it at its start.
    """

    def __init__(self, instance: Instance, estimates: Estimates, fineness: int = 1) -> None:
        self.instance = instance
        ranges = {
            number: own
            for number, each in enumerate(instance.activities)
            if (each.range or each.id in estimates.given)
            and (own := estimates.own(each, instance.step * instance.duration[number]))
        }
        steps = estimates.spread.of(instance.step)
        given = (each for estimate in (steps, *ranges.values()) for each in estimate[:3])
        self.scale = scale = math.lcm(*(each.denominator for each in given)) * fineness
        shortest, step, longest = (int(each * scale) for each in steps[:3])
        self.likeliest = [step * each for each in instance.duration]
        self.box = Box(
            [shortest * x for x in instance.duration], [longest * x for x in instance.duration]
        )
        for number, (least, likeliest, most, _) in ranges.items():
            self.box.least[number], self.box.most[number] = int(least * scale), int(most * scale)
            self.likeliest[number] = int(likeliest * scale)
        self.release = [step * each for each in instance.release]
        self.uncertain = [least < most for least, most in zip(*self.box, strict=True)]
        self.links = [
            self._link(source, target, lag, step) for source, target, lag in instance.arcs
        ]
        lags = sum(abs(link.lag) for link in self.links)
        if 2 * sum(self.box.most) + lags + sum(self.release) >= 2**57:
            raise UnsupportedError(
                "The ranges have too many digits to be worked out. Round them or the spread."
            )

    def _link(self, source: int, target: int, lag: int, step: int) -> EventLink:
        instance, inner = self.instance, 2 * self.instance.size
        if source % 2 and not target % 2 and source < inner > target:
            return EventLink(source, target, lag * step)
        first, second = instance.activity_of(source), instance.activity_of(target)
        for activity, point in ((first, source), (second, target)):
            if point >= inner and self.uncertain[activity]:
                raise UnsupportedError(
                    "A feeding link cannot join a point inside "
                    f"{label(instance.activities[activity])}, whose duration is uncertain."
                )
        if not self.uncertain[first]:
            lag += instance.offsets(source)[0] - instance.duration[first]
            source = 2 * first + 1
        if not self.uncertain[second]:
            lag -= instance.offsets(target)[0]
            target = 2 * second
        return EventLink(source, target, lag * step)

    def number(self, time: int) -> Number:
        """Round once, to the user's unit."""
        return time / self.scale if time % self.scale else time // self.scale

    def earliest(self, box: Box, links: list[EventLink]) -> Paths:
        """Return the least times of the events over all durations in the box, or a cycle."""
        arcs: list[tuple[int, int, int]] = list(links)
        for activity, (least, most) in enumerate(zip(*box, strict=True)):
            start = 2 * activity
            arcs += ((start, start + 1, least), (start + 1, start, -most))
        return Paths(*_core.longest_paths(arcs, [t for t in self.release for _ in "SF"], False))

    def clashing_links(self) -> list[int]:
        """Return links that no durations let hold together, none of them needless, if any."""
        link_of_arc = self.instance.link_of_arc

        def on_cycle(arcs: list[int]) -> list[int]:
            cycle = self.earliest(self.box, [self.links[arc] for arc in arcs]).cycle
            return list(dict.fromkeys(link_of_arc[arcs[at]] for at in cycle if at < len(arcs)))

        links = on_cycle(list(range(len(self.links))))
        for suspect in list(links):
            others = set(links) - {suspect}
            links = on_cycle([arc for arc, of in enumerate(link_of_arc) if of in others]) or links
        return links


def refuse_variants(project: Project) -> None:
    if project.choices:
        raise UnsupportedError(
            "ranges cannot honour choices. Give it a schedule, which makes them."
        )
    for activity in project.activities:
        if activity.intensity or len(activity.modes) > 1:
            what = "the intensity" if activity.intensity else "the modes"
            other_way = "" if activity.intensity else ", or give a schedule"
            raise UnsupportedError(
                f'ranges cannot honour {what} of {label(activity)}. Give it a "duration" and a '
                f'"range"{other_way}.'
            )
