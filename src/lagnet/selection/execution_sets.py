"""Non-empty execution sets: sets of activities of which at least one must run."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from lagnet.compiled.instance import UNLIMITED, Instance
from lagnet.selection.presence import callers, calling_order


class ExecutionSets:
    """The covering test of van der Beek et al., constraint set (2), without a MILP.

    An activity is covered if it is in the set or all members of one of its choices are covered. The
    test is sufficient, not necessary.
    """

    def __init__(self, instance: Instance) -> None:
        self._choices = instance.choices
        self._offered = callers(instance)
        self._rank = {each: at for at, each in enumerate(calling_order(instance, self._offered))}
        self._ancestors: dict[frozenset[int], list[int]] = {}

    def is_non_empty(self, activities: Collection[int], given: int | None = None) -> bool:
        """Whether one of the activities is sure to run, whenever `given` does."""
        return self.assured(dict.fromkeys(activities, 1), given) == 1

    def assured(self, values: Mapping[int, int], given: int | None = None) -> int:
        """Return the greatest v such that an activity with a value of v or more is sure to run.

        It is -UNLIMITED if the activities with values form no non-empty execution set.
        """
        # What each activity guarantees by running; None stands for the project itself.
        below: dict[int | None, int] = defaultdict(lambda: -UNLIMITED)
        for activity, value in values.items():
            below[activity] = value
        order = self._with_callers(frozenset(values if given is None else (*values, given)))
        for activity in reversed(order):
            for number in self._offered[activity]:
                when, _, members = self._choices[number]
                below[when] = max(below[when], min(below[member] for member in members))
        always = max(
            (v for each, v in below.items() if each not in self._offered), default=-UNLIMITED
        )
        if given is None or given not in self._offered:
            return always
        # An activity on offer runs only if one of those that can call for it does.
        above: dict[int | None, int] = {}
        for activity in order:
            whens = (self._choices[number][0] for number in self._offered[activity])
            above[activity] = max(below[activity], min(above.get(each, always) for each in whens))
        return above[given]

    def _with_callers(self, activities: frozenset[int]) -> list[int]:
        if activities not in self._ancestors:
            found = [each for each in activities if each in self._offered]
            seen = set(found)
            for activity in found:
                for number in self._offered[activity]:
                    when = self._choices[number][0]
                    if when is not None and when in self._offered and when not in seen:
                        seen.add(when)
                        found.append(when)
            self._ancestors[activities] = sorted(found, key=self._rank.__getitem__)
        return self._ancestors[activities]
