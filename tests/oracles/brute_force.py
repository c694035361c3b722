"""Every schedule of a small project, from the contract alone. It imports nothing of lagnet."""

import copy
import itertools
import math
from fractions import Fraction

import numpy as np


def modes_of(activity):
    return activity.get("modes") or [activity]


def _steps(level):
    return level if isinstance(level, list) else [[0, level]]


def _level_at(level, time):
    result = np.zeros_like(time)
    for since, amount in _steps(level):
        result = np.where(time >= since, amount, result)
    return result


def horizon(project):
    """Generous: every duration and positive gap in a row, after all that is fixed in time."""
    fixed = [each.get("release", 0) for each in project["activities"]]
    fixed += [_steps(each["capacity"])[-1][0] for each in project.get("resources", ())]
    gaps = [
        max(link.get("min", 0) or 0, -(link.get("max") or 0), 0)
        for link in project.get("links", ())
    ]
    work = [max(mode["duration"] for mode in modes_of(each)) for each in project["activities"]]
    rows = [row for x in project.get("resources", ()) for row in x.get("setups", {}).values()]
    gaps += [max((time for row in rows for time in row.values()), default=0)] * (len(work) - 1)
    return max(fixed) + sum(gaps) + sum(work) + 1


def selections(project):
    """Yield each set of activities that may run together, as {id: mode number}."""
    choices = project.get("choices", ())
    offered = sorted({member for choice in choices for member in choice["pick"]})
    by_id = {each["id"]: each for each in project["activities"]}
    for flags in itertools.product([False, True], repeat=len(offered)):
        running = {id for id in by_id if id not in offered} | set(
            itertools.compress(offered, flags)
        )
        in_force = [c for c in choices if c.get("when") is None or c["when"] in running]
        counts = [(c.get("rule", "exactly_one"), len(running & set(c["pick"]))) for c in in_force]
        if any(
            rule != "any" and (n == 0 or (n > 1 and rule == "exactly_one")) for rule, n in counts
        ):
            continue
        if any(id in running and all(id not in c["pick"] for c in in_force) for id in offered):
            continue
        ids = [id for id in by_id if id in running]
        for modes in itertools.product(*(range(len(modes_of(by_id[id]))) for id in ids)):
            yield dict(zip(ids, modes, strict=True))


def schedules(project, selection, end=None, resources=True):
    """Return {id: array of starts}, one entry for each valid schedule that ends by `end`."""
    by_id = {each["id"]: each for each in project["activities"]}
    work = {id: modes_of(by_id[id])[mode] for id, mode in selection.items()}
    end = min(horizon(project) if end is None else end, project.get("deadline", math.inf))
    starts, count = {}, 1
    for id in selection:
        last = min(end, by_id[id].get("deadline", end)) - work[id]["duration"]
        times = np.arange(by_id[id].get("release", 0), last + 1, dtype=np.int16)
        starts = {other: np.repeat(column, len(times)) for other, column in starts.items()}
        starts[id] = np.tile(times, count)
        starts = _where(starts, _links_hold(project, work, starts, id))
        if resources:
            starts = _where(starts, _resources_hold(project, work, starts))
        count = len(starts[id])
    if not resources:
        return starts
    starts = _where(starts, _setups_hold(project, by_id, work, starts))
    return _where(starts, _storages_hold(project, work, starts))


def _where(starts, conditions):
    keep = np.ones(len(next(iter(starts.values()))), dtype=bool)
    for condition in conditions:
        keep &= condition
    return {id: column[keep] for id, column in starts.items()}


def _links_hold(project, work, starts, newest):
    def point(id, kind, done, rounded):
        share = {"S": 0, "F": 1}[kind] if kind != "%" else Fraction(str(done))
        return starts[id] + rounded(share * work[id]["duration"])

    for link in project.get("links", ()):
        ends = (link["from"], link["to"])
        if newest in ends and all(id in starts for id in ends):
            kind = link.get("type", "FS")
            distance = point(link["to"], kind[1], link.get("to_done"), math.floor) - point(
                link["from"], kind[0], link.get("from_done"), math.ceil
            )
            if link.get("min", 0) is not None:
                yield distance >= link.get("min", 0)
            if link.get("max") is not None:
                yield distance <= link["max"]


def _resources_hold(project, work, starts):
    for resource in project.get("resources", ()):
        levels = {id: work[id].get("use", {}).get(resource["id"], 0) for id in starts}
        moments = [starts[id] + since for id in starts for since, _ in _steps(levels[id])]
        moments += [0 * moments[0] + since for since, _ in _steps(resource["capacity"])[1:]]
        for time in moments:
            load = sum(
                _level_at(levels[id], time - start) * (time < start + work[id]["duration"])
                for id, start in starts.items()
            )
            yield load <= _level_at(resource["capacity"], time)


def successions(resource, by_id, work, starts):
    """Yield each two users of a resource, their setup, and where the second is the first's next."""
    users = [
        x for x in starts if work[x].get("use", {}).get(resource["id"]) and work[x]["duration"]
    ]
    for first, second in itertools.permutations(users if resource.get("setups") else (), 2):
        is_next = starts[first] <= starts[second]
        for other in users:
            is_next &= (starts[other] <= starts[first]) | (starts[other] >= starts[second])
        row = resource["setups"].get(by_id[first].get("family"), {})
        yield first, second, row.get(by_id[second].get("family"), 0), is_next


def _setups_hold(project, by_id, work, starts):
    for resource in project.get("resources", ()):
        for first, second, setup, is_next in successions(resource, by_id, work, starts):
            yield ~is_next | (starts[second] >= starts[first] + work[first]["duration"] + setup)


def _storages_hold(project, work, starts):
    for storage in project.get("storages", ()):
        events = [
            (start + delay, work[id].get(field, {}).get(storage["id"], 0))
            for id, start in starts.items()
            for field, delay in (("at_start", 0), ("at_finish", work[id]["duration"]))
        ]
        for time in [0 * events[0][0]] + [when for when, amount in events if amount]:
            level = storage.get("initial", 0) + sum(
                amount * (when <= time) for when, amount in events
            )
            if storage.get("min", 0) is not None:
                yield level >= storage.get("min", 0)
            if storage.get("max") is not None:
                yield level <= storage["max"]


def costs(project, selection, starts, objective):
    """Return each schedule's cost; for npv, minus its value."""
    running = [each for each in project["activities"] if each["id"] in selection]
    finishes = [
        starts[each["id"]].astype(int) + modes_of(each)[selection[each["id"]]]["duration"]
        for each in running
    ]
    if objective == "makespan":
        return np.max(finishes, axis=0)
    term = {
        "completion": lambda each, finish: each.get("weight", 0) * finish,
        "tardiness": lambda each, finish: (
            each.get("weight", 0) * np.maximum(finish - each.get("due", 999), 0)
        ),
        "npv": lambda each, finish: (
            -each.get("cash", 0) * np.exp(-project["discount_rate"] * finish)
        ),
    }[objective]
    return sum(map(term, running, finishes))


def optimum(project, objective="makespan"):
    """Return the best value, or None if there is no schedule."""
    best = None
    for selection in selections(project):
        end = (
            project["deadline"] if objective == "npv" else best if objective == "makespan" else None
        )
        values = costs(project, selection, schedules(project, selection, end), objective)
        if len(values) and (best is None or values.min() < best):
            best = values.min().item()
    return -best if objective == "npv" and best is not None else best


def sum_values(project, selection, starts, weights, old_starts):
    """Return each schedule's value under a sum of named objectives."""
    running = [each for each in project["activities"] if each["id"] in selection]
    start = {id: column.astype(int) for id, column in starts.items()}
    work = {each["id"]: modes_of(each)[selection[each["id"]]] for each in running}
    finish = {id: start[id] + work[id]["duration"] for id in start}
    end = np.max(list(finish.values()), axis=0)
    due = [each for each in running if "due" in each]
    values = {
        "overdue": lambda: (
            sum(np.maximum(finish[x["id"]] - x["due"], 0) for x in due)
            + np.maximum(end - project.get("due", 999), 0)
        ),
        "earliness": lambda: sum(
            x.get("earliness_weight", 0) * np.maximum(x["due"] - finish[x["id"]], 0) for x in due
        ),
        "movement": lambda: sum(abs(start[id] - old_starts[id]) for id in start),
        "cost": lambda: sum(
            x.get("cost", 0) + (work[x["id"]].get("cost", 0) if "modes" in x else 0)
            for x in running
        ),
    }
    return 0 * end + sum(
        weight * (values[name]() if name in values else costs(project, selection, starts, name))
        for name, weight in weights.items()
    )


def least_in_order(columns):
    """Return the least of the rows that these columns make, or None if there are none."""
    if not len(columns[0]):
        return None
    first = np.lexsort(columns[::-1])[0]
    return tuple(column[first].item() for column in columns)


def optimum_in_order(project, sums, old_starts=None, waits_until=0):
    """Return the best values of some sums, the most important first."""
    found = []
    for selection in selections(project):
        starts = schedules(project, selection, horizon(project) + waits_until)
        columns = [sum_values(project, selection, starts, each, old_starts) for each in sums]
        found.append(least_in_order(columns))
    return min(filter(None, found), default=None)


def is_feasible(project):
    return any(len(next(iter(schedules(project, each).values()))) for each in selections(project))


def with_only(project, rules):
    """Return the project with every rule dropped but these (kind, ref) pairs."""
    kept = copy.deepcopy(project)
    kept["links"] = [x for at, x in enumerate(kept.get("links", ())) if ("link", at) in rules]
    for kind in ("resource", "storage"):
        kept[f"{kind}s"] = [x for x in kept.get(f"{kind}s", ()) if (kind, x["id"]) in rules]
    for at, choice in enumerate(kept.get("choices", ())):
        if ("choice", at) not in rules:
            choice["rule"] = "any"
    for owner in [kept, *kept["activities"]]:
        for kind in ("release", "deadline"):
            if (kind, owner.get("id")) not in rules:
                owner.pop(kind, None)
    return kept
