"""A plan as an HTML page, as an SVG drawing, and as text."""

import math
from collections.abc import Iterator
from datetime import date
from functools import cache
from itertools import count, pairwise
from typing import Any

import msgspec

from lagnet.calendars.dates import DAY, date_of
from lagnet.model.text import fit_for_xml
from lagnet.quantities import shown
from lagnet.report.picture.plan import Panel, Plan, Step
from lagnet.report.text import fitted, printable

_LABELS, _WIDTH, _ROW, _AXIS, _PANEL = 250, 830, 20, 64, 64


@cache
def _templates() -> Any:
    import jinja2

    loader = jinja2.PackageLoader("lagnet.report.picture")
    return jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)


def _rendered(name: str, **values: object) -> str:
    return fit_for_xml(_templates().get_template(name).render(**values))


def html(plan: Plan) -> str:
    fields = (
        "rows",
        "links",
        "panels",
        "days_off",
        "dated",
        "in_days",
        "columns",
        "lines",
        "folded",
        "focus",
    )
    data = {name: msgspec.to_builtins(getattr(plan, name)) for name in fields}
    return _rendered("report.html", plan=plan, data=data | {"span": plan.rows and plan.span})


def _ticks(plan: Plan, most: int) -> list[tuple[float, str]]:
    first, last = plan.span
    if not plan.dated:
        least = (last - first) / most
        power = 10 ** math.floor(math.log10(least))
        step = next(each * power for each in (1, 2, 5, 10) if each * power >= least)
        return [(at * step, shown(at * step)) for at in range(math.floor(last / step) + 1)]
    days = range(math.ceil(first / DAY), math.floor(last / DAY) + 1)
    for stride in (1, 2, 7, 14):
        if len(days) <= stride * most:
            return [(x * DAY, f"{date_of(x):%d %b}") for x in days if x % stride == 0]
    since, until = (x.year * 12 + x.month - 1 for x in (date_of(days[0]), date_of(days[-1])))
    stride = next(x for x in (1, 2, 3, 6, *range(12, 12_000, 12)) if until - since <= x * most)
    months = (date(x // 12, x % 12 + 1, 1) for x in range(since + 1, until + 1) if x % stride == 0)
    return [((each.toordinal() - 1) * DAY, f"{each:%b %Y}") for each in months]


def svg(plan: Plan) -> str:
    first, last = plan.span if plan.rows else (0, 1)

    def x(time: float) -> float:
        return round(_LABELS + _WIDTH * (min(max(time, first), last) - first) / (last - first), 1)

    def y(row: int) -> int:
        return _AXIS + _ROW * row + _ROW // 2

    def link(source: int, side: int, target: int, other_side: int) -> str:
        a, b = (
            (plan.rows[at].start, plan.rows[at].finish)[end]
            for at, end in ((source, side), (target, other_side))
        )
        return f"M{x(a)} {y(source)}H{x(b)}V{y(target) + (-6 if target > source else 6)}"

    def drawn(panel: Panel, top: int) -> dict[str, object]:
        values = [0, panel.floor or 0, *(level for _, level in panel.levels + panel.ceiling)]
        low, high = min(values), max(values)

        def height(level: float) -> float:
            return round(top + _PANEL - 8 - (_PANEL - 16) * (level - low) / (high - low or 1), 1)

        def line(steps: list[Step]) -> str:
            return "".join(f"H{x(time)}V{height(level)}" for time, level in steps) + f"H{x(last)}"

        limits = [panel.ceiling, [] if panel.floor is None else [(first, panel.floor)]]
        return {
            "name": fitted(panel.name, 30),
            "top": top,
            "high": shown(high),
            "area": f"M{x(first)} {height(0)}{line(panel.levels)}V{height(0)}Z",
            "limits": [f"M{x(first)} {height(each[0][1])}{line(each)}" for each in limits if each],
        }

    bottom = _AXIS + _ROW * len(plan.rows)
    panels = list(map(drawn, plan.panels, count(bottom + 8, _PANEL)))
    return _rendered(
        "plan.svg",
        plan=plan,
        x=x,
        y=y,
        labels=[fitted(_label(row.id, row.name), max(36 - 2 * row.depth, 8)) for row in plan.rows],
        ticks=_ticks(plan, 11) if plan.rows else [],
        links=[link(*each) for each in plan.links],
        panels=panels,
        width=_LABELS + _WIDTH + 30,
        height=bottom + _PANEL * len(panels) + 40,
    )


def _label(id: str, name: str) -> str:
    return printable(f"{id} {name}".strip())


def chart(plan: Plan, width: int) -> Iterator[str]:
    """Yield one line for each row, and one for each resource and storage."""
    if not plan.rows:
        return
    labels = ["  " * row.depth + _label(row.id, row.name) for row in plan.rows]
    names = [printable(each.name) for each in plan.panels]
    left = min(max(map(len, labels + names)), width // 3)
    cells, (first, last) = max(width - left - 2, 10), plan.span
    size = (last - first) / cells

    def cell(time: float) -> int:
        return min(max(round((time - first) / size), 0), cells)

    axis = ""
    for time, text in _ticks(plan, max(cells // 12, 1)):
        if len(axis) <= cell(time) <= cells - len(text):
            axis = axis.ljust(cell(time)) + f"|{text}"
    yield " " * (left + 1) + axis
    for label, row in zip(labels, plan.rows, strict=True):
        mark = "=" if row.group else "█" if row.critical else "▒"
        bar = "◆" if row.start == row.finish else mark * max(cell(row.finish) - cell(row.start), 1)
        end = row.reach[1] if row.reach else row.float_to or row.finish
        line = (" " * cell(row.start) + bar).ljust(cell(end) if end > row.finish else 0, "·")
        yield f"{fitted(label, left, pad=True)} {line}"
    for name, panel in zip(names, plan.panels, strict=True):
        peaks = [0.0] * cells
        for (since, level), (until, _) in pairwise([*panel.levels, (last, 0)]):
            for at in range(cell(since), cell(until)):
                peaks[at] = max(peaks[at], level)
        top = max(0, *(level for _, level in panel.ceiling or panel.levels)) or 1
        marks = ("!" if x > top else " ▁▂▃▄▅▆▇█"[math.ceil(8 * x / top)] for x in peaks)
        yield f"{fitted(name, left, pad=True)} {''.join(marks)}".rstrip()
    yield "█ critical  ▒ other  · float or range  ◆ milestone" + "  ! over the limit" * bool(names)
