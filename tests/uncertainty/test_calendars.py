"""Ranges of plans with dates, against `analyze` on each set of durations."""

import warnings

import pytest

import lagnet
from tests.oracles.uncertain_plans import random_plan, some_durations, with_durations

pytestmark = pytest.mark.core
FIELDS = ("early_start", "late_start", "total_float")


def analyses(data, seed):
    return [lagnet.analyze(with_durations(data, each)) for each in some_durations(data, seed, 16)]


def extent(values):
    return min(values := list(values)), max(values)


def encloses(outer, inner):
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def test_ranges_enclose_the_truth_and_equal_it_where_called_exact(seeds):
    exact = 0
    for seed in seeds(150):
        is_narrow = seed % 2 == 0
        data = random_plan(seed, 2 + seed % (3 if is_narrow else 7), is_narrow=is_narrow)
        result, runs = (
            lagnet.ranges(lagnet.Project.from_dict(data), workers=1),
            analyses(data, seed),
        )
        assert encloses(result.finish, extent(x.finish for x in runs)), seed
        assert encloses(result.makespan, extent(x.makespan for x in runs)), seed
        if any(row.total_float < 0 for each in runs for row in each.activities):
            continue  # Between calendars P6 can give a milestone's predecessor such a float.
        for at, row in enumerate(result.activities):
            own = [each.activities[at] for each in runs]
            for field in FIELDS:
                truth = extent(getattr(each, field) for each in own)
                assert encloses(getattr(row, field), truth), (seed, row.id, field)
                assert not (row.exact and is_narrow) or getattr(row, field) == truth, (seed, row.id)
            seen = {each.critical for each in own}
            assert seen <= {"always": {True}, "never": {False}}.get(row.critical, seen), seed
            assert not (is_narrow and row.critical == "sometimes") or len(seen) == 2, seed
            exact += row.exact and is_narrow
    assert exact > 100


def test_floats_and_dates_hold_under_a_planners_rules(seeds):
    verdicts = set()
    for seed in seeds(150):
        data = random_plan(seed, 2 + seed % 5, has_rules=True)
        result, runs = (
            lagnet.ranges(lagnet.Project.from_dict(data), workers=1),
            analyses(data, seed),
        )
        assert encloses(result.finish, extent(x.finish for x in runs)), seed
        for at, row in enumerate(result.activities):
            own = [each.activities[at] for each in runs]
            assert encloses(row.early_start, extent(x.early_start for x in own)), seed
            if row.float_by_dates:
                assert encloses(row.float_by_dates, extent(x.total_float for x in own)), (
                    seed,
                    row.id,
                )
        for date in (each for each in result.dates if each.id):
            missed = {
                any(f'"{date.id}" cannot {date.side} before' in x for x in run.warnings)
                for run in runs
            }
            assert missed <= {"always": {False}, "never": {True}}.get(date.met, missed), seed
            verdicts.add(date.met)
    assert verdicts >= {"always", "sometimes", "never"}


def test_a_plain_project_has_floats_by_its_dates_too():
    builder = lagnet.ProjectBuilder(due=10).activity("a", 4, range=(3, 6), due=5).activity("b", 5)
    result = lagnet.ranges(builder.link("a", "b").build())
    assert [each.float_by_dates for each in result.activities] == [(-1, 2), (-1, 2)]
    assert [(each.id, each.met) for each in result.dates] == [
        ("a", "sometimes"),
        (None, "sometimes"),
    ]


def test_a_schedule_brings_the_resources_and_the_modes():
    builder = lagnet.ProjectBuilder().resource("crane", 1).activity("a", 10, use={"crane": 1})
    builder.activity("b", modes=[{"duration": 5, "use": {"crane": 1}}, {"duration": 20}])
    project = builder.build()
    result = lagnet.ranges(project, spread="-10%,+30%", schedule=lagnet.solve(project))
    assert (result.makespan, result.levelled) == ((13.5, 19.5), True)
    with pytest.raises(lagnet.InputError, match="the schedule is not valid"):
        lagnet.ranges(project, schedule=[{"id": x, "start": 0, "mode": 0} for x in "ab"])


def test_the_ends_of_a_real_plans_range_are_attained(shared):
    with warnings.catch_warnings(action="ignore"):
        project = lagnet.read(shared / "planner-files/xer/harbour_pointe_progressed.xer")
    result = lagnet.ranges(project, spread=0.2, time_limit=2)
    assert result.attained_makespan == result.makespan
    assert result.finish[0] <= lagnet.analyze(project).finish < result.finish[1]
