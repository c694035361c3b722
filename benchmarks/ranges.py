"""The methods of `ranges` on the public networks, at +20%: python -m benchmarks.ranges"""

from collections import defaultdict
from statistics import mean
from time import perf_counter
from typing import Any

import lagnet
from benchmarks.instances import sets

PRINTED_PASSES = {"j30": 222, "j60": 607, "j90": 1173, "j120": 1833}


def timed(project: lagnet.Project, **keywords: Any) -> tuple[lagnet.RangesResult, float]:
    began = perf_counter()
    return lagnet.ranges(project, spread=0.2, **keywords), perf_counter() - began


def path_counts(project: lagnet.Project) -> list[int]:
    """Count the paths from each activity to the end. The files list links forward."""
    counts: dict[str, int] = defaultdict(int)
    for link in reversed(project.links):
        counts[link.from_] += counts.get(link.to, 1)
    return [counts.get(each.id, 1) for each in project.activities]


def main() -> None:
    for name, printed in PRINTED_PASSES.items():
        passes, seconds = [], {"paths": 0.0, "auto": 0.0}
        for entry in sets()[name]:
            project = lagnet.read(entry.path)
            results = {method: timed(project, method=method) for method in seconds}
            assert results["paths"][0].activities == results["auto"][0].activities, entry
            passes.append(results["paths"][0].passes or 0)
            seconds = {method: seconds[method] + results[method][1] for method in seconds}
        print(
            f"{name}: {mean(passes):.1f} passes (printed: {printed}); auto takes "
            f"{seconds['auto'] / seconds['paths']:.2f} of the time of paths"
        )
    times, gains = [], []
    for entry in sets()["rg300"]:
        project = lagnet.read(entry.path)
        result, spent = timed(project)
        assert result.exact, entry
        times.append(spent)
        counts = path_counts(project)
        if counts[0] > 10**9:
            sampled, limit = timed(project, method="paths", time_limit=0.5)
            gains.append(limit / (sampled.passes or 1) * sum(counts) / spent)
    print(f"rg300: all exact, in {mean(times):.3f} s on average and {max(times):.2f} s at most")
    print(f"{len(gains)} have over 10^9 paths: auto is at least {min(gains):,.0f} times faster")


if __name__ == "__main__":
    main()
