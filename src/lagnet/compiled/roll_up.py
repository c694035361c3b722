"""The dates of summaries and levels of effort, which follow from those of other tasks."""

from collections import defaultdict
from collections.abc import Sequence

from lagnet.model.tasks import DatedProject
from lagnet.timing.planner.passes import Span, ready


def rolled_up(dated: DatedProject, spans: Sequence[Span]) -> list[Span]:
    """Return the spans, with those of summaries and levels of effort filled in."""
    filled, tasks = list(spans), dated.tasks
    efforts = []
    for at, task in enumerate(tasks):
        if spanned := dated.spanned(at):
            filled[at] = (min(spans[x][0] for x in spanned), max(spans[x][1] for x in spanned))
        elif task.activity.kind == "level_of_effort" and not task.finished:
            efforts.append(at)
    # A level of effort starts with the first of what its start is tied to, and ends with the last.
    anchors: dict[tuple[int, int], list[int]] = defaultdict(list)
    is_effort = set(efforts).__contains__
    for tie in dated.efforts:
        if not is_effort(tie.sources[0]):
            anchors[tie.target, tie.target_side].append(ready(tie, filled))
        elif not is_effort(tie.target):
            time = tie.calendar.moved(filled[tie.target][tie.target_side], -tie.lag)
            anchors[tie.sources[0], tie.source_side].append(time)
    for at in efforts:
        task, calendar = tasks[at], tasks[at].calendar
        start = calendar.count(max(min(anchors[at, 0], default=0), task.scope.data_date))
        start = start if anchors[at, 0] else calendar.count(task.floors[0])
        finish = max(map(calendar.count, anchors[at, 1]), default=start + task.length)
        first = calendar.start_at(start)
        filled[at] = (first, max(calendar.finish_at(finish), first))
    return filled
