"""Forbidden sets and delaying alternatives against their definitions."""

import random
from itertools import combinations, islice

import pytest

import lagnet
from lagnet.deduction import forbidden_sets as sets


def subsets(count):
    return [each for size in range(count + 1) for each in combinations(range(count), size)]


def minimal(family):
    return {each for each in family if not any(set(other) < set(each) for other in family)}


def project_of(demands, capacities):
    builder = lagnet.ProjectBuilder()
    for number, capacity in enumerate(capacities):
        builder.resource(f"r{number}", capacity)
    for number, row in enumerate(demands, 1):
        builder.activity(str(number), 1, use={f"r{at}": amount for at, amount in enumerate(row)})
    return builder.build()


def test_enumerations_match_the_definitions(seeds):
    for seed in seeds(200):
        rng = random.Random(seed)
        count, capacity = rng.randint(1, 7), [rng.randint(3, 7) for _ in range(rng.randint(1, 3))]
        demands = [[rng.randint(0, 3) for _ in capacity] for _ in range(count)]
        forbidden = {
            each
            for each in subsets(count)
            if any(sum(demands[i][k] for i in each) > most for k, most in enumerate(capacity))
        }
        rest = {each: tuple(i for i in range(count) if i not in each) for each in subsets(count)}
        alternatives = sorted(minimal({each for each in rest if rest[each] not in forbidden}))
        loads = sets.Loads(demands, capacity)
        assert sorted(sets.minimal_forbidden_sets(loads)) == sorted(minimal(forbidden))
        assert sorted(sets.minimal_delaying_alternatives(loads)) == alternatives
        assert sorted(sets.alternatives_by_tree(loads)) == alternatives
        assert sorted(sets.maximal_feasible_sets(loads)) == sorted(map(rest.get, alternatives))


def test_shortage_sets_match_definition_1_23(seeds):
    for seed in seeds(200):
        rng = random.Random(seed)
        changes = [rng.choice([-4, -2, -1, 1, 2, 3]) for _ in range(rng.randint(1, 6))]
        short = [set(x) for x in subsets(len(changes)) if sum(changes[i] for i in x) < 0]
        expected = [
            tuple(sorted(each))
            for each in short
            if not any(x < each and all(changes[i] < 0 for i in each - x) for x in short)
            and not any(x > each and all(changes[i] > 0 for i in x - each) for x in short)
        ]
        assert sorted(sets.minimal_shortage_sets(changes)) == sorted(expected)


@pytest.mark.parametrize("method", ["tree", "recursion"])
def test_finds_the_alternative_that_the_printed_condition_misses(method):
    result = lagnet.conflicts(project_of([(1, 1), (1, 0), (0, 1)], (1, 1)))
    assert {each.delay for each in result.iter_alternatives("123", method)} == {("1",), ("2", "3")}


def test_de_reycks_example_has_eight_delaying_modes():
    conflict = lagnet.conflicts(project_of([(2,), (2,), (1,), (1,)], (4,))).first_conflict
    assert {each.delay for each in conflict.alternatives} == {("1",), ("2",), ("3", "4")}
    assert sum(len(each.after_any) for each in conflict.alternatives) == 8


def test_lists_are_capped_say_so_and_go_on_lazily():
    result = lagnet.conflicts(project_of([(1,)] * 40, (20,)), limit=3, tests=[])
    assert (len(result.forbidden_sets), result.cut_short) == (3, ("alternatives", "forbidden_sets"))
    assert "--limit" in str(result)
    assert {len(each.activities) for each in islice(result.iter_forbidden_sets(), 50)} == {21}
    assert {len(each) for each in islice(result.iter_feasible_sets(), 50)} == {20}


def test_names_the_events_that_break_a_storage():
    builder = lagnet.ProjectBuilder().storage("tank", initial=1, max=4)
    builder.activity("fill", 2, at_finish={"tank": 4}).activity("draw", 1, at_start={"tank": -3})
    result = lagnet.conflicts(builder.build())
    found = {(each.kind, each.events) for each in result.storage_sets}
    assert found == {("shortage", ("draw",)), ("surplus", ("fill+2",))}
    assert result.activities[1].start[0] == 2
