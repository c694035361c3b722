"""The distance matrix of a project network (Schwindt, Algorithms 1.2 and 1.3)."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from lagnet.compiled.instance import UNLIMITED, Arc, Instance
from lagnet.errors import UnsupportedError
from lagnet.model.project import label
from lagnet.time_limit import Clock
from lagnet.timing.network import Network

Matrix = NDArray[np.int64]

MOST_ACTIVITIES = 5_000


def closed_arcs(instance: Instance, deadline: int) -> list[Arc]:
    """Return the arcs between starts, with node n for time 0 and node n + 1 for the project's end.

    The arc from the end back to time 0 (Remark 1.1) makes the network strongly connected.
    """
    origin, end = instance.size, instance.size + 1
    arcs = [*Network(instance).arcs, (end, origin, -deadline)]
    for activity, duration in enumerate(instance.duration):
        arcs += [(origin, activity, instance.release[activity]), (activity, end, duration)]
        if instance.deadline[activity] < UNLIMITED:
            arcs.append((activity, origin, duration - instance.deadline[activity]))
    return arcs


def distance_matrix(nodes: int, arcs: Iterable[Arc], clock: Clock | None = None) -> Matrix | None:
    """Return the longest path between each two nodes, or None if a cycle has positive length.

    Where no path leads the entry is -UNLIMITED. Floyd and Warshall, O(n^3).
    """
    distance = np.full((nodes, nodes), -UNLIMITED, dtype=np.int64)
    np.fill_diagonal(distance, 0)
    for source, target, lag in arcs:
        distance[source, target] = max(distance[source, target], lag)
    for via in range(nodes):
        if clock:
            clock.check()
        rows = (distance[:, via] > -UNLIMITED // 2).nonzero()[0]
        if len(rows) > nodes // 2:
            np.maximum(distance, distance[:, via, None] + distance[via], out=distance)
        else:
            distance[rows] = np.maximum(distance[rows], distance[rows, via, None] + distance[via])
        if (distance.diagonal() > 0).any():
            return None
    distance[distance < -UNLIMITED // 2] = -UNLIMITED
    return distance


def with_arc(distance: Matrix, source: int, target: int, lag: int) -> Matrix | None:
    """Return the matrix with one more arc, in O(n^2), or None by Proposition 1.9.

    The network must be strongly connected.
    """
    if lag > -distance[target, source]:
        return None
    updated: Matrix = np.maximum(distance, distance[:, source, None] + (lag + distance[target]))
    return updated


def require_fixed_network(instance: Instance, purpose: str) -> None:
    """Refuse what has no single distance matrix, or too large a one."""
    project = instance.project
    for activity in project.activities:
        if len(activity.modes) > 1 or activity.intensity:
            what = "modes" if activity.modes else "an intensity"
            raise UnsupportedError(
                f"{purpose} needs fixed durations, but {label(activity)} has {what}."
            )
    if project.choices:
        raise UnsupportedError(f"{purpose} needs a fixed set of activities, but there are choices.")
    if instance.size > MOST_ACTIVITIES:
        raise UnsupportedError(f"{purpose} takes at most {MOST_ACTIVITIES:,} activities.")
