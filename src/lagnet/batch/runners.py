"""Where the jobs of a batch run. Each runner yields one outcome for each job, as it comes."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from multiprocessing.connection import Connection, wait
from typing import Any

from lagnet.batch.jobs import Job, Outcome, failed, run
from lagnet.errors import InputError, UnsupportedError

_JOBS_AHEAD_FOR_EACH_THREAD = 3
_SECONDS_TO_CONNECT = 10


def _serve(pipe: Connection) -> None:
    def leave_with_the_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_the_parent, daemon=True).start()
    while True:
        pipe.send(run(pipe.recv()))


def locally(jobs: Iterator[Job], at_once: int) -> Iterator[Outcome]:
    """Each process has a pipe of its own, so one that dies takes no other's job with it.

    The pools of the standard library cannot tell whose job it was, nor stop one on Ctrl-C.
    """
    # Forking spares a script the guard of `__main__`.
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    processes: dict[Any, Any] = {}
    busy: dict[Any, str] = {}
    try:
        while True:
            for job in islice(jobs, at_once - len(busy)):
                if (pipe := next((x for x in processes if x not in busy), None)) is None:
                    pipe, theirs = context.Pipe()
                    processes[pipe] = context.Process(target=_serve, args=(theirs,), daemon=True)
                    processes[pipe].start()
                    theirs.close()
                busy[pipe] = job.file
                with suppress(OSError):
                    pipe.send(job)
            if not busy:
                return
            ready: list[Any] = wait(list(busy))
            for pipe in ready:
                file = busy.pop(pipe)
                try:
                    outcome = pipe.recv()
                except (EOFError, OSError):
                    processes.pop(pipe).join()
                    outcome = failed(file, "its process died, perhaps for want of memory.")
                yield outcome
    finally:
        for process in processes.values():
            process.kill()
            process.join()


def on_cluster(jobs: Iterator[Job], address: str) -> Iterator[Outcome]:
    """Dask runs the jobs of a lost worker again elsewhere, and gives each future one result."""
    try:
        import distributed
    except ModuleNotFoundError:
        raise UnsupportedError(
            'A cluster needs Dask. In lagnet\'s folder: pip install ".[cluster]"'
        ) from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers: {error}", address) from None
    with client:
        files: dict[Any, str] = {}
        finished = dask.as_completed(loop=client.loop)
        while True:
            room = _JOBS_AHEAD_FOR_EACH_THREAD * max(sum(client.nthreads().values()), 2)
            for job in islice(jobs, max(room - len(files), 0)):
                future = client.submit(partial(run, job), pure=False)
                files[future] = job.file
                finished.add(future)
            if not files:
                return
            future = next(finished)
            file = files.pop(future)
            try:
                outcome = future.result()
            except dask.KilledWorker:
                outcome = failed(file, "several workers died on it, perhaps for want of memory.")
            except Exception as error:  # The cluster is at fault, so the file keeps its turn.
                raise InputError(
                    f"the cluster failed: {error!r}. Run again to resume.", address
                ) from None
            yield outcome
