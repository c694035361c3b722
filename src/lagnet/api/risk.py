"""Chances when durations are uncertain."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from time import perf_counter

from lagnet.answers.verdict import Status
from lagnet.api import arguments
from lagnet.api.analysis import early_and_late
from lagnet.api.checking import Schedule
from lagnet.api.results import RiskResult
from lagnet.api.solving import solve
from lagnet.api.uncertain import NOTHING_UNCERTAIN, Spread, Table, estimates_for, kept_to, spread_of
from lagnet.collector import collector_paused
from lagnet.compiled.instance import Instance
from lagnet.errors import InputError, UnsupportedError, one_of
from lagnet.model.estimates import Estimates
from lagnet.model.project import Project, has_intensity, has_variants
from lagnet.model.tasks import FINISH, DatedProject
from lagnet.quantities import Time
from lagnet.uncertainty.bounds import Effort
from lagnet.uncertainty.experiment import DISTRIBUTIONS, Experiment
from lagnet.uncertainty.intervals import Intervals
from lagnet.uncertainty.plans import PlainPlan, Plan, PlanDate

_MOST_RUNS = 10_000_000
_MOST_SECONDS_FOR_A_SCHEDULE = 10
# Without dates, durations are drawn in whole numbers, of which all work together is about so many.
_RESOLUTION = 2**44


def risk(
    project: Project,
    *,
    runs: int = 10000,
    by: object = None,
    spread: Spread | None = None,
    distribution: str = "triangular",
    correlation: float = 0,
    schedule: Schedule | None = None,
    seed: int = 0,
    workers: int | None = None,
    time_limit: float = 60,
    estimates: Table | None = None,
    on_progress: Callable[[int, int], object] | None = None,
) -> RiskResult:
    """Return the likely finishes and the chance of each date, from runs with random durations.

    Args:
        project: Its ranges are the three-point estimates.
        runs: How many to make.
        by: The date whose chance is wanted. By default it is the project's deadline or due date.
        spread: For activities without a range: how much longer they may be, as in `0.2`, or how
            much shorter and longer, as in `("-10%", "+30%")`.
        distribution: "triangular", "pert" or "uniform".
        correlation: That of the ranks of any two durations, from 0 to 1.
        schedule: One as `check` takes it. Every run keeps its modes, choices and hand-overs. Where
            there are any, the default is one that `solve` finds.
        seed: With the same seed and schedule, any number of workers gives the same answer.
        workers: Threads. The default is all cores.
        time_limit: In seconds. The runs that are made by then count.
        estimates: A table of estimates by id, heading or resource, as a file or a data frame; or a
            dict from ids to (least, likeliest, most).
        on_progress: Told now and then how many runs are done, and how many are wanted.

    >>> from lagnet import ProjectBuilder
    >>> project = ProjectBuilder().activity("a", 5, range=(4, 8)).build()
    >>> round(risk(project, by=6).chance, 1)
    0.7
    """
    finish = perf_counter() + (seconds := arguments.seconds(time_limit))
    arguments.check_project(project)
    one_of("distribution", distribution, DISTRIBUTIONS)
    runs = arguments.whole("runs", runs, 1, _MOST_RUNS)

    def goes_on(done: int) -> bool:
        if on_progress:
            on_progress(done, runs)
        return perf_counter() < finish

    experiment = Experiment(
        runs,
        distribution,
        arguments.fraction("the correlation", correlation),
        arguments.whole("the seed", seed, 0, 2**63 - 1),
        arguments.worker_count(workers),
        goes_on,
    )
    date, factors = _date_of(project, by), spread_of(spread)
    if has_intensity(project):
        raise UnsupportedError('risk cannot honour an intensity. Give a "duration" and a "range".')
    kept, notes = project, list[str]()
    if schedule is None and _needs_a_schedule(project):
        limit = min(seconds / 2, _MOST_SECONDS_FOR_A_SCHEDULE)
        solved = solve(project, time_limit=limit, workers=experiment.workers, seed=seed)
        if solved.schedule is None or solved.interrupted:
            status: Status = "infeasible" if solved.status == "infeasible" else "unknown"
            return RiskResult(
                project=project,
                status=status,
                interrupted=solved.interrupted,
                _find_reason=solved._find_reason,
            )
        kept, notes = kept_to(project, solved, is_checked=True)
    elif schedule is not None:
        kept, notes = kept_to(project, schedule)
    with collector_paused():
        plan = _plan_of(kept, estimates_for(kept, project, factors, estimates))
        result = _simulated(kept, plan, date, experiment)
    notes += [*plan.notes, *_caveats(plan, result, runs)]
    return replace(result, levelled=kept is not project, warnings=tuple(notes))


def _date_of(project: Project, by: object) -> Time | None:
    if by is None:
        return project.due if project.deadline is None else project.deadline
    date = arguments.point_in_time(by, '"by"')
    if isinstance(date, str) != (project.start is not None):
        wanted = "a number" if project.start is None else 'a date such as "2027-06-30"'
        raise InputError(f"expected {wanted}, as the project has, not {date}.", '"by"')
    return date


def _needs_a_schedule(project: Project) -> bool:
    is_levelled = any(each.level for each in project.resources)
    return is_levelled or bool(project.storages) or has_variants(project)


def _plan_of(project: Project, estimates: Estimates) -> Plan:
    if project.start is not None:
        from lagnet.uncertainty.dated_plan import DatedPlan

        return DatedPlan(DatedProject(project), estimates, outward=False)
    instance = Instance(project)
    coarse = Intervals(instance, estimates)
    total = sum(coarse.box.most) + sum(abs(x.lag) for x in coarse.links) + max(coarse.release)
    return PlainPlan(Intervals(instance, estimates, max(_RESOLUTION // (total + 1), 1)))


def _simulated(project: Project, plan: Plan, by: Time | None, experiment: Experiment) -> RiskResult:
    from lagnet.uncertainty.chances import Chances
    from lagnet.uncertainty.plan_ranges import PlanRanges

    if not plan.tasks:
        raise InputError("no work is left, so nothing is uncertain.")
    asked = [] if by is None else [PlanDate(None, None, FINISH, by, list(range(len(plan.tasks))))]
    chances = Chances(project, plan, [*asked, *plan.dates], experiment)
    if chances.runs == chances.runs_without_schedule:
        analysis = early_and_late(project)
        return RiskResult(
            project=project,
            status="infeasible" if analysis.status == "infeasible" else "unknown",
            runs=chances.runs,
            runs_without_schedule=chances.runs,
            _find_reason=analysis._find_reason,
        )
    dates = list(chances.dates())
    chance = None if by is None else dates.pop(0).chance
    if by is not None and plan.floor > plan.time_of(by, FINISH):
        chance = 0
    ranges = PlanRanges(project, plan, Effort(0, 1), 0, refines=False)
    has_dates = project.start is not None
    return RiskResult(
        project=project,
        status="feasible",
        runs=chances.runs,
        runs_without_schedule=chances.runs_without_schedule,
        makespan=chances.makespan(),
        finish=chances.finish() if has_dates else None,
        by=by,
        chance=chance,
        error=chances.error(chance),
        makespan_range=ranges.makespan() if ranges.has_settled else None,
        finish_range=ranges.finish() if ranges.has_settled and has_dates else None,
        interrupted=chances.interrupted,
        activities=tuple(chances.activities()),
        milestones=tuple(chances.milestones()),
        dates=tuple(dates),
        _curve=chances.curve(),
    )


def _caveats(plan: Plan, result: RiskResult, wanted: int) -> Iterator[str]:
    if plan.is_certain:
        yield NOTHING_UNCERTAIN
    if result.runs < wanted and not result.interrupted:
        yield f"Time ran out after {result.runs:,} of {wanted:,} runs."
    if result.runs_without_schedule:
        yield (
            f"In {result.runs_without_schedule:,} of {result.runs:,} runs the maximum lags leave "
            "no schedule. Those keep no date, and are left out of the percentiles."
        )
