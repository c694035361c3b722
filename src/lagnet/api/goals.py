"""What `solve` is asked, as instances and objectives, and how the checker rates an answer."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from time import perf_counter
from typing import NamedTuple

from lagnet.answers.solution import Placement, Progress
from lagnet.api.levelled import early_times, unlevelled, with_rules_of_levelling
from lagnet.calendars.dates import iso
from lagnet.checker import judge
from lagnet.checker.objectives import objective_value
from lagnet.checker.runs import Runs
from lagnet.compiled import compile_project
from lagnet.compiled.aims import Aims, as_finish
from lagnet.compiled.instance import Instance
from lagnet.engines.objective import Objective, function_value
from lagnet.errors import UnsupportedError
from lagnet.model.objectives import MAKESPAN, REWARD_WAITING, GivenObjective, goals_of, names_in
from lagnet.model.project import Project, has_intensity, label, ways
from lagnet.model.soft_dates import soft_dates
from lagnet.model.tasks import DatedProject
from lagnet.quantities import Number, Time, plain
from lagnet.timing.feeding.events import Events


class Judged(NamedTuple):
    """A schedule, with the checker's reading of it and the value of each objective."""

    rows: tuple[Placement, ...]
    runs: Runs
    values: tuple[Number, ...]
    fault: str | None


class Goals:
    """`rules` is the project as a schedule is judged by it."""

    def __init__(
        self, project: Project, objective: GivenObjective, warm_start: Sequence[Placement] | None
    ) -> None:
        self.project = project
        self.entries = goals_of(objective)
        self.names = names_in(self.entries)
        self.is_makespan = self.entries == [MAKESPAN]
        self.rules = with_rules_of_levelling(project)
        self.old_starts: dict[str, Time] = {}
        self._events = self._as_events()
        if "movement" in self.names:
            self.old_starts = self.early_starts | {x.id: x.start for x in warm_start or ()}
        if self.is_makespan:
            self.instance = compile_project(self._compiled, for_makespan=True)
        else:
            self.instance = self.compiled_for(self.names)

    @cached_property
    def early_starts(self) -> dict[str, Time]:
        return {id: x.early_start for id, x in early_times(unlevelled(self.project)).items()}

    @property
    def _compiled(self) -> Project:
        return self._events.project if self._events else self.rules

    def compiled_for(self, names: set[str], *, puts_work_off: bool = False) -> Instance:
        """Return an instance that serves these objectives."""
        waits = "npv" in names or not names.isdisjoint(REWARD_WAITING)
        aims = Aims(set(self._times_in(names)), waits or puts_work_off, is_exact=waits)
        is_needed = bool(aims.times) or aims.reward_waiting or "makespan" in names
        return compile_project(self._compiled, aims=aims if is_needed else None)

    def _times_in(self, names: set[str]) -> Iterator[Time]:
        project = self.rules
        if "npv" in names and project.deadline is not None:
            yield as_finish(project.deadline)
        if "earliness" in names:
            for each in project.activities:
                if each.earliness_weight and each.due is not None:
                    yield as_finish(each.due)
        if project.start is None:
            yield from self.old_starts.values()
            return
        dated = DatedProject(project)
        for task in dated.tasks:
            id = task.activity.id
            if task.is_open and task.started is None and id in self.old_starts:
                yield self.old_starts[id]
        if "overdue" in names:
            yield from (iso(each.time) for each in soft_dates(dated))
        in_a_sum = any(x != MAKESPAN and "makespan" in names_in([x]) for x in self.entries)
        finishes = [task.fixed[1] for task in dated.tasks if task.finished and task.fixed]
        if in_a_sum and finishes:
            yield iso(max(finishes))

    def objectives(self, instance: Instance) -> list[Objective]:
        return [Objective(instance, each, self.old_starts) for each in self.entries]

    def rows(
        self, instance: Instance, starts: list[int], modes: list[int]
    ) -> tuple[Placement, ...]:
        rows = instance.schedule(starts, modes)
        return self._events.schedule(rows) if self._events else rows

    def judged(self, rows: tuple[Placement, ...]) -> Judged:
        runs, violations = judge(self.rules, rows)
        values = tuple(
            function_value(each, {id: plain(runs.finish_time(id)) for id in runs.finish})
            if callable(each)
            else objective_value(self.rules, runs, each, self.old_starts)
            for each in self.entries
        )
        return Judged(rows, runs, values, violations[0].text if violations else None)

    def notes(self) -> list[str]:
        """Say that ranges play no part, and name each objective that has nothing to count."""
        return [*self._uncertain_durations(), *self._empty_objectives()]

    def _uncertain_durations(self) -> list[str]:
        if not any(each.range for each in self.project.activities):
            return []
        return [
            "The schedule takes the likeliest duration of each range. "
            "ranges and risk say what the other durations do to it."
        ]

    def _empty_objectives(self) -> list[str]:
        if self.is_makespan:
            return []
        activities = self.project.activities
        due = [each for each in activities if each.due is not None]
        needs = {
            "completion": ('a "weight"', any(x.weight for x in activities)),
            "tardiness": ('a "weight" and a "due"', any(x.weight for x in due)),
            "earliness": (
                'an "earliness_weight" and a "due"',
                any(x.earliness_weight for x in due),
            ),
            "cost": ('a "cost"', any(x.cost or y.cost for x in activities for y in ways(x))),
        }
        return [
            f"No activity has {fields}, so the {name} of every schedule is 0."
            for name, (fields, is_there) in needs.items()
            if name in self.names and not is_there
        ]

    def _as_events(self) -> Events | None:
        if not has_intensity(self.project):
            return None
        if callable(self.entries[0]):
            raise UnsupportedError(
                "solve cannot honour a function as the objective with intensities."
            )
        if waiting := sorted(self.names.intersection(REWARD_WAITING)):
            raise UnsupportedError(
                f'solve cannot honour the objective "{waiting[0]}" with intensities.'
            )
        for each in self.project.activities:
            if each.intensity and each.cash and "npv" in self.names:
                raise UnsupportedError(
                    f"solve cannot honour {label(each)}, which has an intensity and has cash. "
                    "Give the cash to a milestone that follows it."
                )
        return Events(self.rules)


class Reporter:
    """Passes on an engine's news in the user's numbers, once each."""

    def __init__(
        self, listener: Callable[[Progress], object], value: Callable[[float], Number], began: float
    ) -> None:
        self._listener = listener
        self._value = value
        self._began = began
        self._last: object = None

    def __call__(self, cost: float | None, bound: float) -> None:
        if (cost, bound) != self._last:
            self._last = (cost, bound)
            self._listener(
                Progress(
                    perf_counter() - self._began,
                    None if cost is None else self._value(cost),
                    self._value(bound) if math.isfinite(bound) else None,
                )
            )
