"""Running jobs in order, here or on an Executor, with a bounded number in flight."""

import gc
import io
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import closing, contextmanager, nullcontext
from typing import Any

import cloudpickle
from sage.misc.lazy_import import LazyImport
from tqdm import tqdm

from .._input import brief, integer
from . import _delegate

# An Executor does not say how many workers it has; `workers` beside it changes this guess.
ASSUMED_WORKERS = 32
JOBS_PER_WORKER = 4


class _Activity:
    """Whether this process is inside a job. While the lock is held, that cannot change."""

    def __init__(self) -> None:
        self.lock, self.busy = threading.Lock(), False

    def set(self, busy: bool) -> None:
        with self.lock:
            self.busy = busy


_activity = _Activity()


class _Pickler(cloudpickle.CloudPickler):
    def reducer_override(self, value: Any) -> Any:
        # Many global names of a Sage session are proxies, which cannot be pickled as they are.
        if type(value) is LazyImport:
            return pickle.loads, (dumps(value._get_object()),)
        return super().reducer_override(value)


def dumps(value: Any) -> bytes:
    """Pickle, with lambdas and the functions of a notebook by value."""
    file = io.BytesIO()
    _Pickler(file, protocol=4).dump(value)
    return file.getvalue()


def _run(work: bytes, arguments: tuple[Any, ...]) -> bytes:
    if threading.current_thread() is not threading.main_thread():
        return _delegate.call(_run, work, arguments)
    _activity.set(True)
    try:
        return dumps(pickle.loads(work)(*arguments))
    finally:
        _activity.set(False)


def _watch(lifeline: int, held_by_driver: int, driver: int) -> None:
    """Make a worker end when its driver has given up or died, which closes the other end of a pipe."""

    def wait() -> None:
        os.read(lifeline, 1)
        while True:
            # Between jobs the worker may hold a queue of the pool, and ending then would hang the driver.
            with _activity.lock:
                if _activity.busy or os.getppid() != driver:
                    os._exit(1)
            time.sleep(0.02)

    os.close(held_by_driver)
    # Collecting the inherited heap would copy most of Sage's pages into this process.
    gc.freeze()
    _activity.busy = False
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def _own_pool(workers: int) -> Iterator[Executor]:
    # Forked workers start with Sage loaded, and a script needs no guard around its main code.
    ends = os.pipe()
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _watch, (*ends, os.getpid()))
    try:
        yield pool
    finally:
        os.write(ends[1], bytes(workers))
        os.close(ends[1])
        pool.shutdown()
        os.close(ends[0])


def read_workers(workers: Any, executor: Any) -> int | None:
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {brief(executor)}; "
            "for Dask, pass client.get_executor()"
        )
    return None if workers is None else integer(workers, "workers", 1)


def _submit_all(
    work: bytes, jobs: Iterable[tuple[Any, ...]], executor: Executor, window: int, cancel: bool
) -> Generator[Any, None, None]:
    flying: deque[Future[bytes]] = deque()
    try:
        for arguments in jobs:
            flying.append(executor.submit(_run, work, arguments))
            if len(flying) >= window:
                yield _result(flying)
        while flying:
            yield _result(flying)
    finally:
        for future in flying if cancel else ():
            future.cancel()


def _result(flying: deque[Future[bytes]]) -> Any:
    result = pickle.loads(flying[0].result())
    flying.popleft()
    return result


@contextmanager
def results(
    work: Callable[..., Any], jobs: Iterable[tuple[Any, ...]], workers: int | None, executor: Executor | None
) -> Iterator[Iterator[Any]]:
    """Give ``work(*job)`` for each job, in order. Leaving the block abandons the rest."""
    if executor is None and workers in (None, 1):
        yield (work(*arguments) for arguments in jobs)
        return
    try:
        payload = dumps(work)
    except (TypeError, pickle.PicklingError) as error:
        raise TypeError(f"the function cannot be sent to workers: {error}") from error
    window = JOBS_PER_WORKER * (workers or ASSUMED_WORKERS)
    with (
        _own_pool(workers or 1) if executor is None else nullcontext(executor) as pool,
        # Our own workers are ended instead, and a pool that loses one trips over cancelled futures.
        closing(_submit_all(payload, jobs, pool, window, cancel=executor is not None)) as values,
    ):
        yield values


class _Bar(tqdm):
    # No monitor thread, as the process is about to fork.
    monitor_interval = 0


def progress_bar(total: int, done: int, unit: str, progress: bool | None) -> Any:
    """By default the bar appears only once a run has lasted a few seconds."""
    hidden = progress is not None and not progress
    return _Bar(total=total, initial=done, unit=unit, disable=hidden, delay=0 if progress else 3, file=sys.stderr)
