"""Many projects, on the local cores or a Dask cluster, with one row each in a CSV file."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from lagnet.api import arguments
from lagnet.api.results import FilePath
from lagnet.batch.files import project_files
from lagnet.batch.jobs import BatchRow, Job, prepared
from lagnet.batch.ledger import Ledger
from lagnet.engines import ENGINES
from lagnet.errors import InputError, one_of
from lagnet.formats.atomic import write_atomically
from lagnet.model.objectives import GivenObjective, goals_of


def solve_batch(
    paths: FilePath | Iterable[FilePath],
    output: FilePath | None = None,
    *,
    engine: str = "auto",
    objective: GivenObjective = "makespan",
    time_limit: float = 60,
    workers: int = 1,
    seed: int = 0,
    options: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    schedules: FilePath | None = None,
    read_options: Mapping[str, Any] | None = None,
    on_row: Callable[[BatchRow, int, int], object] | None = None,
) -> list[BatchRow]:
    """Solve many files. Return their rows, in that order.

    Args:
        paths: Files, and folders of them.
        output: A CSV file, to which each row is added as it comes. Files that have a row there
            already are not solved again.
        engine: As in `solve`.
        objective: As in `solve`.
        time_limit: The seconds for each file.
        workers: The threads for each file.
        seed: As in `solve`.
        options: As in `solve`.
        jobs: So many files run at once. The default is one for each core.
        cluster: The address of a Dask scheduler to run them on.
        schedules: A folder in which to keep the results, as JSON.
        read_options: Keywords of `read`.
        on_row: Gets each new row, and how many of how many are done.
    """
    one_of("engine", engine, ("auto", *ENGINES))
    if any(map(callable, goals_of(objective))):
        raise InputError("a batch takes named objectives, and no function.")
    settings = {
        "engine": engine,
        "objective": objective,
        "time_limit": arguments.seconds(time_limit),
        "workers": arguments.worker_count(workers),
        "seed": arguments.whole("the seed", seed, 0, 2**63 - 1),
        "options": dict(options or {}),
    }
    at_once = max(arguments.worker_count(None) // workers, 1)
    at_once = at_once if jobs is None else arguments.whole("jobs", jobs, 1, 1024)
    given = [Path(paths)] if isinstance(paths, str | PathLike) else [Path(each) for each in paths]
    ledger_path, folder = (None if each is None else Path(each) for each in (output, schedules))
    files = project_files(given, [each for each in (ledger_path, folder) if each])
    with Ledger(ledger_path) as ledger:
        waiting = [each for each in files if ledger.row_of(each) is None]
        done = len(files) - len(waiting)
        work = (prepared(each, read_options or {}, settings, bool(folder)) for each in waiting)
        for row, result in _outcomes(work, at_once, cluster) if waiting else ():
            if folder and result:
                _keep(folder / files[Path(row.file)], result)
            ledger.add(row)
            done += 1
            if on_row:
                on_row(row, done, len(files))
        return list(filter(None, map(ledger.row_of, files)))


def _outcomes(
    jobs: Iterator[Job], at_once: int, cluster: str | None
) -> Iterator[tuple[BatchRow, bytes | None]]:
    from lagnet.batch.cluster import on_cluster
    from lagnet.batch.processes import locally

    return on_cluster(jobs, cluster) if cluster else locally(jobs, at_once)


def _keep(path: Path, result: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made: {error.strerror}.", str(path.parent)) from None
    write_atomically(path.with_name(f"{path.name}.json"), result)
