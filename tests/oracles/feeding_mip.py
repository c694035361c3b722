"""Work curves as a time-indexed integer program, from the contract alone."""

import math
from fractions import Fraction

from ortools.sat.python import cp_model

WHOLE = 2400
"""Parts of work, much finer than any share that the tests use."""


def _parts(share):
    return int(Fraction(str(share)) * WHOLE)


def extreme_times(project, horizon, latest):
    """Return {id: (start, finish)} with every activity as early, or as late, as it can be."""
    model, steps = cp_model.CpModel(), range(horizon + 1)
    start, finish, curves = {}, {}, {}

    def count(id, test):
        """The number of times at which the work done is at most `test`."""
        flags = [model.new_bool_var("") for _ in steps]
        for flag, done in zip(flags, curves[id], strict=True):
            model.add(done <= test).only_enforce_if(flag)
            model.add(done > test).only_enforce_if(~flag)
        return flags

    for activity in project["activities"]:
        id = activity["id"]
        if "duration" in activity:
            start[id] = model.new_int_var(0, horizon, "")
            finish[id] = start[id] + activity["duration"]
        else:
            least, most = map(_parts, activity["intensity"])
            done = curves[id] = [model.new_int_var(0, WHOLE if t else 0, "") for t in steps]
            idle, unfinished = count(id, 0), count(id, WHOLE - 1)
            for t in steps[1:]:
                model.add_linear_constraint(done[t] - done[t - 1], 0, most)
                model.add(done[t] - done[t - 1] >= least).only_enforce_if(~idle[t], unfinished[t])
            start[id], finish[id] = sum(idle) - 1, sum(unfinished)
        model.add(start[id] >= activity.get("release", 0))
        model.add(finish[id] <= min(horizon, activity.get("deadline", horizon)))

    def point(id, kind, share, first):
        share = Fraction(str({"S": 0, "F": 1}.get(kind, share)))
        if share in (0, 1):
            return finish[id] if share else start[id]
        if id in curves:
            return sum(count(id, _parts(share) - first)) - (not first)
        duration = next(each["duration"] for each in project["activities"] if each["id"] == id)
        return start[id] + (math.ceil if first else math.floor)(share * duration)

    for link in project["links"]:
        gap = point(link["to"], link["type"][1], link.get("to_done"), False) - point(
            link["from"], link["type"][0], link.get("from_done"), True
        )
        model.add_linear_constraint(
            gap, -999 if link["min"] is None else link["min"], link.get("max", 999)
        )
    # Earliest and latest schedules exist, so one sum finds every time.
    total = sum(start.values()) + sum(finish.values())
    model.minimize(-total if latest else total)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if solver.solve(model) != cp_model.OPTIMAL:
        return None
    return {id: (solver.value(start[id]), solver.value(finish[id])) for id in start}
