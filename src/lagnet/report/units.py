"""Times and lengths as the owner of a plan counts them."""

from lagnet.answers.wording import point_text
from lagnet.calendars.dates import DAY, clock_text, minute_of
from lagnet.model.project import Project, ways
from lagnet.quantities import Number, Time, shown


class Units:
    """A plan with dates is in days if most of its tasks take a day or more, and else in hours."""

    def __init__(self, project: Project) -> None:
        self.has_dates = project.start is not None
        self._day = float(project.options.hours_per_day)
        lengths = [x for each in project.activities if (x := ways(each)[0].duration)]
        whole_days = sum(each >= self._day for each in lengths)
        self.is_in_days = self.has_dates and 2 * whole_days > len(lengths)
        self.suffix = " d" if self.is_in_days else " h" if self.has_dates else ""

    def amount(self, length: Number) -> float:
        """Return a length of the project's in these units."""
        return (
            round(length / self._day if self.is_in_days else length, 1)
            if self.has_dates
            else length
        )

    def length(self, length: Number | None) -> str:
        return "" if length is None else shown(self.amount(length)) + self.suffix

    def finish(self, time: Time) -> str:
        if isinstance(time, str) and not self.is_in_days:
            minute = (minute_of(time, end_of_day=True) - 1) % DAY + 1
            return f"{point_text(time)} {clock_text(minute)}"
        return point_text(time) if isinstance(time, str) else shown(time)

    def start(self, time: Time) -> str:
        if not isinstance(time, str):
            return shown(time)
        day = point_text(time[:10])
        return day if self.is_in_days else f"{day} {clock_text(minute_of(time) % DAY)}"
