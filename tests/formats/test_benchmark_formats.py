import csv
import warnings
from pathlib import Path

import psplib
import pytest

import lagnet
from benchmarks.instances import sample, sets
from tests.oracles import brute_force
from tests.oracles.random_projects import random_project

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize(
    ("name", "makespan"),
    [
        ("stocks.rcp", 5),
        ("inventory.sch", 5),
        ("branches_1a.rcp", 7),
        ("groups.txt", 4),
        ("shop.txt", 6),
        ("flexible_shop.txt", 7),
    ],
)
def test_formats_that_are_only_read_are_told_by_content(name, makespan):
    assert lagnet.solve(lagnet.read(SAMPLES / name)).makespan == makespan


@pytest.mark.parametrize(
    ("suffix", "features"),
    [(".sm", ()), (".mm", {"modes"}), (".rcp", ()), (".sch", {"lags", "windows"})],
)
def test_a_written_file_has_the_same_optimum(suffix, features, tmp_path):
    for seed in range(60):
        data = random_project(seed, 2 + seed % 3, features)
        data["links"] = [each for each in data["links"] if each["from"] != each["to"]]
        for activity in data["activities"]:
            del activity["weight"], activity["cash"]
        with pytest.warns(lagnet.LagnetWarning, match="only numbers things"):
            lagnet.write(lagnet.Project.from_dict(data), tmp_path / f"p{suffix}")
        project = lagnet.read((tmp_path / f"p{suffix}").rename(tmp_path / "unnamed"))
        assert lagnet.solve(project).makespan == brute_force.optimum(data), seed


@pytest.mark.parametrize("suffix", [".sm", ".rcp", ".sch"])
def test_writing_refuses_what_a_format_cannot_hold_and_keeps_the_old_file(suffix, tmp_path):
    path = tmp_path / f"p{suffix}"
    path.write_text("before")
    with pytest.raises(lagnet.UnsupportedError, match="cannot hold: choices"):
        lagnet.write(lagnet.read(SAMPLES / "groups.txt"), path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["before"]


def test_a_count_past_the_limit_is_refused_before_anything_is_read(tmp_path):
    (tmp_path / "huge.rcp").write_text("99999999999 1\n")
    with pytest.raises(lagnet.InputError, match=r"huge\.rcp, line 1: 99,999,999,999 activities"):
        lagnet.read(tmp_path / "huge.rcp")


def test_half_of_an_aslib_pair_is_not_solved_as_a_whole_network(tmp_path):
    (tmp_path / "aslib0_1a.RCP").write_bytes((SAMPLES / "branches_1a.rcp").read_bytes())
    with pytest.raises(lagnet.InputError, match=r"its other half aslib0_1b\.RCP: no such file"):
        lagnet.read(tmp_path / "aslib0_1a.RCP")


@pytest.mark.core
def test_public_instances_agree_with_their_published_bounds(shared):
    for name in sets():
        for entry in sample(name, 2, seed=1):
            result = lagnet.solve(lagnet.read(entry.path), time_limit=0.1)
            assert not entry.contradicts(result.status, result.objective, result.bound), entry
    with (shared / "benchmarks" / "bounds.csv").open() as file:
        paths = {x.path for each in sets().values() for x in each if "more" not in x.path.parts}
        assert len(paths) == len(list(csv.DictReader(file)))


@pytest.mark.parametrize(
    ("name", "suffix", "reader"),
    [("mm-j10", ".mm", "psplib"), ("rg300", ".rcp", "patterson"), ("ubo50", ".sch", "rcpsp_max")],
)
def test_another_reader_sees_in_our_files_what_it_sees_in_the_originals(
    shared, name, suffix, reader, tmp_path
):
    def seen(path):
        return [
            ([(mode.duration, mode.demands) for mode in each.modes], set(each.successors))
            for each in psplib.parse(path, reader).activities[1:]
        ]

    original = sample(name, 1, seed=0)[0].path
    with warnings.catch_warnings(action="error"):
        lagnet.write(lagnet.read(original), tmp_path / f"p{suffix}")
    for ours, theirs in zip(seen(tmp_path / f"p{suffix}"), seen(original), strict=True):
        assert ours[0] == theirs[0]
        assert ours[1] >= theirs[1]
