"""Applies consistency tests to a fixed point (Schwindt, Algorithm 1.5)."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from lagnet.compiled.instance import Arc
from lagnet.deduction import energy_tests, load_tests, storage_tests
from lagnet.deduction.frame import Frame, Test, mirrored
from lagnet.deduction.system import System
from lagnet.time_limit import Clock, OutOfTime
from lagnet.timing.distances import Matrix, with_arc

TESTS: dict[str, tuple[Test, ...]] = {
    "disjunctive": (load_tests.disjunctive_activities,),
    "symmetric-triple": (load_tests.symmetric_triples,),
    "balance": (storage_tests.balance_test,),
    "balance-order": (storage_tests.balance_order,),
    "energy-precedence": (energy_tests.energy_precedence, mirrored(energy_tests.energy_precedence)),
    "unit-interval": (load_tests.unit_interval, mirrored(load_tests.unit_interval)),
    "core-disjunction": (load_tests.core_disjunctions,),
    "input": (energy_tests.input_test,),
    "output": (mirrored(energy_tests.input_test),),
    "input-negation": (energy_tests.input_negation,),
    "output-negation": (mirrored(energy_tests.input_negation),),
    "profile": (storage_tests.profile_test,),
    "shaving": (load_tests.shaving,),
    "general-interval": (energy_tests.general_interval,),
}
"""From the cheapest to the dearest."""


@dataclass
class Deductions:
    distance: Matrix | None
    """None if no schedule exists."""
    arcs: list[tuple[str, Arc]] = field(default_factory=list)
    """Each arc that was news, with the test that gave it."""
    complete: bool = False


def deduce(system: System, distance: Matrix, names: Iterable[str], clock: Clock) -> Deductions:
    """After any news the cheapest tests run again, so the dear ones see the tightest matrix."""
    found = Deductions(distance)
    wanted = set(names)
    tests = [(name, test) for name in TESTS if name in wanted for test in TESTS[name]]
    position = 0
    try:
        while position < len(tests):
            name, test = tests[position]
            position += 1
            for source, target, lag in test(Frame(system, distance, clock)):
                clock.check()
                if lag > distance[source, target]:
                    found.arcs.append((name, (source, target, lag)))
                    found.distance = with_arc(distance, source, target, lag)
                    if found.distance is None:
                        found.complete = True
                        return found
                    distance, position = found.distance, 0
    except OutOfTime:
        return found
    found.complete = True
    return found
