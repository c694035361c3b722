"""Why a project with dates has no schedule."""

from collections.abc import Callable
from functools import partial

from lagnet.answers.verdict import Reason, Rule
from lagnet.answers.wording import rule_text
from lagnet.calendars.dates import iso, limit_text
from lagnet.errors import listed
from lagnet.explain.reasons import find_reason
from lagnet.model.project import as_steps, label, positions
from lagnet.model.tasks import DatedProject
from lagnet.quantities import shown
from lagnet.timing.planner.analysis import DatedAnalysis
from lagnet.timing.planner.flattening import Flattened, obstacle
from lagnet.timing.planner.passes import Loop

Explanation = Callable[[], Reason]

_MOST_RULES_IN_TEXT = 12
_SECONDS_FOR_A_REASON = 10


def excessive_needs(dated: DatedProject) -> dict[str, list[str]]:
    """Name, for each resource, the tasks that alone need more of it than there ever is."""
    peaks = {x.id: max(level for _, level in as_steps(x.capacity)) for x in dated.project.resources}
    needs: dict[str, list[str]] = {}
    for task in dated.tasks:
        for id, level in task.work.use.items():
            if task.is_open and task.length and (need := as_steps(level)[0][1]) > peaks[id]:
                needs.setdefault(id, []).append(f"{label(task.activity)} needs {shown(need)}")
    return needs


def _text(dated: DatedProject, rule: Rule) -> str:
    if rule.kind == "resource" and (needs := excessive_needs(dated).get(str(rule.ref))):
        return f"{rule_text(dated.project, rule)}, but {listed(needs)}"
    if rule.kind not in ("release", "deadline") or rule.ref not in positions(dated.project):
        return rule_text(dated.project, rule)
    task = dated.tasks[positions(dated.project)[str(rule.ref)]]
    who, verbs = label(task.activity), ("start", "finish")
    if task.fixed:
        side = rule.kind == "deadline"
        return f"{who} is fixed to {verbs[side]} on {shown(iso(task.fixed[side]))}"
    if rule.kind == "deadline":
        return f"{who} must finish by {limit_text(task.deadline)}"
    side = task.floors[1] > task.floors[0]
    return f"{who} cannot {verbs[side]} before {shown(iso(task.floors[side]))}"


def reason_from(dated: DatedProject, rules: list[Rule], minimal: bool, opening: str = "") -> Reason:
    rules = list(dict.fromkeys(rules))
    parts = [_text(dated, rule) for rule in rules[:_MOST_RULES_IN_TEXT]]
    parts += [f"and {len(rules) - len(parts):,} more rules"] * (len(rules) > len(parts))
    cause = opening or (
        "these rules cannot all hold" if len(rules) > 1 else "this rule cannot hold"
    )
    return Reason(
        f"No schedule exists, because {cause}: {'; '.join(parts)}.", minimal, tuple(rules)
    )


def translated(flat: Flattened, plain: Callable[[], Reason | None]) -> Reason:
    reason = plain()
    assert reason
    known = positions(flat.dated.project)
    rules = [
        flat.rule(each)
        for each in reason.rules
        if each.kind not in ("release", "deadline") or each.ref is None or each.ref in known
    ]
    return reason_from(flat.dated, rules, reason.minimal and not obstacle(flat.dated))


def analysed(dated: DatedProject) -> DatedAnalysis | Explanation:
    """Return the dates by the links alone, or why there are none."""
    try:
        analysis = DatedAnalysis(dated)
    except Loop as loop:
        members = listed((label(dated.tasks[each.target].activity) for each in loop.ties), 30)
        rules = [Rule("link", each.link) for each in loop.ties]
        return partial(reason_from, dated, rules, True, f"the links form a loop through {members}")
    for at in analysis.passes.order:
        task, finish = dated.tasks[at], analysis.earliest[at][1]
        if finish > task.deadline and task.calendar.count(finish) > task.calendar.count(
            task.deadline
        ):
            if not obstacle(dated):
                flat = Flattened(dated)
                find = partial(find_reason, flat.project, _SECONDS_FOR_A_REASON, timing_only=True)
                return partial(translated, flat, find)
            chain = list(analysis.passes.chain(at))[::-1]
            first = dated.tasks[chain[0].sources[0]] if chain else task
            rules = [Rule("release", first.activity.id), *(Rule("link", x.link) for x in chain)]
            own = task.activity.deadline is not None or dated.project.deadline is None
            rules.append(Rule("deadline", task.activity.id if own else None))
            return partial(reason_from, dated, rules, False)
    return analysis
