import random

import numpy as np
import pytest

import lagnet
from tests.oracles import brute_force
from tests.oracles.random_projects import EVERYTHING, random_project


def test_accepts_exactly_the_schedules_that_brute_force_lists(seeds):
    verdicts = []
    for seed in seeds(300):
        data, rng = random_project(seed, 1 + seed % 3, EVERYTHING), random.Random(seed)
        project, selections = lagnet.Project.from_dict(data), list(brute_force.selections(data))
        for _ in range(10):
            selection = {
                each["id"]: rng.randrange(len(brute_force.modes_of(each)))
                for each in data["activities"]
                if not data["choices"] or rng.random() < 0.8
            }
            starts = {id: rng.randint(0, 6) for id in selection}
            valid = selection in selections
            if valid:
                listed = brute_force.schedules(data, selection, 10)
                valid = np.all([listed[id] == starts[id] for id in starts], axis=0).any()
            rows = [{"id": id, "start": starts[id], "mode": selection[id]} for id in selection]
            assert lagnet.check(project, rows).valid == valid, (seed, rows)
            verdicts.append(valid)
    assert 0.1 < np.mean(verdicts) < 0.9


@pytest.fixture
def project():
    builder = lagnet.ProjectBuilder(deadline=4).resource("crane", 1).storage("cash", initial=1)
    builder.activity("a", 2, name="Lift", use={"crane": 1}, at_start={"cash": -2}, release=1)
    builder.activity("b", 5, use={"crane": 1}, deadline=3).activity("x", 0).activity("y", 0)
    return builder.link("a", "b").choice(["x", "y"]).build()


def test_lists_every_broken_rule_by_kind_and_reference(project):
    result = lagnet.check(project, [{"id": id, "start": 0} for id in "abxy"])
    assert {(each.kind, each.ref) for each in result.violations} == {
        *(("link", 0), ("release", "a"), ("deadline", "b"), ("deadline", None)),
        *(("resource", "crane"), ("storage", "cash"), ("choice", 0)),
    }
    assert '"crane" is overloaded from 0 to 2: it has 1, but 2 are needed by "a" (Lift)' in str(
        result
    )


@pytest.mark.parametrize(
    ("rows", "text"),
    [
        ([], "is missing"),
        ([{"id": "a", "start": 0}] * 2, "more than once"),
        ([{"id": "a", "start": 0, "finish": 1}], "its duration is 2"),
        ([{"id": "a", "start": 0, "mode": 1}], "has no mode 1"),
        ([{"id": "a", "start": -1}], "before time 0"),
        ([{"id": "a", "start": 0.5}], "not a multiple of 1"),
        ([{"id": "A", "start": 0}], 'Did you mean "a"?'),
    ],
)
def test_a_wrong_row_is_a_violation_of_the_activity(project, rows, text):
    violations = lagnet.check(project, rows).violations
    assert any(each.kind == "activity" and text in each.text for each in violations)
