"""The branch-and-bound procedure of De Reyck and Herroelen (1998), with Schwindt's storages."""

import math
from dataclasses import fields

from lagnet.compiled.instance import Instance
from lagnet.deduction.system import System
from lagnet.engines.bnb.disjunctive import DisjunctiveSearch
from lagnet.engines.bnb.modes import Rules
from lagnet.engines.bnb.search import Search
from lagnet.engines.objective import Objective
from lagnet.engines.protocol import Outcome, Request
from lagnet.errors import InputError, UnsupportedError, quoted
from lagnet.model.project import label
from lagnet.model.setups import with_setups

TAKES_ANY_SUM = False
OPTIONS: tuple[str, ...] | None = tuple(each.name for each in fields(Rules))

_MOST_NODES = 2_500


def refusal(instance: Instance, objective: Objective) -> str | None:
    if instance.crossings:
        return instance.crossings.cause
    if resources := with_setups(instance.project):
        return f"the setups of {label(resources[0])}"
    if objective.name == "npv" and instance.scales:
        return 'the objective "npv" where the project\'s calendar is not that of its work'
    if instance.choices:
        return "choices"
    for activity in instance.project.activities:
        if len(activity.modes) > 1:
            return f"the modes of {label(activity)}"
    if instance.size > _MOST_NODES or System(instance, instance.horizon).size > _MOST_NODES:
        return f"more than {_MOST_NODES:,} activities, parts and events"
    return None


def solve(request: Request) -> Outcome:
    for name, value in request.options.items():
        if not isinstance(value, bool):
            raise InputError(f"the option {quoted(name)} is true or false, not {value!r}.")
    system = System(request.instance, request.objective.horizon)
    if system.is_hopeless():
        return Outcome(math.inf)
    rules = Rules(**request.options)
    if rules.disjunctive_precedences and request.objective.name == "npv":
        raise UnsupportedError('The option "disjunctive_precedences" cannot honour "npv".')
    return (DisjunctiveSearch if rules.disjunctive_precedences else Search)(
        system, request, rules
    ).run()
