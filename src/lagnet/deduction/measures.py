"""How hard a project's network and resources make it (De Reyck and Herroelen, section 5.3)."""

from collections import Counter, defaultdict
from itertools import accumulate

from lagnet import _core
from lagnet.answers.conflicts import Measures
from lagnet.compiled.instance import Instance
from lagnet.timing.network import Network
from lagnet.timing.walks import forward_edges, raised


def measure(instance: Instance) -> Measures:
    """Activities that take no time are left out. Every alternative counts as if it ran."""
    real = [
        each
        for each in range(instance.size)
        if max(instance.durations(each)) and instance.is_listed(each)
    ]
    return Measures(
        _order_strength(instance, real), _resource_factor(instance, real), _strengths(instance)
    )


def _order_strength(instance: Instance, real: list[int]) -> float:
    """Return the share of pairs that a chain of minimum lags orders (Mastor, 1970)."""
    arcs = [(source, target, 0) for source, target in instance.orders()]
    component = _core.components(instance.size, arcs)
    reach: dict[int, int] = defaultdict(int)
    for activity in real:
        reach[component[activity]] |= 1 << activity
    for source, target, _ in sorted(arcs, key=lambda arc: -component[arc[0]]):
        reach[component[source]] |= reach[component[target]]
    ordered = sum(reach[component[each]].bit_count() - 1 for each in real)
    twice = sum(size * (size - 1) // 2 for size in Counter(component[x] for x in real).values())
    return (ordered - twice) / max(len(real) * (len(real) - 1) // 2, 1)


def _resource_factor(instance: Instance, real: list[int]) -> float:
    """Return the mean share of the resources that an activity asks for (Pascoe, 1966)."""
    asked = Counter(mode for mode, _ in {use[:2] for use in instance.whole_uses})
    means = (
        sum(asked[x] for x in instance.modes(each)) / len(instance.modes(each)) for each in real
    )
    return sum(means) / max(len(real) * len(instance.project.resources), 1)


def _strengths(instance: Instance) -> dict[str, float]:
    """Place each capacity between the largest demand, 0, and the early peak, 1 (Kolisch et al.)."""
    network = Network(instance)
    early = (
        raised(network.earliest.times, forward_edges(network))[0]
        if instance.crossings
        else network.earliest.times
    )
    owner = [each for each in range(instance.size) for _ in instance.modes(each)]
    pieces: dict[int, dict[int, list[tuple[int, int, int]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for mode, resource, offset, length, amount in instance.whole_uses:
        activity = owner[mode]
        since = instance.on_clock(activity, early[activity] + offset)
        until = instance.on_clock(activity, early[activity] + offset + length, is_finish=True)
        pieces[resource][mode].append((amount, since, until - since))
    capacity: dict[int, int] = defaultdict(int)
    for resource, _, level in instance.whole_capacities():
        capacity[resource] = max(capacity[resource], level)
    strengths = {}
    for resource, each in enumerate(instance.project.resources):
        least, steps = 0, []
        for activity in {owner[mode] for mode in pieces[resource]}:
            modes = [pieces[resource].get(mode, [(0, 0, 0)]) for mode in instance.modes(activity)]
            least = max(least, min(map(max, modes))[0])
            for amount, since, length in max(modes, key=max):
                steps += [(since, amount), (since + length, -amount)]
        peak = max(accumulate(amount for _, amount in sorted(steps)), default=0)
        spare = capacity[resource] - least
        strengths[each.id] = spare / (peak - least) if peak > least else float(spare >= 0)
    return strengths
