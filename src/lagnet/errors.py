"""The errors and warnings that lagnet raises, and the wording they share."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice


class LagnetError(Exception):
    """The root of every error that lagnet raises."""


class InputError(LagnetError):
    """A file, project, schedule or argument is wrong. The message names the place and the cause."""

    def __init__(self, cause: str, *place: str) -> None:
        super().__init__(cause, *place)
        self.cause = cause
        self.place = tuple(part for part in place if part)

    def __str__(self) -> str:
        return f"{', '.join(self.place)}: {self.cause}" if self.place else self.cause


class UnsupportedError(LagnetError):
    """The input is sound, but this engine, command or format cannot honour part of it."""


class InternalError(LagnetError):
    """An answer failed lagnet's own check and was withheld. This is a fault in lagnet."""


class LagnetWarning(UserWarning):
    """Something in a file was not honoured, or will not survive in the file being written."""


def warn(text: str) -> None:
    warnings.warn(text, LagnetWarning, stacklevel=2)


@contextmanager
def located(*place: str) -> Iterator[None]:
    """Put `place` in front of the place of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, *place, *error.place) from None


def quoted(text: object) -> str:
    shown = str(text)
    return f'"{shown}"' if len(shown) <= 80 else f'"{shown[:77]}..."'


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return ' Did you mean "x"?' for the nearest known word, or nothing if none is near."""
    from difflib import get_close_matches

    by_folded = {each.casefold(): each for each in islice(known, 20_000)}
    nearest = get_close_matches(word[:100].casefold(), by_folded, n=1)
    return f" Did you mean {quoted(by_folded[nearest[0]])}?" if nearest else ""


def listed(items: Iterable[str], most: int = 8) -> str:
    """Join as "a, b and c", counting those past `most` instead of naming them."""
    shown = list(items)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def one_of(what: str, value: object, known: Iterable[str]) -> None:
    """Refuse an argument that is not among the known words."""
    words = list(known)
    if value not in words:
        raise InputError(
            f"no {what} {quoted(value)}; there are {listed(words, 30)}."
            + suggestion(str(value), words)
        )
