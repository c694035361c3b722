"""Makespans after a few seconds, against the best known: python -m benchmarks.quality [SET...]"""

from pathlib import Path
from statistics import mean

import click

import lagnet
from benchmarks.instances import Entry, sample, sets
from benchmarks.peers import SOLVERS

SETS = ("j120", "rg300", "mmlib50")
PEERS = ("cpsat-2", "pyjobshop")
RECORDS = Path(__file__).parent / "records"


def ours(entry: Entry, limit: float) -> lagnet.SolveResult:
    """A schedule that beats the best known one is kept."""
    result = lagnet.solve(lagnet.read(entry.path), time_limit=limit, workers=2)
    if entry.contradicts(result.status, result.objective, result.bound):
        raise SystemExit(f"{entry}: {result.status}, {result.objective}, bound {result.bound}")
    if result.makespan and entry.upper and result.makespan < entry.upper and not entry.is_closed:
        RECORDS.mkdir(exist_ok=True)
        result.write(RECORDS / f"{entry.path.name}-{result.makespan}.json")
    return result


def cell(makespans: list[float | None], entries: list[Entry]) -> str:
    above = [
        x / each.upper - 1 for x, each in zip(makespans, entries, strict=True) if x and each.upper
    ]
    missing = f", {len(entries) - len(above)} without a schedule" * (len(above) < len(entries))
    return f"{mean(above):.2%}{missing}" if above else "-"


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(list(sets())), metavar="[SET]...")
@click.option("--count", default=60, show_default=True)
@click.option("--time-limit", default=5.0, show_default=True)
@click.option("--seed", default=0, show_default=True, help="Chooses the sample.")
@click.option("--with-peers", default=60, show_default=True, help="How many the peers solve too.")
def main(names: tuple[str, ...], count: int, time_limit: float, seed: int, with_peers: int) -> None:
    print(
        f"| Set | lagnet | Its bound | Proved | First {with_peers}: lagnet | {' | '.join(PEERS)} |"
    )
    print("|---" * (len(PEERS) + 5) + "|")
    for name in names or SETS:
        entries = sample(name, count, seed)
        results, first = [ours(each, time_limit) for each in entries], entries[:with_peers]
        makespans = [each.makespan for each in results]
        bounds = [
            (x.bound or 0) / y.lower - 1 for x, y in zip(results, entries, strict=True) if y.lower
        ]
        proved = sum(each.status == "optimal" for each in results)
        cells = [cell(makespans, entries), f"{mean(bounds):+.2%}", str(proved)]
        cells += [cell(makespans[:with_peers], first)]
        for peer in PEERS:
            runs = (SOLVERS[peer](lagnet.read(each.path), time_limit) for each in first)
            cells.append(cell([run and run.makespan for run in runs], first))
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
