"""Shops made from a seed: python -m benchmarks.shops COMMAND"""

import random
from itertools import pairwise
from statistics import geometric_mean, mean, median

import click
from msgspec.structs import replace

import lagnet
from benchmarks.instances import sets
from benchmarks.peers import SOLVERS, run_lagnet, run_pyjobshop
from benchmarks.race import speedup

_FAMILIES = 5
_LONGEST_DURATION = 99
# On larger ones PyJobShop seldom has a schedule in time.
_MOST_OPERATIONS_WITH_SETUPS = 100


def random_shop(seed: int, jobs: int = 10, machines: int = 10) -> lagnet.Project:
    """Each job visits every machine, in a random order (Taillard, 1993)."""
    rng, builder = random.Random(seed), lagnet.ProjectBuilder()
    for machine in range(machines):
        builder.resource(machine, 1)
    for job in range(jobs):
        ids = [f"{job}.{step}" for step in range(machines)]
        for id, machine in zip(ids, rng.sample(range(machines), machines), strict=True):
            builder.activity(id, rng.randint(1, _LONGEST_DURATION), use={machine: 1})
        for pair in pairwise(ids):
            builder.link(*pair)
    return builder.build()


def with_setups(shop: lagnet.Project, seed: int) -> lagnet.Project:
    """Each job gets one of five families. A change takes up to half the mean duration."""
    rng, families = random.Random(seed), [f"F{each}" for each in range(_FAMILIES)]
    longest = max(round(mean(each.duration or 0 for each in shop.activities) / 2), 1)
    of_job = {each.id: rng.choice(families) for each in shop.headings}

    def table() -> dict[str, dict[str, int | float]]:
        return {x: {y: rng.randint(1, longest) for y in families if y != x} for x in families}

    return replace(
        shop,
        activities=tuple(replace(x, family=of_job[x.parent or ""]) for x in shop.activities),
        resources=tuple(replace(x, setups=table()) for x in shop.resources),
    )


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
@click.option("--count", default=50, show_default=True)
@click.option("--seed", default=0, show_default=True)
def race(count: int, seed: int) -> None:
    """Time to a proof on random shops of 10 jobs and 10 machines."""
    runs = {name: [] for name in SOLVERS}
    for each in range(seed * count, (seed + 1) * count):
        for name, solver in SOLVERS.items():
            runs[name].append(solver(random_shop(each), 5))
        if len({done[-1].makespan for done in runs.values() if done[-1].settled}) > 1:
            raise SystemExit(f"The solvers disagree on the shop of seed {each}.")
    for name, done in runs.items():
        seconds = geometric_mean(run.seconds for run in done)
        ratio = speedup(runs["lagnet"], done)
        print(
            f"{name}: {sum(x.settled for x in done)} proved, {seconds * 1000:.1f} ms, {ratio:.1f}x"
        )


@main.command()
@click.option("--count", default=30, show_default=True)
@click.option("--seed", default=0, show_default=True)
def setups(count: int, seed: int) -> None:
    """Makespans after 5 s on published job shops of up to 100 operations, given setups."""
    shops = [lagnet.read(each.path) for each in sets()["jobshop"]]
    shops = [each for each in shops if len(each.activities) <= _MOST_OPERATIONS_WITH_SETUPS]
    ratios, missing = [], 0
    for number, shop in enumerate(random.Random(seed).sample(shops, count)):
        project = with_setups(shop, number)
        ours, theirs = run_lagnet(project, 5), run_pyjobshop(project, 5)
        if theirs.makespan is None:
            missing += 1
        else:
            ratios.append(theirs.makespan / ours.makespan)
    # Some of its schedules end near its horizon, which leaves a mean no meaning.
    print(
        f"PyJobShop is {median(ratios) - 1:.1%} longer in the median, and shorter on "
        f"{sum(each < 1 for each in ratios)} of {len(ratios)}. It has no schedule for {missing}."
    )


if __name__ == "__main__":
    main()
