"""Levelling. With one calendar the engines solve it exactly, in working hours."""

import math
import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import Any

from msgspec.structs import replace

from lagnet.answers.solution import Placement, Progress
from lagnet.answers.verdict import Rule, Status
from lagnet.api.dated.analysis import has_variants
from lagnet.api.dated.reasons import Explanation, analysed, excessive_needs, reason_from, translated
from lagnet.api.results import SolveResult
from lagnet.calendars.dates import NEVER, hours, iso
from lagnet.checker.dated import judge_dated, missed_dates
from lagnet.checker.objectives import objective_value
from lagnet.engines.levelling import Leveller
from lagnet.errors import InternalError, UnsupportedError, listed
from lagnet.model.project import Project, label, positions
from lagnet.model.tasks import DatedProject, instant
from lagnet.quantities import Exact, Number, exact, plain
from lagnet.time_limit import Clock, OutOfTime
from lagnet.timing.planner.analysis import DatedAnalysis, shown_spans
from lagnet.timing.planner.flattening import Flattened, obstacle, require_plain_parts
from lagnet.timing.planner.passes import Passes, Span
from lagnet.timing.planner.roll_up import rolled_up

_ORDERS_WITHOUT_GAIN = 150
_SECONDS_FOR_THE_FIRST_ORDER = 30


class DatedSolve:
    """`plainly` is `solve`, with the caller's engine, objective, workers, seed and options."""

    def __init__(
        self,
        project: Project,
        objective: Any,
        seconds: float,
        seed: int,
        on_progress: Callable[[Progress], object] | None,
        plainly: Callable[..., SolveResult],
    ) -> None:
        self._began, self._clock = perf_counter(), Clock(seconds)
        self._project, self._objective, self._seed = project, objective, seed
        self._on_progress, self._plainly = on_progress, plainly
        # Levelling decides the delays anew.
        undelayed = tuple(replace(x, delay=0) if x.delay else x for x in project.activities)
        same = not any(each.delay for each in project.activities)
        self._dated = DatedProject(project if same else replace(project, activities=undelayed))
        self._best: tuple[Number, DatedProject, list[Span]] | None = None
        self._modes: dict[str, int] = {}
        self._given: dict[str, Placement] = {}
        self._bound: Number | None = None
        self._engine, self._interrupted = "native", False
        self._caveats: list[str] = []

    def result(self, given: list[Placement] | None, notes: list[str]) -> SolveResult:
        """`given` is a warm start, which is valid unless there are `notes` on it."""
        self._given = {row.id: row for row in given or ()}
        cause = obstacle(self._dated)
        reason = self._by_orders(cause) if cause else self._exactly()
        if given and not notes and cause:
            self._keep(self._dated, self._given_spans())
        fields: dict[str, Any] = dict.fromkeys(("objective", "makespan", "schedule"))
        status: Status = "infeasible" if reason else "unknown"
        warnings = [*notes, *self._dated.warnings, *self._not_levelled()]
        if self._best:
            value, dated, spans = self._best
            schedule = self._schedule(dated, spans)
            runs, violations = judge_dated(self._project, schedule)
            named = not callable(self._objective)
            checked = objective_value(self._project, runs, self._objective) if named else value
            if violations or not math.isclose(checked, value, abs_tol=1e-6):
                fault = (
                    violations[0].text if violations else f"Its value is {checked}, not {value}."
                )
                raise InternalError(f"The levelled schedule fails the check. {fault}")
            status = "optimal" if self._is_proved() else "feasible"
            self._bound = value if status == "optimal" else self._bound
            finish = iso(max(span[1] for span in runs.spans.values()))
            fields = {
                "objective": value,
                "makespan": plain(runs.makespan),
                "schedule": schedule,
                "finish": finish,
            }
            warnings += missed_dates(runs) + self._caveats * (status != "optimal")
        if not reason:
            with suppress(KeyboardInterrupt):
                self._report()
        return SolveResult(
            project=self._project,
            status=status,
            objective_name="objective" if callable(self._objective) else self._objective,
            bound=None if reason else self._bound,
            engine=self._engine,
            seconds=round(perf_counter() - self._began, 6),
            interrupted=self._interrupted,
            warnings=tuple(warnings),
            _find_reason=reason,
            **fields,
        )

    def _given_spans(self) -> list[Span]:
        """Return the warm start's spans. That of work under way is its remainder's."""
        spans = []
        for task in self._dated.tasks:
            row, calendar = self._given.get(task.activity.id), task.calendar
            start = instant(row.start if row else None, task.floors[0])
            finish = instant(row.finish if row else None, start, True)
            if task.started is not None and task.is_open:
                start = calendar.start_at(calendar.count(finish) - task.length)
            spans.append(task.fixed or (start, finish))
        return spans

    def _plain_start(self, flat: Flattened) -> list[dict[str, object]] | None:
        if not self._given:
            return None
        starts = {
            x.activity.id: span[0]
            for x, span in zip(self._dated.tasks, self._given_spans(), strict=True)
        }
        return [
            {
                "id": id,
                "start": hours(flat.calendar.count(starts[id]) - flat.origin),
                "mode": row.mode,
            }
            for id, row in self._given.items()
            if id in positions(flat.project)
        ]

    def _not_levelled(self) -> list[str]:
        dated = self._dated
        users = [
            label(x.activity)
            for at, x in enumerate(dated.tasks)
            if x.work.use and dated.is_rolled_up(at)
        ]
        return [
            f"The resources of summaries and levels of effort are not levelled: {listed(users)}."
        ] * bool(users)

    def _is_proved(self) -> bool:
        if self._best is None or self._bound is None:
            return False
        sign = -1 if self._objective == "npv" else 1
        return sign * (self._best[0] - self._bound) <= 1e-9

    def _report(self, objective: Number | None = None) -> None:
        if self._on_progress:
            value = self._best[0] if self._best else objective
            self._on_progress(Progress(perf_counter() - self._began, value, self._bound))

    def _value(self, dated: DatedProject, spans: Sequence[Span]) -> Number:
        finishes = {
            task.activity.id: dated.hours_until(span[1])
            for at, (task, span) in enumerate(zip(dated.tasks, spans, strict=True))
            if task.is_open or task.finished
        }
        if callable(self._objective):
            value: Number = self._objective(finishes)
            return value
        if self._objective == "makespan":
            return max(0, *finishes.values())
        running = [each for each in dated.project.activities if each.id in finishes]
        if self._objective == "npv":
            rate = dated.project.discount_rate or 0
            return math.fsum(x.cash * math.exp(-rate * finishes[x.id]) for x in running)
        total: Exact = 0
        for each in running:
            finish, due = exact(finishes[each.id]), instant(each.due, NEVER, True)
            if self._objective == "completion":
                total += exact(each.weight) * finish
            elif due < NEVER:
                total += exact(each.weight) * max(finish - exact(dated.hours_until(due)), 0)
        return plain(total)

    def _keep(self, dated: DatedProject, spans: list[Span] | None) -> bool:
        if spans is None:
            return False
        value = self._value(dated, spans)
        if better := self._best is None or value < self._best[0]:
            self._best = (value, dated, spans)
        return better

    def _schedule(self, dated: DatedProject, spans: list[Span]) -> tuple[Placement, ...]:
        shown = rolled_up(dated, shown_spans(dated, spans))
        return tuple(
            Placement(
                task.activity.id, iso(start), iso(finish), self._modes.get(task.activity.id, 0)
            )
            for at, (task, (start, finish)) in enumerate(zip(dated.tasks, shown, strict=True))
            if dated.runs(at)
        )

    def _solved(self, flat: Flattened, seconds: float, **keywords: Any) -> SolveResult:
        result = self._plainly(flat.project, time_limit=min(seconds, self._clock.left), **keywords)
        self._engine, self._interrupted = result.engine, result.interrupted
        return result

    def _makespan_at(self, flat: Flattened, time: Number) -> Number:
        """Return the makespan that a plain one comes to. Finished work may end later still."""
        ends = [each.fixed[1] for each in self._dated.tasks if each.finished and each.fixed]
        ends += [flat.calendar.finish_at(flat.count(time))] if time else []
        return max(0, *map(self._dated.hours_until, ends)) if ends else 0

    def _exactly(self) -> Explanation | None:
        dated, flat = self._dated, Flattened(self._dated)
        if not has_variants(dated.project) and callable(reason := analysed(dated)):
            return reason
        of_makespan = self._objective == "makespan"
        # Other objectives count the project's hours from its start, as the plain project may not.
        aligned = flat.calendar is dated.calendar and flat.origin == flat.calendar.count(
            dated.start
        )

        def relay(progress: Progress) -> None:
            if of_makespan and progress.bound is not None:
                self._bound = self._makespan_at(flat, progress.bound)
            value = progress.objective
            self._report(self._makespan_at(flat, value) if of_makespan and value else value)

        if callable(self._objective) and not (aligned and all(x.is_open for x in dated.tasks)):
            raise UnsupportedError(
                "A function as the objective does not go with progress or summaries."
            )
        result = self._solved(
            flat,
            self._clock.left,
            on_progress=relay if self._on_progress else None,
            warm_start=self._plain_start(flat),
        )
        if result.status == "infeasible":
            return partial(translated, flat, lambda: result.reason)
        if result.schedule is not None:
            position = positions(dated.project)
            rows = [row for row in result.schedule if row.id in position]
            self._modes = {x.activity.id: 0 for x in dated.tasks if not x.is_open} | {
                row.id: row.mode for row in rows
            }
            chosen = DatedProject(dated.project, self._modes)
            floors = [0] * len(chosen.tasks)
            for row in rows:
                at_finish = row.start == row.finish
                find = flat.calendar.finish_at if at_finish else flat.calendar.start_at
                floors[position[row.id]] = find(flat.count(row.start))
            self._keep(chosen, Passes(chosen).forward(floors))
        if result.bound is not None and of_makespan:
            self._bound = self._makespan_at(flat, result.bound)
        elif result.bound is not None and aligned and self._best:
            self._bound = plain(
                exact(self._best[0]) - exact(result.objective or 0) + exact(result.bound)
            )
        return None

    def _by_orders(self, cause: str) -> Explanation | None:
        """Try the order of the late starts, the engine's on a likeness, and then variations."""
        dated = self._dated
        require_plain_parts(dated, cause)
        if self._objective == "npv":
            raise UnsupportedError(f'lagnet cannot honour "npv" in a project with {cause}.')
        if callable(analysis := analysed(dated)):
            return analysis
        if short := next(iter(excessive_needs(dated)), None):
            return partial(reason_from, dated, [Rule("resource", short)], True)
        self._caveats.append(
            f"With {cause} the schedule is valid, but the bound may be far too low."
        )
        self._bound = self._value(dated, analysis.earliest)
        leveller = Leveller(analysis.passes, analysis.earliest)
        with suppress(OutOfTime):
            try:
                return self._improve(analysis, leveller)
            except KeyboardInterrupt:
                self._interrupted = True
        return None

    def _improve(self, analysis: DatedAnalysis, leveller: Leveller) -> Explanation | None:
        dated, early, clock = self._dated, analysis.earliest, self._clock
        began = perf_counter()
        late = [span[0] for span in analysis.late]
        self._keep(dated, leveller.level(late, Clock(_SECONDS_FOR_THE_FIRST_ORDER)))
        if self._given:
            self._keep(dated, leveller.level([x for x, _ in self._given_spans()], clock))
        reserve = 3 * (perf_counter() - began)
        self._report()
        if self._is_proved() or clock.left < reserve:
            return None
        objective = "makespan" if callable(self._objective) else self._objective
        relaxed = Flattened(dated, "relaxed", early)
        result = self._solved(relaxed, clock.left / 5, objective="makespan")
        if result.status == "infeasible":
            return partial(translated, relaxed, lambda: result.reason)
        if self._objective == "makespan" and result.bound:
            self._bound = max(self._bound or 0, self._makespan_at(relaxed, result.bound))
        if not (self._is_proved() or self._interrupted):
            likeness = Flattened(dated, "scaled", early)
            result = self._solved(likeness, max(clock.left * 0.7 - reserve, 0), objective=objective)
            if result.schedule:
                starts = {row.id: float(row.start) for row in result.schedule}
                order = [starts.get(task.activity.id, 0) for task in dated.tasks]
                self._keep(dated, leveller.level(order, clock))
        rng, idle = random.Random(self._seed), 0
        while idle < _ORDERS_WITHOUT_GAIN and not (self._is_proved() or self._interrupted):
            self._report()
            spans = self._best[2] if self._best else analysis.late
            reach = rng.random() * (analysis.finish - dated.start) / min(len(spans) ** 0.5, 20)
            order = [start + rng.gauss(0, reach) for start, _ in spans]
            idle = 0 if self._keep(dated, leveller.level(order, clock)) else idle + 1
        return None
