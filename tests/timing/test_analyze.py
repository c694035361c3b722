import math

import numpy as np
import pytest

import lagnet
from tests.oracles import brute_force
from tests.oracles.cases import assert_matches, cases
from tests.oracles.random_projects import LAGS, random_project

pytestmark = pytest.mark.core


@pytest.mark.parametrize("case", cases("analyze"))
def test_cases_with_known_answers(case):
    assert_matches(
        lagnet.analyze(lagnet.Project.from_dict(case["project"])).to_dict(), case["expect"]
    )


def timed_schedules(data, selection):
    """Return the shortest makespan, and all schedules that end by the deadline or else by it."""
    starts = brute_force.schedules(data, selection, resources=False)
    makespans = brute_force.costs(data, selection, starts, "makespan")
    if not len(makespans):
        return None, None
    end = data.get("deadline", makespans.min())
    return makespans.min(), brute_force.schedules(data, selection, end, resources=False)


def test_windows_and_floats_agree_with_brute_force(seeds):
    for seed in seeds(400):
        data = random_project(seed, 1 + seed % 4, LAGS | {"feeding"})
        result = lagnet.analyze(lagnet.Project.from_dict(data))
        selection = {each["id"]: 0 for each in data["activities"]}
        makespan, starts = timed_schedules(data, selection)
        assert result.makespan == makespan, seed
        for row in result.activities:
            own, others = starts[row.id], [starts[id] for id in starts if id != row.id]
            on_time = brute_force.costs(data, selection, starts, "makespan") == makespan
            early = np.all([on_time, *(each == each.min() for each in others)], axis=0)
            late = np.all([own >= 0, *(each == each.max() for each in others)], axis=0)
            assert (row.early_start, row.late_start) == (own.min(), own.max()), seed
            assert row.free_float == own[early].max() - own.min(), seed
            assert row.late_free_float == own.max() - own[late].min(), seed


def test_windows_hold_for_every_selection(seeds):
    for seed in seeds(400):
        data = random_project(seed, 2 + seed % 3, LAGS | {"modes", "choices", "feeding"})
        result = lagnet.analyze(lagnet.Project.from_dict(data))
        rows = {row.id: row for row in result.activities}
        feasible = False
        for selection in brute_force.selections(data):
            makespan, starts = timed_schedules(data, selection)
            feasible |= makespan is not None
            assert makespan is None or result.makespan <= makespan, seed
            for id in starts or ():
                assert rows[id].early_start <= starts[id].min(), seed
                assert rows[id].late_start >= starts[id].max(), seed
        assert feasible == (result.status == "feasible"), seed


def test_one_of_two_alternatives_is_sure_to_delay_what_follows():
    builder = lagnet.ProjectBuilder().activity("x", 4).activity("y", 6).activity("end", 1)
    result = lagnet.analyze(builder.choice(["x", "y"]).link("x", "end").link("y", "end").build())
    assert (result.exact, result.activities[2].early_start, result.makespan) == (False, 4, 5)


def test_critical_paths_and_driving_links_ignore_the_deadline():
    builder = lagnet.ProjectBuilder(deadline=50)
    for id, duration in zip("abcde", (2, 3, 3, 1, 2), strict=True):
        builder.activity(id, duration)
    for first, second in ("ab", "ac", "ad", "be", "ce", "de"):
        builder.link(first, second)
    result = lagnet.analyze(builder.build())
    assert set(result.critical_paths) == {("a", "b", "e"), ("a", "c", "e")}
    assert [row.driving_link for row in result.activities][:4] == [None, 0, 1, 2]
    assert not any(row.critical for row in result.activities)


def test_a_missed_due_date_gives_negative_float_and_a_warning():
    result = lagnet.analyze(lagnet.ProjectBuilder().activity("a", 5, due=3).build())
    assert (result.status, result.activities[0].total_float) == ("feasible", -2)
    assert "misses its due date of 3" in result.warnings[0]


def test_distances_agree_with_brute_force_before_and_after_an_added_arc(seeds):
    for seed in seeds(150):
        data = random_project(seed, 2 + seed % 3) | {"deadline": 9}
        matrix = lagnet.distances(lagnet.Project.from_dict(data))
        selection = {each["id"]: 0 for each in data["activities"]}
        starts = brute_force.schedules(data, selection, 9, resources=False)
        for _ in range(2):
            assert (matrix is None) == (not len(starts["a0"])), seed
            if matrix is None:
                break
            least = [[(starts[b] - starts[a]).min() for b in starts] for a in starts]
            assert matrix.to_numpy().tolist() == least, seed
            matrix = matrix.with_arc("a1", "a0", 1)
            starts = {id: each[starts["a0"] > starts["a1"]] for id, each in starts.items()}


def test_without_a_deadline_some_distances_have_no_least():
    matrix = lagnet.distances(lagnet.ProjectBuilder().activity("a", 1).activity("b", 1).build())
    assert (matrix["a", "b"], matrix.to_numpy()[0, 1]) == (None, -math.inf)
