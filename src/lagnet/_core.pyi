from collections.abc import Callable, Sequence


UNLIMITED: int = 2305843009213693952

class Problem:
    def __init__(self) -> None: ...

    @property
    def minimise_makespan(self) -> bool: ...

    @minimise_makespan.setter
    def minimise_makespan(self, arg: bool, /) -> None: ...

    @property
    def horizon(self) -> int: ...

    @horizon.setter
    def horizon(self, arg: int, /) -> None: ...

    def set_first_mode(self, arg: Sequence[int], /) -> None: ...

    def set_duration(self, arg: Sequence[int], /) -> None: ...

    def set_release(self, arg: Sequence[int], /) -> None: ...

    def set_deadline(self, arg: Sequence[int], /) -> None: ...

    def set_leader(self, arg: Sequence[int], /) -> None: ...

    def set_arcs(self, arg: Sequence[Sequence[int]], /) -> None: ...

    def set_inner_points(self, arg: Sequence[Sequence[int]], /) -> None: ...

    def set_inner_offsets(self, arg: Sequence[int], /) -> None: ...

    def set_uses(self, arg: Sequence[Sequence[int]], /) -> None: ...

    def set_capacities(self, arg: Sequence[Sequence[int]], /) -> None: ...

    def set_storages(self, arg: Sequence[Sequence[int]], /) -> None: ...

    def set_changes(self, arg: Sequence[Sequence[int]], /) -> None: ...

    def set_choices(self, arg: Sequence[Sequence[int]], /) -> None: ...

    def set_picks(self, arg: Sequence[int], /) -> None: ...

    def set_penalties(self, arg: Sequence[Sequence[int]], /) -> None: ...

def solve(problem: Problem, seconds: float, workers: int, seed: int, on_progress: Callable[[int, int], None] | None) -> tuple[int, int, list[int], list[int], bool]:
    """
    Return the best cost, the bound, the starts, the modes, and whether Ctrl-C ended it.
    """

def components(nodes: int, arcs: Sequence[Sequence[int]]) -> list[int]:
    """
    Number each node's strong component, so that no arc leads to a lower number.
    """

def interval_ranges(least: Sequence[int], most: Sequence[int], arcs: Sequence[Sequence[int]], back_arcs: int, subjects: Sequence[Sequence[int]], method: int, seconds: float, workers: int) -> tuple[list[list[int]], list[list[int]], list[list[list[int]]], int, bool]:
    """
    Return the proved and the attained bounds, their witnesses, the passes made, and whether Ctrl-C ended it.
    """

def longest_paths(arcs: Sequence[Sequence[int]], floors: Sequence[int], backward: bool) -> tuple[list[int], list[int], list[int]]:
    """
    Return the least times, the arc that drives each, and a positive cycle if any.
    """
