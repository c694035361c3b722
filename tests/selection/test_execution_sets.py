import random

import lagnet
from lagnet.compiled.instance import Instance
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.selection.presence import ALWAYS, leaders
from tests.oracles import brute_force
from tests.oracles.random_projects import random_project


def test_what_is_deduced_holds_in_every_selection(seeds):
    deduced = 0
    for seed in seeds(200):
        data, rng = random_project(seed, 7, {"choices"}), random.Random(seed)
        ids = [each["id"] for each in data["activities"]]
        instance = Instance(lagnet.Project.from_dict(data))
        selections = [{ids.index(id) for id in each} for each in brute_force.selections(data)]
        for activity, leader in enumerate(leaders(instance)):
            assert all((activity in s) == (leader == ALWAYS or leader in s) for s in selections)
        sets = ExecutionSets(instance)
        for _ in range(10):
            members, given = set(rng.sample(range(7), 2)), rng.choice([None, *range(7)])
            if sets.is_non_empty(members, given):
                deduced += 1
                assert all(members & s for s in selections if given is None or given in s), seed
    assert deduced > 500
