"""How many of each resource a date needs."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from time import perf_counter
from typing import NamedTuple

from msgspec.structs import replace

from lagnet.answers.capacities import CurvePoint, Sized
from lagnet.answers.solution import Placement, Progress
from lagnet.answers.verdict import Status
from lagnet.api import arguments
from lagnet.api.goals import Reporter
from lagnet.api.levelled import with_rules_of_levelling
from lagnet.api.results import CapacitiesResult, SolveResult
from lagnet.api.settling import has_wishes
from lagnet.api.solving import solve
from lagnet.calendars.dates import iso
from lagnet.checker import as_warnings, judge, missed_dates, runs_of
from lagnet.checker.peaks import peak_loads
from lagnet.checker.runs import Runs
from lagnet.engines import native
from lagnet.engines.capacities import Sizing
from lagnet.engines.protocol import Hint, Request
from lagnet.errors import InputError, InternalError, UnsupportedError
from lagnet.model.project import (
    Project,
    as_steps,
    has_intensity,
    label,
    with_limits,
    with_origin_of,
)
from lagnet.model.tasks import DatedProject, instant
from lagnet.quantities import Exact, Number, Time, exact, plain
from lagnet.transforms.levelling import earlier_limit, ids_of, without_wishes

_POINTS_OF_THE_CURVE = 8
_SHARE_FOR_THE_CURVE = 0.7
# For each search that only finds a date: the unlevelled finish, and the end of the curve.
_SHARE_FOR_A_DATE = 0.15
_SHARE_FOR_TIES, _MOST_SECONDS_FOR_TIES = 0.2, 5
_CHECKING_OVER_COMPILING = 2


def capacities(
    project: Project,
    *,
    deadline: object = None,
    time_limit: float = 60,
    workers: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    resources: Iterable[str] | None = None,
    curve: bool = False,
) -> CapacitiesResult:
    """Return the cheapest capacities with which the project ends by a deadline.

    Args:
        project: A unit of a resource has its `cost`.
        deadline: By default the project's own; or else its due date, if the links allow it; or else
            its finish without levelling.
        time_limit: In seconds.
        workers: Threads. The default is all cores.
        seed: As in `solve`.
        on_progress: Called when the cost or its bound moves.
        resources: The ids of those to size. The default is all, levelled or not. The others stay as
            they are, as does one with setups.
        curve: Whether to add the least cost for a series of deadlines.

    >>> from lagnet import ProjectBuilder
    >>> builder = ProjectBuilder().resource("crane", 1)
    >>> for id in "abcd":
    ...     builder = builder.activity(id, 3, use={"crane": 1})
    >>> capacities(builder.build(), deadline=6).resources
    (Sized(id='crane', capacity=1, peak=4, needed=2),)
    """
    began = perf_counter()
    arguments.check_project(project)
    if has_intensity(project):
        raise UnsupportedError("capacities cannot honour activities with an intensity.")
    names = {each.id: each.name for each in project.resources}
    picked = [each.id for each in project.resources if not each.setups]
    if resources is not None:
        picked = ids_of(arguments.names(resources), names, "resources")
    if single := [label(x) for x in project.resources if x.setups and x.id in picked]:
        raise UnsupportedError(f"capacities cannot size {single[0]}: its setups need one unit.")
    if not picked:
        raise InputError("there are no resources to size.")
    question = _Question(
        with_rules_of_levelling(project),
        [id for id in names if id in picked],
        began + arguments.seconds(time_limit),
        arguments.worker_count(workers),
        arguments.whole("the seed", seed, 0, 2**63 - 1),
    )
    given = project.deadline
    if deadline is not None:
        given = replace(project, deadline=arguments.point_in_time(deadline)).deadline
    limit = question.default_deadline() if given is None else given
    share = 1 - _SHARE_FOR_THE_CURVE if curve else 1
    for_ties = share * _SHARE_FOR_TIES * has_wishes(project)
    found = question.cheapest(limit, share - for_ties, listener=on_progress, began=began)
    if for_ties and found.rows and not found.interrupted:
        found = question.settled(found, for_ties / (1 - share + for_ties))
    points = () if found.interrupted or not curve else tuple(question.curve(found))
    sized = with_origin_of(project, _with_capacities(project, found.needed, limit))
    missed = missed_dates(sized, found.runs) if found.runs else []
    reason = None
    if found.status == "infeasible":
        from lagnet.api.outlook import reason_with_remedy

        loose = question.unlevelled(limit)
        reason = partial(reason_with_remedy, loose, question.left, question.workers)
    table = question.table(found.needed)
    return CapacitiesResult(
        project=sized,
        status=found.status,
        objective_name="cost",
        objective=found.objective,
        objective_names=("cost",),
        objectives=() if found.objective is None else (found.objective,),
        bound=found.bound,
        makespan=plain(found.runs.makespan) if found.runs else None,
        engine="native",
        seconds=round(perf_counter() - began, 6),
        interrupted=question.interrupted,
        schedule=found.rows,
        finish=found.runs.last_date() if found.runs else None,
        deadline=limit,
        resources=table,
        curve=points,
        warnings=(*found.notes, *as_warnings(missed)),
        _missed_dates=tuple(missed),
        _find_reason=reason,
    )


def _with_capacities(project: Project, needed: dict[str, int], deadline: Time | None) -> Project:
    resources = (
        replace(x, capacity=needed[x.id], level=True) if x.id in needed else x
        for x in project.resources
    )
    return with_limits(project, resources, deadline)


class _Found(NamedTuple):
    deadline: Time | None
    status: Status
    objective: Number | None
    bound: Number | None
    needed: dict[str, int]
    rows: tuple[Placement, ...] | None
    runs: Runs | None
    notes: list[str]
    interrupted: bool

    def as_point(self) -> CurvePoint:
        assert self.deadline is not None
        return CurvePoint(self.deadline, self.status, self.objective, self.bound, self.needed)


@dataclass
class _Question:
    project: Project
    sized: list[str]
    end: float
    workers: int
    seed: int
    interrupted: bool = False

    @property
    def left(self) -> float:
        return max(self.end - perf_counter(), 0)

    def unlevelled(self, deadline: Time | None) -> Project:
        """Return the project with any amount of the sized resources."""
        resources = (
            replace(x, level=False) if x.id in self.sized else x for x in self.project.resources
        )
        return with_limits(self.project, resources, deadline)

    def _shortest(self, project: Project) -> SolveResult:
        seconds = _SHARE_FOR_A_DATE * self.left
        result = solve(
            without_wishes(project), time_limit=seconds, workers=self.workers, seed=self.seed
        )
        self.interrupted = self.interrupted or result.interrupted
        return result

    @cached_property
    def _early(self) -> SolveResult:
        return self._shortest(self.unlevelled(None))

    def default_deadline(self) -> Time | None:
        """Return nothing if no schedule was found even with any amount of the resources."""
        finish = self._early.finish or self._early.makespan
        due = self.project.due
        if finish is None or due is None:
            return finish
        return due if earlier_limit(finish, due) is finish else finish

    def table(self, needed: dict[str, int]) -> tuple[Sized, ...]:
        if not needed:
            return ()
        peaks: dict[str, Exact] = {}
        if rows := self._early._rows:
            peaks = peak_loads(self.project, runs_of(self.project, rows))
        return tuple(
            Sized(
                x.id,
                max(y for _, y in as_steps(x.capacity)),
                plain(peaks.get(x.id, 0)),
                needed[x.id],
            )
            for x in self.project.resources
            if x.id in needed
        )

    def cheapest(
        self,
        deadline: Time | None,
        share: float,
        start_from: tuple[Placement, ...] | None = None,
        listener: Callable[[Progress], object] | None = None,
        began: float = 0,
    ) -> _Found:
        """Search for a share of the time that is left. `start_from` keeps the deadline."""
        start_from = start_from or self._early_rows_by(deadline)
        compiling = perf_counter()
        sizing = Sizing(self.project, self.sized, deadline)
        instance = sizing.instance
        reserve = _CHECKING_OVER_COMPILING * (perf_counter() - compiling)
        request = Request(
            instance,
            sizing.objective,
            max(share * self.left - reserve, 0),
            self.workers,
            self.seed,
            listener and Reporter(listener, sizing.value, began),
            hint=Hint(*instance.starts_and_modes(start_from), True) if start_from else None,
        )
        outcome = native.solve(request)
        self.interrupted = self.interrupted or outcome.interrupted
        bound = sizing.value(outcome.bound) if math.isfinite(outcome.bound) else None
        rest = (instance.notes, self.interrupted)
        if outcome.cost is None:
            status: Status = "infeasible" if bound is None else "unknown"
            return _Found(deadline, status, None, bound, {}, None, None, *rest)
        rows = instance.schedule(outcome.starts, outcome.modes)
        runs, violations = judge(self.unlevelled(deadline), rows)
        peaks = peak_loads(self.project, runs)
        needed = {id: math.ceil(peaks[id]) for id in self.sized}
        cost = plain(sum(exact(x.cost) * needed.get(x.id, 0) for x in self.project.resources))
        if violations or cost != sizing.value(outcome.cost):
            fault = violations[0].text if violations else f"It costs {cost}."
            raise InternalError(
                f"The capacities come with a schedule that fails the check. {fault}"
            )
        status = "optimal" if outcome.bound >= outcome.cost else "feasible"
        return _Found(deadline, status, cost, bound, needed, rows, runs, *rest)

    def settled(self, found: _Found, share: float) -> _Found:
        """Return the schedule that `solve` picks within these capacities."""
        sized = _with_capacities(self.project, found.needed, found.deadline)
        seconds = min(share * self.left, _MOST_SECONDS_FOR_TIES)
        result = solve(
            sized, time_limit=seconds, workers=self.workers, seed=self.seed, warm_start=found.rows
        )
        self.interrupted = self.interrupted or result.interrupted
        rows = result._rows
        return found._replace(rows=rows, runs=runs_of(sized, rows)) if rows else found

    def _early_rows_by(self, deadline: Time | None) -> tuple[Placement, ...] | None:
        finish = self._early.finish or self._early.makespan
        if finish is None or (
            deadline is not None and earlier_limit(finish, deadline) is not finish
        ):
            return None
        return self._early._rows

    def curve(self, asked: _Found) -> Iterator[CurvePoint]:
        """From the finish without levelling to the one that the least capacities allow."""
        deadlines = self._deadlines(asked)
        last = None
        for at, deadline in enumerate(deadlines):
            if self.interrupted:
                return
            if deadline == asked.deadline and not (last and _is_cheaper(last, asked)):
                last = asked
            else:
                last = self.cheapest(deadline, 1 / (len(deadlines) - at), last and last.rows)
            yield last.as_point()

    def _deadlines(self, asked: _Found) -> list[Time]:
        first = self._early.makespan
        if first is None:
            return []
        least = Sizing(self.project, self.sized, None).least
        scarce = _with_capacities(self.project, least, None)
        last = self._shortest(scarce).makespan
        span = exact(first) if last is None else exact(last) - exact(first)
        step = exact(
            self.project.step if self.project.start is None else self.project.options.hours_per_day
        )
        steps = math.ceil(span / step)
        lengths = {
            exact(first) + step * (steps * at // (_POINTS_OF_THE_CURVE - 1))
            for at in range(1, _POINTS_OF_THE_CURVE)
        } - {exact(first)}
        found = {self._early.finish or first, *map(self._after, lengths)}
        if asked.deadline is not None and asked.status != "infeasible":
            found.add(asked.deadline)
        return sorted(found, key=lambda x: instant(x, 0, True) if isinstance(x, str) else x)

    def _after(self, length: Exact) -> Time:
        if self.project.start is None:
            return plain(length)
        dated = DatedProject(self.project)
        return iso(dated.calendar.moved(dated.start, int(length * 60)))


def _is_cheaper(one: _Found, other: _Found) -> bool:
    return one.objective is not None and (
        other.objective is None or one.objective < other.objective
    )
