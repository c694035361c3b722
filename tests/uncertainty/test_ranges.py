import itertools
import random
from statistics import mean

import pytest

import lagnet
from benchmarks.instances import sets
from tests.oracles.cases import assert_matches, cases
from tests.oracles.intervals import cut, extremes, random_network, times

FIELDS = ("early_start", "late_start", "total_float")
ALL_TYPES = ("FS", "SS", "FF", "SF")

pytestmark = pytest.mark.core


def ranges(data, **keywords):
    return lagnet.ranges(lagnet.Project.from_dict(data), **keywords)


def pairs(result):
    return {r.id: (r.early_start, r.late_start, r.total_float) for r in result.activities}


def encloses(outer, inner):
    return all(
        wide[0] <= narrow[0] and narrow[1] <= wide[1]
        for id in inner
        for wide, narrow in zip(outer[id], inner[id], strict=True)
    )


def assert_witnesses_attain(data, result):
    given = {each["id"]: each["duration"] for each in data["activities"]}
    for each in result.durations:
        found = times(data, given | each.durations)[1]
        assert found[each.id][FIELDS.index(each.field)] == each.value
        assert all(
            a["range"][0] <= (given | each.durations)[a["id"]] <= a["range"][1]
            for a in data["activities"]
        )


@pytest.mark.parametrize("method", ["auto", "corners", "paths", "float-paths"])
@pytest.mark.parametrize("case", cases("ranges", lambda _, case: not case["expect"]["sampled"]))
def test_cases_with_known_answers(case, method):
    assert_matches(ranges(case["project"], method=method).to_dict(), case["expect"])


def test_cases_with_links_to_a_finish_are_enclosed_tightly():
    ours = sampled = 0
    for param in cases("ranges", lambda _, case: case["expect"]["sampled"]):
        case = param.values[0]
        truth = {id: [row[f] for f in FIELDS] for id, row in case["expect"]["activities"].items()}
        found = pairs(ranges(case["project"]))
        assert encloses(found, truth)
        ours += sum(most - least for row in found.values() for least, most in row)
        sampled += sum(most - least for row in truth.values() for least, most in row)
    assert ours == sampled


@pytest.mark.parametrize("method", ["auto", "corners", "paths", "float-paths"])
def test_agrees_with_enumeration(method, seeds):
    for seed in seeds(150):
        data = random_network(seed, 2 + seed % 6)
        ids = [each["id"] for each in data["activities"]]
        result, truth = ranges(data, method=method, durations_for=ids), extremes(data)
        assert (pairs(result), result.exact) == (truth, True), seed
        assert_witnesses_attain(data, result)
        for row in result.activities:
            least, most = truth[row.id][2]
            assert row.critical == ("never" if least else "sometimes" if most else "always")


def test_auto_agrees_with_the_path_algorithm_on_larger_networks(seeds):
    for seed in seeds(100):
        data = random_network(seed, 12 + seed % 10)
        result = ranges(data, durations_for=["a5", "a9"])
        assert (pairs(result), result.exact) == (pairs(ranges(data, method="paths")), True), seed
        assert_witnesses_attain(data, result)


def test_a_network_too_large_for_the_matrix_of_gaps_gives_the_same_ranges():
    data = random_network(3, 20)
    idle = [{"id": str(number), "duration": 0} for number in range(6100)]
    padded = pairs(ranges(data | {"activities": data["activities"] + idle}))
    assert pairs(ranges(data, method="paths")).items() <= padded.items()


def series_parallel(seed, size):
    rng, arcs = random.Random(seed), [(0, 1)]
    for node in range(2, size):
        first, second = arcs[at := rng.randrange(len(arcs))]
        arcs[at : at + (rng.random() < 0.4)] = [(first, node), (node, second)]
    activities = random_network(seed, size)["activities"]
    return {
        "format": "lagnet/1",
        "activities": [each | {"release": 0} for each in activities],
        "links": [{"from": f"a{first}", "to": f"a{second}"} for first, second in arcs],
    }


def test_closed_forms_agree_with_enumeration_on_series_parallel_networks(seeds):
    for seed in seeds(150):
        data = series_parallel(seed, 2 + seed % 7)
        assert pairs(ranges(data, method="series-parallel")) == extremes(data), seed


def test_closed_forms_refuse_a_bridge():
    builder = lagnet.ProjectBuilder()
    for id in "abcd":
        builder.activity(id, 1)
    project = builder.link("a", "c").link("a", "d").link("b", "d").build()
    with pytest.raises(lagnet.UnsupportedError, match=r'not series-parallel.*"a" and "d"'):
        lagnet.ranges(project, method="series-parallel")


@pytest.mark.parametrize("maximum_lags", [0, 0.4])
@pytest.mark.parametrize("time_limit", [0, 0.2])
def test_enclosures_hold_and_are_attained_where_called_exact(maximum_lags, time_limit, seeds):
    exact = 0
    for seed in seeds(60):
        data = random_network(seed, 2 + seed % 3, ALL_TYPES, maximum_lags)
        ids = [each["id"] for each in data["activities"]]
        result, truth = ranges(data, time_limit=time_limit, durations_for=ids), extremes(data, 0.5)
        assert (result.status == "infeasible") == (truth is None), seed
        assert encloses(pairs(result), truth or {}), seed
        assert_witnesses_attain(data, result)
        for row in (row for row in result.activities if row.exact):
            attained = [each.value for each in result.durations if each.id == row.id]
            assert attained == [end for pair in pairs(result)[row.id] for end in pair]
            exact += 1
    assert exact > 20


@pytest.mark.parametrize("method", ["auto", "corners", "paths"])
def test_without_time_the_ranges_still_enclose_the_truth(method):
    data = random_network(1, 18)
    result = ranges(data, method=method, time_limit=0)
    assert encloses(pairs(result), pairs(ranges(data)))
    assert not result.exact
    assert "time ran out" in result.warnings[0]


def test_paths_that_can_and_must_be_critical(seeds):
    for seed in seeds(100):
        data = random_network(seed, 2 + seed % 5, ("FS",))
        for link in data["links"]:
            link["min"] = 0
        for activity in data["activities"]:
            activity["release"] = 0
        arcs = {(link["from"], link["to"]) for link in data["links"]}
        grid = {each["id"]: each["range"] for each in data["activities"]}
        whole = [
            path
            for length in range(len(grid))
            for path in itertools.combinations(sorted(grid), length + 1)
            if arcs.issuperset(itertools.pairwise(path))
            and not any(second == path[0] or first == path[-1] for first, second in arcs)
        ]
        longest = []
        for corner in itertools.product(*grid.values()):
            duration = dict(zip(grid, corner, strict=True))
            makespan = times(data, duration)[0]
            longest.append({path for path in whole if sum(map(duration.get, path)) == makespan})
        result = ranges(data)
        assert sorted(result.iter_paths()) == sorted(set.union(*longest)), seed
        assert result.always_critical_path in (set.intersection(*longest) or {None}), seed


def test_fuzzy_degrees_lie_where_criticality_changes(seeds):
    for seed in seeds(20):
        data = random_network(seed, 4)
        for row in ranges(data, fuzzy=True).fuzzy:

            def floats(level, id=row.id, data=data):
                return extremes(cut(data, level))[id][2]

            assert row.possibility == 0 or floats(row.possibility)[0] == 0
            assert row.possibility == 1 or floats(row.possibility + 0.01)[0] > 0
            assert row.necessity == 0 or floats(1 - row.necessity)[1] == 0
            assert row.necessity == 1 or floats(0.99 - row.necessity)[1] > 0
            assert row.cuts[1].total_float == floats(0.25)


def test_a_spread_is_exact_arithmetic():
    builder = lagnet.ProjectBuilder(deadline=50).activity("a", 7).activity("b", 1)
    result = lagnet.ranges(builder.link("a", "b").build(), spread="20%")
    assert (result.activities[1].early_start, result.makespan) == ((7, 8.4), (8, 9.6))
    assert result.activities[0].total_float == (0, 0)
    assert (result.activities[0].float_by_dates, result.dates[0].met) == ((40.4, 42), "always")


def test_the_path_algorithm_makes_the_papers_number_of_passes(shared):
    projects = (lagnet.read(entry.path) for entry in sets()["j30"])
    assert int(mean(lagnet.ranges(p, spread=0.2, method="paths").passes for p in projects)) == 222
