"""The five ways to prepare the model (section 5)."""

import math
from contextlib import suppress

from lagnet.engines.milp.cuts import cutting_planes
from lagnet.engines.milp.model import Model
from lagnet.engines.milp.program import Row
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.selection.rooted_paths import RootedPaths
from lagnet.time_limit import Clock, OutOfTime
from lagnet.timing.network import Network
from lagnet.timing.selection_windows import earliest_times, latest_times

METHODS = ("basic", "cuts", "reduction", "combined", "propagation")


def prepare(model: Model, method: str, clock: Clock) -> None:
    """Add the method's cuts, and fix its variables. At the time limit, keep what is known."""
    cuts: list[Row] = []
    with suppress(OutOfTime):
        reduction = _Reduction(model)
        if method in ("reduction", "combined", "propagation"):
            reduction.apply([0] * (model.end + 1))
        if method in ("cuts", "combined", "propagation"):
            paths = RootedPaths(model.instance, clock)
            cutting_planes(model, paths, clock, found=cuts)
        if method == "propagation":
            _propagate(model, reduction, paths, cuts, clock)
    for cut in cuts:
        model.program.add(cut.terms, cut.least, cut.most)


class _Reduction:
    """Algorithm 1, forward and backward."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._network = Network(model.instance)
        self._sets = ExecutionSets(model.instance)
        self.early: list[int] = []

    def apply(self, floors: list[int]) -> None:
        model, network, sets = self._model, self._network, self._sets
        early = earliest_times(network, sets, floors[: model.end])
        end = max(floors[model.end], sets.assured(dict(enumerate(network.finishes(early)))))
        limits = [min(each, model.horizon) for each in model.instance.deadline]
        self.early = [*early[: model.end], end]
        model.restrict(self.early, network.finishes(latest_times(network, sets, limits)))


def _propagate(
    model: Model, reduction: _Reduction, paths: RootedPaths, final: list[Row], clock: Clock
) -> None:
    """Algorithm 3: raise each earliest start to its own relaxation, until none moves."""
    order = sorted(range(model.end + 1), key=reduction.early.__getitem__)
    runs = {each: (Row(tuple(model.runs(each)), 1),) if each < model.end else () for each in order}
    own: dict[int, list[Row]] = {}
    improved = True
    while improved:
        improved = False
        for activity in order:
            if reduction.early[activity] > model.horizon:
                continue
            cost = dict(model.start(activity))
            if activity not in own:
                own[activity] = cutting_planes(model, paths, clock, cost, runs[activity])
            sharing = (paths.forced_by(activity) | {activity}) & own.keys()
            cuts = [cut for each in sorted(sharing) for cut in own[each]]
            if activity == model.end:
                cuts = final[:] = list(dict.fromkeys(final + cuts))
            answer = model.program.relax(clock, cost, (*runs[activity], *cuts))
            if answer.optimal or answer.bound == math.inf:
                bound = math.ceil(min(answer.bound - 1e-4, model.horizon + 1))
                if bound > reduction.early[activity]:
                    reduction.early[activity], improved = bound, True
                    reduction.apply(reduction.early)
