"""Monte Carlo runs, against closed forms and against `analyze` on each run."""

import io
import math
import random
from statistics import correlation, mean, quantiles

import pytest

import lagnet
from tests.oracles.random_calendars import random_dated_project
from tests.oracles.random_projects import random_project
from tests.oracles.uncertain_plans import random_plan, with_durations

pytestmark = pytest.mark.core


def side_by_side(count, **fields):
    builder = lagnet.ProjectBuilder()
    for number in range(count):
        builder.activity(number, **fields)
    return builder


def within(value, expected, error):
    """The stated error is two standard deviations. Twice that is passed once in 10,000 tries."""
    return abs(value - expected) <= 2 * error


@pytest.mark.parametrize(
    ("distribution", "expected", "chance"),
    [("uniform", 7, 1 / 6), ("triangular", 19 / 3, 1 / 6), ("pert", 17 / 3, None)],
)
def test_one_activity_has_its_distribution(distribution, expected, chance):
    project = side_by_side(1, duration=5, range=(4, 10)).build()
    result = lagnet.risk(project, distribution=distribution, by=5, runs=40_000)
    if distribution == "pert":
        weights = [x ** (2 / 3) * (6000 - x) ** (10 / 3) for x in range(6000)]
        chance = sum(weights[:1001]) / sum(weights)
    assert within(result.makespan.mean, expected, result.error.makespan.mean)
    assert within(result.chance, chance, result.error.chance)


def test_the_longest_of_parallel_activities():
    result = lagnet.risk(side_by_side(4, duration=0, range=(0, 1)).build(), distribution="uniform")
    assert within(result.makespan.mean, 4 / 5, result.error.makespan.mean)
    for share in (10, 50, 80, 90):
        found, error = (
            getattr(each, f"p{share}") for each in (result.makespan, result.error.makespan)
        )
        assert within(found, (share / 100) ** (1 / 4), error)
    assert all(within(each.criticality, 1 / 4, result.error.share) for each in result.activities)


@pytest.mark.parametrize("rho", [0, 0.5, 1])
def test_a_chain_with_a_common_correlation(rho):
    builder = side_by_side(9, duration=1, range=(0, 2))
    for number in range(8):
        builder.link(number, number + 1)
    result = lagnet.risk(builder.build(), distribution="uniform", correlation=rho)
    assert within(result.makespan.p50, 9, result.error.makespan.p50)
    for each in result.activities:
        assert each.criticality == 1
        assert within(each.sensitivity, math.sqrt((1 + 8 * rho) / 9), result.error.sensitivity)


def test_without_uncertainty_every_run_is_the_analysis(seeds):
    for seed in seeds(200):
        data = random_plan(seed, 2 + seed % 6, has_rules=seed % 2)
        project = with_durations(data, {})
        result, analysis = lagnet.risk(project, runs=1), lagnet.analyze(project)
        assert result.finish.p50 == max(analysis.finish, data["start"]), seed
        finishes = {each.id: each.early_finish for each in analysis.activities}
        assert all(each.finish.p50 == finishes[each.id] for each in result.milestones), seed


def test_agrees_with_a_simulation_that_calls_analyze(seeds):
    for seed in seeds(6):
        data, rng = random_plan(seed, 6, has_rules=seed % 2), random.Random(seed)
        project = lagnet.Project.from_dict(data)
        uncertain = [x for x in data["activities"] if len(set(x.get("range", ()))) == 2]
        draws = [
            {
                x["id"]: round(60 * rng.triangular(*x["range"], x["duration"])) / 60
                for x in uncertain
            }
            for _ in range(400)
        ]
        makespans = [lagnet.analyze(with_durations(data, each)).makespan for each in draws]
        result, few = lagnet.risk(project), lagnet.risk(project, runs=400).error
        assert within(result.makespan.mean, mean(makespans), few.makespan.mean + 0.1), seed
        assert within(result.makespan.p50, quantiles(makespans, n=2)[0], few.makespan.p50 + 0.1), (
            seed
        )
        for row in result.activities if len(set(makespans)) > 50 else ():
            if row.id in draws[0]:
                expected = correlation([each[row.id] for each in draws], makespans)
                assert within(row.sensitivity, expected, few.sensitivity), seed


def test_no_run_falls_outside_the_ranges(seeds):
    for seed in seeds(100):
        project = lagnet.Project.from_dict(random_plan(seed, 2 + seed % 7, has_rules=seed % 2))
        ends, sure = lagnet.risk(project, runs=300)._curve, lagnet.ranges(project).finish
        assert sure[0] <= ends[0] <= ends[-1] <= sure[1], seed


@pytest.mark.parametrize("has_dates", [False, True])
def test_hand_overs_keep_the_resources_whatever_the_durations(has_dates, seeds):
    checked = 0
    for seed in seeds(120):
        make, rng = random_dated_project if has_dates else random_project, random.Random(seed)
        data = make(seed, 6, {"modes", "choices"})
        try:
            project = lagnet.Project.from_dict(data)
            solved = lagnet.solve(project, workers=1)
        except lagnet.InputError:
            continue
        if solved.schedule is None:
            continue
        kept = lagnet.risk(project, schedule=solved, runs=1).project.to_dict()
        durations = {
            x["id"]: x["duration"] and rng.randint(1, 3 * x["duration"]) for x in kept["activities"]
        }
        run = with_durations(kept, durations)
        rows = [
            {"id": x.id, "start": x.early_start, "finish": x.early_finish}
            for x in lagnet.analyze(run).activities
        ]
        assert lagnet.check(run, rows).violations == (), seed
        checked += 1
    assert checked > 60


def test_the_answer_does_not_depend_on_the_workers():
    project = lagnet.generate(40, resources=0)
    one, three = (
        lagnet.risk(project, spread=(-0.1, 0.3), workers=x, correlation=0.3) for x in (1, 3)
    )
    assert one.to_dict() == three.to_dict()


def test_runs_that_maximum_lags_leave_no_schedule_are_counted():
    builder = lagnet.ProjectBuilder().activity("a", 2, range=(0, 4)).activity("b", 1)
    project = builder.link("a", "b").link("a", "b", "SS", max=3).build()
    result = lagnet.risk(project, distribution="uniform", by=10)
    assert within(result.runs_without_schedule / result.runs, 1 / 4, result.error.share)
    assert result.chance == pytest.approx(1 - result.runs_without_schedule / result.runs)
    assert "leave no schedule" in result.warnings[0]


def test_resources_are_levelled_unless_they_are_left_out():
    def crane(capacity, **fields):
        builder = side_by_side(2, duration=3, use={"crane": 1})
        return lagnet.risk(builder.resource("crane", capacity, **fields).build(), runs=1)

    assert (crane(1).makespan.mean, crane(1, level=False).makespan.mean) == (6, 3)
    late = crane([[0, 0], [4, 1]])
    assert late.makespan.mean == 10
    assert 'The capacity of "crane" varies' in late.warnings[0]


def estimated(table):
    builder = lagnet.ProjectBuilder(start="2027-03-01").resource("crew", 9, level=False)
    builder.heading("h", name="Civil").activity("a", 80, parent="h").activity("b", 80, parent="h")
    builder.activity("c", 80, use={"crew": 1}).activity("d", 80)
    project = builder.link("a", "b").link("b", "c").link("c", "d").build()
    return lagnet.ranges(
        project, estimates=table if isinstance(table, dict) else io.StringIO(table)
    )


def test_estimates_by_id_go_before_those_by_heading_and_by_resource():
    table = "id,heading,resource,least,likely,most\na,,,8d,10d,20d\n"
    table += ",Civil,,-10%,,+30%\n,,crew,50%,100%,150%"
    assert estimated(table).makespan == (64 + 72 + 40 + 80, 160 + 104 + 120 + 80)
    assert estimated({"d": (70, 80, 100)}).makespan == (310, 340)


@pytest.mark.parametrize(
    ("row", "text"),
    [
        ("x,1,2,3", 'row 2: no activity "x"'),
        ("a,3,2,1", "must rise"),
        ("a,1,2,30%", "either lengths or percentages"),
        ("a,,2,3", '"least": the cell is empty'),
        ("a,1,2,3\na,1,2,4", "another estimate"),
    ],
)
def test_a_bad_estimate_is_named(row, text):
    with pytest.raises(lagnet.InputError, match=text):
        estimated(f"id,least,likely,most\n{row}")
