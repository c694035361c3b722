"""What the consistency tests, which know one scale of time, can be told of several calendars."""

from collections import Counter
from copy import copy

from lagnet.calendars.working_time import WorkingTime
from lagnet.compiled.dated_instance import DatedInstance
from lagnet.compiled.instance import UNLIMITED
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.timing.network import Network
from lagnet.timing.selection_windows import earliest_times

# An activity that uses a resource outvotes so many that do not.
_VOTES_OF_A_USER = 100


def main_calendar(instance: DatedInstance) -> WorkingTime:
    votes: Counter[WorkingTime] = Counter()
    for node in instance.nodes.all:
        if node.role == "work":
            is_user = any(work.use for work in node.works)
            votes[node.calendar] += any(node.lengths) * (1 + _VOTES_OF_A_USER * is_user)
    return max(votes, key=votes.__getitem__, default=instance.nodes.clock)


def on_main_calendar(instance: DatedInstance) -> DatedInstance:
    """Leave out the activities on the others, but for the earliest starts that they cause.

    Every schedule of the instance is one of the result, whose clock is that calendar's count.
    """
    calendar, nodes = main_calendar(instance), instance.nodes.all
    kept = [
        at for at, node in enumerate(nodes) if node.calendar is calendar and node.role != "shadow"
    ]
    early = earliest_times(Network(instance), ExecutionSets(instance), instance.release)
    view = copy(instance)
    view.crossings, view.clock = None, calendar
    view.left_out = frozenset(range(instance.size)).difference(kept)
    view.release = early[: instance.size]
    view.resources, view.uses = instance.project.resources, instance.whole_uses
    view.capacities = view.whole_capacities()
    view.horizon = instance.counted(kept[0], instance.horizon) if kept else instance.horizon
    view.end_deadline = UNLIMITED
    return view
