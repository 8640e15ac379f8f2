"""Where a sweep's jobs run: on the local cores, or on a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import joblib

from uwlib.errors import InputError
from uwlib.study.run import Job

CONNECT_TIMEOUT_S = 15

Outcome = tuple[str, dict[str, bytes] | str]
"""A job's key, with its files or the message of its failure."""
Jobs = Iterable[tuple[str, Job]]


@contextmanager
def runner(jobs: int, scheduler: str | None) -> Iterator[Callable[[Jobs], Iterator[Outcome]]]:
    """A function that runs jobs and yields their outcomes as they finish."""
    if scheduler is None:
        # Threads suffice, since each notebook has a kernel process of its own.
        pool = joblib.Parallel(jobs, "threading", return_as="generator_unordered", batch_size=1)
        yield lambda todo: pool(joblib.delayed(_attempt)(key, job) for key, job in todo)
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install uwlib's cluster extra.") from None
    try:
        client = Client(scheduler, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {scheduler} cannot be reached: {error}") from None
    with client:
        yield partial(_on_cluster, client)


def _on_cluster(client: Any, todo: Jobs) -> Iterator[Outcome]:
    from distributed import as_completed

    # Dask runs a job again elsewhere if its worker goes away.
    keys = {client.submit(_attempt, key, job, pure=False): key for key, job in todo}
    for future in as_completed(keys, loop=client.loop):
        key = keys.pop(future)
        try:
            outcome = future.result()
        except Exception as error:
            outcome = key, f"{type(error).__name__}: {error}"
        future.release()
        yield outcome


def _attempt(key: str, job: Job) -> Outcome:
    try:
        # The points fill the cores, so each keeps to one.
        return key, job.results({"LOKY_MAX_CPU_COUNT": "1"})
    except Exception as error:
        return key, f"{type(error).__name__}: {error}"
