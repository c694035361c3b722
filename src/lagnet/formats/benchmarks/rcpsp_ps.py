"""The files of van der Beek et al., with selection groups beside the precedences."""

from lagnet.errors import InputError, UnsupportedError
from lagnet.formats.benchmarks import numbered
from lagnet.formats.benchmarks.integers import Integers
from lagnet.formats.benchmarks.patterson import begins_with
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model.project import Activity, Choice, Link, Project


def _recognises(source: Source) -> bool:
    if not begins_with(source, 3) or len(source.head) < 3:
        return False
    _, renewable, others = map(int, source.head[0].split())
    return len(source.head[2].split()) == 1 + renewable + others


def _read(source: Source) -> Project:
    numbers = Integers.of(source.text)
    size = numbers.count("activities", least=1)
    resources = numbers.count("resources")
    if numbers.count("storages"):
        raise UnsupportedError(
            f"{source.path}: non-renewable resources are not supported in this format. "
            "Give them as storages in a .json project."
        )
    capacities = numbered.numbered_resources(numbers.several(resources, "a capacity"))
    activities, links, choices = [], [], []
    for node in range(size):
        duration = numbers.take(f"the duration of activity {node}")
        use = numbered.numbered_uses(numbers.several(resources, f"a demand of activity {node}"))
        numbers.end_line(f"the demands of activity {node}")
        activities.append(Activity(str(node), duration, use=use))
        for _ in range(numbers.take(f"the number of groups of activity {node}")):
            count = numbers.take(f"the size of a group of activity {node}", 1)
            members = numbers.several(count, f"a group member of activity {node}", 1, size - 1)
            choices.append(Choice(tuple(map(str, members)), str(node)))
        numbers.end_line(f"the groups of activity {node}")
        count = numbers.take(f"the number of successors of activity {node}")
        successors = numbers.several(count, f"a successor of activity {node}", 0, size - 1)
        numbers.end_line(f"the successors of activity {node}")
        links += [Link(str(node), str(each)) for each in successors]
    numbers.end()
    offered = {member for choice in choices for member in choice.pick}
    if stray := [each.id for each in activities[1:] if each.id not in offered]:
        raise InputError(f"activity {stray[0]} is in no selection group, so it could never run.")
    return Project(
        tuple(activities), tuple(links), capacities, choices=tuple(choices), name=source.path.stem
    )


FORMAT = Format("rcpsp-ps", _recognises, _read)
