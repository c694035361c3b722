"""Among the shortest schedules: soft dates, then priorities; and what may not be delayed."""

import random

import numpy as np
import pytest

import lagnet
from lagnet.checker import judge
from tests.oracles import brute_force
from tests.oracles.calendar_brute_force import Oracle
from tests.oracles.planner_files import MONDAY, crew_in_mspdi, crew_in_xer, read_text
from tests.oracles.random_calendars import random_dated_project
from tests.oracles.random_projects import LAGS, random_project, with_due_dates

pytestmark = pytest.mark.filterwarnings("ignore::lagnet.LagnetWarning")


def starts(result):
    return [row.start for row in result.schedule]


def crane(**fields):
    return lagnet.ProjectBuilder(**fields).resource("crane", 1)


@pytest.mark.core
def test_agrees_with_brute_force(seeds):
    for seed in seeds(300):
        data, rng = (
            with_due_dates(random_project(seed, 2 + seed % 3, LAGS), seed),
            random.Random(seed),
        )
        for each in data["activities"]:
            each["priority"] = rng.randint(-1, 1)
        result = lagnet.solve(lagnet.Project.from_dict(data), workers=1)
        (selection,) = brute_force.selections(data)

        def ranking(times, data=data, selection=selection):
            ranks = sorted({each["priority"] for each in data["activities"]}, reverse=True)[:-1]
            sums = [{"makespan": 1}, {"overdue": 1}]
            return [brute_force.sum_values(data, selection, times, x, None) for x in sums] + [
                sum(times[x["id"]] for x in data["activities"] if x["priority"] == rank)
                for rank in ranks
            ]

        best = brute_force.least_in_order(ranking(brute_force.schedules(data, selection)))
        found = result.schedule and ranking({x.id: np.array([x.start]) for x in result.schedule})
        assert (found and brute_force.least_in_order(found)) == best, seed


@pytest.mark.core
def test_the_least_overdue_on_calendars(seeds):
    for seed in seeds(100):
        data = random_dated_project(seed, 2 + seed % 2, days=7)
        try:
            project = lagnet.Project.from_dict(data)
            result = lagnet.solve(project, workers=1)
        except lagnet.InputError:
            continue
        if result.schedule:
            oracle = Oracle(data, 11)
            oracle.end = oracle.optimum()[1]
            overdue = judge(project, result.schedule)[0].overdue(project)
            assert overdue == pytest.approx(oracle.optimum_in_order([{"overdue": 1}])[0]), seed


def test_what_is_not_to_be_levelled_is_never_delayed():
    builder = crane().activity("a", 3, use={"crane": 1}).activity("before", 1, use={"crane": 1})
    builder.activity("b", 1, level=False).link("before", "b").activity("c", 9).link("a", "c")
    project = builder.build()
    assert starts(lagnet.solve(project)) == [1, 0, 1, 4]
    late = [{"id": x, "start": y} for x, y in (("a", 0), ("before", 3), ("b", 4), ("c", 3))]
    assert "levelling may not delay it" in lagnet.check(project, late).violations[0].text


def test_that_is_refused_with_modes():
    project = crane().activity("a", modes=[{"duration": 1}, {"duration": 2}], level=False).build()
    with pytest.raises(lagnet.UnsupportedError, match='"a" has "level": false and modes'):
        lagnet.solve(project)


@pytest.mark.parametrize("conventions", ["p6", "msproject"])
def test_late_work_passes_the_other_users_of_its_resource(conventions):
    builder = crane(start=MONDAY, options={"conventions": conventions})
    builder.activity("fetch", 8, use={"crane": 1}, constraints=[{"type": "as_late_as_possible"}])
    builder.activity("lift", 16, use={"crane": 1}).activity("cure", 40).activity("fit", 8)
    result = lagnet.solve(builder.link("cure", "fit").link("fetch", "fit").build())
    assert [each[8:] for each in starts(result)] == ["07T08:00", "03T08:00", "03T08:00", "10T08:00"]
    assert "as late as possible" in lagnet.why(result, "fetch")
    assert '"cure" finishes' in lagnet.why(result, "fit")


def test_fixed_clashes_are_named_and_can_be_left(tmp_path):
    fixed = {"Duration": "PT16H0M0S", "Priority": 1000}
    text = crew_in_mspdi({"A": fixed, "B": fixed | {"Duration": "PT8H0M0S"}, "C": 1})
    reason = lagnet.solve(read_text(tmp_path, text)).reason.text
    assert '2 are needed by "1" (A) and "2" (B). --allow-fixed-clashes' in reason
    result = lagnet.solve(read_text(tmp_path, text, allow_fixed_clashes=True))
    assert [each[8:] for each in starts(result)] == ["03T08:00", "03T08:00", "05T08:00"]
    assert any("Fixed activities clash" in each for each in result.warnings)


def test_room_for_a_clash_is_none_for_other_calendars(tmp_path):
    """The fixed pair rests at the weekend, when there is still only one crane."""
    week = {day: [["08:00", "16:00"]] for day in ("sat", "sun")}
    builder = crane(start="2025-03-07").calendar("weekend", week=week)
    for id in "ab":
        builder.activity(id, 16, use={"crane": 1}, level=False)
        builder.activity(id * 2, 8, use={"crane": 1}, calendar="weekend")
    lagnet.write(builder.build(), path := tmp_path / "plan.json")
    result = lagnet.solve(lagnet.read(path, allow_fixed_clashes=True))
    assert sorted(starts(result)[1::2]) == ["2025-03-08T08:00", "2025-03-09T08:00"]


@pytest.mark.parametrize(
    ("keywords", "makespan"),
    [
        ({}, 4),
        ({"level": "crew"}, 6),
        ({"level": "all"}, 6),
        ({"no_level": "all"}, 3),
        ({"level": "all", "no_level": ["Crane"]}, 6),
        ({"no_level": "all", "capacity": {"crew": 1}}, 6),
    ],
)
def test_the_caller_picks_the_resources(keywords, makespan, tmp_path):
    builder = (
        lagnet.ProjectBuilder().resource("r", 1, name="Crane").resource("crew", 1, level=False)
    )
    builder.activity("a", 3, use={"r": 1, "crew": 1}).activity("b", 3, use={"crew": 1})
    builder.activity("c", 1, use={"r": 1}).activity("d", 0).link("c", "b", "SS", min=0, max=0)
    lagnet.write(builder.build(), path := tmp_path / "plan.json")
    assert lagnet.solve(lagnet.read(path, **keywords)).makespan == makespan


def test_p6s_default_limits_count_only_while_no_activity_passes_one(tmp_path):
    resources = [{"rsrc_id": x, "rsrc_short_name": x} for x in ("crew", "money", "pump")]
    rates = [
        {"rsrc_id": x, "max_qty_per_hr": y} for x, y in (("crew", 1), ("money", 1), ("pump", 2))
    ]

    def levelled(spent, **keywords):
        needs = (("crew", 1), ("money", spent), ("pump", 2))
        uses = [{"task_id": "A", "rsrc_id": x, "remain_qty_per_hr": y} for x, y in needs]
        text = crew_in_xer({"A": 1}, RSRC=resources, RSRCRATE=rates, TASKRSRC=uses)
        project = read_text(tmp_path, text, **keywords)
        return [each.id for each in project.resources if each.level], project.activities[0].use[
            "money"
        ]

    assert levelled(1) == (["crew", "money", "pump"], 1)
    assert levelled(900) == (["pump"], 900)
    assert levelled(900, capacity={"crew": 3}) == (["crew", "pump"], 900)
    assert levelled(900, level="all") == (["crew", "money", "pump"], 1)


@pytest.mark.parametrize(
    ("fields", "order"),
    [("", "CAB"), ("task_code,DESC\x7f\x7f", "CBA"), ("priority_type,DESC_BY_FIELD/DESC", "BAC")],
)
def test_p6s_levelling_priorities(fields, order, tmp_path):
    kinds = {"A": "PT_Normal", "B": "PT_Lowest", "C": "PT_High"}
    tasks = {x: {"remain_drtn_hr_cnt": 8, "priority_type": y} for x, y in kinds.items()}
    text = crew_in_xer(tasks, SCHEDOPTIONS=[{"proj_id": 1, "LevelPriorityList": fields}])
    rows = sorted(lagnet.solve(read_text(tmp_path, text)).schedule, key=lambda row: row.start)
    assert "".join(row.id for row in rows) == order


def test_the_summary_says_what_moved_and_what_would_help():
    builder = crane(start=MONDAY).activity("a", 16, use={"crane": 1}, due="2025-03-04")
    result = lagnet.solve(builder.activity("b", 24, use={"crane": 1}, due="2025-03-06").build())
    assert str(result).split("\n\n")[0].splitlines() == [
        "The plan finishes on 7 Mar 2025, 5 working days after the start. "
        "No sooner finish is possible.",
        "Levelling moves the finish from 5 Mar 2025 to 7 Mar 2025 "
        "(2 working days later). 1 of 2 activities moves.",
        'Most of that is waiting for "crane" (limit 1, at which its work alone takes 5 working '
        "days); with one more the finish is 5 Mar 2025 (2 working days gained).",
        'The longest path runs through 2 activities, from "a" to "b".',
        "It ends 1 working day too late for its date.",
        "1 soft date is missed:",
        '  "b" finishes on 2025-03-07 17:00, after its date of 2025-03-06 24:00.',
    ]
    assert [row["delay"] for row in result.to_dict()["schedule"]] == [0, 16]


def test_an_infeasible_deadline_comes_with_the_earliest_finish():
    def reason(project, own):
        builder = crane(deadline=project).activity("a", 3, use={"crane": 1}, deadline=3)
        return lagnet.solve(builder.activity("b", 2, use={"crane": 1}, deadline=own).build()).reason

    assert reason(4, None).text.endswith("The earliest finish possible for the project is 5.")
    assert reason(None, 4).earliest_finish == 5


@pytest.mark.parametrize(
    ("wish", "objective"),
    [
        ({"priority": 9}, "makespan"),
        ({"due": "2027-03-06"}, "makespan"),
        ({"due": "2027-03-06"}, "overdue"),
    ],
)
@pytest.mark.parametrize("urgent", "ab")
def test_ties_within_a_break_of_the_projects_calendar(wish, objective, urgent):
    day = [["08:00", "16:00"]]
    task = {"duration": 8, "use": {"crew": 1}, "calendar": "weekends"}
    project = lagnet.Project.from_dict(
        {
            "format": "lagnet/1",
            "start": "2027-03-01",
            "calendars": [{"id": "weekends", "week": {"sat": day, "sun": day}}],
            "resources": [{"id": "crew", "capacity": 1}],
            "activities": [
                *({"id": id} | task | (wish if id == urgent else {}) for id in "ab"),
                {"id": "long", "duration": 80},
            ],
        }
    )
    result = lagnet.solve(project, objective=objective)
    assert {x.id: x.start for x in result.schedule}[urgent] == "2027-03-06T08:00"
    assert not result.warnings
    assert "1 of 3 activities moves" in str(result)


@pytest.mark.parametrize("urgent", "abc")
def test_capacities_settles_ties_too(urgent):
    builder = lagnet.ProjectBuilder().resource("crane", 1)
    for id in "abc":
        builder.activity(id, 2, use={"crane": 1}, due=2 if id == urgent else 6)
    result = lagnet.capacities(builder.build(), deadline=6)
    assert (result.objective, result.warnings) == (1, ())


def test_a_capacity_that_steps_has_no_gap_in_ms_projects_xml(tmp_path):
    builder = lagnet.ProjectBuilder(start="2027-03-01")
    builder.resource("crew", [[0, 1], ["2027-03-01T17:00", 2]]).activity("a", 16, use={"crew": 1})
    lagnet.write(builder.build(), tmp_path / "plan.xml")
    assert lagnet.solve(lagnet.read(tmp_path / "plan.xml")).finish == "2027-03-02T17:00"
