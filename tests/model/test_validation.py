import json

import jsonschema
import pytest

import lagnet
from lagnet.model.documents import json_schema
from tests.oracles.random_projects import EVERYTHING, random_project

A, B = {"id": "dig", "duration": 1}, {"id": "pour", "duration": 1}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"activities": []}, "no activities"),
        ({"format": "lagnet/9"}, 'reads "lagnet/1", not "lagnet/9"'),
        ({"activities": [A | {"relese": 1}]}, 'activities[0] ("dig"): unknown field "relese". Did'),
        ({"activities": [A, A]}, 'activities[1]: the id "dig" is already that of activities[0]'),
        ({"activities": [{"id": "a"}]}, 'exactly one of "duration", "modes" and "intensity"'),
        ({"activities": [A | {"duration": -1}]}, '"duration": must be at least 0'),
        ({"activities": [A | {"duration": "1"}]}, "expected a number or null, not text"),
        ({"activities": [A | {"duration": 0.5}]}, "not a multiple of the project's step"),
        ({"activities": [A | {"duration": 10**9 + 1}]}, "past the limit of 1,000,000,000"),
        ({"activities": [A | {"duration": float("nan")}]}, "expected a number"),
        ({"activities": [A | {"use": {"crew": 1}}]}, 'no resource "crew"'),
        ({"activities": [A | {"range": [2, 3]}]}, "hold the duration, 1"),
        ({"links": [{"from": "dig", "to": "poor"}]}, 'no activity "poor". Did you mean "pour"?'),
        ({"links": [{"from": "dig", "to": "pour", "max": -1}]}, '"min", 0, lies above "max", -1'),
        ({"links": [{"from": "dig", "to": "pour", "type": "%S"}]}, 'needs "from_done"'),
        ({"resources": [{"id": "r", "capacity": [[1, 2]]}]}, "steps must begin at time 0"),
        ({"storages": [{"id": "s", "min": 3, "max": 2}]}, "least level, 3, lies above"),
        ({"choices": [{"pick": ["roof"]}]}, 'choices[0], "pick": no activity "roof"'),
        (
            {"choices": [{"when": "dig", "pick": ["pour"]}, {"when": "pour", "pick": ["dig"]}]},
            "the choices form a cycle through",
        ),
    ],
)
def test_a_fault_is_named_with_its_place(fields, message):
    with pytest.raises(lagnet.InputError) as caught:
        lagnet.Project.from_dict({"format": "lagnet/1", "activities": [A, B]} | fields)
    assert message in str(caught.value)


def test_projects_survive_json_and_keep_to_the_schema():
    validator = jsonschema.Draft202012Validator(json_schema())
    for seed in range(60):
        project = lagnet.Project.from_dict(random_project(seed, 5, EVERYTHING))
        data = json.loads(json.dumps(project.to_dict()))
        validator.validate(data)
        assert (
            lagnet.solve(lagnet.Project.from_dict(data)).makespan == lagnet.solve(project).makespan
        )
    assert not validator.is_valid({"format": "lagnet/1", "activities": [A | {"colour": "red"}]})


def test_defaults_are_left_out_and_a_constant_amount_is_a_number():
    builder = (
        lagnet.ProjectBuilder(step=1).resource("r", [[0, 2], [5, 2]]).activity("a", 1, weight=0)
    )
    assert builder.link("a", "a", "FS", min=0).build().to_dict() == {
        "format": "lagnet/1",
        "activities": [{"id": "a", "duration": 1}],
        "links": [{"from": "a", "to": "a"}],
        "resources": [{"id": "r", "capacity": 2}],
    }
