"""A time limit for methods that are written in Python."""

import math
from time import perf_counter


class OutOfTime(Exception):
    """Raised by `Clock.check`, and caught where the best answer so far is kept."""


class Clock:
    def __init__(self, seconds: float = math.inf) -> None:
        self._finish = perf_counter() + seconds

    @property
    def left(self) -> float:
        return max(self._finish - perf_counter(), 0)

    def check(self) -> None:
        if perf_counter() >= self._finish:
            raise OutOfTime
