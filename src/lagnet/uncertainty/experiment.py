"""What Monte Carlo runs are asked for."""

from collections.abc import Callable
from typing import NamedTuple

DISTRIBUTIONS = ("triangular", "pert", "uniform")
"""In the order of the core's own list."""


class Experiment(NamedTuple):
    runs: int
    distribution: str
    correlation: float
    seed: int
    workers: int
    goes_on: Callable[[int], bool]
    """Told how many runs are done."""
