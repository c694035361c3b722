"""Projects in plain numbers, put on the calendars of a building site."""

import random
from datetime import date, timedelta
from typing import Any

import lagnet

START = date(2027, 3, 1)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_DAYS_OF_WORK = {"five": 5, "six": 6, "seven": 7}
_ODDS = (6, 3, 1)
_HOURS_OF_A_DAY = 8
_HOLIDAYS = 20
_DAYS_WITH_HOLIDAYS = 700
_SHARE_OF_CURING_LINKS = 0.1


def site(project: lagnet.Project, seed: int) -> lagnet.Project:
    """A unit of time becomes a day of 08:00 to 16:00, and activities that take none are dropped.

    Each activity gets a five-, six- or seven-day week, of which the first two share holidays. One
    link in ten gets an elapsed lag of two or three days.
    """
    rng, data = random.Random(seed), project.to_dict()
    days_off = sorted(rng.sample(range(_DAYS_WITH_HOLIDAYS), _HOLIDAYS))
    holidays = [{"from": str(START + timedelta(day))} for day in days_off]
    calendars = [
        {
            "id": name,
            "week": {day: [["08:00", "16:00"]] for day in _WEEKDAYS[:days]},
            "exceptions": holidays if days < len(_WEEKDAYS) else [],
        }
        for name, days in _DAYS_OF_WORK.items()
    ]
    activities = [
        {
            "id": each["id"],
            "duration": _HOURS_OF_A_DAY * each["duration"],
            "use": each.get("use", {}),
            "calendar": rng.choices(list(_DAYS_OF_WORK), _ODDS)[0],
        }
        for each in data["activities"]
        if each["duration"]
    ]
    ids = {each["id"] for each in activities}
    links: list[dict[str, Any]] = []
    for each in data["links"]:
        if each["from"] in ids and each["to"] in ids:
            links.append({"from": each["from"], "to": each["to"]})
            if rng.random() < _SHARE_OF_CURING_LINKS:
                links[-1] |= {"min": 24 * rng.choice((2, 3)), "calendar": "elapsed"}
    return lagnet.Project.from_dict(
        {
            "format": "lagnet/1",
            "start": str(START),
            "calendar": "seven",
            "calendars": calendars,
            "resources": data["resources"],
            "activities": activities,
            "links": links,
        }
    )
