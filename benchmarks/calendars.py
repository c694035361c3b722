"""Projects on several calendars: python -m benchmarks.calendars COMMAND"""

import json
import subprocess
import warnings
from pathlib import Path
from statistics import geometric_mean, mean
from tempfile import TemporaryDirectory
from time import perf_counter

import click

import lagnet
from benchmarks.instances import ROOT, sample
from benchmarks.scale import in_own_process
from benchmarks.sites import site

PLANS = (
    *("xer/hotel_4_projects.xer", "xer/roads_progressed_cp1256.xer", "xer/ozbuild_15_projects.xer"),
    *("more/plant_expected_finish.xer", "more/progress_override.xer"),
    "more/station_resource_dependent.xer",
)

sample_seed = click.option("--seed", default=0, show_default=True, help="Chooses the sample.")
against = click.option("--against", metavar="LAGNET", help="The command of another build.")


@click.group(help=__doc__)
def main() -> None:
    warnings.simplefilter("ignore", lagnet.LagnetWarning)


def sites(name: str, count: int, seed: int) -> list[dict]:
    entries = sample(name, count, seed)
    return [site(lagnet.read(x.path), number).to_dict() for number, x in enumerate(entries)]


def by_command(command: str, path: Path, limit: float) -> dict:
    words = [command, "solve", str(path), "--time-limit", str(limit), "--workers", "2", "--json"]
    return json.loads(subprocess.run(words, capture_output=True, check=True).stdout)


def above_bound(answer: dict) -> float:
    return answer["makespan"] / answer["bound"] - 1


@main.command()
@click.option("--count", default=50, show_default=True)
@click.option("--time-limit", default=3.0, show_default=True)
@sample_seed
def race(count: int, time_limit: float, seed: int) -> None:
    """Race CP-SAT to a proof on sites from j30. Its horizon is the end that lagnet found."""
    from benchmarks.peers import SOLVERS, run_lagnet
    from benchmarks.race import speedup

    runs = {name: [] for name in ("lagnet", "cpsat-1", "cpsat-2")}
    for data in sites("j30", count, seed):
        end = lagnet.solve(lagnet.Project.from_dict(data), time_limit=time_limit).finish
        runs["lagnet"].append(run_lagnet(lagnet.Project.from_dict(data), time_limit))
        for peer in list(runs)[1:]:
            runs[peer].append(SOLVERS[peer](lagnet.Project.from_dict(data), time_limit, end))
        if len({done[-1].makespan for done in runs.values() if done[-1].settled}) > 1:
            raise SystemExit(f"The solvers disagree on {json.dumps(data)}")
    for name, done in runs.items():
        seconds = geometric_mean(run.seconds for run in done if run.settled)
        settled = sum(run.settled for run in done)
        ratio = speedup(runs["lagnet"], done)
        print(f"{name}: {settled} settled, {seconds * 1000:.3g} ms, {ratio:.1f}x")


@main.command()
@click.option("--count", default=40, show_default=True)
@click.option("--time-limit", default=5.0, show_default=True)
@sample_seed
@against
def quality(count: int, time_limit: float, seed: int, against: str | None) -> None:
    """Give the gaps on sites from j120."""
    ours, theirs = [], []
    with TemporaryDirectory() as folder:
        for data in sites("j120", count, seed):
            project = lagnet.Project.from_dict(data)
            ours.append(lagnet.solve(project, time_limit=time_limit, workers=2).to_dict())
            if against:
                lagnet.write(project, path := Path(folder, "site.json"))
                theirs.append(by_command(against, path, time_limit))
    proved = sum(each["status"] == "optimal" for each in ours)
    print(f"lagnet: {mean(map(above_bound, ours)):.2%} above the bound, {proved} proved")
    if against:
        gain = mean(1 - x["makespan"] / y["makespan"] for x, y in zip(ours, theirs, strict=True))
        print(f"The other: {mean(map(above_bound, theirs)):.2%}. lagnet is {gain:.2%} shorter")


def large_gap(size: int, limit: float, order_strength: float) -> float:
    project = site(lagnet.generate(size, order_strength=order_strength, resource_strength=0.02), 0)
    began = perf_counter()
    result = lagnet.solve(project, time_limit=limit, workers=2)
    print(f"order strength {order_strength}: {perf_counter() - began:.1f} s, ", end="", flush=True)
    return above_bound(result.to_dict())


@main.command()
@click.option("--size", default=40_000, show_default=True)
@click.option("--time-limit", default=10.0, show_default=True)
@click.option("--order-strength", "strengths", default=(0.1, 0.5), multiple=True)
def large(size: int, time_limit: float, strengths: tuple[float, ...]) -> None:
    """Give the time, the gap and the memory on large generated sites."""
    for strength in strengths:
        gap, memory = in_own_process(large_gap, size, time_limit, strength)
        print(f"{gap:.1%} above the bound, {memory} MB", flush=True)


@main.command()
@against
def plans(against: str | None) -> None:
    """Level planners' files for 10 s, and let the other build have 30."""
    for path in (ROOT / "planner-files" / name for name in PLANS):
        answers = [lagnet.solve(lagnet.read(path), time_limit=10, workers=2).to_dict()]
        answers += [by_command(against, path, 30)] if against else []
        cells = (
            f"{x['makespan']:,.0f} h, {above_bound(x):.1%}, {x['seconds']:.1f} s" for x in answers
        )
        print(f"| {path.name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
