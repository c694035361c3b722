"""The selection problem (section 3.3), and the first schedule that gives the horizon (4.1)."""

import math
import random
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from lagnet.checker import judge
from lagnet.compiled.instance import UNLIMITED, Instance
from lagnet.engines.milp.program import Program
from lagnet.selection.presence import callers
from lagnet.time_limit import Clock, OutOfTime

Schedule = tuple[list[int], list[int]]
"""Starts, and modes with -1 for what does not run."""


def add_selection(program: Program, instance: Instance, used: Sequence[int]) -> None:
    """Add (1b) to (1f) over a variable for each mode, and forbid what no choice calls for."""

    def runs(activity: int, factor: float = 1) -> list[tuple[int, float]]:
        return [(used[mode], factor) for mode in instance.modes(activity)]

    offered = callers(instance)
    for activity in range(instance.size):
        program.add(runs(activity), activity not in offered, 1)
        whens = [instance.choices[number][0] for number in offered.get(activity, ())]
        if whens and None not in whens:
            called = [term for when in whens if when is not None for term in runs(when, -1)]
            program.add(runs(activity) + called, most=0)
    for when, exactly_one, members in instance.choices:
        count = [term for member in members for term in runs(member)]
        if when is None:
            program.add(count, 1, 1 if exactly_one else math.inf)
            continue
        program.add(count + runs(when, -1), least=0)
        if exactly_one:
            program.add(count + runs(when, len(members) - 1), most=len(members))


def feasible_selection(instance: Instance, clock: Clock) -> list[int] | None:
    """Return each activity's mode, or -1, in a selection that keeps choices and final levels."""
    program = Program()
    used = program.variables(len(instance.duration))
    add_selection(program, instance, used)
    changes = defaultdict(list)
    for mode, storage, at_start, at_finish in instance.changes:
        changes[storage].append((used[mode], at_start + at_finish))
    for storage in range(len(instance.storages)):
        program.add(changes[storage], *change_limits(instance, storage))
    peak: dict[int, int] = defaultdict(int)
    for resource, _, level in instance.capacities:
        peak[resource] = max(peak[resource], level)
    for mode, resource, *_, amount in instance.uses:
        if amount > peak[resource]:
            program.upper[used[mode]] = 0
    answer = program.solve(clock)
    if answer.interrupted:
        raise KeyboardInterrupt
    if answer.bound == math.inf:
        return None
    if (values := answer.values) is None:
        raise OutOfTime
    return [
        next((at for at, mode in enumerate(instance.modes(each)) if values[used[mode]] > 0.5), -1)
        for each in range(instance.size)
    ]


def change_limits(instance: Instance, storage: int) -> tuple[float, float]:
    """Return how far a storage's level may fall and rise from its initial one."""
    initial, least, greatest = instance.storages[storage]
    return (
        least - initial if least > -UNLIMITED else -math.inf,
        greatest - initial if greatest < UNLIMITED else math.inf,
    )


def first_schedule(
    instance: Instance, horizon: int, seed: int, clock: Clock
) -> tuple[bool, Schedule | None]:
    """Return whether a selection exists, and a schedule of it if a random order gives one.

    Maximum lags, deadlines and storages can defeat the order.
    """
    if (modes := feasible_selection(instance, clock)) is None:
        return False, None
    if (starts := _in_random_order(instance, modes, horizon, random.Random(seed))) is None:
        return True, None
    rows = instance.schedule(starts, modes)
    return True, None if judge(instance.project, rows)[1] else (starts, modes)


def _in_random_order(
    instance: Instance, modes: list[int], horizon: int, rng: random.Random
) -> list[int] | None:
    free = np.zeros((len(instance.project.resources), horizon + 1), dtype=np.int64)
    for resource, since, level in instance.capacities:
        free[resource, since:] = level
    uses, lags = defaultdict(list), defaultdict(list)
    follows: dict[int, set[int]] = defaultdict(set)
    for mode, *use in instance.uses:
        uses[mode].append(use)
    for source, target, lag in instance.arcs:
        first, second = instance.activity_of(source), instance.activity_of(target)
        if first != second and min(modes[first], modes[second]) >= 0:
            lag += instance.offsets(source)[modes[first]] - instance.offsets(target)[modes[second]]
            lags[second].append((first, lag))
            follows[second] |= {first} if lag >= 0 else set()
    starts = [0] * instance.size
    waiting = {each for each, mode in enumerate(modes) if mode >= 0}
    while waiting:
        activity = rng.choice([x for x in waiting if not follows[x] & waiting] or [*waiting])
        waiting.remove(activity)
        mode = instance.first_mode[activity] + modes[activity]
        demands = (starts[each] + lag for each, lag in lags[activity] if each not in waiting)
        earliest = max([instance.release[activity], *demands])
        for start in range(earliest, horizon - instance.duration[mode] + 1):
            spans = [(free[r, start + at : start + at + long], x) for r, at, long, x in uses[mode]]
            if all(span.min() >= amount for span, amount in spans):
                break
        else:
            return None
        starts[activity] = start
        for span, amount in spans:
            span -= amount
    return starts
