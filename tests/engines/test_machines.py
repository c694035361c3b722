"""Resources that do one thing at a time, with setups and without."""

import random

import pytest

import lagnet
from benchmarks.instances import sets
from tests.engines.test_calendars import assert_is_best, solved
from tests.oracles import brute_force
from tests.oracles.calendar_brute_force import Oracle
from tests.oracles.random_calendars import WITH_CALENDARS, random_dated_project
from tests.oracles.random_projects import EVERYTHING, random_project, with_due_dates

pytestmark = pytest.mark.core
FAMILIES = ("red", "white", "blue")


def on_machines(data, seed, unit=1, has_setups=True):
    """Make the first resource a machine, and most others. Few tables keep the triangle rule."""
    rng = random.Random(f"machines {seed}")
    for number, resource in enumerate(data["resources"]):
        if number and rng.random() < 0.3:
            continue
        resource["capacity"] = 1
        for activity in data["activities"]:
            for mode in brute_force.modes_of(activity) if activity.get("kind") != "summary" else ():
                mode["use"][resource["id"]] = int(rng.random() < 0.8)
        if has_setups:
            resource["setups"] = {
                first: {x: unit * rng.choice([0, 1, 2, 4]) for x in rng.sample(FAMILIES, 2)}
                for first in FAMILIES
            }
    for activity in data["activities"]:
        activity["family"] = rng.choice([*FAMILIES, *FAMILIES, None])
    return data


def random_shop(seed, jobs, machines):
    """Some have a choice of machine, setups, releases, or lags that let operations overlap."""
    rng, builder = random.Random(seed), lagnet.ProjectBuilder()
    most_modes, has_setups, has_lags = rng.choice([1, 3]), rng.random() < 0.5, rng.random() < 0.5
    for machine in range(machines):
        setups = {x: {y: rng.randint(0, 9) for y in FAMILIES} for x in FAMILIES if has_setups}
        builder.resource(machine, 1, setups=setups)
    for job in range(jobs):
        for step in range(machines):
            modes = [
                {"duration": rng.randint(0, 9), "use": {rng.randrange(machines): 1}}
                for _ in range(rng.randint(1, most_modes))
            ]
            release = rng.randint(0, 5) if has_lags else 0
            builder.activity(
                f"{job}.{step}", modes=modes, family=rng.choice(FAMILIES), release=release
            )
            if step:
                builder.link(
                    f"{job}.{step - 1}", f"{job}.{step}", min=has_lags * rng.randint(-6, 3)
                )
    return builder.build()


@pytest.mark.checking
@pytest.mark.parametrize("engine", ["native", "cpsat"])
def test_setups_agree_with_brute_force(engine, seeds):
    statuses = []
    # The first three have setups between different cycles of maximum lags.
    for seed in [631, 1595, 1861, *seeds(300 if engine == "native" else 100)]:
        features = EVERYTHING if seed % 2 else {"modes", "choices"}
        data = on_machines(with_due_dates(random_project(seed, 2 + seed % 3, features), seed), seed)
        objective = ("makespan", "tardiness")[seed // 6 % 2]
        best = brute_force.optimum(data, objective)
        options = {"heuristics": "at once"} if engine == "native" and seed % 5 < 2 else {}
        result = solved(data, engine=engine, objective=objective, options=options)
        assert (result.objective, result.bound) == (best, best), seed
        statuses.append(result.status)
    assert set(statuses) == {"optimal", "infeasible"}


@pytest.mark.checking
@pytest.mark.parametrize("engine", ["native", "cpsat"])
def test_machines_on_calendars_agree_with_brute_force(engine, seeds):
    proved = 0
    for seed in seeds(90 if engine == "native" else 40):
        features = WITH_CALENDARS if seed % 2 else {"modes", "choices"}
        data = random_dated_project(seed, 2 + seed // 2 % 2, features, days=21)
        oracle = Oracle(on_machines(data, seed, 8, has_setups=seed % 5 > 0), 28)
        try:
            result = solved(data, engine=engine)
        except lagnet.UnsupportedError as error:
            assert '"cpsat" cannot honour calendars over so many shifts' in str(error)
            continue
        if result:
            assert_is_best(result, oracle.optimum(), oracle, seed)
            proved += result.status == "optimal"
    assert proved > 10


@pytest.mark.checking
@pytest.mark.parametrize("heuristics", ["at once", "never"])
def test_shops_agree_with_the_other_engine(heuristics, seeds):
    for seed in seeds(25):
        project = random_shop(seed, 4, 3)
        ours = lagnet.solve(project, workers=1, options={"heuristics": heuristics})
        theirs = lagnet.solve(project, workers=1, engine="cpsat")
        assert (ours.status, ours.makespan) == ("optimal", theirs.makespan), seed


def test_the_classic_shop_is_proved_at_its_published_optimum(shared):
    (entry,) = (each for each in sets()["jobshop"] if each.path.stem == "ft10")
    result = lagnet.solve(lagnet.read(entry.path))
    assert (result.status, result.makespan) == ("optimal", 930)


def paint_shop(**resource):
    builder = lagnet.ProjectBuilder().resource("booth", 1, setups={"red": {"white": 3}}, **resource)
    builder.activity("a", 2, use={"booth": 1}, family="red")
    return builder.activity("b", 1, use={"booth": 1}, family="white").link("a", "b")


def test_a_third_user_can_be_quicker_than_the_setup():
    assert lagnet.solve(paint_shop().build()).makespan == 6
    assert lagnet.solve(paint_shop().activity("c", 1, use={"booth": 1}).build()).makespan == 4
    assert lagnet.solve(paint_shop(level=False).build()).makespan == 3


def test_check_why_and_the_report_name_the_setup(tmp_path):
    project = paint_shop().build()
    rows = [{"id": "a", "start": 0, "finish": 2}, {"id": "b", "start": 4, "finish": 5}]
    (fault,) = lagnet.check(project, rows).violations
    assert "a setup of 3, from red to white, until 5" in fault.text
    result = lagnet.solve(project)
    assert 'after "a" it needs a setup of 3, from red to white' in lagnet.why(result, "b")
    result.write(tmp_path / "plan.svg")
    assert (tmp_path / "plan.svg").read_text().count('<rect class="setup"') == 2
    assert "booth" in str(result)


def test_the_levelled_project_keeps_the_setups(seeds):
    for seed in seeds(40):
        data = on_machines(random_dated_project(seed, 4, {"modes"}), seed, 8)
        if (result := solved(data)) and result.schedule:
            early = lagnet.analyze(result.as_project()).activities
            assert [x.early_finish for x in early] == [x.finish for x in result.schedule], seed
            assert not any("No single rule" in lagnet.why(result, x.id) for x in result.schedule), (
                seed
            )


@pytest.mark.parametrize(
    ("change", "text"),
    [
        (lambda x: x.resource("oven", 2, setups={"x": {"y": 1}}), "need a capacity of 1, not 2"),
        (lambda x: x.resource("oven", 1, setups={"x": {"y": -1}}), "must be at least 0"),
        (lambda x: x.activity("c", 1, use={"booth": 0.5}), 'needs all of "booth"'),
        (lambda x: x.activity("c", intensity=(0.5, 1)), "an intensity"),
    ],
)
def test_setups_that_name_no_next_user_are_refused(change, text):
    with pytest.raises(lagnet.InputError, match=text):
        change(paint_shop()).build()


def test_what_cannot_honour_setups_says_so():
    project = paint_shop().build()
    for engine in ("bnb", "milp"):
        with pytest.raises(lagnet.UnsupportedError, match='the setups of "booth"'):
            lagnet.solve(project, engine=engine)
    with pytest.raises(lagnet.UnsupportedError, match="its setups"):
        lagnet.capacities(project, resources=["booth"])
    assert "Setups are left out" in lagnet.conflicts(project).warnings[0]
