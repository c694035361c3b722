"""The answer to check."""

from dataclasses import dataclass
from typing import Literal

import msgspec

from lagnet.answers.verdict import Answer, RuleKind
from lagnet.quantities import Number


class Violation(msgspec.Struct, frozen=True):
    """A rule that a schedule breaks.

    Attributes:
        kind: Which sort it is.
        ref: As in a `Rule`.
        text: What is wrong, in words.
    """

    kind: RuleKind | Literal["activity"]
    ref: int | str | None
    text: str


@dataclass(frozen=True, kw_only=True)
class Judgement(Answer):
    """What the checker finds.

    Attributes:
        violations: The rules that are broken.
        makespan: The schedule's last finish.
    """

    violations: tuple[Violation, ...]
    makespan: Number

    @property
    def valid(self) -> bool:
        """Whether no rule is broken."""
        return not self.violations

    def _fields(self) -> dict[str, object]:
        return {"valid": self.valid, "violations": self.violations, "makespan": self.makespan}
