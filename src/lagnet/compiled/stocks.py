"""The storages of a project, and what its modes do to them, in whole amounts."""

from collections.abc import Callable, Sequence

from lagnet.compiled.amounts import whole_scale
from lagnet.errors import quoted
from lagnet.model.project import Activity, Mode, Project, is_whole
from lagnet.quantities import Number, exact

Stock = Callable[[str, Number], int]
"""Turns an amount of a storage into a whole one."""


def whole_stocks(project: Project, works: Sequence[Activity | Mode]) -> Stock:
    if is_whole(project):
        return lambda _, amount: int(amount)
    amounts = {s.id: [s.initial, s.min or 0, s.max or 0] for s in project.storages}
    for work in works:
        for storage, amount in (*work.at_start.items(), *work.at_finish.items()):
            amounts[storage].append(amount)
    scales = {each: whole_scale(given, quoted(each)) for each, given in amounts.items()}
    return lambda storage, amount: int(exact(amount) * scales[storage])


def stock_changes(
    project: Project, works: Sequence[Activity | Mode], stock: Stock
) -> list[tuple[int, int, int, int]]:
    number = {each.id: at for at, each in enumerate(project.storages)}
    rows = []
    for mode, work in enumerate(works if number else ()):
        for storage in work.at_start | work.at_finish:
            first, last = work.at_start.get(storage), work.at_finish.get(storage)
            if first or last:
                first = stock(storage, first) if first else 0
                rows.append((mode, number[storage], first, stock(storage, last) if last else 0))
    return rows
