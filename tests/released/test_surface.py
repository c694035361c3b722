"""Programs written against a release keep working: lines may be added to surface.txt, no more."""

import dataclasses
import inspect
from pathlib import Path

import pytest

import lagnet
from lagnet.cli import main
from lagnet.model.documents import json_schema

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"


def signature(name, function):
    yield f"{name}()"
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        where = f"{place}:" if each.kind is each.POSITIONAL_OR_KEYWORD else ""
        if each.name != "self":
            yield f"{name}({where}{each.replace(annotation=each.empty)})"


def python_names():
    named = {name: getattr(lagnet, name) for name in lagnet.__all__}
    named |= {f"types.{name}": getattr(lagnet.types, name) for name in lagnet.types.__all__}
    for name, value in named.items():
        if inspect.isfunction(value):
            yield from signature(name, value)
            continue
        yield name
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
        for member in {*dir(value), *(each.name for each in fields)} - {*dir(Exception)}:
            if member.startswith("_"):
                continue
            if callable(method := getattr(value, member, None)):
                yield from signature(f"{name}.{member}", method)
            else:
                yield f"{name}.{member}"


def flags():
    for name, command in main.commands.items():
        yield f"lagnet {name}"
        yield from (f"lagnet {name} {x}" for each in command.params for x in each.opts if "-" in x)


def keys(path, data):
    if isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            yield from keys(f"{path}.{key}", value)
    elif isinstance(data, list):
        for each in data:
            yield from keys(path, each)


def json_fields():
    for name, part in json_schema()["$defs"].items():
        yield from (f"file {name}.{field}" for field in part.get("properties", ()))
    project = lagnet.read(EXAMPLES / "pump-house.json")
    site = lagnet.read(EXAMPLES / "building-site.xer", deadline="2027-12-31")
    rushed = lagnet.Project.from_dict(project.to_dict() | {"deadline": 1})
    for name, result in (
        ("solve", lagnet.solve(project)),
        ("solve", lagnet.solve(rushed)),
        ("capacities", lagnet.capacities(project, curve=True)),
        ("analyze", lagnet.analyze(project)),
        ("ranges", lagnet.ranges(lagnet.read(EXAMPLES / "kitchen.csv"), fuzzy=True, paths=1)),
        ("ranges", lagnet.ranges(site, spread=0.2)),
        ("risk", lagnet.risk(site, spread=0.2, runs=200, by="2027-06-30")),
        ("conflicts", lagnet.conflicts(project, deadline=22)),
        ("check", lagnet.check(rushed, lagnet.solve(project))),
    ):
        yield from keys(f"json {name}", result.to_dict())


def surface():
    return sorted({*python_names(), *flags(), *json_fields()})


@pytest.mark.filterwarnings("ignore::lagnet.LagnetWarning")
def test_the_public_surface_is_the_recorded_one():
    assert surface() == (HERE / "surface.txt").read_text().splitlines()
