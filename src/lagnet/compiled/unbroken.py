"""A time by which a best schedule on one calendar ends."""

from typing import TYPE_CHECKING

from lagnet.model.setups import longest_after, with_setups

if TYPE_CHECKING:
    from lagnet.compiled.instance import Instance


def unbroken_horizon(instance: "Instance", last_awaited: int) -> int:
    """Return the length of all work and lags in a row.

    After the last release, the last change of capacity and the last time worth waiting for, a step
    in which nothing runs and no lag or setup is being waited out can be cut from any schedule.
    """
    if len(instance.duration) == instance.size:
        longest = instance.duration
    else:
        longest = [max(instance.durations(activity)) for activity in range(instance.size)]
    reach = list(longest)
    inner = 2 * instance.size
    for source, _, lag in instance.arcs:
        if lag > 0:
            activity = source // 2 if source < inner else instance.activity_of(source)
            if source % 2 or source >= inner:
                lag += longest[activity]
            if lag > reach[activity]:
                reach[activity] = lag
    for resource in with_setups(instance.project):
        for at, each in enumerate(instance.activities):
            reach[at] = max(reach[at], longest[at] + instance.steps(longest_after(resource, each)))
    settled = max(instance.release + [time for _, time, _ in instance.capacities])
    return max(settled, last_awaited) + sum(reach)
