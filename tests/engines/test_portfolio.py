"""The heuristics and bounds, which only take their turns on projects that prove hard."""

import random

import pytest

import lagnet
from lagnet.engines import ENGINES
from lagnet.transforms.start_date import with_start
from tests.oracles.random_projects import EVERYTHING, random_project

pytestmark = pytest.mark.core


def hard_with(feature, seed):
    """A dozen activities that share scarce resources, with one further feature."""
    rng = random.Random(seed)
    data = lagnet.generate(
        11 if feature == "modes" else 13,
        order_strength=0.1,
        resource_strength=0.25,
        resource_factor=1,
        resources=2 + seed % 4,
        maximum_lags=0.3 * (feature == "lags"),
        storages=int(feature == "storages"),
        choices=2 * (feature == "choices"),
        seed=seed,
    ).to_dict()
    for each in data["activities"]:
        each["weight"] = int(rng.random() < 0.3)
        if feature == "windows":
            each |= rng.choice(
                [{}, {"release": rng.randint(1, 9)}, {"deadline": rng.randint(25, 60)}]
            )
        if feature == "varying":
            each["use"]["R1"] = [[0, each["use"]["R1"]], [2, rng.randint(0, 5)]]
        if feature == "modes":
            fast = {
                "duration": each.pop("duration"),
                "use": each.pop("use"),
                "at_start": {"cash": -2},
            }
            each["modes"] = [
                fast,
                {"duration": fast["duration"] + 3, "use": fast["use"] | {"R1": 1}},
            ]
    for link in data.get("links", ()) if feature == "overlaps" else ():
        link |= {"type": rng.choice(["FS", "SS", "FF", "SF"]), "min": rng.randint(-3, 3)}
    return lagnet.Project.from_dict(
        data | ({"storages": [{"id": "cash", "initial": 16}]} if feature == "modes" else {})
    )


@pytest.mark.parametrize(
    "feature", ["none", "lags", "overlaps", "windows", "varying", "modes", "storages", "choices"]
)
@pytest.mark.checking
def test_no_heuristic_or_bound_changes_an_optimum(feature, seeds):
    for seed in seeds(6):
        project, objective = hard_with(feature, seed), ("makespan", "completion")[seed % 3 == 2]
        proof, eager = (
            lagnet.solve(
                project, objective=objective, workers=1 + seed % 2, options={"heuristics": x}
            )
            for x in ("never", "at once")
        )
        assert (eager.status, eager.objective) == (proof.status, proof.objective), seed


def stop_at_a_schedule(progress):
    if progress.objective is not None:
        raise KeyboardInterrupt


@pytest.mark.parametrize(
    "features", [EVERYTHING, EVERYTHING - {"modes"}, EVERYTHING - {"storages", "choices"}]
)
@pytest.mark.checking
def test_heuristics_give_a_valid_first_schedule_or_a_true_verdict(features, seeds):
    statuses = set()
    for seed in seeds(600):
        data = random_project(seed, 3 + seed % 7, features)
        project = lagnet.Project.from_dict(data)
        proof = lagnet.solve(project, workers=1, options={"heuristics": "never"})
        first = lagnet.solve(
            project, workers=1, options={"heuristics": "at once"}, on_progress=stop_at_a_schedule
        )
        assert (first.status == "infeasible") == (proof.status == "infeasible"), seed
        assert first.status == "infeasible" or lagnet.check(project, first).valid, seed
        statuses.add(first.status)
    assert statuses == {"optimal", "feasible", "infeasible"}


def test_the_portable_path_takes_the_same_course():
    for seed in range(4):
        project = hard_with(("none", "modes")[seed % 2], seed)
        first, second = (
            lagnet.solve(project, workers=1, options={"vectors": x, "heuristics": "at once"})
            for x in (True, False)
        )
        assert (first.status, first.schedule) == ("optimal", second.schedule)


def test_rounded_demands_prove_what_the_workload_cannot():
    builder = lagnet.ProjectBuilder().resource("r", 10)
    for number in range(60):
        builder.activity(str(number), 2, use={"r": 4}).activity(f"big {number}", 1, use={"r": 7})
    result = lagnet.solve(builder.build(), workers=1)
    assert (result.status, result.makespan) == ("optimal", 120)


def test_the_work_that_choices_bring_proves_what_sure_work_cannot():
    builder = lagnet.ProjectBuilder().resource("r", 2)
    for number in range(30):
        buy, make, cut, cast = (f"{name} {number}" for name in ("buy", "make", "cut", "cast"))
        for id, duration in ((buy, 5), (make, 1), (cut, 2), (cast, 3)):
            builder.activity(id, duration, use={"r": 1})
        builder.choice([buy, make]).choice([cut, cast], when=make)
    result = lagnet.solve(builder.build(), workers=1, time_limit=60)
    assert (result.status, result.makespan) == ("optimal", 30 * (1 + 2) // 2)


def test_work_that_two_choices_share_counts_once():
    builder = lagnet.ProjectBuilder().resource("r", 1).activity("shared", 7, use={"r": 1})
    for id in "abc":
        builder.activity(id, 3, use={"r": 1}).choice([id, "shared"])
    result = lagnet.solve(builder.build(), options={"heuristics": "at once"})
    assert (result.status, result.makespan, result.bound) == ("optimal", 7, 7)


@pytest.mark.parametrize("features", [{}, {"storages": 2, "choices": 100}])
def test_a_large_project_gets_a_checked_schedule(features):
    project = lagnet.generate(3000, resource_strength=0.03, longest=600, **features)
    result = lagnet.solve(project, time_limit=3)
    assert result.bound <= result.makespan < 1.3 * result.bound


def test_scarce_stock_is_kept_for_the_activities_that_refill_it():
    project = lagnet.generate(10_000, resource_strength=0.02, storages=2, longest=2400)
    result = lagnet.solve(project, workers=1, time_limit=60, on_progress=stop_at_a_schedule)
    assert result.status == "feasible"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_valid_warm_start_is_never_lost(engine, hard_project):
    first = lagnet.solve(hard_project, time_limit=0.2)
    again = lagnet.solve(hard_project, engine=engine, time_limit=0, warm_start=first.to_dict())
    assert again.makespan <= first.makespan


def test_a_warm_start_with_dates(hard_project):
    project = with_start(hard_project, "2025-03-03")
    first = lagnet.solve(project, time_limit=0.2)
    assert lagnet.solve(project, time_limit=0, warm_start=first).makespan == first.makespan


def test_a_broken_warm_start_only_guides():
    result = lagnet.solve(hard_with("none", 0), warm_start=[{"id": "1", "start": 5}])
    assert result.status == "optimal"
    assert "only guides" in result.warnings[0]
