"""The dates by the links alone, or why there are none."""

from collections.abc import Callable
from functools import partial

from lagnet.answers.verdict import Reason, Rule
from lagnet.errors import UnsupportedError, listed
from lagnet.explain.reasons import timing_reason
from lagnet.explain.reasons.text import reason_from
from lagnet.model.project import Project, label
from lagnet.model.tasks import FINISH, DatedProject
from lagnet.timing.planner.analysis import DatedAnalysis
from lagnet.timing.planner.passes import Loop, Unsettled


class NoDates(Exception):
    """The links and deadlines leave no schedule. `find_reason` says why."""

    def __init__(self, find_reason: Callable[[], Reason]) -> None:
        self.find_reason = find_reason


def planned_dates(project: Project, seconds_for_a_reason: float) -> DatedAnalysis:
    """Return the early and late dates of a project without modes or choices, or raise `NoDates`."""
    dated = DatedProject(project)
    try:
        analysis = DatedAnalysis(dated)
    except Loop as loop:
        members = listed((label(dated.tasks[each.target].activity) for each in loop.ties), 30)
        rules = list(dict.fromkeys(Rule("link", each.link) for each in loop.ties))
        opening = f"the links form a loop through {members}"
        raise NoDates(partial(reason_from, project, rules, True, opening)) from None
    except Unsettled as unsettled:
        if reason := timing_reason(project, seconds_for_a_reason):
            raise NoDates(reason) from None
        names = listed(label(dated.tasks[each].activity) for each in unsettled.tasks)
        raise UnsupportedError(
            f"The cycle of links through {names} did not settle on their calendars. "
            "solve can tell whether it leaves a schedule."
        ) from None
    for at in analysis.passes.order:
        if dated.misses_deadline(dated.tasks[at], analysis.earliest[at][FINISH]):
            # Where the search sees no clash, the cause is a levelling delay, which it ignores.
            reason = timing_reason(project, seconds_for_a_reason)
            raise NoDates(reason or partial(reason_from, project, _chain(analysis, at), False))
    return analysis


def _chain(analysis: DatedAnalysis, late: int) -> list[Rule]:
    dated, ties = analysis.dated, list(analysis.passes.chain(late))[::-1]
    task = dated.tasks[late]
    first = dated.tasks[ties[0].sources[0]] if ties else task
    deadline = Rule("deadline", task.activity.id if task.own_deadline <= dated.deadline else None)
    return [Rule("release", first.activity.id), *(Rule("link", x.link) for x in ties), deadline]
