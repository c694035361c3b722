"""Plans under way, with summaries, constraints and either tool's conventions."""

import random

import lagnet
from tests.oracles.random_calendars import date, random_dated_project


def plan_under_way(seed):
    rng = random.Random(seed)
    data = random_dated_project(seed, 4 + seed % 5, {"lags", "summaries"})
    data["links"] = [
        link | {"min": link.get("min") or 0, "max": None}
        for link in data["links"]
        if link["from"] < link["to"] or "sum" in (link["from"], link["to"])
    ]
    for resource in data["resources"]:
        resource |= {"capacity": 3, "calendar": None}
    data["data_date"] = date(rng.randint(6, 9))
    data["options"] = {
        "conventions": rng.choice(["p6", "msproject"]),
        "lag_calendar": rng.choice(["successor", "predecessor", "project"]),
        "out_of_sequence": rng.choice(["retained_logic", "progress_override"]),
        "start_lag_from": rng.choice(["actual_start", "early_start"]),
    }
    for activity in (each for each in data["activities"] if each["id"] != "sum"):
        first = rng.randint(0, 4)
        kind = rng.choice(["start_on_or_after", "finish_on_or_after", "mandatory_start"])
        activity |= rng.choice(
            [
                *[{}] * 4,
                {"actual": {"start": date(first), "finish": date(first + 2)}},
                {"actual": {"start": date(first), "remaining": 8 * rng.randint(0, 2)}},
                {"constraints": [{"type": kind, "date": date(rng.randint(9, 20))}]},
                {"manual": [date(first + 9), date(first + 11)]},
            ]
        )
    return data


def test_with_resources_to_spare_solve_ends_when_analyze_does(seeds):
    for seed in seeds(300):
        data = plan_under_way(seed)
        data["resources"] = [each | {"capacity": 99} for each in data["resources"]]
        project = lagnet.Project.from_dict(data)
        result, analysis = lagnet.solve(project, workers=1), lagnet.analyze(project)
        assert (result.status == "infeasible") == (analysis.status == "infeasible"), seed
        assert result.finish == analysis.finish, seed


def test_agrees_with_cpsat(seeds):
    for seed in seeds(100):
        project, objective = (
            lagnet.Project.from_dict(plan_under_way(seed)),
            ("makespan", "tardiness")[seed % 2],
        )
        ours, theirs = (
            lagnet.solve(project, objective=objective, engine=x, workers=1)
            for x in ("native", "cpsat")
        )
        assert (ours.status, ours.objective) == (theirs.status, theirs.objective), seed


def test_the_checker_lets_nothing_end_sooner_than_analyze_does(seeds):
    """The two read the links apart from each other, so each holds the other to the conventions."""
    refused = 0
    for seed in seeds(150):
        data = plan_under_way(seed)
        data["resources"] = [each | {"capacity": 99} for each in data["resources"]]
        project = lagnet.Project.from_dict(data)
        if not (rows := lagnet.solve(project, workers=1).to_dict()["schedule"]):
            continue
        for at, link in enumerate(data["links"]):
            fewer = lagnet.Project.from_dict(
                data | {"links": data["links"][:at] + data["links"][at + 1 :]}
            )
            sooner = lagnet.solve(fewer, workers=1).to_dict()["schedule"]
            has_work = {
                x["id"] for x in data["activities"] if x["duration"] and not x.get("actual")
            }
            if any(
                x["start"] < y["start"] and x["id"] in has_work
                for x, y in zip(sooner, rows, strict=True)
            ):
                assert not lagnet.check(project, sooner).valid, (seed, link)
                refused += 1
    assert refused > 50


def test_an_alternative_that_has_begun_is_the_one_that_runs():
    builder = lagnet.ProjectBuilder(start="2027-03-01").choice(["quick", "slow"])
    builder.activity("quick", 8).activity("slow", 40, actual={"start": "2027-03-01T08:00"})
    assert [row.id for row in lagnet.solve(builder.build()).schedule] == ["slow"]
