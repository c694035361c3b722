"""The sheets of a workbook: those of the JSON, with the report's summary, columns and loads."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise

from lagnet.answers.analysis import Analysis
from lagnet.answers.solution import Solution
from lagnet.answers.verdict import Answer
from lagnet.calendars.dates import iso
from lagnet.report.picture.panels import panels_of
from lagnet.report.picture.plan import Panel, Step
from lagnet.report.sheets import Sheet, duration_of, sheets
from lagnet.report.summary import summary
from lagnet.report.terminal import critical_ids
from lagnet.report.units import Units
from lagnet.timing.levelled import placements_of

_LOAD_HEADERS = ["resource", "from", "to", "load", "load_before_levelling", "limit"]


def workbook(answer: Answer) -> dict[str, Sheet]:
    found = sheets(answer)
    found["summary"][1][:0] = [["summary", each] for each in summary(answer)]
    if not isinstance(answer, Solution | Analysis) or not placements_of(answer):
        return found
    _add_columns(found["schedule" if isinstance(answer, Solution) else "activities"], answer)
    has_dates = answer.project.start is not None
    rows = [row for each in panels_of(answer) if each.resource for row in _loads(each, has_dates)]
    return found | ({"loads": (_LOAD_HEADERS, rows)} if rows else {})


def _add_columns(sheet: Sheet, answer: Solution | Analysis) -> None:
    """Lengths stay in the project's unit, and a plan in days gets them in days too."""
    headers, rows = sheet
    analysis = answer._levelled if isinstance(answer, Solution) else answer
    floats = {each.id: each.total_float for each in analysis.activities} if analysis else {}
    placements, critical, units = (
        placements_of(answer),
        critical_ids(analysis),
        Units(answer.project),
    )
    lengths = {
        "duration": [duration_of(answer.project, each) for each in placements],
        "total_float": [floats.get(each.id) for each in placements],
    }
    if isinstance(answer, Solution):
        lengths["delay"] = [each.delay for each in placements]
    columns: dict[str, Sequence[object]] = {
        **lengths,
        "critical": [x.id in critical for x in placements],
    }
    for name, values in lengths.items() if units.is_in_days else ():
        columns[f"{name}_days"] = [None if each is None else units.amount(each) for each in values]
    for name in [each for each in columns if each not in headers]:
        headers.append(name)
        for row, value in zip(rows, columns[name], strict=True):
            row.append(value)


def _loads(panel: Panel, has_dates: bool) -> Iterator[list[object]]:
    """Yield a row for each stretch of time in which there is a load, before or after."""

    def moment(time: float) -> object:
        return datetime.fromisoformat(iso(int(time))) if has_dates else time

    series = (panel.levels, panel.before or panel.levels, panel.ceiling)
    times = sorted({time for steps in series for time, _ in steps})
    levels = zip(*(_levels_at(times, steps) for steps in series), strict=True)
    for (since, until), (load, before, limit) in zip(pairwise(times), levels, strict=False):
        if load or before:
            yield [panel.name, moment(since), moment(until), load or 0, before or 0, limit]


def _levels_at(times: list[float], steps: list[Step]) -> Iterator[float | None]:
    changes, level = dict(steps), None
    for time in times:
        yield (level := changes.get(time, level))
