"""Lower bounds on the makespan (De Reyck and Herroelen, sections 4.2.3 and 5.1)."""

import numpy as np

from lagnet.deduction.system import Mask, System
from lagnet.timing.distances import Matrix


def workload_bound(system: System) -> int:
    """Return lb_r: the time that the scarcest resource needs for all its work."""
    duration = (system.duration * system.is_work).astype(object)
    work = duration @ system.demand.astype(object)
    needs = zip(work, system.capacity.tolist(), strict=True)
    return max((-(-each // capacity) for each, capacity in needs if capacity), default=0)


def node_packing_bound(system: System, distance: Matrix, excluding: Mask) -> int:
    """Return lb3g (Theorem 4): the work that cannot overlap what was counted before it.

    `overlap` is Table 1: the most that two activities can run side by side.
    """
    duration = system.duration * system.is_work
    room = duration[:, None] - np.maximum(distance, 0)
    overlap = np.maximum(np.minimum(room, room.T), 0)
    overlap[excluding] = 0
    remaining = duration.copy()
    bound = 0
    for node in np.lexsort((-duration, np.count_nonzero(overlap, axis=1))).tolist():
        if (left := remaining.item(node)) > 0:
            bound += left
            remaining -= overlap[node]
    return bound
