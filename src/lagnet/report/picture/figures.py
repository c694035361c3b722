"""The curve of chance against date, and the tornado, laid out for their templates."""

from typing import NamedTuple

from lagnet.answers.risk import Risk
from lagnet.answers.wording import point_text
from lagnet.calendars.dates import minute_of
from lagnet.model.project import positions
from lagnet.quantities import Time
from lagnet.report import risk
from lagnet.report.picture.plan import Curve, CurveMark, TornadoBar
from lagnet.report.text import fitted

_MOST_BARS = 12
_LONGEST_LABEL = 34
# A date further outside the range than so many times its width is named, but not drawn.
_FURTHEST_DATE = 2


class _Scale(NamedTuple):
    first: float
    last: float

    def share(self, time: Time) -> float:
        return round((_number(time) - self.first) / (self.last - self.first or 1), 4)


def _number(time: Time) -> float:
    return minute_of(time, end_of_day=True) if isinstance(time, str) else time


def curve_of(answer: Risk) -> Curve:
    ends, percentiles = answer._curve, answer.finish or answer.makespan
    assert percentiles
    sure = answer.finish_range or answer.makespan_range
    low, high = sure or (ends[0], ends[-1])
    first, last = _number(low), _number(high)
    by, room = answer.by, _FURTHEST_DATE * (last - first)
    is_drawn = by is not None and first - room <= _number(by) <= last + room
    if by is not None and is_drawn:
        first, last = min(first, _number(by)), max(last, _number(by))
    scale = _Scale(first, last)
    marks = [
        CurveMark(scale.share(time), chance, f"{chance:.0%}: {point_text(time)}")
        for chance, time in ((0.1, percentiles.p10), (0.5, percentiles.p50), (0.9, percentiles.p90))
    ]
    deadline = None
    if by is not None and is_drawn:
        text = f"By {point_text(by)}: {risk.percent(answer.chance or 0)}"
        deadline = CurveMark(scale.share(by), answer.chance or 0, text)
    return Curve(
        [(scale.share(time), at / (len(ends) - 1)) for at, time in enumerate(ends)],
        [CurveMark(scale.share(x), 0, point_text(x)) for x in (low, high)],
        sure is not None,
        marks,
        deadline,
    )


def tornado_of(answer: Risk) -> list[TornadoBar]:
    project, rows = answer.project, risk.mattering_most(answer)[:_MOST_BARS]
    bars = []
    for row in rows:
        name = project.activities[positions(project)[row.id]].name
        label = f"{row.id.rpartition('/')[2] if name else row.id} {name}".strip()
        text = f"{row.sensitivity:.2f}, critical in {risk.percent(row.criticality)}"
        bars.append(
            TornadoBar(
                fitted(label, _LONGEST_LABEL), abs(row.sensitivity / rows[0].sensitivity), text
            )
        )
    return bars
