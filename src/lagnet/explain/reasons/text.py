"""Rules that cannot all hold, in plain words."""

from collections.abc import Sequence

from lagnet.answers.verdict import Reason, Rule
from lagnet.answers.wording import rule_text
from lagnet.errors import listed, quoted
from lagnet.explain.reasons.dates import dated_rule_text, length_text
from lagnet.explain.reasons.restriction import restricted
from lagnet.model.project import Mode, Project, as_steps, label, ways
from lagnet.model.tasks import DatedProject
from lagnet.quantities import shown

_MOST_RULES_IN_TEXT = 12


def rule_texts(project: Project, rules: Sequence[Rule]) -> list[str]:
    """Put the first rules in words, and count the rest."""
    dated = None if project.start is None else DatedProject(project)
    shown_rules = rules[:_MOST_RULES_IN_TEXT]
    parts = [dated_rule_text(dated, x) if dated else rule_text(project, x) for x in shown_rules]
    if len(rules) > len(parts):
        parts.append(f"and {len(rules) - len(parts):,} more rules")
    return parts


def reason_from(project: Project, rules: list[Rule], minimal: bool, opening: str = "") -> Reason:
    dated = None if project.start is None else DatedProject(project)
    parts = rule_texts(project, rules)
    if not rules:
        opening, parts = "the calendars have too little working time", ["no rule plays a part"]
    elif not opening:
        opening = "these rules cannot all hold" if len(rules) > 1 else "this rule cannot hold"
    text = f"No schedule exists, because {opening}: {'; '.join(parts)}."
    return Reason(text + _facts(project, dated, rules), minimal, tuple(rules))


def _facts(project: Project, dated: DatedProject | None, rules: list[Rule]) -> str:
    """Give the durations and needs of the activities concerned, which the rules don't show."""
    resources = [rule.ref for rule in rules if rule.kind == "resource"]
    storages = [rule.ref for rule in rules if rule.kind == "storage"]
    links = [
        project.links[rule.ref]
        for rule in rules
        if rule.kind == "link" and isinstance(rule.ref, int)
    ]
    named: set[object] = {id for link in links for id in (link.from_, link.to)}
    named |= {rule.ref for rule in rules if rule.kind in ("release", "deadline")}
    concerned = (
        {each.id for each in restricted(project, rules).activities}
        if not dated or storages
        else set()
    )
    facts = []
    for activity in project.activities:
        needs = [
            f"{verb} {shown(amount)} of {quoted(key)}"
            for mode in ways(activity)[: 1 if not activity.modes else 0]
            for verb, key, amount in _needs(mode, resources, storages)
        ]
        needs += (
            f"has {shown(x)} of work for {quoted(key)}"
            for key, x in activity.work.items()
            if key in resources
        )
        if activity.id in named or (needs and activity.id in concerned):
            durations = " or ".join(dict.fromkeys(shown(mode.duration) for mode in ways(activity)))
            length = f"lasts {durations}"
            if dated:
                length = length_text(dated, activity.id)
            elif activity.intensity:
                length = "does {} to {} of its work in a unit of time".format(*activity.intensity)
            facts.append(f"{label(activity)} {listed([length, *needs])}")
    if len(facts) > _MOST_RULES_IN_TEXT:
        return ""
    return f" Here {'; '.join(facts)}." if facts else ""


def _needs(
    mode: Mode, resources: list[int | str | None], storages: list[int | str | None]
) -> list[tuple[str, str, float]]:
    needs = [
        ("needs", key, max(amount for _, amount in as_steps(level)))
        for key, level in mode.use.items()
        if key in resources and mode.duration
    ]
    for changes in (mode.at_start, mode.at_finish):
        needs += [
            ("adds" if amount > 0 else "takes", key, abs(amount))
            for key, amount in changes.items()
            if key in storages
        ]
    return [need for need in needs if need[2]]
