"""ASLIB's pairs of files: a Patterson network (`a`) and its alternative branches (`b`)."""

import re
from collections import defaultdict
from pathlib import Path

from msgspec.structs import replace

from lagnet.errors import InputError, located
from lagnet.formats.benchmarks import patterson
from lagnet.formats.benchmarks.integers import Integers
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model.project import Choice, Project

_ALWAYS = 1


def _is_branches(source: Source) -> bool:
    return bool(source.head and re.fullmatch(r"(\s*[01]\.\d+){3}\s*", source.head[0]))


def _other_half(path: Path) -> Path:
    letter = {"a": "b", "b": "a", "A": "B", "B": "A"}.get(path.stem[-1:])
    if letter is None:
        raise InputError('the two files of an ASLIB instance have names that end in "a" and "b".')
    wanted = path.with_stem(path.stem[:-1] + letter)
    spellings = (wanted.with_suffix(each) for each in (path.suffix.upper(), path.suffix.lower()))
    return next((each for each in (wanted, *spellings) if each.is_file()), wanted)


def _recognises(source: Source) -> bool:
    if _is_branches(source):
        return True
    if not (patterson.begins_with(source, 2) and source.path.stem.endswith(("a", "A"))):
        return False
    # Without its branches the network would be solved whole, which answers another question.
    other = _other_half(source.path)
    return _is_branches(Source.open(other)) if other.is_file() else "aslib" in other.name.lower()


def _read(source: Source) -> Project:
    path = _other_half(source.path)
    with located(f"its other half {path.name}"):
        other = Source.open(path)
    network, branches = (other, source) if _is_branches(source) else (source, other)
    with located("" if network is source else path.name):
        project = patterson.read(network)
    with located("" if branches is source else path.name):
        return replace(project, choices=_choices(project, branches), name=source.path.stem[:-1])


def _choices(project: Project, source: Source) -> tuple[Choice, ...]:
    """A principal activity picks the head of one branch, and a head calls the rest of its own."""
    lines = [line for line in enumerate(source.text.split("\n"), 1) if line[1].strip()]
    numbers = Integers(lines[1:])
    subgraphs = [
        numbers.several(numbers.take("the number of branches", 1), "a branch", _ALWAYS + 1)
        for _ in range(numbers.take("the number of subgraphs"))
    ]
    members: dict[int, list[str]] = defaultdict(list)
    heads: dict[int, str] = {}
    for activity in project.activities:
        count = numbers.take(f"the number of branches of activity {activity.id}", 1)
        own = numbers.several(count, f"a branch of activity {activity.id}", _ALWAYS)
        for branch in () if _ALWAYS in own else own:
            members[branch].append(activity.id)
        if count == 1:
            heads.setdefault(own[0], activity.id)
    numbers.end()
    if stray := set(members).symmetric_difference(each for row in subgraphs for each in row):
        raise InputError(f"branch {min(stray)} needs both a subgraph and activities.")
    predecessors = defaultdict(set)
    for link in project.links:
        predecessors[link.to].add(link.from_)
    choices = []
    for number, subgraph in enumerate(subgraphs, 1):
        common = set.intersection(*(predecessors[heads.get(branch, "")] for branch in subgraph))
        if not common:
            raise InputError(f"the branches of subgraph {number} have no common predecessor.")
        choices.append(Choice(tuple(heads[branch] for branch in subgraph), max(common, key=int)))
        for branch in subgraph:
            head = heads[branch]
            choices += [Choice((each,), head) for each in members[branch] if each != head]
    return tuple(choices)


FORMAT = Format("aslib", _recognises, _read)
