"""A count of one calendar read on another, as straight pieces. Their number follows the shifts."""

from collections.abc import Iterator
from typing import NamedTuple

from ortools.sat.python import cp_model

from lagnet.compiled.crossings import Conversion, Scales
from lagnet.errors import UnsupportedError

_MOST_PIECES = 2_000_000


class Ranged(NamedTuple):
    """A variable plus a constant, with the least and the greatest that the variable can be."""

    variable: cp_model.IntVar
    least: int
    most: int
    offset: int = 0

    @property
    def value(self) -> cp_model.LinearExpr:
        return self.variable + self.offset if self.offset else self.variable


class _Piece(NamedTuple):
    """From `first` on, the function is `value` plus `slope` for each tick."""

    first: int
    value: int
    slope: int

    def at(self, time: int) -> int:
        return self.value + self.slope * (time - self.first)


class Readings:
    def __init__(self, model: cp_model.CpModel, scales: Scales) -> None:
        self._model, self._scales = model, scales
        self._known: dict[tuple[int, Conversion], Ranged] = {}
        self._reached: dict[tuple[int, int], cp_model.IntVar] = {}
        self._pieces_left = _MOST_PIECES

    def read(self, time: Ranged, conversion: Conversion) -> Ranged:
        conversion = conversion._replace(before=conversion.before + time.offset)
        is_shift = conversion.between in (0, 1) or not conversion.source
        if conversion.source == conversion.target and is_shift:
            return time._replace(offset=conversion.before + conversion.between)
        if (key := (time.variable.index, conversion)) not in self._known:
            self._known[key] = self._defined(time, list(self._pieces(time, conversion)))
        return self._known[key]

    def _pieces(self, time: Ranged, conversion: Conversion) -> Iterator[_Piece]:
        """Yield the longest straight pieces, from the left."""
        piece: _Piece | None = None
        for first, length, value, slope in self._runs(time, conversion):
            if piece and piece.first == first - 1 and value - piece.value in (0, 1):
                piece = piece._replace(slope=value - piece.value)
            if piece and piece.at(first) == value and (length == 1 or slope == piece.slope):
                continue
            if piece:
                yield piece
            piece = _Piece(first, value, slope)
        assert piece
        yield piece

    def _runs(self, time: Ranged, conversion: Conversion) -> Iterator[tuple[int, int, int, int]]:
        """Yield (first, length, value, slope) between the edges of both calendars' shifts."""
        source, target = (self._scales.calendars[each] for each in conversion[:2])
        first = time.least
        while first <= time.most:
            self._pieces_left -= 1
            if self._pieces_left < 0:
                raise UnsupportedError(
                    'The engine "cpsat" cannot honour calendars over so many shifts. '
                    'Give the project a deadline, or use the engine "native".'
                )
            clock = source.start_at(first + conversion.before)
            moved = clock + conversion.between
            value = target.count(moved)
            resumes = target.start_at(value)
            if min(clock, moved) < 0:
                length = 1
            else:
                length = resumes - moved if resumes > moved else target.shift_end(moved) - moved
                length = min(length, source.shift_end(clock) - clock)
            yield first, length, value, int(resumes == moved)
            first += length

    def _defined(self, time: Ranged, pieces: list[_Piece]) -> Ranged:
        model, given = self._model, time.variable
        least, most = pieces[0].value, pieces[-1].at(time.most)
        result = model.new_int_var(least, most, "")
        edges = [self._reaches(given, piece.first) for piece in pieces[1:]]
        for at, piece in enumerate(pieces):
            line = given + (piece.value - piece.first) if piece.slope else piece.value
            within = [*edges[max(at - 1, 0) : at], *(~each for each in edges[at : at + 1])]
            model.add(result == line).only_enforce_if(within)
        for edge, before, after in zip(edges, pieces, pieces[1:], strict=False):
            model.add(result >= after.value).only_enforce_if(edge)
            model.add(result <= before.at(after.first - 1)).only_enforce_if(~edge)
        return Ranged(result, least, most)

    def _reaches(self, variable: cp_model.IntVar, value: int) -> cp_model.IntVar:
        if (key := (variable.index, value)) not in self._reached:
            literal = self._reached[key] = self._model.new_bool_var("")
            self._model.add(variable >= value).only_enforce_if(literal)
            self._model.add(variable < value).only_enforce_if(~literal)
        return self._reached[key]
