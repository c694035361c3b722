"""The papers' experiments, on samples with short limits: python -m benchmarks.papers [bnb|milp]"""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import geometric_mean, mean
from typing import Any, NamedTuple

import click

import lagnet
from benchmarks.instances import sample
from lagnet.compiled.instance import Instance
from lagnet.deduction.system import System
from lagnet.engines import bnb
from lagnet.engines.bnb.modes import Rules
from lagnet.engines.bnb.search import Search
from lagnet.engines.milp.methods import METHODS, prepare
from lagnet.engines.milp.model import Model
from lagnet.engines.milp.selection import first_schedule
from lagnet.engines.objective import Objective
from lagnet.engines.protocol import Request
from lagnet.time_limit import Clock

# De Reyck and Herroelen at 1 s: settled, without a schedule (by bound, by slack), above the bound.
BNB_TABLES = {
    "Table 3, set I": "50% | 19% | 2.5% | 5.99%",
    "Table 4, set II": "53% | 19% | 2.7% | 4.61%",
    "Table 5, set III": "78% | 2.0% | - | 4.69%",
}
# van der Beek et al., for basic, combined and propagation.
MILP_SECONDS = {
    30: (3509, 3331, 3039),
    40: (5201, 1796, 5362),
    50: (3790, 4587, 1569),
    60: (9827, 11012, 9279),
    70: (11435, 11235, 9651),
}
MILP_GAPS = {
    30: (0.09, 0.27, 0.09),
    40: (1.38, 0, 0.14),
    50: (0.73, 0.64, 0),
    60: (4.45, 3.79, 3.81),
    70: (3.66, 2.73, 3.09),
}
SET_II = {
    "size": [100],
    "resources": [5, 6, 7, 8],
    "resource_factor": [0.25, 0.5, 0.75, 1],
    "resource_strength": [0.2, 0.5, 0.75],
    "order_strength": [0.35, 0.5, 0.65],
    "maximum_lags": [0.1, 0.2],
}
SET_III = {
    "size": [10, 20, 30, 50, 100],
    "resources": [1, 2, 3, 4, 5],
    "resource_factor": [0.25, 0.5, 0.75, 1],
    "resource_strength": [0.25, 0.5, 0.75],
    "order_strength": [0.25, 0.5, 0.75],
    "maximum_lags": [0, 0.1, 0.2, 0.3],
}


class Run(NamedTuple):
    settled: bool
    makespan: float | None
    bound: float
    nodes: int


def side_by_side(function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(function, items))


def searched(project: lagnet.Project, limit: float, **rules: bool) -> Run:
    instance, bounds = Instance(project), []
    system = System(instance, instance.horizon)
    if system.is_hopeless():
        return Run(True, None, 0, 1)
    request = Request(instance, Objective(instance, "makespan"), limit)
    request.on_progress = lambda _, bound: bounds.append(bound)
    outcome = (search := Search(system, request, Rules(**rules))).run()
    settled = outcome.bound >= (float("inf") if outcome.cost is None else outcome.cost)
    return Run(settled, outcome.cost, bounds[0] if bounds else 0, max(search.nodes, 1))


def drawn(design: dict[str, list[Any]], count: int) -> list[dict[str, Any]]:
    rng = random.Random(0)
    return [
        {name: rng.choice(levels) for name, levels in design.items()} | {"seed": seed}
        for seed in range(count)
    ]


def lost(runs: list[Run]) -> str:
    return f"{mean(not run.settled and run.makespan is None for run in runs):.1%}"


def bnb_experiments(count: int, limit: float) -> None:
    public = [each for name in ("testset_c", "testset_d") for each in sample(name, count // 2, 0)]
    settings = drawn(SET_III, 3 * count)
    problem_sets = (
        [lagnet.read(each.path) for each in public],
        [lagnet.generate(**each) for each in drawn(SET_II, count)],
        [lagnet.generate(**each) for each in settings],
    )
    print("| Set | Settled | No schedule | With slack branching | Above the bound |")
    print("|---|---|---|---|---|")
    for (title, printed), projects in zip(BNB_TABLES.items(), problem_sets, strict=True):
        runs = side_by_side(partial(searched, limit=limit, slack_branching=False), projects)
        by_slack = side_by_side(partial(searched, limit=limit), projects)
        above = mean(run.makespan / run.bound - 1 for run in runs if run.makespan)
        settled = mean(run.settled for run in runs)
        print(f"| {title} | {settled:.0%} | {lost(runs)} | {lost(by_slack)} | {above:.2%} |")
        print(f"| as printed | {printed} |", flush=True)
    print(
        "\nSettled in set III (printed: 100% at size 10, 58% at 100; strengths help, factor hurts)"
    )
    for name in ("size", "order_strength", "resource_factor", "resource_strength"):
        groups = defaultdict(list)
        for each, run in zip(settings, runs, strict=True):
            groups[each[name]].append(run.settled)
        print(f"- {name}: " + ", ".join(f"{x}: {mean(groups[x]):.0%}" for x in sorted(groups)))
    print("\n| Rule off, on sm_j30 | Settled | Nodes, against all rules |\n|---|---|---|")
    projects = [lagnet.read(each.path) for each in sample("sm_j30", count, 0)]
    full = side_by_side(partial(searched, limit=limit), projects)
    print(f"| none | {mean(run.settled for run in full):.0%} | 1.00 |")
    for rule in bnb.OPTIONS or ():
        runs = side_by_side(partial(searched, limit=limit, **{rule: False}), projects)
        both = [a.nodes / b.nodes for a, b in zip(runs, full, strict=True) if a.settled & b.settled]
        print(f"| {rule} | {mean(x.settled for x in runs):.0%} | {geometric_mean(both):.2f} |")


def root_bounds(project: lagnet.Project, limit: float) -> list[float]:
    instance = Instance(project)
    objective = Objective(instance, "makespan")
    _, schedule = first_schedule(instance, instance.horizon, 0, Clock())
    assert schedule
    bounds = []
    for method in METHODS:
        model = Model(instance, objective, int(objective.cost(instance, *schedule)), Clock())
        prepare(model, method, Clock(limit))
        bounds.append(model.program.relax(Clock()).bound)
    return bounds


def solved_by_three(project: lagnet.Project, limit: float) -> list[tuple[float, float]]:
    """Return each method's time, and its bound's gap to the optimum, which `native` proves."""
    best = lagnet.solve(project, workers=1).makespan
    results = (
        lagnet.solve(project, engine="milp", time_limit=limit, options={"method": method})
        for method in ("basic", "combined", "propagation")
    )
    return [(each.seconds, 100 * (1 - (each.bound or 0) / (best or 1))) for each in results]


def milp_experiments(count: int, limit: float) -> None:
    print(
        f"| Size | Root bounds over basic's: {', '.join(METHODS[1:])} | Seconds | Printed ", end=""
    )
    print("| Gap of the bound, % | Printed |\n|---|---|---|---|---|---|")
    for size, seconds in MILP_SECONDS.items():
        projects = [
            lagnet.generate(size, choices=size, resource_strength=0.4, longest=5, seed=seed)
            for seed in range(count)
        ]
        bounds = side_by_side(partial(root_bounds, limit=limit), projects)
        runs = side_by_side(partial(solved_by_three, limit=limit), projects)
        cells = [
            [mean(each[at] / each[0] for each in bounds) for at in range(1, len(METHODS))],
            [mean(each[at][0] for each in runs) for at in range(3)],
            seconds,
            [mean(each[at][1] for each in runs) for at in range(3)],
            MILP_GAPS[size],
        ]
        text = (", ".join(f"{round(x, 2):g}" for x in cell) for cell in cells)
        print(f"| {size} | {' | '.join(text)} |", flush=True)
    print("Printed: propagation's root bound is 7.42 times basic's at size 70.")


@click.command(help=__doc__)
@click.argument("engines", nargs=-1, type=click.Choice(["bnb", "milp"]))
@click.option("--times", default=1, show_default=True, help="Multiplies the samples' sizes.")
@click.option("--patience", default=1.0, show_default=True, help="Multiplies the time limits.")
def main(engines: tuple[str, ...], times: int, patience: float) -> None:
    if "bnb" in engines or not engines:
        bnb_experiments(60 * times, patience)
    if "milp" in engines or not engines:
        milp_experiments(2 * times, 10 * patience)


if __name__ == "__main__":
    main()
