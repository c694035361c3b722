"""Working time against a walk through the hours."""

import random
from datetime import date, timedelta

import pytest

import lagnet
from lagnet.calendars.dates import minute_of
from lagnet.calendars.definitions import Calendars, as_calendar
from lagnet.calendars.records import WEEKDAYS
from lagnet.calendars.working_time import combined

FIRST = date(2025, 3, 1)


def random_calendar(rng, id, base=None):
    def shifts():
        edges = [f"{hour:02}:00" for hour in sorted(rng.sample(range(25), rng.choice([0, 2, 4])))]
        return [edges[at : at + 2] for at in range(0, len(edges), 2)]

    def period():
        first = FIRST + timedelta(rng.randrange(30))
        own = {
            "from": str(first),
            "to": str(first + timedelta(rng.randrange(12))),
            "shifts": shifts(),
        }
        return own | rng.choice([{}, {}, {"repeat": {"every": "day", "interval": 3}}])

    week = {day: shifts() for day in rng.sample(WEEKDAYS[1:], 4)} | {"mon": [["08:00", "12:00"]]}
    return {"id": id, "base": base, "week": week, "exceptions": [period() for _ in range(3)]}


def works(lineage, hour):
    day, shifts = FIRST + timedelta(hour // 24), []
    for calendar in lineage:
        shifts = calendar["week"].get(WEEKDAYS[day.weekday()], shifts)
    for period in (each for calendar in lineage for each in calendar["exceptions"]):
        since = (day - date.fromisoformat(period["from"])).days
        if period["from"] <= str(day) <= period["to"] and not ("repeat" in period and since % 3):
            shifts = period["shifts"]
    return any(a <= f"{hour % 24:02}:00" < b for a, b in shifts)


def test_counts_and_their_inverses_match_the_walk(seeds):
    origin = minute_of(str(FIRST))
    for seed in seeds(30):
        rng = random.Random(seed)
        base, derived = random_calendar(rng, "a"), random_calendar(rng, "b", "a")
        project = (
            lagnet.ProjectBuilder(start=FIRST, calendars=[base, derived]).activity("x", 1).build()
        )
        a, b = (Calendars(project.calendars)[id] for id in "ab")
        for time, rule in (
            (Calendars([as_calendar("c", "", b)])["c"], lambda _, second: second),
            (combined([a, b], all_work=True), lambda first, second: first and second),
            (combined([a, b], all_work=False), lambda first, second: first or second),
        ):
            hours = [x for x in range(1200) if rule(works([base], x), works([base, derived], x))]
            for done, hour in enumerate(hours):
                count = time.count(origin) + 60 * done
                assert time.start_at(count) == origin + 60 * hour, seed
                assert time.finish_at(count + 60) == origin + 60 * hour + 60, seed
                assert time.count(origin + 60 * hour + 7) == count + 7, seed


def test_a_thousand_years_are_no_harder_than_a_week():
    project = lagnet.ProjectBuilder(start="2025-03-03").activity("a", 40 * 52_000).build()
    assert lagnet.analyze(project).finish == f"{date(2025, 3, 7) + timedelta(weeks=51_999)}T17:00"


def test_a_recurring_holiday_and_a_resources_calendar():
    last_monday = {"every": "year", "month": 5, "nth": -1, "weekdays": ["mon"]}
    builder = lagnet.ProjectBuilder(start=date(2031, 5, 23), calendar="site")
    builder.calendar(
        "site", base="standard", exceptions=[{"from": "2020-01-01", "repeat": last_monday}]
    )
    builder.calendar("mornings", week={day: [["06:00", "12:00"]] for day in WEEKDAYS})
    builder.resource("crane", 1, calendar="mornings").activity("a", 16)
    builder.activity("b", 8, use={"crane": 1}, calendar="site").activity("c", 8, use={"crane": 1})
    finishes = [row.early_finish for row in lagnet.analyze(builder.build()).activities]
    assert finishes == ["2031-05-27T17:00", "2031-05-27T12:00", "2031-05-24T08:00"]


@pytest.mark.parametrize(
    ("project", "activity", "message"),
    [
        ({}, {"calendar": "standard"}, 'needs the project to have a "start"'),
        ({}, {"release": "2025-03-03"}, 'Dates need a project with a "start"'),
        ({"start": "2025-02-30"}, {}, "is not a date"),
        ({"start": "2025-03-03"}, {"release": 4}, "give a date"),
        ({"start": "2025-03-03"}, {"calendar": "standart"}, 'Did you mean "standard"'),
        ({"start": "2025-03-03", "calendars": [{"id": "a", "base": "a"}]}, {}, "own base"),
        ({"headings": [{"id": "h", "parent": "h"}]}, {}, "under themselves"),
    ],
)
def test_faults_are_named(project, activity, message):
    with pytest.raises(lagnet.InputError, match=message):
        lagnet.ProjectBuilder(**project).activity("x", 1, **activity).build()
