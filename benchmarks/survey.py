"""Hold results on public instances to their published bounds: python -m benchmarks.survey"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import mean

import click

import lagnet
from benchmarks.instances import Entry, sample, sets


def settles(entry: Entry, engine: str, limit: float, workers: int) -> bool:
    result = lagnet.solve(lagnet.read(entry.path), engine=engine, time_limit=limit, workers=workers)
    if entry.contradicts(result.status, result.objective, result.bound):
        raise SystemExit(f"{entry}: {result.status}, {result.objective}, bound {result.bound}")
    return result.status in ("optimal", "infeasible")


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(list(sets())), metavar="[SET]...")
@click.option("--count", default=50, show_default=True, help="0 takes whole sets.")
@click.option("--time-limit", default=1.0, show_default=True)
@click.option("--seed", default=0, show_default=True, help="Chooses the sample.")
@click.option("--engine", default="native", show_default=True)
@click.option("--workers", default=2, show_default=True)
@click.option("--at-once", default=1, show_default=True, help="Instances solved side by side.")
def main(
    names: tuple[str, ...],
    count: int,
    time_limit: float,
    seed: int,
    engine: str,
    workers: int,
    at_once: int,
) -> None:
    shares = []
    with ThreadPoolExecutor(at_once) as pool:
        for name in names or sets():
            run = partial(settles, engine=engine, limit=time_limit, workers=workers)
            settled = list(pool.map(run, sample(name, count, seed)))
            shares.append(mean(settled))
            print(f"{name:18} {sum(settled):4} of {len(settled):4} settled", flush=True)
    print(f"Mean over the sets: {mean(shares):.1%}. No result contradicts a published bound.")


if __name__ == "__main__":
    main()
