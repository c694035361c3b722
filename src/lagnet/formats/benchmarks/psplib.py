"""PSPLIB's single-mode and multi-mode files, and MMLIB's variant of them."""

import re
from collections.abc import Iterable

from lagnet.errors import InputError, UnsupportedError, warn
from lagnet.formats.benchmarks import numbered
from lagnet.formats.benchmarks.integers import Integers
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model import limits
from lagnet.model.project import Activity, Link, Mode, Project, Storage, label, ways

_RULE = "*" * 72


def _header(lines: list[str], pattern: str, name: str, needed: bool = True) -> Integers:
    for number, line in enumerate(lines, 1):
        if match := re.match(rf"[\s-]*{pattern}[^:]*:(.*)", line, re.IGNORECASE):
            return Integers([(number, match[1])])
    if needed:
        raise InputError(f'the header has no line for "{name}".')
    return Integers([(1, "0")])


def _section(lines: list[str], title: str, needed: bool = True) -> Integers:
    """Return the numbers under a heading, without its column titles."""
    wanted = title.replace(" ", "")
    rows: list[tuple[int, str]] = []
    inside = False
    for number, line in enumerate(lines, 1):
        text = line.strip()
        if not inside:
            inside = text[:1].isalpha() and "".join(text.upper().split()).startswith(wanted)
        elif text.startswith("*"):
            break
        elif rows or text[:1].isdigit():
            rows.append((number, text))
    if not inside and needed:
        raise InputError(f'there is no section "{title}".')
    return Integers(rows)


def _read(source: Source) -> Project:
    lines = source.text.split("\n")
    top = lines[:60]
    size = _header(top, r"jobs\s*\(", "jobs").count("activities", least=1)
    renewable = _header(top, "renewable", "renewable").count("resources")
    budgets = _header(top, "non-?renewable", "nonrenewable", needed=False).count("storages")
    if _header(top, "doubly", "", needed=False).take("the doubly constrained resources"):
        raise UnsupportedError(f"{source.path}: doubly constrained resources are not supported.")
    release = None
    information = _section(top, "PROJECT INFORMATION", needed=False)
    if information.left_on_line():
        release = information.several(3, "the project's release date")[2] or None

    precedences = _section(lines, "PRECEDENCE RELATIONS")
    mode_counts, links = [], []
    for job in range(1, size + 1):
        precedences.take("the job number", job, job)
        mode_counts.append(precedences.count("modes", least=1))
        count = precedences.take(f"the number of successors of job {job}")
        successors = precedences.several(count, f"a successor of job {job}", 1, size)
        precedences.end_line(f"the successors of job {job}")
        links += [Link(str(job), str(each)) for each in successors]
    precedences.end()

    requests = _section(lines, "REQUESTS/DURATIONS")
    activities = []
    for job, count in enumerate(mode_counts, 1):
        modes = []
        for mode in range(1, count + 1):
            if mode == 1 or requests.left_on_line() == 3 + renewable + budgets:
                requests.take("the job number", job, job)
            requests.take(f"the mode number of job {job}", mode, mode)
            duration = requests.take(f"the duration of job {job}", 0, limits.LATEST_TIME)
            demands = requests.several(renewable + budgets, f"a demand of job {job}")
            requests.end_line(f"the demands of job {job}")
            spent = numbered.numbered_changes("N", (-each for each in demands[renewable:]))
            modes.append(Mode(duration, numbered.numbered_uses(demands[:renewable]), spent))
        activities.append(
            Activity(str(job), modes=tuple(modes), release=release)
            if count > 1
            else Activity(str(job), duration, "", modes[0].use, spent, release=release)
        )
    requests.end()

    availabilities = _section(lines, "RESOURCE AVAILABILITIES")
    amounts = availabilities.several(renewable + budgets, "a resource's availability")
    availabilities.end()
    return Project(
        tuple(activities),
        tuple(links),
        numbered.numbered_resources(amounts[:renewable]),
        tuple(Storage(f"N{number}", each) for number, each in enumerate(amounts[renewable:], 1)),
        name=source.path.stem,
    )


def _check_budgets(project: Project) -> None:
    modes = [mode for activity in project.activities for mode in ways(activity)]
    for number, storage in enumerate(project.storages, 1):
        spent = [-mode.at_start.get(storage.id, 0) for mode in modes]
        if (
            (storage.min, storage.max) != (0, None)
            or any(mode.at_finish.get(storage.id) for mode in modes)
            or any(amount < 0 or amount % 1 for amount in (storage.initial, *spent))
        ):
            raise UnsupportedError(
                f"The PSPLIB format cannot hold the storage {label(storage)}: it has only budgets, "
                "from which whole amounts are taken at starts. Write .json to keep everything."
            )
        if storage.id != f"N{number}":
            warn(f"The storage {label(storage)} is written as N {number}.")


def _row(*groups: Iterable[object]) -> str:
    return "".join(f" {each:>5}" for group in groups for each in group)


def _write(project: Project) -> bytes:
    numbered.refuse_all_but(project, "PSPLIB", held=("modes", "storages"))
    _check_budgets(project)
    activities, successors = numbered.in_precedence_order(project)
    names = [f"R {number}" for number in range(1, len(project.resources) + 1)]
    names += [f"N {number}" for number in range(1, len(project.storages) + 1)]
    horizon = int(sum(max(mode.duration for mode in ways(each)) for each in activities))
    lines = [
        _RULE,
        "projects                      :  1",
        f"jobs (incl. supersource/sink ):  {len(activities)}",
        f"horizon                       :  {horizon}",
        "RESOURCES",
        f"  - renewable                 :  {len(project.resources)}   R",
        f"  - nonrenewable              :  {len(project.storages)}   N",
        "  - doubly constrained        :  0   D",
        _RULE,
        "PRECEDENCE RELATIONS:",
        "jobnr.    #modes  #successors   successors",
    ]
    for job, (activity, after) in enumerate(zip(activities, successors, strict=True), 1):
        lines.append(_row((job, len(ways(activity)), len(after)), after))
    lines += [_RULE, "REQUESTS/DURATIONS:", f"jobnr. mode duration{_row(names)}", "-" * 72]
    for job, activity in enumerate(activities, 1):
        for number, mode in enumerate(ways(activity), 1):
            spent = (int(-mode.at_start.get(each.id, 0)) for each in project.storages)
            head = (job if number == 1 else "", number, int(mode.duration))
            lines.append(_row(head, numbered.demands(project, mode), spent))
    budgets = (int(each.initial) for each in project.storages)
    lines += [_RULE, "RESOURCEAVAILABILITIES:", _row(names)]
    lines += [_row(numbered.capacities(project), budgets), _RULE, ""]
    return "\n".join(lines).encode()


def _recognises(source: Source) -> bool:
    return any(re.match(r"\s*jobs\s*\(incl", line, re.IGNORECASE) for line in source.head)


FORMAT = Format("psplib", _recognises, _read, _write, (".sm", ".mm"))
