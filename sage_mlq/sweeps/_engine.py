"""Folding a function over a ranked set in shards. The shards are the same however they are run."""

import pickle
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from .._input import brief
from . import _pool
from ._checkpoint import Checkpoint, State
from ._fingerprint import fingerprint

FEWEST_SHARDS = 64
LARGEST_SHARD = 20_000


class SweepError(RuntimeError):
    """
    Raised when the user's function fails on a queue.

    The attribute ``queue`` is that queue, and ``__cause__`` is the original exception.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues, SweepError
        sage: try:
        ....:     MultilineQueues([2], 2).map_reduce(lambda M: 1 / (M.maj() - 1), operator.add)
        ....: except SweepError as error:
        ....:     print(error.queue, type(error.__cause__).__name__)
        MultilineQueue([[1], [2]], n=2) ZeroDivisionError
    """

    queue: Any = None


class _Failure(NamedTuple):
    """An exception as a value, since not every Executor carries every exception back."""

    queue: Any
    error: Exception | None
    summary: str
    trace: str

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            error = pickle.loads(_pool.dumps(self.error))
        except Exception:
            error = None
        return _Failure, (self.queue, error, self.summary, self.trace)

    def exception(self) -> SweepError:
        remote = self.error is None or self.error.__traceback__ is None
        message = f"the function raised {self.summary} on the queue {self.queue!r}"
        exception = SweepError(f"{message}\n\nIn the worker:\n{self.trace}" if remote else message)
        exception.queue = self.queue
        return exception


class Sweep(NamedTuple):
    """
    A kind of work. ``fold`` turns the queues of a shard into a result, ``merge`` joins the results of
    consecutive stretches, and ``settled`` says that later queues cannot change a result.
    """

    name: str
    functions: tuple[Any, ...]
    fold: Callable[[Iterator[Any]], Any]
    merge: Callable[[Any, Any], Any]
    settled: Callable[[Any], bool] = lambda result: False


class Means(NamedTuple):
    """How the user wants it run."""

    workers: Any = None
    executor: Executor | None = None
    checkpoint: Any = None
    checkpoint_key: Any = None
    progress: bool | None = None


def _fold_shard(queues: Any, fold: Callable[[Iterator[Any]], Any], start: int, stop: int) -> Any:
    current = None

    def watched(stretch: Iterable[Any]) -> Iterator[Any]:
        nonlocal current
        for queue in stretch:
            current = queue
            yield queue

    try:
        return fold(watched(islice(queues._iterate(start), stop - start)))
    except Exception as error:
        if current is None or isinstance(error, MemoryError):
            raise
        return _Failure(current, error, f"{type(error).__name__}: {error}", traceback.format_exc())


def _open_checkpoint(queues: Any, sweep: Sweep, means: Means) -> Checkpoint | None:
    key = means.checkpoint_key
    if key is not None and not isinstance(key, str):
        raise TypeError(f"checkpoint_key must be a string, not {brief(key)}")
    if means.checkpoint is None:
        if key is not None:
            raise ValueError("checkpoint_key was given without a checkpoint")
        return None
    function = f"code {fingerprint(sweep.functions)}" if key is None else f"key {key}"
    return Checkpoint(means.checkpoint, {"operation": sweep.name, **queues._description()}, function)


def run(queues: Any, total: int, sweep: Sweep, means: Means) -> Any:
    """
    Return the result for the first ``total`` queues, or ``None`` if there are none.

    ``queues._iterate(start)`` begins at any rank, and ``queues._description()`` is plain data that names the set.
    """
    workers = _pool.read_workers(means.workers, means.executor)
    checkpoint = _open_checkpoint(queues, sweep, means)
    state = checkpoint.load() if checkpoint else None
    if state is None:
        state = State(max(1, min(LARGEST_SHARD, -(-total // FEWEST_SHARDS))), 0, None)
        if checkpoint:
            checkpoint.save(state)
    if state.done >= total or (state.done and sweep.settled(state.result)):
        return state.result
    shard, saved, next_save = state.shard, state.done, 0.0
    jobs = ((start, min(total, start + shard)) for start in range(state.done, total, shard))
    merging = False
    try:
        with (
            _pool.progress_bar(total, state.done, " queues", means.progress) as bar,
            _pool.results(partial(_fold_shard, queues, sweep.fold), jobs, workers, means.executor) as results,
        ):
            for result in results:
                if isinstance(result, _Failure):
                    raise result.exception() from result.error
                count = min(shard, total - state.done)
                merging = True
                state = State(shard, state.done + count, sweep.merge(state.result, result) if state.done else result)
                merging = False
                bar.update(count)
                if sweep.settled(state.result):
                    break
                if checkpoint and (started := time.monotonic()) >= next_save:
                    checkpoint.save(state)
                    # A large result is saved less often, so that saving takes a twentieth of the time at most.
                    saved, next_save = state.done, started + 20 * (time.monotonic() - started)
    finally:
        # A merge may work in place, so one that was cut short leaves a result that must not be saved.
        if checkpoint and not merging and state.done > saved:
            checkpoint.save(state)
    return state.result
