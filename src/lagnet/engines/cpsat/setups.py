"""The users of a resource with setups, as a circuit in which each names its next."""

from collections import defaultdict
from itertools import permutations

from ortools.sat.python import cp_model

from lagnet.compiled.crossings import CLOCK, Bend, Conversion
from lagnet.compiled.setups import SetupTable, setup_tables
from lagnet.engines.cpsat.variables import Expression, Variables

_DEPOT = 0


def add_setups(variables: Variables) -> None:
    for table in setup_tables(variables.instance):
        _add_circuit(variables, table)


def _add_circuit(variables: Variables, table: SetupTable) -> None:
    model = variables.model
    family, modes = {}, defaultdict(list)
    for mode, own in table.users:
        family[activity := variables.activity_of_mode[mode]] = own
        modes[activity].append(variables.in_mode[mode])
    node = {activity: number for number, activity in enumerate(modes, 1)}
    arcs: list[tuple[int, int, cp_model.IntVar]] = [
        (_DEPOT, _DEPOT, is_idle := model.new_bool_var(""))
    ]
    for activity, number in node.items():
        is_absent = model.new_bool_var("")
        model.add(sum(1 if each is None else each for each in modes[activity]) + is_absent == 1)
        model.add_implication(is_idle, is_absent)
        arcs.append((number, number, is_absent))
        arcs += [(_DEPOT, number, model.new_bool_var("")), (number, _DEPOT, model.new_bool_var(""))]
    for first, second in permutations(node, 2):
        arcs.append((node[first], node[second], is_next := model.new_bool_var("")))
        length = table.times[family[first]][family[second]]
        ready = _ready(variables, first, second, length, table.calendar)
        model.add(variables.start[second] >= ready).only_enforce_if(is_next)
    model.add_circuit(arcs)


def _ready(variables: Variables, first: int, second: int, length: int, calendar: int) -> Expression:
    crossings = variables.instance.crossings
    if not crossings:
        return variables.finish[first] + length
    along = calendar if length else CLOCK
    bend = Bend(
        Conversion.of_point(crossings.calendar[first], along, is_finish=True),
        Conversion.of_point(along, crossings.calendar[second], length > 0, length),
    )
    ready = variables.ranged_point(2 * first + 1)
    for conversion in bend.conversions():
        ready = variables.read(ready, conversion)
    return ready.value
