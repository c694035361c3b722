"""Damaged files give a result or one of lagnet's own errors."""

import csv
import io
import random
import re
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

import lagnet
from tests.oracles.random_projects import EVERYTHING, random_project

SAMPLES = Path(__file__).parent / "samples"
EXAMPLES = Path(__file__).parents[2] / "examples"
PLANS = {"p.xer": "building-site.xer", "p.csv": "kitchen.csv"}
WORDS = [b"", b"0", b"1", b"2", b"-1", b"7", b"1e999", b"0.5", b"9" * 9, b"9" * 30, b"x", b"null"]
NAMES = ["p.json", "p.sm", "p.rcp", "p.sch", "p.xer", "p.xml", "p.csv", "p.xlsx", "dated.json"]
NAMES += [*sorted(each.name for each in SAMPLES.iterdir())]

pytestmark = pytest.mark.filterwarnings("ignore::lagnet.LagnetWarning")


def mutated(data, rng):
    if data.startswith(b"PK") and rng.random() < 0.9:
        old, new = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
        victim = rng.choice([*old.namelist(), *["xl/worksheets/sheet1.xml"] * 20])
        with zipfile.ZipFile(new, "w") as archive:
            for name in old.namelist():
                archive.writestr(
                    name, mutated(old.read(name), rng) if name == victim else old.read(name)
                )
        return new.getvalue()
    lines, at = data.splitlines(keepends=True), rng.randrange(len(data))
    line = rng.randrange(len(lines))
    word = rng.choice(list(re.finditer(rng.choice([rb"\d+", rb"\d+", rb"\w+"]), data)))
    return rng.choice(
        [
            *[data[: word.start()] + rng.choice(WORDS) + data[word.end() :]] * 6,
            data[:at],
            data[:at] + rng.randbytes(1) + data[at + 1 :],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
        ]
    )


@pytest.mark.parametrize("name", NAMES)
def test_a_damaged_file_never_gives_a_traceback(name, tmp_path, seeds):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    path = tmp_path / name
    if name == "p.json":
        lagnet.write(lagnet.Project.from_dict(random_project(8, 6, EVERYTHING)), path)
    elif name in PLANS:
        shutil.copy(EXAMPLES / PLANS[name], path)
    elif name in ("p.xml", "dated.json"):
        lagnet.write(lagnet.read(EXAMPLES / PLANS["p.xer"]), path)
    elif name == "p.xlsx":
        book = openpyxl.Workbook()
        for row in csv.reader((EXAMPLES / PLANS["p.csv"]).read_text().splitlines()):
            book.active.append(row)
        book.save(path)
    elif not path.exists():
        builder = lagnet.ProjectBuilder().resource("r", 2).activity("a", 2, use={"r": 1})
        lagnet.write(builder.activity("b", 3, use={"r": 2}).link("a", "b").build(), path)
    original, outcomes = path.read_bytes(), set()
    for seed in seeds(200):
        path.write_bytes(mutated(original, random.Random(seed)))
        try:
            project = lagnet.read(path)
        except lagnet.LagnetError as error:
            assert path.stem[:-1] in str(error)
            outcomes.add("refused")
            continue
        try:
            assert str(lagnet.analyze(project))
            assert str(lagnet.solve(project, time_limit=0.02))
            outcomes.add("answered")
        except (lagnet.UnsupportedError, lagnet.InputError) as error:
            assert str(error)
    assert outcomes == {"refused", "answered"}
