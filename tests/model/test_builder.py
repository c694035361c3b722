import pytest

import lagnet


@pytest.mark.parametrize(
    ("require", "starts", "makespan"),
    [
        (lambda b: b.release("a", 3), (3, 10), 12),
        (lambda b: b.fix_start("b", 11), (0, 11), 13),
        (lambda b: b.quarantine("b", 4), (0, 10), 16),
        (lambda b: b.start_together("a", "b"), (10, 10), 15),
        (lambda b: b.finish_together("a", "b"), (7, 10), 12),
        (lambda b: b.no_wait("a", "b"), (5, 10), 12),
        (lambda b: b.overlap("a", "b", 1), (6, 10), 12),
        (lambda b: b.overlap("a", "b", 3), (), None),
        (lambda b: b.deadline("b", 11), (), None),
    ],
)
def test_short_forms(require, starts, makespan):
    builder = lagnet.ProjectBuilder().activity("a", 5).activity("b", 2, release=10)
    result = lagnet.analyze(require(builder).build())
    assert tuple(row.early_start for row in result.activities[:2]) == starts
    assert result.makespan == makespan


def job(name, capacity=1, **fields):
    builder = lagnet.ProjectBuilder(name=name, **fields).resource("crane", capacity)
    return builder.activity("lift", 3, use={"crane": 1}).build()


def test_merged_projects_share_resources_and_keep_their_own_limits():
    merged = lagnet.merge([job("east", due=4), job("west", deadline=3)])
    result = lagnet.solve(merged, objective="tardiness")
    assert {row.id: row.start for row in result.schedule} == {
        "west/lift": 0,
        "east/lift": 3,
        "east/end": 6,
    }
    assert result.objective == 2


def test_a_resource_defined_in_two_ways_is_not_merged():
    with pytest.raises(lagnet.InputError, match='define the resource "crane" differently'):
        lagnet.merge([job("east"), job("west", capacity=2)])
