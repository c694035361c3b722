"""Judges a schedule from the model alone, in exact numbers, sharing no code with any algorithm."""

from collections.abc import Iterable

from lagnet.answers.judgement import Violation
from lagnet.answers.solution import Placement
from lagnet.checker.levels import resource_violations, storage_violations
from lagnet.checker.runs import Runs
from lagnet.checker.times import choice_violations, link_violations, window_violations
from lagnet.model.project import Project


def judge(project: Project, schedule: Iterable[Placement]) -> tuple[Runs, list[Violation]]:
    """Return what runs when, and every rule that this breaks."""
    runs = Runs(project, schedule)
    return runs, [
        *runs.violations,
        *choice_violations(project, runs),
        *window_violations(project, runs),
        *link_violations(project, runs),
        *resource_violations(project, runs),
        *storage_violations(project, runs),
    ]
