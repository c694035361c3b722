"""The dates of a project with a start that a schedule should keep, but may miss."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lagnet.calendars.dates import NEVER, minute_of
from lagnet.model.tasks import FINISH, START, DatedProject


class SoftDate(NamedTuple):
    """The last of these tasks should start or finish by `date`."""

    tasks: list[int]
    side: int
    date: str
    id: str | None = None
    """The activity that has the date, unless a project does."""
    project: str | None = None

    @property
    def time(self) -> int:
        return minute_of(self.date, self.side == FINISH)


def soft_dates(dated: DatedProject) -> Iterator[SoftDate]:
    """Yield each due date and each "or before" constraint of the work that is left."""
    project, tasks = dated.project, dated.tasks
    in_scope = defaultdict(list)
    for at, task in enumerate(tasks):
        activity = task.activity
        if task.is_open and task.scope.due < NEVER:
            in_scope[task.scope.id].append(at)
        if activity.due is None and not activity.constraints:
            continue
        leaves = dated.leaves(at) if activity.kind == "summary" else [at]
        if not (own := [each for each in leaves if tasks[each].is_open]):
            continue
        if isinstance(activity.due, str):
            yield SoftDate(own, FINISH, activity.due, activity.id)
        for each in activity.constraints:
            if each.date is None or each.type.endswith("after"):
                continue
            if "finish" in each.type:
                yield SoftDate(own, FINISH, each.date, activity.id)
            elif task.is_open and task.started is None:
                yield SoftDate(own, START, each.date, activity.id)
    own_due = {each.id: each.due for each in project.subprojects}
    for id, own in in_scope.items():
        yield SoftDate(own, FINISH, str(own_due.get(id) or project.due), project=id or None)
