"""Race lagnet against CP-SAT and PyJobShop to a proof: python -m benchmarks.race [SET...]"""

from statistics import geometric_mean

import click

import lagnet
from benchmarks.instances import sample, sets
from benchmarks.peers import SOLVERS, Run

SETS = (
    *("j30", "j60", "sm_j30", "ubo100", "testset_c"),
    *("KSD30_ConsProd", "ubo100_cum_2", "mm-j20", "aslib0"),
)


_SECONDS_WHEN_HARD = 0.5


def speedup(ours: list[Run | None], theirs: list[Run | None], least: float = 0) -> float | None:
    """Return the geometric mean of the ratio of times, over the instances that both settle.

    Only those count for which the peer needs at least `least` seconds.
    """
    ratios = [
        peer.seconds / own.seconds
        for own, peer in zip(ours, theirs, strict=True)
        if own and peer and own.settled and peer.settled and peer.seconds >= least
    ]
    return geometric_mean(ratios) if ratios else None


def race(name: str, count: int, limit: float, seed: int, peers: tuple[str, ...]) -> str:
    runs: dict[str, list[Run | None]] = {solver: [] for solver in ("lagnet", *peers)}
    for entry in sample(name, count, seed):
        for solver, done in runs.items():
            # Each solver gets a fresh project, so none gains from what another has cached.
            done.append(SOLVERS[solver](lagnet.read(entry.path), limit))
        proved = {run.makespan for done in runs.values() if (run := done[-1]) and run.settled}
        if len(proved) > 1:
            raise SystemExit(f"The solvers disagree on {entry.path}: {proved}")
    settled = {solver: sum(bool(run and run.settled) for run in runs[solver]) for solver in runs}
    ratios = {peer: speedup(runs["lagnet"], runs[peer]) for peer in peers}
    cells = [f"{settled[peer]}, {ratios[peer]:.1f}x" if ratios[peer] else "-" for peer in peers]
    against, faster = min((r, peer) for peer, r in ratios.items() if r and peer.startswith("cpsat"))
    hard = sum(x.settled and x.seconds >= _SECONDS_WHEN_HARD for x in runs[faster] if x)
    on_hard = speedup(runs["lagnet"], runs[faster], _SECONDS_WHEN_HARD)
    own = geometric_mean(run.seconds for run in runs["lagnet"] if run and run.settled)
    cells = [name, f"{settled['lagnet']}, {own * 1000:.2g} ms", *cells, f"{against:.1f}x"]
    cells.append(f"{hard}, {on_hard:.1f}x" if on_hard else "-")
    return f"| {' | '.join(cells)} |"


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(list(sets())), metavar="[SET]...")
@click.option("--count", default=50, show_default=True)
@click.option("--time-limit", default=3.0, show_default=True)
@click.option("--seed", default=0, show_default=True, help="Chooses the sample.")
@click.option("--peer", "peers", multiple=True, type=click.Choice(list(SOLVERS)[1:]))
def main(
    names: tuple[str, ...], count: int, time_limit: float, seed: int, peers: tuple[str, ...]
) -> None:
    peers = peers or tuple(SOLVERS)[1:]
    for solver in SOLVERS.values():
        solver(lagnet.read(sets()["j30"][0].path), time_limit)
    print(
        f"| Set | lagnet | {' | '.join(peers)} | Against the faster CP-SAT | Where it needs 0.5 s |"
    )
    print("|---" * (len(peers) + 4) + "|")
    for name in names or SETS:
        print(race(name, count, time_limit, seed, peers), flush=True)


if __name__ == "__main__":
    main()
