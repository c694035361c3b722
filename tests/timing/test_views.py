import networkx
import pytest

import lagnet
from lagnet.timing.views import VIEWS
from tests.oracles.random_projects import random_project


def longest_from_the_beginning(network):
    graph = network.to_networkx()
    shortest = networkx.single_source_bellman_ford_path_length(
        graph, "(beginning)", weight=lambda a, b, arcs: -max(x["weight"] for x in arcs.values())
    )
    return {node: -length for node, length in shortest.items()}


@pytest.mark.parametrize("view", VIEWS)
def test_longest_paths_give_the_early_times(view, seeds):
    for seed in seeds(150):
        features = {"windows"} | ({"lags"} if view != "activity-on-arc" else set())
        project = lagnet.Project.from_dict(random_project(seed, 6, features))
        analysis = lagnet.analyze(project)
        if analysis.status == "infeasible" or any(x.from_ == x.to for x in project.links):
            continue
        network = lagnet.network(project, view)
        times = longest_from_the_beginning(network)
        start = {id: source for source, _, _, id in network.arcs if id}
        assert times["(end)"] == analysis.makespan, seed
        for row in analysis.activities:
            assert times[start.get(row.id, row.id)] == row.early_start, seed


def test_schwindts_example_1_5_needs_no_dummy_where_arcs_may_be_parallel():
    builder = lagnet.ProjectBuilder()
    for id in "1234":
        builder.activity(id, int(id))
    for first, second in ("13", "14", "23", "24"):
        builder.link(first, second)
    arcs = lagnet.network(builder.build(), "activity-on-arc").arcs
    assert sorted(id for *_, id in arcs) == list("1234")


def test_dot_keeps_ids_as_text():
    project = lagnet.ProjectBuilder().activity('a" -> "b\\', 1).build()
    assert r'"(beginning)" -> "a\" -> \"b\\" [label="0"];' in lagnet.network(project).to_dot()
