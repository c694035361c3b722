"""The lines that open a schedule: what levelling did, and what would help."""

from lagnet.answers.solution import Bottleneck, Impact, Solution
from lagnet.answers.wording import length_in_days
from lagnet.errors import listed
from lagnet.model.project import Project, as_steps, label
from lagnet.quantities import exact, shown
from lagnet.report.units import Units

_MOST_MISSED_DATES_NAMED = 3


def what_moved(answer: Solution) -> list[str]:
    """Return nothing if there was nothing to level."""
    impact, resources = answer._impact, answer.project.resources
    if not (impact and (impact.moved or resources)):
        return []
    if not (impact.moved or any(each.level for each in resources)):
        return [f"No resource is levelled, so the finish stays at {_end(answer)}."]
    first = f"{_finish(answer, impact)} {_moved(impact)}"
    if left_out := sum(not each.level for each in resources):
        first += f" Not levelled: {left_out:,} of {len(resources):,} resources."
    return [first, *_bottlenecks(answer, impact)]


def missed_dates(answer: Solution) -> list[str]:
    lines = []
    if missed := answer._missed_dates:
        count = "1 soft date is" if len(missed) == 1 else f"{len(missed):,} soft dates are"
        is_cut = len(missed) > _MOST_MISSED_DATES_NAMED
        before = min(answer._impact.missed_before, len(missed)) if answer._impact else 0
        anyway = f" ({before:,} even without levelling)" if before else ""
        lines.append(f"{count} missed{anyway}{', among them' if is_cut else ''}:")
        lines += (f"  {each}" for each in missed[:_MOST_MISSED_DATES_NAMED])
    return lines


def _end(answer: Solution) -> str:
    return Units(answer.project).finish(answer.finish or answer.makespan or 0)


def _finish(answer: Solution, impact: Impact) -> str:
    before = impact.before
    old = Units(answer.project).finish(before.finish or before.makespan or 0)
    later = exact(answer.makespan or 0) - exact(before.makespan or 0)
    if old == _end(answer) or (not later and not before.exact):
        return f"Levelling keeps the finish at {_end(answer)}."
    since = old if before.exact else f"at best {old}"
    move = f"Levelling moves the finish from {since} to {_end(answer)}"
    length = length_in_days(answer.project, max(later, -later))
    by = f"{length} {'later' if later > 0 else 'earlier'}"
    return f"{move} ({by})." if later else f"{move}."


def _moved(impact: Impact) -> str:
    if not impact.moved:
        return "No activity moves."
    verb = "moves" if impact.moved == 1 else "move"
    return f"{impact.moved:,} of {impact.activities:,} activities {verb}."


def _bottlenecks(answer: Solution, impact: Impact) -> list[str]:
    project = answer.project
    if not impact.bottlenecks:
        return []
    if impact.bottlenecks[0].with_one_more is None:
        resources = {each.id: each for each in project.resources}
        names = listed(label(resources[each.resource]) for each in impact.bottlenecks)
        return [f"Most of the waiting is for {names}."]
    others = impact.bottlenecks[1:]
    openings = ["The longest wait is for" if others else "Most of that is waiting for"]
    openings += ["Then comes"] * len(others)
    return [
        f"{words} {_limited(project, each)}; {_gain(answer, each)}."
        for words, each in zip(openings, impact.bottlenecks, strict=True)
    ]


def _limited(project: Project, bottleneck: Bottleneck) -> str:
    resource = next(each for each in project.resources if each.id == bottleneck.resource)
    steps = as_steps(resource.capacity)
    levels = sorted({level for _, level in steps})
    if len(steps) == 2 and not steps[0][1]:
        limit = f"limit {shown(steps[1][1])}, and none before {shown(steps[1][0])}"
    else:
        limit = f"limit {' to '.join(dict.fromkeys(map(shown, (levels[0], levels[-1]))))}"
    busy = length_in_days(project, bottleneck.busy)
    return f"{label(resource)} ({limit}, at which its work alone takes {busy})"


def _gain(answer: Solution, bottleneck: Bottleneck) -> str:
    trial = bottleneck.with_one_more
    if trial is None or trial.makespan is None:
        return "no schedule with one more was found in time"
    gain = exact(answer.makespan or 0) - exact(trial.makespan)
    if gain <= 0:
        return "one more of it alone " + (
            "gains nothing" if trial.status == "optimal" else "gained nothing in a short trial"
        )
    or_sooner = "" if trial.status == "optimal" else " or sooner"
    sooner = length_in_days(answer.project, gain)
    return f"with one more the finish is {_end(trial)}{or_sooner} ({sooner} gained)"
