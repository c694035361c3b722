"""The public benchmark sets and their published bounds."""

import csv
import os
import random
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(os.environ.get("LAGNET_DATA", Path(__file__).parents[2] / "shared"))


@dataclass(frozen=True)
class Entry:
    path: Path
    lower: int | None
    upper: int | None
    infeasible: bool
    is_closed: bool = False
    """Whether it has been solved at a value that is not known here."""

    def contradicts(self, status: str, objective: float | None, bound: float | None) -> bool:
        if status == "infeasible":
            return self.upper is not None
        too_good = objective is not None and (self.infeasible or objective < (self.lower or 0))
        return too_good or (self.upper is not None and (bound or 0) > self.upper)


@cache
def sets() -> dict[str, list[Entry]]:
    """Multi-mode PSPLIB's sets are called mm-j10, mm-j20 and mm-j30.

    The job shops of Demirkol, Mehta and Uzsoy are a set of their own, dmu.
    """
    found: dict[str, list[Entry]] = {}
    with (ROOT / "benchmarks" / "bounds.csv").open() as file:
        for row in csv.DictReader(file):
            tags = dict(tag.split("=") for tag in row["source"].split() if "=" in tag)
            # Some of ASLIB's best known makespans are unreachable; the tabu ones are not.
            upper = tags["tabu"] if tags.get("upper") == "aslib-disputed" else row["upper"]
            name = row["set"] or row["family"]
            found.setdefault(
                f"mm-{name}" if name.startswith("j") and row["family"] == "mrcpsp" else name, []
            ).append(
                Entry(
                    ROOT / "benchmarks" / row["family"] / row["set"] / row["file"],
                    int(row["lower"]) if row["lower"] else None,
                    int(upper) if upper else None,
                    row["status"] == "infeasible",
                    "closed" in tags,
                )
            )
    for folder in ("jobshop", "flexible-jobshop"):
        for entry in _shops(ROOT / "benchmarks" / "more" / folder):
            found.setdefault("dmu" if entry.path.stem.startswith("dmu") else folder, []).append(
                entry
            )
    for name in ("j120", "rg300"):
        found[f"open-{name}"] = [each for each in found[name] if each.lower != each.upper]
    return found


def _shops(folder: Path) -> list[Entry]:
    with (folder / "bounds.csv").open() as file:
        return [
            Entry(folder / row["file"], int(row["lower"]), int(row["upper"]), False)
            for row in csv.DictReader(file)
        ]


def sample(name: str, count: int, seed: int) -> list[Entry]:
    """Return `count` instances of a set, or all of them if `count` is 0."""
    entries = sets()[name]
    return random.Random(seed).sample(entries, count) if 0 < count < len(entries) else entries
