"""Projects on several calendars, against enumeration and between the two engines."""

import math
import random

import pytest

import lagnet
from benchmarks.sites import site
from tests.oracles.brute_force import modes_of, with_only
from tests.oracles.calendar_brute_force import Oracle
from tests.oracles.random_calendars import WITH_CALENDARS, date, random_dated_project

OBJECTIVES = ("makespan", "makespan", "completion", "tardiness")
MONDAY = "2027-03-01"
EVENINGS = {"id": "evenings", "week": {x: [["17:00", "21:00"]] for x in ("mon", "tue", "wed")}}


def small_project(seed, features=WITH_CALENDARS):
    """Return a project, and an oracle for it. Four activities get a deadline, to stay quick."""
    size = 1 + seed % 4
    data = random_dated_project(seed, size, features, days=12 if size == 4 else None)
    # With two activities, starts in the middle of a shift are tried too.
    return data, Oracle(data, 19 if size == 4 else 42, (0, 1, 200) if size < 3 else (0, 1))


def solved(data, **keywords):
    """Return None where an activity's calendars share no time, which is refused by name."""
    try:
        return lagnet.solve(lagnet.Project.from_dict(data), workers=1, **keywords)
    except lagnet.InputError as error:
        assert '" and "' in str(error) and "too little working time" in str(error)
        return None


def assert_is_best(result, best, oracle, seed):
    if best is None:
        assert result.status == "infeasible", seed
        return
    assert (result.status, result.objective) == ("optimal", pytest.approx(best[0])), seed
    if best[1] is not None and oracle.sole is None:
        assert oracle.time(result.finish) == best[1], seed


def test_both_engines_agree_with_brute_force(seeds):
    statuses = []
    for seed in seeds(250):
        (data, oracle), objective = small_project(seed), OBJECTIVES[seed // 4 % 4]
        best = oracle.optimum(objective)
        for engine in ("native", "cpsat"):
            if result := solved(data, engine=engine, objective=objective):
                assert_is_best(result, best, oracle, seed)
                statuses.append(result.status)
    assert min(statuses.count("optimal"), statuses.count("infeasible")) > len(statuses) / 4


def test_agrees_with_cpsat_on_larger_projects(seeds):
    statuses = []
    for seed in seeds(60):
        features = WITH_CALENDARS - set(
            random.Random(seed).sample(["windows", "storages", "lags"], 2)
        )
        data, objective = (
            random_dated_project(seed, 5 + seed % 4, features),
            OBJECTIVES[seed // 4 % 4],
        )
        if ours := solved(data, objective=objective):
            theirs = solved(data, objective=objective, engine="cpsat")
            assert (ours.status, ours.objective) == (theirs.status, theirs.objective), seed
            statuses.append(ours.status)
    assert statuses.count("optimal") > len(statuses) / 3


@pytest.mark.core
@pytest.mark.checking
def test_no_heuristic_or_bound_changes_an_optimum_with_any_feature(seeds):
    for seed in seeds(500):
        features = WITH_CALENDARS - set(
            random.Random(seed).sample(sorted(WITH_CALENDARS), seed % 7)
        )
        data, objective = (
            random_dated_project(seed, 3 + seed % 5, features),
            OBJECTIVES[seed // 5 % 4],
        )
        if proof := solved(data, objective=objective, options={"heuristics": "never"}):
            eager = solved(data, objective=objective, options={"heuristics": "at once"})
            assert proof.status in ("optimal", "infeasible"), seed
            assert (eager.status, eager.objective) == (proof.status, proof.objective), seed


def crowded_site(seed, size=12):
    measures = {"order_strength": 0.15, "resource_strength": 0.2, "resource_factor": 1}
    return site(lagnet.generate(size, **measures, resources=1 + seed % 3, seed=seed), seed)


@pytest.mark.core
@pytest.mark.checking
def test_no_heuristic_or_bound_changes_the_optimum_of_a_crowded_site(seeds):
    for seed in seeds(16):
        proof, eager = (
            lagnet.solve(crowded_site(seed, 10), workers=1 + seed % 2, options={"heuristics": x})
            for x in ("never", "at once")
        )
        assert (eager.status, eager.finish) == ("optimal", proof.finish), seed


def test_the_rules_of_a_reason_clash_and_none_can_be_dropped(seeds):
    kinds = set()
    for seed in seeds(120):
        data = random_dated_project(seed, 2 + seed % 2, WITH_CALENDARS - {"choices"})
        # This keeps the project on several calendars, whichever links are dropped.
        data["activities"] += [
            {"id": x, "duration": 0, "calendar": x, "deadline": date(0)} for x in ("five", "six")
        ]
        if not (result := solved(data)) or not result.reason:
            continue
        rules = {(rule.kind, rule.ref) for rule in result.reason.rules}

        def has_schedule(kept, data=data):
            part = with_only(data, {*kept, ("deadline", "five"), ("deadline", "six")})
            lent = [
                x | {"capacity": 99} for x in data["resources"] if ("resource", x["id"]) not in kept
            ]
            return Oracle(part | {"resources": part["resources"] + lent}, 28).optimum() is not None

        assert result.reason.minimal and not has_schedule(rules), seed
        assert all(has_schedule(rules - {rule}) for rule in rules), seed
        kinds |= {kind for kind, _ in rules}
    assert kinds >= {"link", "deadline", "resource", "storage"}


def without_limits(data):
    for activity in data["activities"]:
        for mode in modes_of(activity):
            mode |= {"at_start": {}, "at_finish": {}}
    return data | {"storages": [], "resources": [x | {"capacity": 99} for x in data["resources"]]}


def test_analyze_gives_the_earliest_end_that_enumeration_does(seeds):
    for seed in seeds(200):
        data = without_limits(
            random_dated_project(seed, 1 + seed % 3, {"lags", "windows", "feeding"})
        )
        data["resources"] = [each | {"calendar": None} for each in data["resources"]]
        if solved(data):
            oracle, result = Oracle(data, 42), lagnet.analyze(lagnet.Project.from_dict(data))
            best = oracle.optimum()
            assert (result.status == "infeasible") == (best is None), seed
            if best and oracle.sole is None:
                assert oracle.time(result.finish) == best[1], seed


def test_analyze_with_modes_and_choices_lies_before_every_schedule(seeds):
    answered = 0
    for seed in seeds(200):
        data = without_limits(
            random_dated_project(seed, 3 + seed % 4, WITH_CALENDARS - {"windows"})
        )
        if not (result := solved(data)) or (analysis := lagnet.analyze(result.project)).exact:
            continue
        assert result.schedule and analysis.makespan <= result.makespan, seed
        early = {row.id: row for row in analysis.activities}
        for row in result.schedule:
            if row.start != row.finish and row.id in early:
                assert early[row.id].early_start <= row.start, seed
        answered += 1
    assert answered > 50


def test_a_warm_start_is_kept_and_everything_is_explained(seeds):
    for seed in seeds(150):
        data, objective = random_dated_project(seed, 3 + seed % 4), OBJECTIVES[seed % 4]
        if (first := solved(data, objective=objective)) and first.schedule:
            again = solved(data, objective=objective, warm_start=first, time_limit=0)
            assert again.objective == first.objective, seed
            assert all(lagnet.why(first, row.id).startswith("Why") for row in first.schedule)
            assert "<svg" in first.to_html()


def test_a_function_is_minimised_like_the_sum_that_it_is(seeds):
    for seed in seeds(60):
        data = random_dated_project(seed, 2 + seed % 3, WITH_CALENDARS - {"modes", "choices"})
        weights = {each["id"]: each.get("weight", 0) for each in data["activities"]}

        def completion(finishes, weights=weights):
            return sum(weights[id] * finish for id, finish in finishes.items())

        if named := solved(data, objective="completion"):
            result = solved(data, objective=completion)
            assert result.status == named.status, seed
            assert math.isclose(result.objective or 0, named.objective or 0), seed


def day_and_evening(**resource):
    builder = lagnet.ProjectBuilder(start=MONDAY, calendars=[EVENINGS]).resource(
        "mould", 1, **resource
    )
    builder.activity("beam", 16, use={"mould": 1})
    return builder.activity("slab", 4, calendar="evenings", use={"mould": 1}).build()


def test_work_in_the_evening_shares_a_resource_with_work_by_day():
    result = lagnet.solve(day_and_evening())
    assert (result.status, result.finish) == ("optimal", "2027-03-02T17:00")
    assert max(load for _, load in result._plan().panels[0].levels) == 1


def test_a_resource_held_in_breaks_is_not_free_overnight():
    project = day_and_evening(held_in_breaks=True)
    result = lagnet.solve(project)
    assert (result.status, result.finish) == ("optimal", "2027-03-02T21:00")
    assert 'waits for "mould"' in lagnet.why(result, "slab")
    verdict = lagnet.check(project, lagnet.solve(day_and_evening()).to_dict())
    assert "overloaded on 2027-03-01 17:00" in verdict.violations[0].text


def test_a_weekend_is_no_excuse_for_an_elapsed_maximum_lag():
    builder = lagnet.ProjectBuilder(start="2027-03-05").activity("mix", 8).activity("pour", 8)
    project = builder.link("mix", "pour", max=20, calendar="elapsed").build()
    rows = [
        {"id": "mix", "start": "2027-03-05T08:00", "finish": "2027-03-05T17:00"},
        {"id": "pour", "start": "2027-03-08T08:00", "finish": "2027-03-08T17:00"},
    ]
    assert "63 hours" in lagnet.check(project, rows).violations[0].text
    for result in (lagnet.solve(project), lagnet.analyze(project)):
        assert result.finish == "2027-03-09T08:01"


def test_a_maximum_lag_from_finished_work_still_binds():
    actual = {"start": "2027-03-01T08:00", "finish": "2027-03-01T17:00"}
    builder = lagnet.ProjectBuilder(start=MONDAY, data_date="2027-03-02").resource("crew", 1)
    builder.activity("prime", 8, actual=actual).activity("paint", 8, use={"crew": 1})
    builder.activity("urgent", 16, use={"crew": 1}, weight=1)
    project = builder.link("prime", "paint", max=24, calendar="elapsed").build()
    rows = {row.id: row for row in lagnet.solve(project, objective="completion").schedule}
    assert (rows["paint"].start, rows["urgent"].start) == ("2027-03-02T08:00", "2027-03-03T08:00")


@pytest.mark.parametrize("engine", ["bnb", "milp"])
def test_the_papers_engines_take_one_calendar_and_refuse_several(engine):
    with pytest.raises(
        lagnet.UnsupportedError, match=f'"{engine}" cannot honour several calendars'
    ):
        lagnet.solve(day_and_evening(), engine=engine)
    builder = lagnet.ProjectBuilder(
        start=MONDAY, calendar="elapsed", calendars=[EVENINGS]
    ).resource("r", 1)
    for id, duration, weight in (("a", 4, 1), ("b", 8, 3)):
        builder.activity(id, duration, calendar="evenings", use={"r": 1}, weight=weight)
    # b ends on Tuesday at 21:00 and a a day later, or else a on Monday and b on Wednesday.
    result = lagnet.solve(builder.build(), engine=engine, objective="completion")
    assert (result.status, result.objective) == ("optimal", min(3 * 45 + 69, 21 + 3 * 69))


def test_an_unknown_option_is_refused_with_dates_too():
    with pytest.raises(lagnet.InputError, match="nonsense"):
        lagnet.solve(day_and_evening(), engine="native", options={"nonsense": 1})


@pytest.mark.core
def test_minutes_over_centuries_are_solved_like_days():
    data = crowded_site(3, 10).to_dict()
    expected = lagnet.solve(lagnet.Project.from_dict(data), engine="native").finish
    data["activities"].append({"id": "odd", "duration": 1 / 60})
    yearly = {"from": "2030-12-25", "repeat": {"every": "year"}}
    data["calendars"][0]["exceptions"].append(yearly)
    result = lagnet.solve(lagnet.Project.from_dict(data), engine="native")
    assert (result.status, result.finish) == ("optimal", expected)


@pytest.mark.core
@pytest.mark.parametrize("maximum_lags", [False, True])
def test_a_large_site_gets_a_checked_schedule(maximum_lags):
    data = site(lagnet.generate(3000, resource_strength=0.03), 0).to_dict()
    for number, link in enumerate(data["links"][::100] if maximum_lags else ()):
        data["activities"].append({"id": f"inspect {number}", "duration": 8, "calendar": "six"})
        curing = {"max": 24, "type": "SS", "calendar": "elapsed"}
        data["links"].append({"from": link["to"], "to": f"inspect {number}"} | curing)
    result = lagnet.solve(lagnet.Project.from_dict(data), time_limit=4)
    assert result.bound <= result.makespan < 1.5 * result.bound
