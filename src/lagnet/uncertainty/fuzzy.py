"""Triangular fuzzy durations, by cuts: at level 0 the whole ranges, at level 1 the likeliest."""

from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from lagnet.answers.ranges import Cut, FuzzyTimes
from lagnet.uncertainty.bounds import Bounds
from lagnet.uncertainty.intervals import Box, Intervals

LEVELS = 100
"""Degrees are whole hundredths, rounded down. The intervals must be this fine."""

_CUTS_SHOWN = range(0, LEVELS + 1, 25)


def fuzzy_times(
    intervals: Intervals, support: Bounds, find: Callable[[Box], Bounds]
) -> tuple[FuzzyTimes, ...]:
    """Return the cuts of each activity's times, and how possible and necessary its criticality is.

    The possibility is the highest level at which it can be critical. The necessity is 1 less the
    lowest level at which it must be.
    """

    @cache
    def at(level: int) -> Bounds:
        ends = (
            [
                end + (likeliest - end) // LEVELS * level
                for end, likeliest in zip(side, intervals.likeliest, strict=True)
            ]
            for side in intervals.box
        )
        return find(Box(*ends)) if level else support

    def degrees(activity: int) -> tuple[float | None, float | None]:
        impossible = _first_level(lambda level: at(level).can_be_critical(activity), False)
        necessary = _first_level(lambda level: at(level).must_be_critical(activity), True)
        return (
            None if impossible is None else max(impossible - 1, 0) / LEVELS,
            None if necessary is None else max(LEVELS - necessary, 0) / LEVELS,
        )

    def cut(activity: int, level: int) -> Cut:
        row = [intervals.number(time) for time in at(level).proved[activity]]
        return Cut(level / LEVELS, (row[0], row[1]), (row[2], row[3]), (row[4], row[5]))

    activities = intervals.instance.activities
    cuts = [tuple(cut(number, level) for level in _CUTS_SHOWN) for number in range(len(activities))]
    return tuple(
        FuzzyTimes(activity.id, *degrees(number), cuts[number])
        for number, activity in enumerate(activities)
    )


def _first_level(answer: Callable[[int], bool | None], wanted: bool) -> int | None:
    """Find the level from which the answer is `wanted`. None if the level before is not settled."""
    if answer(0) is wanted:
        return 0
    level = LEVELS + 1
    if answer(LEVELS) is wanted:
        level = bisect_left(range(LEVELS), True, key=lambda each: answer(each) is wanted)
    return None if answer(level - 1) is None else level
