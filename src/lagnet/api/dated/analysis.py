"""Early and late dates."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from msgspec import structs

from lagnet.answers.analysis import Times
from lagnet.api.dated.reasons import analysed, translated
from lagnet.api.results import AnalyzeResult
from lagnet.calendars.dates import iso, minute_of
from lagnet.model.project import Project
from lagnet.model.tasks import DatedProject
from lagnet.timing.critical_paths import MOST_CRITICAL_PATHS
from lagnet.timing.planner.analysis import differences
from lagnet.timing.planner.flattening import Flattened, obstacle, require_plain_parts


def has_variants(project: Project) -> bool:
    return bool(project.choices) or any(len(each.modes) > 1 for each in project.activities)


def analyze_dated(
    project: Project, compare: bool, plainly: Callable[[Project], AnalyzeResult]
) -> AnalyzeResult:
    dated = DatedProject(project)
    if has_variants(project):
        return _for_every_selection(dated, plainly)
    if callable(analysis := analysed(dated)):
        return AnalyzeResult(project=project, status="infeasible", _find_reason=analysis)
    rows = tuple(analysis.rows())
    paths = list(islice(analysis.critical_paths(), MOST_CRITICAL_PATHS + 1))
    nothing_stored = compare and not any(each.stored for each in project.activities)
    return AnalyzeResult(
        project=project,
        status="feasible",
        makespan=max(dated.hours_until(analysis.finish), 0),
        finish=iso(analysis.finish),
        activities=rows,
        critical_paths=tuple(
            tuple(rows[x].id for x in path) for path in paths[:MOST_CRITICAL_PATHS]
        ),
        more_critical_paths=len(paths) > MOST_CRITICAL_PATHS,
        differences=tuple(differences(dated, rows)) if compare else None,
        warnings=(
            *dated.warnings,
            *analysis.missed(),
            *["The file stores no dates to compare with."] * nothing_stored,
        ),
    )


def _for_every_selection(
    dated: DatedProject, plainly: Callable[[Project], AnalyzeResult]
) -> AnalyzeResult:
    if cause := obstacle(dated):
        require_plain_parts(dated, cause)
    flat = Flattened(dated)
    plain = plainly(flat.project)
    if plain.makespan is None:
        reason = partial(translated, flat, lambda: plain.reason)
        return AnalyzeResult(project=dated.project, status="infeasible", _find_reason=reason)

    def with_dates(row: Times) -> Times:
        fields = ("early_start", "early_finish", "late_start", "late_finish")
        dates = {x: flat.date(getattr(row, x), x.endswith("finish")) for x in fields}
        link = None if row.driving_link is None else flat.link_of[row.driving_link]
        return structs.replace(row, **dates, driving_link=link)

    ids = {each.id for each in dated.project.activities}
    finish = flat.date(plain.makespan, True)
    return replace(
        plain,
        project=dated.project,
        makespan=dated.hours_until(minute_of(finish)),
        finish=finish,
        activities=tuple(with_dates(row) for row in plain.activities if row.id in ids),
        warnings=tuple(dated.warnings),
    )
