import pytest

import lagnet
from tests.oracles import brute_force
from tests.oracles.random_projects import EVERYTHING, LAGS, random_project


@pytest.mark.parametrize("features", [LAGS, EVERYTHING], ids=["lags", "everything"])
@pytest.mark.parametrize("question", [lagnet.solve, lagnet.analyze])
def test_the_rules_clash_and_none_can_be_dropped(question, features, seeds):
    kinds = set()
    for seed in seeds(400):
        data = random_project(seed, 2 + seed % 3, features)
        reason = question(lagnet.Project.from_dict(data)).reason
        if reason is None:
            continue
        rules = {(rule.kind, rule.ref) for rule in reason.rules}
        assert reason.minimal
        assert not brute_force.is_feasible(brute_force.with_only(data, rules)), seed
        for rule in rules:
            assert brute_force.is_feasible(brute_force.with_only(data, rules - {rule})), seed
        kinds |= {kind for kind, _ in rules}
    assert kinds >= {"link", "release", "deadline"}
    assert ("resource" in kinds) == (question is lagnet.solve)


def test_the_text_uses_ids_names_and_the_facts_behind_the_rules():
    builder = lagnet.ProjectBuilder().resource("m", 1, name="Mixer").activity("idle", 1)
    builder.activity("a", 3, name="Stir", use={"m": 1}).activity("b", 3, use={"m": 1})
    reason = lagnet.solve(builder.link("a", "b", "SS", max=1).build()).reason
    assert reason.text == (
        'No schedule exists, because these rules cannot all hold: "b" must start no earlier than '
        'and at most 1 after "a" (Stir) starts; "m" (Mixer) has a capacity of 1. Here "a" (Stir) '
        'lasts 3 and needs 1 of "m"; "b" lasts 3 and needs 1 of "m".'
    )


def test_without_time_left_the_reason_is_true_but_not_called_minimal():
    builder = lagnet.ProjectBuilder().activity("a", 3, release=1).activity("b", 3, deadline=2)
    result = lagnet.solve(builder.link("a", "b").build(), time_limit=0)
    assert (result.status, result.reason.minimal, len(result.reason.rules)) == (
        "infeasible",
        False,
        3,
    )
