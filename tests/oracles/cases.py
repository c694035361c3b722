"""The cases with known answers in tests/cases."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "cases"


def cases(command, keep=lambda name, case: True):
    named = [
        (f"worked-{at}", case)
        for at, case in enumerate(json.loads((FOLDER / "worked.json").read_text()))
    ]
    for path in sorted(FOLDER.glob("*.jsonl")):
        lines = path.read_text().splitlines()
        named += [(f"{path.stem}-{at}", json.loads(line)) for at, line in enumerate(lines)]
    return [
        pytest.param(case, id=name)
        for name, case in named
        if case["command"] == command and keep(name, case)
    ]


def objective_of(case):
    return case.get("options", {}).get("objective", "makespan")


def assert_matches(result, expected):
    for field, value in expected.items():
        if field == "activities":
            rows = {row["id"]: row for row in result["activities"]}
            assert {id: {key: rows[id][key] for key in value[id]} for id in value} == value
        elif field != "sampled":
            assert result[field] == (pytest.approx(value) if isinstance(value, float) else value)
