"""Random networks with ranges, and their times. It imports nothing of lagnet."""

import itertools
import random
from fractions import Fraction


def random_network(seed, size, types=("FS", "FS", "SS"), maximum_lags=0.0):
    rng = random.Random(seed)
    activities = []
    for number in range(size):
        least = rng.randint(0, 4)
        most = least + rng.choice([0, 1, 2, 3, 5])
        activity = {
            "id": f"a{number}",
            "duration": rng.randint(least, most),
            "range": [least, most],
        }
        activities.append(
            activity | ({"release": rng.randint(0, 6)} if rng.random() < 0.15 else {})
        )
    links, density = [], rng.uniform(0.25, 0.6)
    for first, second in itertools.combinations(activities, 2):
        if rng.random() < density:
            lag = rng.choice([0, 0, 0, rng.randint(-3, 3)])
            links.append(
                {"from": first["id"], "to": second["id"], "type": rng.choice(types), "min": lag}
            )
            if rng.random() < maximum_lags:
                links[-1]["max"] = lag + rng.randint(0, 6)
    rng.shuffle(activities)
    return {"format": "lagnet/1", "activities": activities, "links": links}


def times(project, duration):
    """Return the makespan and {id: (early start, late start, float)}; None if infeasible."""
    arcs = []
    for link in project["links"]:
        first, second, kind = link["from"], link["to"], link.get("type", "FS")
        shift = duration[first] * (kind[0] == "F") - duration[second] * (kind[1] == "F")
        arcs.append((first, second, shift + link.get("min", 0)))
        if "max" in link:
            arcs.append((second, first, -shift - link["max"]))
    early = {each["id"]: each.get("release", 0) for each in project["activities"]}
    tail = dict(duration)
    for _ in early:
        for first, second, lag in arcs:
            early[second] = max(early[second], early[first] + lag)
            tail[first] = max(tail[first], tail[second] + lag)
    if any(early[second] < early[first] + lag for first, second, lag in arcs):
        return None
    makespan = max(early[id] + duration[id] for id in early)
    return makespan, {
        id: (early[id], makespan - tail[id], makespan - tail[id] - early[id]) for id in early
    }


def extremes(project, step=None):
    """Return {id: three pairs} over the corners, or over a grid; None if no durations fit."""

    def values(least, most):
        count = int((most - least) / step) if step else 0
        return {least, most, *(least + step * at for at in range(count))}

    grids = {each["id"]: values(*each["range"]) for each in project["activities"]}
    found = [
        times(project, dict(zip(grids, d, strict=True))) for d in itertools.product(*grids.values())
    ]
    rows = [each[1] for each in found if each]
    return (
        {
            id: tuple((min(c), max(c)) for c in zip(*(row[id] for row in rows), strict=True))
            for id in grids
        }
        if rows
        else None
    )


def cut(project, level):
    """Return the project with each range narrowed toward its duration."""
    level = Fraction(level).limit_denominator(100)
    activities = [
        each | {"range": [end + (each["duration"] - end) * level for end in each["range"]]}
        for each in project["activities"]
    ]
    return project | {"activities": activities}
