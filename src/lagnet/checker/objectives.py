"""The value of a schedule under each objective."""

import math

from lagnet.checker.runs import Runs
from lagnet.model.project import Project
from lagnet.quantities import Exact, Number, exact, plain


def objective_value(project: Project, runs: Runs, objective: str) -> Number:
    if objective == "makespan":
        return plain(runs.makespan)
    finishes = [
        (each, runs.finish_time(each.id)) for each in project.activities if each.id in runs.finish
    ]
    if objective == "npv":
        rate = project.discount_rate or 0
        return math.fsum(each.cash * math.exp(-rate * finish) for each, finish in finishes)
    total: Exact = 0
    for activity, finish in finishes:
        if objective == "completion":
            total += exact(activity.weight) * finish
        elif (due := runs.due(activity)) is not None:
            total += exact(activity.weight) * max(finish - due, 0)
    return plain(total)
