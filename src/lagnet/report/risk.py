"""Chances as text."""

from lagnet.answers.ranges import DateKept
from lagnet.answers.risk import ActivityRisk, DateChance, Percentiles, Risk
from lagnet.answers.wording import length_in_days, point_text
from lagnet.errors import listed
from lagnet.model.project import Project, label_of
from lagnet.quantities import Time, exact, shown

_MOST_NAMED = 3
_SHOWN = {"p10": "10%", "p50": "50%", "p80": "80%", "p90": "90%"}


def percent(share: float) -> str:
    """Only what happened in every run, or in none, is called 100% or 0%."""
    if 0 < share < 0.005 or 0.995 <= share < 1:
        return "under 1%" if share < 0.5 else "over 99%"
    return f"{share:.0%}"


def mattering_most(answer: Risk) -> list[ActivityRisk]:
    """Return the activities whose bearing on the finish stands out from the noise, most first."""
    noise = 2 * answer.error.sensitivity if answer.error else 0
    rows = (each for each in answer.activities if abs(each.sensitivity) > noise)
    return sorted(rows, key=lambda each: -abs(each.sensitivity))


def summary(answer: Risk) -> list[str]:
    project, ends, error = answer.project, answer.finish or answer.makespan, answer.error
    assert ends and error
    lines = []
    if answer.by is not None and answer.chance is not None:
        lines.append(
            f"The chance of finishing by {point_text(answer.by)} is {percent(answer.chance)}."
        )
    lines.append(
        f"Half of the runs finish by {point_text(ends.p50)}, 80% by {point_text(ends.p80)} and "
        f"90% by {point_text(ends.p90)}."
    )
    if sure := answer.finish_range or answer.makespan_range:
        lines.append(
            f"None can finish before {point_text(sure[0])} or after {point_text(sure[1])}."
        )
    if names := [label_of(project, each.id) for each in mattering_most(answer)[:_MOST_NAMED]]:
        lines.append(f"The finish depends most on {listed(names)}.")
    if doubtful := sum(each.chance < 0.5 for each in answer.dates):
        lines.append(
            f"Dates that are more likely missed than kept: {doubtful:,} of {len(answer.dates):,}."
        )
    widest = max(getattr(error.makespan, each) for each in _SHOWN)
    how = "keep the order of the levelled plan" if answer.levelled else "ignore resources"
    lines.append(
        f"The {answer.runs:,} runs {how}. Their sampling error is "
        f"{length_in_days(project, exact(float(f'{widest:.2g}')))} for these finishes, and "
        f"{100 * error.share:.1f} points for a chance."
    )
    return lines


def owner_of(project: Project, date: DateChance | DateKept) -> str:
    if date.id is not None:
        return label_of(project, date.id)
    return f"The project {date.project}" if date.project else "The project"


def _percentile_columns(rows: list[Percentiles[Time]]) -> dict[str, list[str]]:
    return {title: [point_text(getattr(x, name)) for x in rows] for name, title in _SHOWN.items()}


def sections(answer: Risk) -> list[tuple[str, dict[str, list[str]]]]:
    project = answer.project
    dates = sorted(answer.dates, key=lambda each: each.chance)
    by_date = {
        "Of": [owner_of(project, each) for each in dates],
        "Date": [f"{each.side} by {shown(each.date)}" for each in dates],
        "Chance": [percent(each.chance) for each in dates],
    }
    by_milestone = {"Milestone": [label_of(project, each.id) for each in answer.milestones]}
    by_milestone |= _percentile_columns([each.finish for each in answer.milestones])
    return [("The chance of each date", by_date), ("Milestones", by_milestone)]
