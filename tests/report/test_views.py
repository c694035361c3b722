"""Why, and the views that need no browser."""

import warnings
from pathlib import Path
from xml.etree import ElementTree

import pytest

import lagnet
from lagnet.explain.why import holds_of
from tests.oracles.random_projects import EVERYTHING, random_project

EXAMPLES = Path(__file__).parents[2] / "examples"
HOSTILE = "</script><img src=x onerror=alert(1)>\x1b[2J"

pytestmark = pytest.mark.filterwarnings("ignore::lagnet.LagnetWarning")


def test_an_activity_is_held_exactly_if_it_cannot_move_one_step_earlier(seeds):
    kinds = set()
    for seed in seeds(300):
        project = lagnet.Project.from_dict(random_project(seed, 5, EVERYTHING - {"storages"}))
        result = lagnet.solve(project, workers=1)
        for id, holds in holds_of(result).items() if result.schedule else ():
            rows = [
                {"id": x.id, "start": x.start - (x.id == id), "mode": x.mode}
                for x in result.schedule
            ]
            assert lagnet.check(project, rows).valid == holds[0].text.startswith("No single"), seed
            kinds |= {word for word in ("must", "waits", "release") if word in holds[0].text}
    assert len(kinds) == 3


def test_a_schedule_has_no_needless_wait(seeds):
    for seed in seeds(60):
        project = lagnet.generate(15, choices=seed % 3, seed=seed)
        holds = holds_of(lagnet.solve(project, workers=1))
        assert [id for id, own in holds.items() if own[0].text.startswith("No single")] == [], seed


def test_why_names_the_storage_the_resource_and_who_has_them():
    builder = lagnet.ProjectBuilder().resource("crane", 1).storage("tank")
    builder.activity("lift", 4, use={"crane": 1}, deadline=4).activity(
        "draw", 1, at_start={"tank": -2}
    )
    builder.activity("fill", 3, use={"crane": 1}, at_finish={"tank": 2})
    assert lagnet.why(lagnet.solve(builder.build()), "draw").splitlines()[1:] == [
        '  1. "draw" waits for 2 of "tank", which held 0 until "fill" changed it, at 7.',
        '  2. "fill" waits for "crane": until then it was in use by "lift".',
        '  3. "lift" starts with the project, at 0.',
    ]


@pytest.mark.parametrize("question", [lagnet.solve, lagnet.analyze])
def test_why_names_the_calendar(question):
    builder = lagnet.ProjectBuilder(start="2025-03-03").activity("a", 40).activity("b", 8)
    text = lagnet.why(question(builder.link("a", "b").build()), "b")
    assert "has no work from 2025-03-07 17:00 to 2025-03-10 08:00" in text
    assert "the project's start" in text


@pytest.mark.parametrize("path", sorted(EXAMPLES.iterdir()), ids=lambda path: path.name)
def test_every_view_of_every_example(path, tmp_path):
    project = lagnet.read(path)
    solved = lagnet.solve(project, workers=1)
    results = [solved, lagnet.analyze(project)]
    if not any(each.intensity for each in project.activities):
        results.append(lagnet.conflicts(project, time_limit=0.1))
        results += [] if project.choices else [lagnet.ranges(project, spread=0.1, time_limit=0.2)]
    for result in results:
        result.write(tmp_path / "plan.svg")
        texts = " ".join(ElementTree.parse(tmp_path / "plan.svg").getroot().itertext())
        assert all(row.id in texts and row.id in result.chart() for row in solved.schedule)
        assert result._repr_html_().startswith("<iframe")
        assert "id" in result.to_pandas()
    assert list(solved.to_pandas()["id"]) == [row.id for row in solved.schedule]


def test_random_projects_all_have_a_picture(seeds):
    for seed in seeds(100):
        project = lagnet.Project.from_dict(random_project(seed, 4, EVERYTHING))
        for result in (lagnet.solve(project), lagnet.analyze(project)):
            assert bool(result.chart()) == (result.status != "infeasible") or result.reason, seed
            assert "<h1>" in result.to_html()


def test_names_stay_text(tmp_path):
    builder = lagnet.ProjectBuilder(name=HOSTILE, start="2025-03-03").resource(HOSTILE, 1)
    result = lagnet.solve(builder.activity(HOSTILE, 2, name="[bold]x", use={HOSTILE: 1}).build())
    for text in (str(result), result.chart(200), lagnet.why(result, HOSTILE)):
        assert ("\x1b" in text, "[bold]x" in text) == (False, True)
    for name in ("plan.svg", "plan.xml"):
        result.write(tmp_path / name)
        root = ElementTree.parse(tmp_path / name).getroot()
        assert not [each for each in root.iter() if each.tag.endswith(("img", "script"))]
        assert HOSTILE[:20] in "".join(root.itertext())
    assert "<img" not in result._repr_html_()


def test_a_name_cannot_add_a_row_to_an_xer_file(tmp_path):
    name = "Dig\tdeep\r\n%R\t9\r\n%E"
    builder = lagnet.ProjectBuilder(name=name, start="2025-03-03").resource("r", 1, name=name)
    builder.activity("a", 8, name=name, use={"r": 1}).activity("b", 8, use={"r": 1})
    with warnings.catch_warnings(action="ignore"):
        lagnet.solve(builder.build()).write(tmp_path / "plan.xer")
        again = lagnet.read(tmp_path / "plan.xer")
    assert ([each.id for each in again.activities], len(again.resources)) == (["a", "b"], 1)
    assert again.activities[0].name.split() == name.split()
