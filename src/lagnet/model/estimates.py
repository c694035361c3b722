"""How uncertain durations are, where a project's own ranges do not say it all."""

from collections.abc import Mapping
from typing import NamedTuple

from lagnet.model.project import Activity
from lagnet.quantities import Exact, exact


class Estimate(NamedTuple):
    """Three lengths in the project's unit or, if `is_relative`, three factors of a duration."""

    least: Exact
    likeliest: Exact
    most: Exact
    is_relative: bool = False

    def of(self, length: Exact) -> "Estimate":
        if not self.is_relative:
            return self
        return Estimate(self.least * length, self.likeliest * length, self.most * length)


class Estimates(NamedTuple):
    """What is `given` by id goes before an activity's own range, and that before the `spread`."""

    spread: Estimate
    given: Mapping[str, Estimate]

    def own(self, activity: Activity, length: Exact) -> Estimate | None:
        """Return nothing where the spread holds. `length` is that of the work that is left."""
        if activity.id in self.given:
            return self.given[activity.id].of(length)
        if activity.range and (activity.manual or not activity.actual):
            return Estimate(exact(activity.range[0]), length, exact(activity.range[1]))
        return None
