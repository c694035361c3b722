"""The least time between every two starts."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from lagnet.api import arguments
from lagnet.compiled.instance import Instance
from lagnet.errors import InputError
from lagnet.model.project import Project, position_of
from lagnet.quantities import Number, exact

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Distances:
    """`distances[a, b]` is the least that `start(b) - start(a)` can be, or None if it has no least.

    Releases and deadlines count, as do the links.
    """

    _instance: Instance = field(repr=False)
    _matrix: "NDArray[np.int64]" = field(repr=False)

    @property
    def ids(self) -> tuple[str, ...]:
        """The activities, in the project's order."""
        return tuple(activity.id for activity in self._instance.project.activities)

    def __getitem__(self, pair: tuple[str, str]) -> Number | None:
        steps = int(self._matrix[self._position(pair[0]), self._position(pair[1])])
        return None if steps < -_FAR // 2 else self._instance.time(steps)

    def with_arc(self, from_: str, to: str, lag: Number) -> "Distances | None":
        """Add `start(to) >= start(from_) + lag` in O(n^2). None if that leaves no schedule."""
        from lagnet.timing.distances import with_arc

        if not abs(lag) <= 10**9 or exact(lag) % self._instance.step:
            raise InputError(f"the lag {lag} must be a multiple of the step, and at most 10^9.")
        steps = exact(lag) // self._instance.step
        matrix = with_arc(self._matrix, self._position(from_), self._position(to), steps)
        return None if matrix is None else replace(self, _matrix=matrix)

    def to_numpy(self) -> "NDArray[np.float64]":
        """Return the matrix in the order of `ids`, with -inf where there is no least."""
        size = self._instance.size
        steps = self._matrix[:size, :size]
        matrix: NDArray[np.float64] = steps.astype(float) * float(self._instance.step)
        matrix[steps < -_FAR // 2] = float("-inf")
        return matrix

    def _position(self, id: str) -> int:
        return position_of(self._instance.project, id)


# A deadline that stands in for none: no sum of real times comes near half of it.
_FAR = 2**58


def distances(project: Project) -> Distances | None:
    """Return the distance matrix (Schwindt, section 1.1.3), or None if no schedule keeps the lags.

    >>> from lagnet import ProjectBuilder
    >>> project = ProjectBuilder().activity("a", 3).activity("b", 1).link("a", "b", max=2).build()
    >>> matrix = distances(project)
    >>> matrix["a", "b"], matrix["b", "a"], matrix.with_arc("a", "b", 4)["a", "b"]
    (3, -5, 4)
    """
    from lagnet.timing.distances import closed_arcs, distance_matrix, require_fixed_network

    arguments.check_undated(project, "distances")
    instance = Instance(project)
    require_fixed_network(instance, "The distance matrix")
    arcs = closed_arcs(instance, min(instance.end_deadline, _FAR))
    matrix = distance_matrix(instance.size + 2, arcs)
    return None if matrix is None else Distances(instance, matrix)
