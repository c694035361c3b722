from statistics import median

import pytest

import lagnet


def test_measures_of_a_worked_project():
    builder = lagnet.ProjectBuilder().resource("x", 4).resource("y", 2).activity("begin", 0)
    builder.activity("a", 2, use={"x": 3, "y": 1}).activity("b", 2, use={"x": 2})
    builder.activity("c", 1, use={"x": 2}).activity("d", 1)
    builder.link("begin", "a").link("a", "c", max=9).link("c", "d")
    measures = lagnet.measures(builder.build())
    # a-c, a-d and c-d of 6 pairs; 4 of 8 demands; x between 3 and a peak of 5.
    assert (measures.order_strength, measures.resource_factor) == (0.5, 0.5)
    assert measures.resource_strength == {"x": 0.5, "y": 1}


def test_measures_match_the_published_design_of_j30(shared):
    measures = lagnet.measures(lagnet.read(shared / "benchmarks/rcpsp/j30/j301_1.sm"))
    assert measures.resource_factor == 0.25
    assert median(measures.resource_strength.values()) == pytest.approx(0.2, abs=0.05)


@pytest.mark.parametrize("share", [0, 0.25, 0.5, 0.75, 1])
@pytest.mark.parametrize("size", [30, 100])
def test_generated_projects_have_the_measures_asked_for(size, share):
    wanted = {"order_strength": share, "resource_factor": max(share, 0.25)}
    project = lagnet.generate(size, **wanted, resource_strength=0.5, maximum_lags=0.2, seed=size)
    measures = lagnet.measures(project)
    assert measures.order_strength == pytest.approx(share, abs=0.03)
    assert measures.resource_factor == pytest.approx(wanted["resource_factor"], abs=0.01)
    if share < 0.75:
        assert median(measures.resource_strength.values()) == pytest.approx(0.5, abs=0.1)
    assert sum(x.max is not None for x in project.links) == round(0.2 * len(project.links))
    assert lagnet.analyze(project).status == "feasible"


def test_the_seed_alone_decides_a_generated_project():
    first, again, other = (lagnet.generate(20, choices=3, storages=1, seed=x) for x in (1, 1, 2))
    assert first == again != other
    assert first.choices
    assert lagnet.select(first) is not None
