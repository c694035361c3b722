"""Files that a release wrote open in every later one. The samples are never written anew."""

import json
import shutil
from pathlib import Path

import pytest

import lagnet

FILES = Path(__file__).parent / "files"

pytestmark = pytest.mark.filterwarnings("ignore::lagnet.LagnetWarning")


@pytest.mark.parametrize("name", ["shed.json", "shed.sm", "shed.mm", "shed.rcp", "shed.sch"])
def test_projects(name):
    """Three jobs of 2, 3 and 4, no two of which fit the crew at once."""
    assert lagnet.solve(lagnet.read(FILES / name)).makespan == 9


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.xlsx"])
def test_schedules(name):
    verdict = lagnet.check(lagnet.read(FILES / "shed.json"), FILES / name)
    assert (verdict.valid, verdict.makespan) == (True, 9)


@pytest.mark.parametrize("name", ["dated.json", "dated.xml", "dated-plan.xml"])
def test_projects_with_dates(name):
    """The same in working days, from Monday 1 March."""
    assert lagnet.solve(lagnet.read(FILES / name)).finish == "2027-03-11T17:00"


@pytest.mark.parametrize("name", ["shed.json", "dated.json", "ship.json"])
def test_project_files_open_whole(name):
    assert lagnet.read(FILES / name).to_dict() == json.loads((FILES / name).read_text())


def test_a_batch_resumes(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FILES, tmp_path / "files"))
    solved = []
    rows = lagnet.solve_batch(
        ["shed.json", "shed.rcp"], "batch.csv", jobs=1, on_row=lambda row, *_: solved.append(row)
    )
    assert ([row.objective for row in rows], [row.file for row in solved]) == ([9, 9], ["shed.rcp"])


def test_a_resource_held_in_breaks():
    """Two days of work and then two evenings, since they cannot take turns at the mould."""
    project = lagnet.read(FILES / "mould.json")
    assert project.to_dict() == json.loads((FILES / "mould.json").read_text())
    assert lagnet.solve(project).finish == "2027-03-03T22:00"


def test_priorities_costs_and_the_planners_options():
    project = lagnet.read(FILES / "priorities.json")
    assert project.to_dict() == json.loads((FILES / "priorities.json").read_text())
    assert lagnet.solve(project).finish == "2027-03-02T17:00"


def test_what_is_levelled_and_a_schedule_with_delays():
    project = lagnet.read(FILES / "levelling.json")
    assert project.to_dict() == json.loads((FILES / "levelling.json").read_text())
    verdict = lagnet.check(project, FILES / "levelling-plan.json")
    assert (verdict.valid, verdict.makespan) == (True, 5)


def test_setups():
    """White goes first, since it takes 3 to clean after red and only 1 after white."""
    project = lagnet.read(FILES / "setups.json")
    assert project.to_dict() == json.loads((FILES / "setups.json").read_text())
    assert lagnet.solve(project).makespan == 6


def test_a_workbook_with_a_summary_and_loads():
    verdict = lagnet.check(lagnet.read(FILES / "dated.json"), FILES / "dated-plan.xlsx")
    assert (verdict.valid, verdict.makespan) == (True, 72)


def test_an_xer_file():
    assert lagnet.analyze(lagnet.read(FILES / "dated-plan.xer")).finish == "2027-03-11T17:00"
