import random
import sys

import pytest

import lagnet
from tests.oracles import brute_force
from tests.oracles.random_projects import EVERYTHING, random_project, with_due_dates

OBJECTIVES = ("makespan", "completion", "tardiness")

pytestmark = pytest.mark.core


def test_agrees_with_cpsat_on_projects_that_mix_every_feature(seeds):
    statuses = []
    for seed in seeds(250):
        data = with_due_dates(random_project(seed, 5 + seed % 8, EVERYTHING, longest=6), seed)
        project, objective = lagnet.Project.from_dict(data), OBJECTIVES[seed % 3]
        ours = lagnet.solve(project, objective=objective, workers=1 + seed % 2, seed=seed)
        theirs = lagnet.solve(project, objective=objective, workers=1, engine="cpsat")
        assert (ours.status, ours.objective) == (theirs.status, theirs.objective), seed
        statuses.append(ours.status)
    assert min(statuses.count("optimal"), statuses.count("infeasible")) > len(statuses) / 10


def crowded(seed, scale=1, size=16):
    rng = random.Random(seed)
    builder = lagnet.ProjectBuilder().resource("x", 10).resource("y", 10)
    for number in range(size):
        use = {"x": rng.randint(1, 7), "y": rng.randint(1, 7)}
        builder.activity(str(number), rng.randint(1, 9) * scale, use=use)
        if number > 2:
            builder.link(str(rng.randrange(number)), str(number))
    return builder


def test_one_worker_and_a_seed_repeat_the_schedule():
    project = crowded(3, size=22).build()
    first, second = (lagnet.solve(project, workers=1, seed=5) for _ in range(2))
    assert first.status == "optimal"
    assert first.schedule == second.schedule


@pytest.mark.parametrize("seed", range(5))
def test_a_fine_time_scale_is_solved_like_a_coarse_one(seed):
    coarse = lagnet.solve(crowded(seed).build(), engine="cpsat")
    # The odd activity leaves the times without a common factor.
    fine = lagnet.solve(crowded(seed, scale=10**7).activity("odd", 1).build(), time_limit=100)
    assert (fine.status, fine.makespan) == ("optimal", coarse.makespan * 10**7)


def test_times_at_the_limit_do_not_overflow():
    builder = lagnet.ProjectBuilder().resource("r", 10**11)
    for number in range(6):
        builder.activity(str(number), 10**9 - number, use={"r": 5 * 10**10}, release=10**9)
    result = lagnet.solve(builder.build())
    # Three on each half of the resource: 0 + 3 + 4 or 0 + 2 + 5 against the other three.
    assert (result.status, result.makespan) == ("optimal", 4 * 10**9 - 7)


@pytest.mark.checking
def test_a_cycle_through_an_order_is_refuted_without_creeping_to_the_horizon():
    builder = lagnet.ProjectBuilder().resource("m", 1).activity("far", 10**9 - 1)
    for id in "abc":
        builder.activity(id, 2, use={"m": 1})
    for first, second in ("ab", "ac", "bc"):
        builder.link(first, second, "SS", min=-3, max=3)
    assert lagnet.solve(builder.build(), time_limit=100).status == "infeasible"


def test_no_time_gives_unknown_not_infeasible(hard_project):
    result = lagnet.solve(hard_project, time_limit=0)
    assert (result.status, result.schedule, result.objective) == ("unknown", None, None)


def test_a_missing_extra_is_named_with_its_install_command(monkeypatch, hard_project):
    for name in [each for each in sys.modules if each.startswith("lagnet.engines.cpsat")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    with pytest.raises(lagnet.UnsupportedError, match=r'pip install "\.\[ortools\]"'):
        lagnet.solve(hard_project, engine="cpsat")


@pytest.mark.checking
def test_storages_on_a_fine_time_scale_agree_with_brute_force(seeds):
    for seed in seeds(150):
        data = random_project(seed, 2 + seed % 3, {"storages", "lags"})
        best = brute_force.optimum(data, "completion")
        # A far activity of no weight stretches the horizon and changes nothing else.
        data["activities"].append({"id": "far", "duration": 1, "release": 10**9 - 1})
        result = lagnet.solve(lagnet.Project.from_dict(data), objective="completion")
        assert (result.objective, result.bound) == (best, best), seed
        assert result.status != "unknown"
