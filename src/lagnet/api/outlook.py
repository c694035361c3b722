"""What would be if things were otherwise: with more of a resource, or with a later deadline."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from time import perf_counter

from msgspec.structs import replace

from lagnet.answers.analysis import Analysis, Times
from lagnet.answers.solution import Bottleneck, Impact, Placement, Solution
from lagnet.answers.verdict import Reason, Rule
from lagnet.api.levelled import early_times
from lagnet.api.solving import solve
from lagnet.checker import missed_dates, runs_of
from lagnet.engines.work.paces import needs_own_search
from lagnet.explain.fixed_clashes import FixedClashes
from lagnet.explain.reasons import find_reason
from lagnet.explain.why import holds_of
from lagnet.model.planning import ROLLED_UP
from lagnet.model.project import (
    Project,
    Resource,
    as_steps,
    has_intensity,
    label_of,
    positions,
    ways,
)
from lagnet.quantities import Exact, Number, exact, shown
from lagnet.transforms.levelling import without_wishes

_MOST_BOTTLENECKS = 3
_LEAST_SECONDS_FOR_A_TRIAL, _MOST_SECONDS_FOR_A_TRIAL = 0.1, 1.5
_MOST_SECONDS_FOR_A_REMEDY = 5
_MOST_CLASHES_NAMED = 3


def impact_of(result: Solution) -> Impact | None:
    """Compare a schedule with the early times, and try one more of the resources that hold it."""
    before, project = result._unlevelled, result.project
    if before is None or result.schedule is None:
        return None
    position = positions(project)
    early = early_times(before)
    own = [x for x in result.schedule if project.activities[position[x.id]].kind not in ROLLED_UP]
    moved = sum(bool(row.delay) or _moves_in_a_break(row, early) for row in own)
    is_later = (result.makespan or 0) > (before.makespan or 0)
    waits = _waits(result, on_the_way_to_the_end=is_later) if moved else []
    resources = {each.id: each for each in project.resources}
    may_try = is_later and result.objective_name == "makespan"
    bottlenecks = tuple(
        Bottleneck(
            id,
            _busy(result, resources[id]),
            _with_one_more(result, resources[id]) if may_try and not resources[id].setups else None,
        )
        for id in waits[:_MOST_BOTTLENECKS]
    )
    missed = _missed(before) if result._missed_dates and before.exact else 0
    return Impact(before, moved, len(own), bottlenecks, missed)


def _moves_in_a_break(row: Placement, early: Mapping[str, Times]) -> bool:
    """Work on another calendar can move by none of the project's working time."""
    times = early.get(row.id)
    if times is None or row.start == row.finish or not isinstance(row.start, str):
        return False
    return row.start != times.early_start and row.finish != times.early_finish


def _missed(analysis: Analysis) -> int:
    project = analysis.project
    rows = [Placement(x.id, x.early_start, x.early_finish, 0) for x in analysis.activities]
    return len(missed_dates(project, runs_of(project, rows)))


def _busy(result: Solution, resource: Resource) -> Exact:
    project, work = result.project, Fraction(0)
    modes = {row.id: row.mode for row in result.schedule or ()}
    for each in project.activities:
        if each.id not in modes or each.kind in ROLLED_UP or (each.actual and each.actual.finish):
            continue
        work += exact(each.work.get(resource.id, 0))
        mode = ways(each)[modes[each.id]]
        left = each.actual.remaining if each.actual else None
        length = exact(mode.duration if left is None else left)
        steps = as_steps(mode.use.get(resource.id, 0))
        times = [min(exact(since), length) for since, _ in steps]
        spans = (until - since for since, until in pairwise([*times, length]))
        work += sum(span * exact(amount) for span, (_, amount) in zip(spans, steps, strict=True))
    return work / (max(exact(level) for _, level in as_steps(resource.capacity)) or 1)


def _waits(result: Solution, on_the_way_to_the_end: bool) -> list[str]:
    """Return the resources, by how much the delay grows where activities wait for each."""
    holds, rows = holds_of(result), {row.id: row for row in result.schedule or ()}
    ids: dict[str, None] = dict.fromkeys(rows)
    if on_the_way_to_the_end:
        ids, current = {}, max(rows, key=lambda id: (rows[id].finish, rows[id].delay or 0))
        while current in holds and current not in ids:
            ids[current] = None
            current = holds[current][0].by or ""
    waits: dict[str, Number] = defaultdict(int)
    for id in ids:
        if id in holds and (hold := holds[id][0]).resource is not None:
            inherited = rows[hold.by].delay if hold.by else 0
            waits[hold.resource] += max((rows[id].delay or 0) - (inherited or 0), 0)
    return sorted((id for id in waits if waits[id]), key=lambda id: -waits[id])


def _with_one_more(result: Solution, resource: Resource) -> Solution:
    """There is still none where there was none."""
    project = result.project
    steps = tuple((time, level and level + 1) for time, level in as_steps(resource.capacity))
    more = replace(resource, capacity=steps)
    resources = tuple(more if each is resource else each for each in project.resources)
    seconds = min(max(result.seconds / 6, _LEAST_SECONDS_FOR_A_TRIAL), _MOST_SECONDS_FOR_A_TRIAL)
    return solve(
        without_wishes(replace(project, resources=resources)),
        time_limit=seconds + result._seconds_compiling * 3,
        warm_start=None
        if has_intensity(project) and not needs_own_search(project)
        else result.schedule,
    )


def reason_with_remedy(project: Project, seconds: float, workers: int) -> Reason:
    """Return why there is no schedule, and what would make one possible."""
    began = perf_counter()
    for_remedy = min(seconds / 2, _MOST_SECONDS_FOR_A_REMEDY)
    reason = find_reason(project, seconds - for_remedy, workers)
    kinds = {rule.kind for rule in reason.rules}
    if "resource" in kinds and (clashes := FixedClashes(project).texts):
        more = len(clashes) - _MOST_CLASHES_NAMED
        rest = [f"There are {more:,} more such overloads."] if more > 0 else []
        parts = [
            "Activities that cannot move overload a resource by themselves.",
            *clashes[:_MOST_CLASHES_NAMED],
            *rest,
            "--allow-fixed-clashes leaves them so, and levels the rest.",
        ]
        return replace(reason, text=f"{reason.text} {' '.join(parts)}")
    deadlines = [rule for rule in reason.rules if rule.kind == "deadline"]
    if Rule("deadline", None) in deadlines:
        deadlines = [Rule("deadline", None)]
    left = min(seconds - (perf_counter() - began), _MOST_SECONDS_FOR_A_REMEDY)
    for rule in deadlines[:_MOST_CLASHES_NAMED]:
        found = _with_earliest_finish(reason, project, rule, max(left / len(deadlines), 0), workers)
        if found:
            return found
    return reason


def _with_earliest_finish(
    reason: Reason, project: Project, deadline: Rule, seconds: float, workers: int
) -> Reason | None:
    id = deadline.ref
    if id is None:
        loose, objective, who = replace(project, deadline=None), "makespan", "the project"
    else:
        activities = tuple(
            replace(x, deadline=None, level=True, weight=1) if x.id == id else replace(x, weight=0)
            for x in project.activities
        )
        loose, objective = replace(project, activities=activities), "completion"
        who = label_of(project, str(id))
    result = solve(loose, objective=objective, time_limit=seconds, workers=workers)
    if result.schedule is None:
        return None
    finishes = [row.finish for row in result.schedule if id in (None, row.id)]
    if not finishes:
        return None
    finish = max(finishes)
    how = "possible" if result.status == "optimal" else "found"
    text = f"{reason.text} The earliest finish {how} for {who} is {shown(finish)}."
    return replace(reason, text=text, earliest_finish=finish)
