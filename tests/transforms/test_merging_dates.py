import pytest

import lagnet


def site(start, day, **fields):
    builder = lagnet.ProjectBuilder(start=start, calendar="site", **fields).resource("crane", 1)
    builder.calendar("site", week={day: [["08:00", "16:00"]], "fri": [["08:00", "16:00"]]})
    return builder.activity("lift", 16, use={"crane": 1}).build()


def test_each_project_keeps_its_start_and_its_calendar_and_shares_the_crane():
    merged = lagnet.merge({"east": site("2027-03-01", "mon"), "west": site("2027-03-02", "tue")})
    early = {x.id: x.early_finish for x in lagnet.analyze(merged).activities}
    assert early == {"east/lift": "2027-03-05T16:00", "west/lift": "2027-03-05T16:00"}
    # Only one can have Friday. The other ends a week later, on Friday too, or takes its own day.
    assert lagnet.solve(merged).finish == "2027-03-12T16:00"


def test_tardiness_sums_the_projects_delays():
    east, west = (site("2027-03-01", "mon", due="2027-03-05") for _ in range(2))
    result = lagnet.solve(lagnet.merge({"east": east, "west": west}), objective="tardiness")
    assert (result.status, result.objective) == ("optimal", 16)


def test_a_project_without_dates_is_named():
    plain = lagnet.ProjectBuilder().activity("a", 1).build()
    with pytest.raises(lagnet.InputError, match='"shed" has no dates'):
        lagnet.merge({"east": site("2027-03-01", "mon"), "shed": plain})
