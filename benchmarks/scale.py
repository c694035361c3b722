"""Start-up, and time and memory on large projects: python -m benchmarks.scale"""

import compileall
import random
import resource
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter

import lagnet
from benchmarks.instances import ROOT, sample


def best_time(run: Callable[[], object], repeats: int = 5) -> float:
    def once() -> float:
        began = perf_counter()
        run()
        return perf_counter() - began

    return min(once() for _ in range(repeats))


def command_time(*words: object) -> float:
    return best_time(
        partial(subprocess.run, list(map(str, words)), check=True, capture_output=True)
    )


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def in_own_process(measure: Callable[..., float], *arguments: object) -> tuple[float, int]:
    """Return a measurement and the peak memory of the process that made it."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result(), pool.submit(peak_megabytes).result()


def lagged_project(size: int) -> lagnet.Project:
    """Each activity follows two recent ones, and one link in ten has a maximum lag."""
    rng, builder = random.Random(0), lagnet.ProjectBuilder()
    for number in range(size):
        builder.activity(str(number), rng.randint(1, 10))
        for before in {max(number - rng.randint(1, 50), 0) for _ in range(2)} - {number}:
            builder.link(str(before), str(number), max=300 if rng.random() < 0.1 else None)
    return builder.build()


def analyze_time(size: int) -> float:
    return best_time(partial(lagnet.analyze, lagged_project(size)))


def feeding_time(size: int, stretch: int) -> float:
    """Each activity is fed by two recent ones, and the last by one in ten of all."""
    rng, builder = random.Random(0), lagnet.ProjectBuilder()
    for number in range(size):
        longest = rng.randint(4, 20) * stretch
        builder.variable_duration(str(number), longest // 2, longest)
        feeders = {max(number - rng.randint(1, 50), 0) for _ in range(2)} - {number}
        for before in range(0, number, 10) if number == size - 1 else feeders:
            done, allowed = rng.randint(1, 10) / 10, rng.randint(0, 9) / 10
            builder.link(str(before), str(number), "%%", from_done=done, to_done=allowed)
    return best_time(partial(lagnet.analyze, builder.build()), repeats=2)


def solve_time(paths: list[Path]) -> float:
    return max(lagnet.solve(lagnet.read(path), time_limit=5).seconds for path in paths)


def large_gap(**measures: float) -> float:
    project = lagnet.generate(10_000, longest=2400, **measures)
    result = lagnet.solve(project, time_limit=10)
    print(f"solve, 10,000 activities, {measures}: {result.seconds:.1f} s, ", end="", flush=True)
    if result.makespan is None:
        raise SystemExit("no schedule")
    return result.makespan / result.bound - 1


def large_projects() -> None:
    plain = [{"order_strength": each} for each in (0.1, 0.5, 0.9)]
    for measures in (*plain, {"order_strength": 0.5, "storages": 2, "choices": 500}):
        gap, memory = in_own_process(partial(large_gap, resource_strength=0.02, **measures))
        print(f"{gap:.1%} above the bound, {memory} MB", flush=True)


def main() -> None:
    compileall.compile_dir(Path(lagnet.__file__).parent, quiet=1)  # As pip does on installing.
    large_projects()
    ours = command_time(
        sys.executable, "-m", "lagnet", "solve", ROOT / "benchmarks/rcpsp/j30/j301_1.sm"
    )
    theirs = command_time(sys.executable, "-c", "import pyjobshop")
    print(f"lagnet solve j301_1.sm: {ours:.2f} s, {ours / theirs:.2f} of importing PyJobShop")
    (small, _), (large, memory) = (in_own_process(analyze_time, n) for n in (20_000, 200_000))
    print(
        f"analyze, 200,000 activities: {large:.2f} s, {large / small:.1f} times 20,000, {memory} MB"
    )
    small, large, long = (
        in_own_process(feeding_time, *each)[0] for each in ((10**4, 1), (10**5, 1), (10**5, 1000))
    )
    print(f"feeding, 100,000 activities: {large:.2f} s, {large / small:.1f} times 10,000")
    print(f"feeding, times 1,000 times larger: {long / large:.2f} of the time")
    _, memory = in_own_process(solve_time, [each.path for each in sample("ubo1000", 4, 0)])
    print(f"solve, ubo1000: at most {memory} MB")


if __name__ == "__main__":
    main()
