"""Reads the whole numbers that benchmark files consist of, knowing the line of each."""

import re
from collections.abc import Iterable

from lagnet.errors import InputError, quoted
from lagnet.model import limits

_INTEGER = re.compile(r"[-+]?\d{1,18}", re.ASCII)


def all_integers(line: str) -> bool:
    return all(_INTEGER.fullmatch(word) for word in line.split())


class Integers:
    """A stream of numbers. `what` names each one for the message if it is missing or wrong."""

    def __init__(self, lines: Iterable[tuple[int, str]]) -> None:
        self._lines = iter(lines)
        self._words: list[str] = []
        self._next = 0
        self._number = 1

    @classmethod
    def of(cls, text: str) -> "Integers":
        return cls(enumerate(text.split("\n"), 1))

    def error(self, cause: str) -> InputError:
        return InputError(cause, f"line {self._number}")

    def left_on_line(self) -> int:
        """Count the words left on this line or, if it is used up, on the next that has any."""
        while self._next == len(self._words):
            if (line := next(self._lines, None)) is None:
                return 0
            self._number, self._words, self._next = line[0], line[1].split(), 0
        return len(self._words) - self._next

    def take(self, what: str, least: int | None = 0, most: int | None = None) -> int:
        if not self.left_on_line():
            raise self.error(f"the data ends before {what}.")
        word = self._words[self._next]
        self._next += 1
        if not _INTEGER.fullmatch(word):
            raise self.error(f"expected a whole number for {what}, not {quoted(word)}.")
        value = int(word)
        if (least is not None and value < least) or (most is not None and value > most):
            allowed = f"at least {least}" if most is None else f"from {least} to {most}"
            raise self.error(f"{what} must be {least if least == most else allowed}, not {value}.")
        return value

    def several(
        self, count: int, what: str, least: int | None = 0, most: int | None = None
    ) -> list[int]:
        return [self.take(what, least, most) for _ in range(count)]

    def count(self, what: str, least: int = 0) -> int:
        """Take the number of activities, resources or the like, refusing one past its limit."""
        count = self.take(f"the number of {what}", least)
        limits.check_count(what, count, f"line {self._number}")
        return count

    def end_line(self, what: str) -> None:
        if self._next < len(self._words):
            raise self.error(f"{quoted(self._words[self._next])} is left over after {what}.")

    def end(self) -> None:
        if self.left_on_line():
            self.end_line("all that the counts announce")
