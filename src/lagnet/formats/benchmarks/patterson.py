"""Patterson's format, and its extension by stocks that activities consume and produce."""

from lagnet.formats.benchmarks import numbered
from lagnet.formats.benchmarks.integers import Integers, all_integers
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model.project import Activity, Link, Project, Storage, ways


def read(source: Source, with_stocks: bool = False) -> Project:
    numbers = Integers.of(source.text)
    size = numbers.count("activities", least=1)
    resources = numbers.count("resources")
    stocks = numbers.count("storages") if with_stocks else 0
    capacities = numbers.several(resources, "a capacity")
    levels = numbers.several(stocks, "an initial stock")
    activities, links = [], []
    for number in range(1, size + 1):
        duration = numbers.take(f"the duration of activity {number}")
        use = numbered.numbered_uses(numbers.several(resources, f"a demand of activity {number}"))
        flows = numbers.several(2 * stocks, f"a stock figure of activity {number}")
        # The published bounds leave out the figures that these files give their two dummies.
        if number in (1, size) and not duration:
            flows = []
        consumed = numbered.numbered_changes("S", (-amount for amount in flows[::2]))
        produced = numbered.numbered_changes("S", flows[1::2])
        activities.append(Activity(str(number), duration, "", use, consumed, produced))
        count = numbers.take(f"the number of successors of activity {number}")
        successors = numbers.several(count, f"a successor of activity {number}", 1, size)
        links += [Link(str(number), str(each)) for each in successors]
    numbers.end()
    return Project(
        tuple(activities),
        tuple(links),
        numbered.numbered_resources(capacities),
        tuple(Storage(f"S{number}", level) for number, level in enumerate(levels, 1)),
        name=source.path.stem,
    )


def _write(project: Project) -> bytes:
    numbered.refuse_all_but(project, "Patterson")
    activities, successors = numbered.in_precedence_order(project)
    rows = [[len(activities), len(project.resources)], numbered.capacities(project)]
    for activity, after in zip(activities, successors, strict=True):
        mode = ways(activity)[0]
        rows.append([int(mode.duration), *numbered.demands(project, mode), len(after), *after])
    return "".join("\t".join(map(str, row)) + "\n" for row in rows).encode()


def begins_with(source: Source, count: int) -> bool:
    """Whether the first line is so many whole numbers."""
    return len(source.head[0].split()) == count and all_integers(source.head[0])


FORMAT = Format("patterson", lambda source: begins_with(source, 2), read, _write, (".rcp",))
CONSUMPTION = Format(
    "consprod", lambda source: begins_with(source, 3), lambda source: read(source, with_stocks=True)
)
