"""Uncertain durations on large and real plans: python -m benchmarks.risk COMMAND"""

import resource
import warnings
from collections import Counter
from time import perf_counter

import click
import numpy as np

import lagnet
from benchmarks.instances import ROOT

_FILES = ROOT / "planner-files"
_RUNS, _ACTIVITIES = 10_000, 4_000
_SPREAD = (-0.1, 0.3)


def _read(path):
    with warnings.catch_warnings(action="ignore"):
        return lagnet.read(path)


def numpy_makespans(project: lagnet.Project) -> np.ndarray:
    """All runs at once, activity by activity. A generated project is in the order of its links."""
    rng, finishes = np.random.default_rng(0), {}
    predecessors = {each.id: [] for each in project.activities}
    for link in project.links:
        predecessors[link.to].append(link.from_)
    makespans = np.zeros(_RUNS)
    for each in project.activities:
        start = np.zeros(_RUNS)
        for before in predecessors[each.id]:
            np.maximum(start, finishes[before], out=start)
        least, most = ((1 + side) * each.duration for side in _SPREAD)
        finishes[each.id] = start + rng.triangular(least, each.duration, most, _RUNS)
        np.maximum(makespans, finishes[each.id], out=makespans)
    return makespans


def _seconds(call) -> float:
    times = []
    for _ in range(3):
        began = perf_counter()
        call()
        times.append(perf_counter() - began)
    return min(times)


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
def speed() -> None:
    """10,000 runs, beside a NumPy simulation of the makespan alone. Each is the best of three."""
    hotel = _read(_FILES / "xer" / "hotel_4_projects.xer")
    schedule = lagnet.solve(hotel, time_limit=3).schedule
    on_hotel = _seconds(lambda: lagnet.risk(hotel, spread=_SPREAD, schedule=schedule))
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    project = lagnet.generate(_ACTIVITIES, resources=0)
    ours = _seconds(lambda: lagnet.risk(project, spread=_SPREAD))
    theirs = _seconds(lambda: numpy_makespans(project))
    print(
        f"{_ACTIVITIES:,} activities: {ours:.2f} s, {ours / theirs:.2f} of NumPy's {theirs:.2f} s"
    )
    print(f"The hotel: {on_hotel:.2f} s, {on_hotel / theirs:.2f} of that, in {memory} MB")


@main.command()
@click.argument("names", nargs=-1)
def ranges(names: tuple[str, ...]) -> None:
    """Each real XER file at +20% and 10 s."""
    print("| File | Unfinished | Unknown | Hours from an attained finish | Seconds |")
    for path in sorted(_FILES.glob("*/*.xer")):
        if path.parent.name not in ("xer", "more") or (names and not path.name.startswith(names)):
            continue
        project, began = _read(path), perf_counter()
        result = lagnet.ranges(project, spread=0.2, time_limit=10)
        seconds, kinds = perf_counter() - began, Counter(x.critical for x in result.activities)
        gap = max(
            abs(a - b) for a, b in zip(result.makespan, result.attained_makespan, strict=True)
        )
        share = kinds["unknown"] / max(kinds.total(), 1)
        print(
            f"| {path.name} | {kinds.total():,} | {share:.1%} | {gap:.2g} | {seconds:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
