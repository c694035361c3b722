"""The core's Monte Carlo runs of a plan, summed up."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lagnet.answers.risk import ActivityRisk, DateChance, MilestoneRisk, Percentiles, SamplingError
from lagnet.model.project import Project
from lagnet.quantities import Time
from lagnet.uncertainty.experiment import DISTRIBUTIONS, Experiment
from lagnet.uncertainty.plans import NONE, Plan, PlanDate

_SHARES = (0.1, 0.5, 0.8, 0.9)
_DEVIATIONS_FOR_95_PERCENT = 1.96
# Past this many in all, the milestones' times are kept for the first runs only.
_MOST_TIMES_KEPT = 4_000_000
_DIGITS = 6

Times = NDArray[np.int64]


class Chances:
    """The figures need a run with a schedule."""

    def __init__(
        self, project: Project, plan: Plan, dates: list[PlanDate], experiment: Experiment
    ) -> None:
        self._project, self._plan, self._dates = project, plan, dates
        limits = [
            (number, task, date.side, last)
            for number, date in enumerate(dates)
            for task, last in plan.limits(date)
        ]
        self._tasks = sorted(range(len(plan.tasks)), key=plan.positions.__getitem__)
        self._milestones = [task for task in self._tasks if not plan.tasks[task].most]
        self.kept_runs = min(experiment.runs, _MOST_TIMES_KEPT // max(len(self._milestones), 1))
        found = plan.core.simulate(
            experiment.runs,
            DISTRIBUTIONS.index(experiment.distribution),
            experiment.correlation,
            experiment.seed,
            (plan.calendar, plan.floor),
            limits,
            self._milestones,
            self.kept_runs,
            experiment.workers,
            experiment.goes_on,
        )
        ends, counts, finishes, self._met, self._critical, self._correlations, _ = found
        self.interrupted = found[-1]
        every = np.frombuffer(ends, np.int64)
        self.runs = len(every)
        self._ends = np.sort(every[every != NONE])
        self.runs_without_schedule = self.runs - len(self._ends)
        counted = np.sort(np.frombuffer(counts, np.int64)[every != NONE])
        # Lengths from the first, since the counts themselves are too large to be summed.
        self._beyond_the_first = (counted - counted[:1]) * float(plan.length(1))
        self._finishes = (
            np.frombuffer(finishes, np.int64).reshape(self.kept_runs, -1) if finishes else None
        )

    def _id(self, task: int) -> str:
        return self._project.activities[self._plan.positions[task]].id

    def _makespan_at(self, share: float) -> float:
        return self._plan.makespan(_at(self._ends, share))

    def makespan(self) -> Percentiles[float]:
        mean = self._makespan_at(0) + float(self._beyond_the_first.mean())
        return Percentiles(*(round(x, _DIGITS) for x in (mean, *map(self._makespan_at, _SHARES))))

    def finish(self) -> Percentiles[Time]:
        return self._percentiles(self._ends)

    def curve(self) -> tuple[Time, ...]:
        return tuple(self._plan.moment(_at(self._ends, each / 100)) for each in range(101))

    def _percentiles(self, times: Times) -> Percentiles[Time]:
        mean = int(times[0]) + round(float((times - times[0]).mean()))
        moments = map(self._plan.moment, (mean, *(_at(times, each) for each in _SHARES)))
        return Percentiles(*(x if isinstance(x, str) else round(x, _DIGITS) for x in moments))

    def activities(self) -> Iterator[ActivityRisk]:
        for task in self._tasks:
            share = self._critical[task] / len(self._ends)
            yield ActivityRisk(
                self._id(task), round(share, _DIGITS), round(self._correlations[task], _DIGITS)
            )

    def milestones(self) -> Iterator[MilestoneRisk]:
        for column, task in enumerate(self._milestones if self._finishes is not None else ()):
            assert self._finishes is not None
            times = self._finishes[:, column]
            if len(times := np.sort(times[times != NONE])):
                yield MilestoneRisk(self._id(task), self._percentiles(times))

    def dates(self) -> Iterator[DateChance]:
        for date, met in zip(self._dates, self._met, strict=False):
            side = ("start", "finish")[date.side]
            yield DateChance(
                date.id, side, date.date, round(met / self.runs, _DIGITS), date.project
            )

    def error(self, chance: float | None) -> SamplingError:
        """A percentile's comes from the runs that lie so many ranks to either side."""
        runs = len(self._ends)

        def of_share(share: float) -> float:
            # Agresti and Coull (1998), so that a share of 0 or 1 is not called sure.
            middle = (share * runs + 2) / (runs + 4)
            return _DEVIATIONS_FOR_95_PERCENT * math.sqrt(middle * (1 - middle) / (runs + 4))

        def of_percentile(share: float) -> float:
            low, own, high = (self._makespan_at(share + x * of_share(share)) for x in (-1, 0, 1))
            return max(own - low, high - own)

        unit = _DEVIATIONS_FOR_95_PERCENT / math.sqrt(runs)
        errors = (unit * float(self._beyond_the_first.std()), *map(of_percentile, _SHARES))
        return SamplingError(
            Percentiles(*(round(each, _DIGITS) for each in errors)),
            None if chance is None else round(of_share(chance), _DIGITS),
            round(of_share(0.5), _DIGITS),
            round(min(unit, 1), _DIGITS),
        )


def _at(times: Times, share: float) -> int:
    """Return the first of some sorted times by which that share of them have come."""
    return int(times[min(max(math.ceil(share * len(times) - 1e-9) - 1, 0), len(times) - 1)])
