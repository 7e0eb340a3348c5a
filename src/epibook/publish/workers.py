"""Run tasks side by side. Each takes and returns contents, never paths, so it can run anywhere."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from epibook.errors import EpibookError
from epibook.publish import cluster

K = TypeVar("K")
T = TypeVar("T")

ATTEMPTS = 3
MAX_DEFAULT_JOBS = 4
"""Each worker takes about 0.4 GB."""


def count(jobs: int | None) -> int:
    """How many tasks run at once on this computer."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return jobs or min(cores or 1, MAX_DEFAULT_JOBS)


def run(
    tasks: Mapping[K, Callable[[], T]], jobs: int | None = None, scheduler: str | None = None
) -> Iterator[tuple[K, T]]:
    """Each task's key and result, as it finishes, from local processes or from a cluster."""
    if scheduler is not None:
        with cluster.connect(scheduler) as connected:
            yield from connected.run(tasks)
        return
    if (workers := min(count(jobs), len(tasks) // 3)) <= 1:  # A worker takes a second to start.
        yield from ((key, task()) for key, task in tasks.items())
        return
    left, context = dict(tasks), multiprocessing.get_context("spawn")
    for _ in range(ATTEMPTS):  # One killed process breaks its pool, but what has finished stands.
        pool = ProcessPoolExecutor(workers, context, _follow_the_parent)
        try:
            for key, result in _finishing(pool, left):
                del left[key]
                yield key, result
            return
        except BrokenProcessPool:
            continue
        finally:
            pool.shutdown(cancel_futures=True)
    raise EpibookError("The workers keep being killed, perhaps for want of memory. Try --jobs 1.")


def in_threads(
    tasks: Mapping[K, Callable[[], T]], jobs: int | None
) -> Generator[tuple[K, T], None, None]:
    """`run`, for tasks that only wait on a process of their own."""
    pool = ThreadPoolExecutor(count(jobs))
    try:
        yield from _finishing(pool, tasks)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _follow_the_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends when that does, even if it was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _finishing(pool: Executor, tasks: Mapping[K, Callable[[], T]]) -> Iterator[tuple[K, T]]:
    futures = {pool.submit(task): key for key, task in tasks.items()}
    for future in as_completed(futures):
        yield futures.pop(future), future.result()  # So that no result outlives its use.
