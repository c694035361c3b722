"""Resources and their use, as planners' files give them."""

import math
from collections import defaultdict
from collections.abc import Mapping

from lagnet.errors import InputError, listed, quoted, suggestion, warn
from lagnet.model.project import Level, Resource, as_steps
from lagnet.quantities import Number, shown

_PARTS_OF_A_UNIT = 10_000


def units(amount: float) -> Number:
    """Round down, so that three thirds still fit into one."""
    parts = math.floor(amount * _PARTS_OF_A_UNIT + 1e-6)
    return parts / _PARTS_OF_A_UNIT if parts % _PARTS_OF_A_UNIT else parts // _PARTS_OF_A_UNIT


def check_names(capacity: Mapping[str, Number], known: Mapping[str, str]) -> dict[str, Number]:
    """Return the caller's capacities by id. `known` maps each id to its name, which serves too."""
    ids = {name: id for id, name in known.items()} | {id: id for id in known}
    for given in capacity.keys() - ids.keys():
        raise InputError(f"no resource {quoted(given)}.{suggestion(given, ids)}", "--capacity")
    return {ids[given]: level for given, level in capacity.items()}


class Assignments:
    """Collects who uses what, and settles each capacity.

    The planners' tools leave a task that alone needs more than there is overallocated. Here it
    takes all there is, with a warning, so that the rest can be levelled.
    """

    def __init__(self) -> None:
        self.names: dict[str, str] = {}
        self.limits: dict[str, Level] = {}
        self.use: dict[str, dict[str, Level]] = defaultdict(dict)
        self._demands: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))

    def declare(self, id: str, name: str, limit: Level | None) -> str:
        """Return the resource's id, made unique."""
        while id in self.names:
            id += "'"
        self.names[id] = name
        if limit is not None and any(level for _, level in as_steps(limit)):
            self.limits[id] = limit
        return id

    def assign(self, activity: str, resource: str, amount: float) -> None:
        if amount > 0:
            self._demands[resource][activity] += amount

    def settle(self, capacity: Mapping[str, Number], *, unlimited: bool) -> tuple[Resource, ...]:
        """A resource without a limit is left out if `unlimited`, or else fits its largest use."""
        given = check_names(capacity, self.names)
        resources, unknown, overdrawn = [], [], []
        for id, name in self.names.items():
            demands = {each: units(amount) for each, amount in self._demands[id].items()}
            limit = given.get(id, self.limits.get(id))
            if demands and limit is None:
                limit = None if unlimited else max(1, *demands.values())
                unknown.append(quoted(id) + ("" if limit is None else f" ({shown(limit)})"))
            if limit is None or not demands:
                continue
            resources.append(Resource(id, limit, "" if name == id else name))
            peak = max(level for _, level in as_steps(limit))
            if id not in given and (greedy := [x for x, need in demands.items() if need > peak]):
                overdrawn.append(
                    f"{quoted(id)} ({shown(peak)}, by {listed(map(quoted, greedy), 3)})"
                )
                demands |= dict.fromkeys(greedy, peak)
            for activity, amount in demands.items():
                self.use[activity][id] = amount
        spellings: dict[str, str] = {}
        for each in resources:
            if (first := spellings.setdefault(each.id.casefold(), each.id)) != each.id:
                warn(f"{quoted(first)} and {quoted(each.id)} are taken for two resources.")
        if overdrawn:
            warn(
                f"Single activities need more than there is of {listed(overdrawn, 20)}. Each takes "
                "all there is. Give more with --capacity NAME=NUMBER."
            )
        if unknown:
            fate = "they are not levelled" if unlimited else "each gets its largest single use"
            warn(
                f"The file gives no capacity for {listed(unknown)}, so {fate}. "
                "Give one with --capacity NAME=NUMBER."
            )
        return tuple(resources)
