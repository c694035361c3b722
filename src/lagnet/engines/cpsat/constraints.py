"""The rules of a project as CP-SAT constraints."""

from collections import defaultdict

from ortools.sat.python import cp_model

from lagnet.compiled.crossings import CLOCK
from lagnet.compiled.instance import UNLIMITED, Instance, Use
from lagnet.engines.cpsat.setups import add_setups
from lagnet.engines.cpsat.variables import Expression, Variables
from lagnet.selection.presence import callers
from lagnet.timing.walks import in_sets

_Event = tuple[Expression, int, cp_model.IntVar | bool]
"""(time, amount, whether it happens)."""


def add_all(variables: Variables) -> None:
    _add_links(variables)
    _add_bent_arcs(variables)
    _add_choices(variables)
    _add_resources(variables)
    add_setups(variables)
    _add_storages(variables)


def _add_links(variables: Variables) -> None:
    instance, runs = variables.instance, variables.runs
    for source, target, lag in instance.arcs:
        link = variables.model.add(variables.point(target) >= variables.point(source) + lag)
        if instance.choices:
            variables.enforce(
                link, runs[instance.activity_of(source)], runs[instance.activity_of(target)]
            )


def _add_bent_arcs(variables: Variables) -> None:
    instance, model, runs = variables.instance, variables.model, variables.runs
    for members in in_sets(instance.crossings.arcs if instance.crossings else ()):
        target_runs = runs[instance.activity_of(members[0].target)]
        sources_run = [runs[instance.activity_of(arc.source)] for arc in members]
        kept = []
        for arc, source_runs in zip(members, sources_run, strict=True):
            ready = variables.ranged_point(arc.source)
            for conversion in arc.bend.conversions():
                ready = variables.read(ready, conversion)
            link = model.add(variables.point(arc.target) >= ready.value + arc.bend.after)
            if len(members) == 1:
                variables.enforce(link, source_runs, target_runs)
                continue
            kept.append(model.new_bool_var(""))
            link.only_enforce_if(kept[-1])
            if source_runs is not None:
                model.add_implication(kept[-1], source_runs)
        for source_runs in sources_run if kept else ():
            variables.enforce(model.add_bool_or(kept), source_runs, target_runs)


def _foreign_calendar(instance: Instance, activity: int, resource: int) -> int | None:
    """Return the calendar of a resource's lane, unless that is the activity's own."""
    if not instance.crossings:
        return None
    calendar = instance.crossings.lanes[resource].calendar
    return None if calendar == instance.crossings.calendar[activity] else calendar


def _piece(variables: Variables, use: Use) -> cp_model.IntervalVar:
    mode, resource, offset, length, _ = use
    activity, used = variables.activity_of_mode[mode], variables.in_mode[mode]
    if (lane := _foreign_calendar(variables.instance, activity, resource)) is not None:
        is_last = offset + length == variables.instance.duration[mode]
        since = variables.read_on(lane, activity, variables.start_plus(activity, offset), False)
        until = variables.read_on(
            lane, activity, variables.start_plus(activity, offset + length), is_last
        )
        return variables.interval_between(since, until, used)
    start = variables.start[activity] + offset
    if used is None:
        return variables.model.new_fixed_size_interval_var(start, length, "")
    return variables.model.new_optional_fixed_size_interval_var(start, length, used, "")


def _add_choices(variables: Variables) -> None:
    instance, model, runs = variables.instance, variables.model, variables.runs
    for when, exactly_one, members in instance.choices:
        in_force = None if when is None else runs[when]
        if len(members) == 1 and runs[members[0]] is in_force:
            continue
        count = sum(1 if (each := runs[member]) is None else each for member in members)
        variables.enforce(model.add(count == 1 if exactly_one else count >= 1), in_force)
    for activity, numbers in callers(instance).items():
        if variables.leader[activity] == activity:
            whens = [instance.choices[number][0] for number in numbers]
            in_force_all = [None if when is None else runs[when] for when in whens]
            literals = [each for each in in_force_all if each is not None]
            if len(literals) == len(whens):
                variables.enforce(model.add_bool_or(literals), runs[activity])


def _machines(variables: Variables) -> set[int]:
    """Return the resources of one unit, whose users need just that and are on their calendars."""
    instance = variables.instance
    found = {resource for resource, _, level in instance.capacities if level == 1}
    found -= {resource for resource, _, level in instance.capacities if level > 1}
    for mode, resource, _, _, amount in instance.uses:
        activity = variables.activity_of_mode[mode]
        if amount > 1 or _foreign_calendar(instance, activity, resource) is not None:
            found.discard(resource)
    return found


def _add_resources(variables: Variables) -> None:
    """An activity is one interval with a demand that follows its mode, plus any uneven pieces.

    On a machine each mode has an interval of its own.
    """
    instance, model = variables.instance, variables.model
    tasks: dict[int, list[tuple[cp_model.IntervalVar, Expression]]] = defaultdict(list)
    even: dict[tuple[int, int], list[int]] = {}
    machines = _machines(variables)
    for mode, resource, offset, length, amount in instance.uses:
        activity = variables.activity_of_mode[mode]
        if length == instance.duration[mode] and resource not in machines:
            amounts = even.setdefault((activity, resource), [0] * len(instance.modes(activity)))
            amounts[mode - instance.first_mode[activity]] = amount
            continue
        tasks[resource].append(
            (_piece(variables, (mode, resource, offset, length, amount)), amount)
        )
    for (activity, resource), amounts in even.items():
        demand: Expression = amounts[0]
        if min(amounts) < max(amounts):
            demand = model.new_int_var_from_domain(cp_model.Domain.from_values(amounts), "")
            for mode, amount in zip(instance.modes(activity), amounts, strict=True):
                variables.enforce(model.add(demand == amount), variables.in_mode[mode])
        lane = _foreign_calendar(instance, activity, resource)
        span = (
            variables.interval(activity)
            if lane is None
            else variables.lane_interval(activity, lane)
        )
        tasks[resource].append((span, demand))

    steps = defaultdict(list)
    for resource, since, level in instance.capacities:
        steps[resource].append((since, level))
    for resource, held in tasks.items():
        peak = max(level for _, level in steps[resource])
        ends = [since for since, _ in steps[resource][1:]] + [variables.horizon]
        for (since, level), until in zip(steps[resource], ends, strict=True):
            if level < peak and since < until:
                held.append(
                    (model.new_fixed_size_interval_var(since, until - since, ""), peak - level)
                )
        if resource in machines:
            model.add_no_overlap([each for each, _ in held])
        else:
            model.add_cumulative([each for each, _ in held], [each for _, each in held], peak)


def _on_clock(variables: Variables, activity: int, offset: int) -> Expression:
    if not variables.instance.crossings:
        return variables.start[activity] + offset
    return variables.read_on(CLOCK, activity, variables.start_plus(activity, offset), offset > 0)


def _add_storages(variables: Variables) -> None:
    instance, model = variables.instance, variables.model
    changes = defaultdict(list)
    for mode, storage, at_start, at_finish in instance.changes:
        changes[storage].append((mode, at_start, at_finish))
    for storage, (initial, least, greatest) in enumerate(instance.storages):
        events: list[_Event] = []
        for mode, at_start, at_finish in changes[storage]:
            activity, used = variables.activity_of_mode[mode], variables.in_mode[mode]
            for offset, amount in ((0, at_start), (instance.duration[mode], at_finish)):
                if amount:
                    time = _on_clock(variables, activity, offset)
                    events.append((time, amount, True if used is None else used))
        lowest = initial + sum(min(amount, 0) for _, amount, _ in events)
        highest = initial + sum(max(amount, 0) for _, amount, _ in events)
        last = initial + sum(amount * used for _, amount, used in events)
        if least > -UNLIMITED:
            model.add(last >= least)
        if greatest < UNLIMITED:
            model.add(last <= greatest)
        # A level that only moves one way is judged by its two ends.
        if initial in (lowest, highest) and least <= initial <= greatest:
            continue
        if least > lowest:
            _add_floor(variables, events, initial - least)
        if greatest < highest:
            mirrored = [(time, -amount, used) for time, amount, used in events]
            _add_floor(variables, mirrored, greatest - initial)


def _add_floor(variables: Variables, events: list[_Event], initial: int) -> None:
    """Keep a level at or above 0, as a resource that holds the stock and all refills.

    A refill is held back until it is made, and a withdrawal from then on. CP-SAT solves this
    several times faster than its reservoir constraint at the default settings.
    """
    model, end = variables.model, variables.horizon + 1
    held = []
    for time, amount, used in events:
        since, until = (time, end) if amount < 0 else (0, time)
        held.append(
            (model.new_optional_interval_var(since, until - since, until, used, ""), amount)
        )
        if amount > 0 and not isinstance(used, bool):
            held.append((model.new_optional_fixed_size_interval_var(0, end, ~used, ""), amount))
    capacity = initial + sum(max(amount, 0) for _, amount, _ in events)
    if capacity < 0:
        model.add_bool_or([])
    else:
        model.add_cumulative([each for each, _ in held], [abs(each) for _, each in held], capacity)
