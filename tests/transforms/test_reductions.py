"""Each reduction keeps the schedules of the original activities."""

import pytest

import lagnet
from tests.oracles import brute_force
from tests.oracles.random_projects import EVERYTHING, random_project

FIXED = EVERYTHING - {"modes"}


def schedules(data, ids):
    found = set()
    for selection in brute_force.selections(data):
        starts = brute_force.schedules(data, selection, data["deadline"])
        running = [id for id in ids if id in selection]
        modes = tuple((id, selection[id]) for id in running)
        found |= {
            (modes, row) for row in zip(*(starts[id].tolist() for id in running), strict=True)
        }
    return found


@pytest.mark.parametrize(
    ("reduction", "features", "gone"),
    [
        (lagnet.constant_demands, FIXED, lambda p: "[[0" not in str(p["activities"])),
        (lagnet.constant_capacities, EVERYTHING, lambda p: "[[0" not in str(p["resources"])),
        (lagnet.storage_floors, EVERYTHING, lambda p: "'m" not in str(p.get("storages"))),
        (lagnet.resources_as_storages, FIXED, lambda p: "resources" not in p),
    ],
)
def test_keeps_every_schedule_and_adds_none(reduction, features, gone, seeds):
    changed = 0
    for seed in seeds(80):
        data = random_project(seed, 3, features) | {"deadline": 5}
        project = lagnet.Project.from_dict(data)
        reduced, ids = reduction(project).to_dict(), [each.id for each in project.activities]
        assert gone(reduced), seed
        assert schedules(reduced, ids) == schedules(data, ids), seed
        changed += reduced != project.to_dict()
    assert changed > 10


def test_exactly_one_choices_keep_the_selections(seeds):
    for seed in seeds(40):
        data = random_project(seed, 4, {"choices"})
        data["choices"] = [
            x | {"pick": x["pick"][:2], "rule": "at_least_one"} for x in data["choices"][:1]
        ] + data["choices"][1:2]
        data["choices"][1:] = [x | {"rule": "exactly_one"} for x in data["choices"][1:]]
        reduced = lagnet.exactly_one_choices(lagnet.Project.from_dict(data)).to_dict()
        assert "at_least_one" not in str(reduced)
        kept = {frozenset(id for id in x if ":" not in id) for x in brute_force.selections(reduced)}
        assert kept == set(map(frozenset, brute_force.selections(data))), seed


def test_preemption_without_a_break_is_the_original(seeds):
    for seed in seeds(80):
        data = random_project(seed, 3, FIXED - {"choices"}) | {"deadline": 6}
        split = lagnet.preemptive(lagnet.Project.from_dict(data)).to_dict()
        for link in split.get("links", [])[len(data["links"]) :]:
            link["max"] = 0
        firsts = [f"{x['id']}:1" if x["duration"] > 1 else x["id"] for x in data["activities"]]
        original = schedules(data, [each["id"] for each in data["activities"]])
        assert {row for _, row in schedules(split, firsts)} == {row for _, row in original}, seed


@pytest.mark.parametrize("engine", ["native", "bnb", "milp", "cpsat"])
def test_preemption_shortens_three_jobs_on_two_machines(engine):
    builder = lagnet.ProjectBuilder().resource("machines", 2)
    for id in "abc":
        builder.activity(id, 2, use={"machines": 1})
    projects = (builder.build(), lagnet.preemptive(builder.build()))
    assert [lagnet.solve(each, engine=engine).makespan for each in projects] == [4, 3]
