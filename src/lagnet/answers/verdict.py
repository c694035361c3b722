"""What all answers share: warnings, a status, and the rules that leave no schedule."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import msgspec

from lagnet.model.project import Project, read_warnings
from lagnet.quantities import Time

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

RuleKind = Literal["link", "release", "deadline", "resource", "storage", "choice"]


def json_data(**fields: object) -> dict[str, Any]:
    """Return the fields as JSON would give them back: dicts, lists, text and numbers."""
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(fields))
    return data


class Rule(msgspec.Struct, frozen=True):
    """One rule of a project.

    Attributes:
        kind: Which sort it is.
        ref: A position in `links` or `choices`, an id, or None for the project's deadline.
    """

    kind: RuleKind
    ref: int | str | None


class Reason(msgspec.Struct, frozen=True, omit_defaults=True):
    """Rules that cannot all hold.

    Attributes:
        text: In words.
        minimal: Whether dropping any one lets the rest hold.
        rules: The rules.
        earliest_finish: The best that was found for what has a deadline among them.
    """

    text: str
    minimal: bool
    rules: tuple[Rule, ...]
    earliest_finish: Time | None = None


@dataclass(frozen=True, kw_only=True)
class Answer:
    """What all answers have.

    Attributes:
        project: The one that was asked about.
        warnings: What was ignored or assumed, since it was read.
    """

    project: Project = field(repr=False)
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if from_reading := read_warnings(self.project):
            own = (each for each in self.warnings if each not in from_reading)
            object.__setattr__(self, "warnings", (*from_reading, *own))

    def to_dict(self) -> dict[str, Any]:
        """Return the answer as plain JSON data."""
        return json_data(**self._fields(), warnings=self.warnings)

    def _fields(self) -> dict[str, object]:
        return {}

    def _named(self, *names: str) -> dict[str, object]:
        return {name: getattr(self, name) for name in names}

    def _filled(self, *names: str) -> dict[str, object]:
        return self._named(*(name for name in names if getattr(self, name)))


@dataclass(frozen=True, kw_only=True)
class Verdict(Answer):
    """An answer that may be "infeasible".

    Attributes:
        status: "optimal", "feasible", "infeasible", or "unknown" if the time ran out first.
    """

    status: Status
    _find_reason: Callable[[], Reason] | None = field(default=None, repr=False, compare=False)

    @cached_property
    def reason(self) -> Reason | None:
        """Why no schedule exists, worked out when first asked for. None unless infeasible."""
        return self._find_reason() if self._find_reason else None

    def _fields(self) -> dict[str, object]:
        return {"status": self.status} | ({"reason": self.reason} if self.reason else {})
