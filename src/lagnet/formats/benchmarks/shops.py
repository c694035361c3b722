"""Job shops, and flexible ones, in which an operation has a choice of machine."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from lagnet.errors import InputError
from lagnet.formats.benchmarks.integers import Integers, all_integers
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model import limits
from lagnet.model.planning import Heading
from lagnet.model.project import Activity, Link, Mode, Project, Resource

_Job = list[list[Mode]]
"""The ways to do each operation."""
_JobReader = Callable[[Integers, int, int], _Job]

_JOBS_TO_RECOGNISE = 3


def _fixed_job(numbers: Integers, job: int, machines: int) -> _Job:
    operations = []
    for _ in range(-(-max(numbers.left_on_line(), 1) // 2)):
        machine = numbers.take(f"a machine of job {job}", 0, machines - 1)
        operations.append([Mode(numbers.take(f"a duration of job {job}"), {f"M{machine}": 1})])
    return operations


def _flexible_job(numbers: Integers, job: int, machines: int) -> _Job:
    operations = []
    for _ in range(numbers.take(f"the number of operations of job {job}", 1)):
        modes = []
        for _ in range(numbers.take(f"the number of machines for an operation of job {job}", 1)):
            machine = numbers.take(f"a machine of job {job}", 1, machines)
            modes.append(Mode(numbers.take(f"a duration of job {job}"), {f"M{machine}": 1}))
        operations.append(modes)
    return operations


def _is_data(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith("#")


def _read(read_job: _JobReader, first_machine: int, source: Source) -> Project:
    """Each job has a line. The header's third number, the mean choice of machines, says nothing."""
    lines = [each for each in enumerate(source.text.split("\n"), 1) if _is_data(each[1])]
    header = Integers(lines[:1])
    jobs = header.take("the number of jobs", 1)
    machines = header.count("resources", least=1)
    if len(lines) != jobs + 1:
        raise header.error(f"{jobs:,} jobs are announced, but {len(lines) - 1:,} lines follow.")
    activities: list[Activity] = []
    links: list[Link] = []
    for job, line in enumerate(lines[1:], 1):
        numbers = Integers([line])
        operations = read_job(numbers, job, machines)
        numbers.end_line(f"the operations of job {job}")
        ids = [f"J{job}.{number}" for number in range(1, len(operations) + 1)]
        for id, modes in zip(ids, operations, strict=True):
            activities.append(_operation(id, f"J{job}", modes))
        links += (Link(*pair) for pair in pairwise(ids))
        limits.check_count("activities", len(activities), f"line {line[0]}")
    return Project(
        tuple(activities),
        tuple(links),
        tuple(Resource(f"M{first_machine + each}", 1) for each in range(machines)),
        name=source.path.stem,
        headings=tuple(Heading(f"J{job}") for job in range(1, jobs + 1)),
    )


def _operation(id: str, job: str, modes: list[Mode]) -> Activity:
    if len(modes) == 1:
        return Activity(id, modes[0].duration, use=modes[0].use, parent=job)
    return Activity(id, modes=tuple(modes), parent=job)


def _recognises(read_job: _JobReader, source: Source) -> bool:
    """Patterson's format has the same header, so the first lines must each hold one whole job."""
    lines = [each for each in source.head if _is_data(each)]
    header = lines[0].split() if lines else []
    if len(header) not in (2, 3) or len(lines) < 2 or not all_integers(" ".join(header[:2])):
        return False
    jobs, machines = map(int, header[:2])
    if len(lines) > jobs + 1:
        return False
    for job, line in enumerate(lines[1 : _JOBS_TO_RECOGNISE + 1], 1):
        numbers = Integers.of(line)
        try:
            operations = read_job(numbers, job, machines)
            numbers.end()
        except InputError:
            return False
        if read_job is _fixed_job and (len(operations) != machines or len(header) != 2):
            return False
    return True


JOB_SHOP = Format("jobshop", partial(_recognises, _fixed_job), partial(_read, _fixed_job, 0))
FLEXIBLE = Format(
    "flexible-jobshop",
    partial(_recognises, _flexible_job),
    partial(_read, _flexible_job, 1),
    extensions=(".fjs",),
)
