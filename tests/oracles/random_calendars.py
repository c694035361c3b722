"""Seeded random projects with dates. Shifts, lengths and dates are whole slots of eight hours."""

import random
from datetime import datetime, timedelta

from tests.oracles.brute_force import modes_of
from tests.oracles.random_projects import EVERYTHING, random_project

START = datetime(2027, 3, 4)
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WITH_CALENDARS = EVERYTHING | {"summaries"}


def date(slot):
    return (START + timedelta(hours=8 * slot)).isoformat()[:16]


def _calendars(rng):
    def calendar(id, days, shift):
        days_off = rng.sample(range(12), rng.choice([0, 1, 2]))
        exceptions = [{"from": date(3 * day)[:10]} for day in days_off]
        return {"id": id, "week": {day: [shift] for day in days}, "exceptions": exceptions}

    return [
        calendar("five", WEEKDAYS[:5], ["08:00", "16:00"]),
        calendar("six", WEEKDAYS[:6], ["08:00", "16:00"]),
        calendar("late", WEEKDAYS[:5], ["16:00", "24:00"]),
        calendar(
            "part", rng.sample(WEEKDAYS, 3), rng.choice([["08:00", "16:00"], ["00:00", "16:00"]])
        ),
    ]


def random_dated_project(seed, size, features=WITH_CALENDARS, days=None):
    """One project in eight keeps to one calendar. With `days`, that is the project's deadline."""
    rng = random.Random(f"dates {seed}")
    project = random_project(seed, size, features)
    names = ["five", "five", "six", "late", "part", "elapsed"]
    project |= {"start": date(0), "calendar": rng.choice(names), "calendars": _calendars(rng)}
    names = [rng.choice(names)] if rng.random() < 1 / 8 else names
    for resource in project["resources"]:
        if isinstance(resource["capacity"], list):
            steps = resource["capacity"]
            resource["capacity"] = [[time and date(2 * time), level] for time, level in steps]
        if rng.random() < 0.15:
            resource["calendar"] = rng.choice([x for x in names if x != "late"] or names)
        resource["held_in_breaks"] = rng.random() < 0.2
    for activity in project["activities"]:
        _put_on_calendar(activity, rng, names)
    by_id = {each["id"]: each for each in project["activities"]}
    for link in project["links"]:
        link |= {x: 8 * link[x] for x in ("min", "max") if link.get(x) is not None}
        if rng.random() < 0.5:
            link["calendar"] = rng.choice(names)
        for field, end in (("from_done", "from"), ("to_done", "to")):
            if field in link:
                link[field] = _whole_share(by_id[link[end]], rng)
    if "summaries" in features and size > 2 and rng.random() < 0.3:
        _add_summary(project, rng, names)
    if "deadline" in project:
        project["deadline"] = date(4 * project["deadline"])
    if days:
        project["deadline"] = min(project.get("deadline", date(3 * days)), date(3 * days))
    return project


def _put_on_calendar(activity, rng, names):
    if rng.random() < 0.9 or len(names) == 1:
        activity["calendar"] = rng.choice(names)
    for mode in modes_of(activity):
        mode["duration"] *= 8
        for id, level in mode["use"].items():
            if isinstance(level, list):
                mode["use"][id] = [[8 * time, amount] for time, amount in level]
    if activity.get("duration") == 0 and rng.random() < 0.3:
        activity["kind"] = "start_milestone"
    if "release" in activity:
        activity["release"] = date(rng.randint(0, 3 * activity["release"]))
    if "deadline" in activity:
        activity["deadline"] = date(4 * activity["deadline"] + rng.randint(0, 3))
    if rng.random() < 0.8:
        activity["due"] = date(rng.randint(-1, 24))


def _whole_share(activity, rng):
    slots = [mode["duration"] // 8 for mode in modes_of(activity)]
    parts = next((x for x in (3, 2) if all(each % x == 0 for each in slots)), 1)
    return f"{rng.randint(0, parts)}/{parts}"


def _add_summary(project, rng, names):
    """Nothing holds back a summary's finish, so no link asks for that."""
    outside, *inside = rng.sample(project["activities"], rng.randint(3, len(project["activities"])))
    for activity in inside:
        activity["parent"] = "sum"
    project["activities"].append({"id": "sum", "duration": 0, "kind": "summary"})
    lag = {"min": 8 * rng.randint(-1, 2), "calendar": rng.choice(names)}
    if rng.random() < 0.7:
        link = {"from": "sum", "to": outside["id"], "type": rng.choice(["SS", "SS", "SF", "FS"])}
    else:
        link = {"from": outside["id"], "to": "sum", "type": rng.choice(["FS", "SS"])}
    if rng.random() < 0.3 and (link["to"] == "sum" or link["type"][0] == "S"):
        lag["max"] = lag["min"] + 8 * rng.randint(0, 4)
    project["links"].append(link | lag)
