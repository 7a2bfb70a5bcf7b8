"""Progress bars, for those who watch."""

import os
import sys
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, nullcontext
from typing import TypeVar

from tqdm import tqdm

from .cores import is_worker
from .options import overridden, setting

Item = TypeVar("Item")

STEPS = 1000


class _Bar(tqdm):
    # No monitor thread, as the process is about to fork.
    monitor_interval = 0


def _new_lock() -> None:
    """The lock that tqdm would make is one between processes. That fixes their start method, and outlives a child."""
    _Bar.set_lock(threading.RLock())


_new_lock()
os.register_at_fork(after_in_child=_new_lock)


@contextmanager
def progress_bar(total: int, done: int, unit: str, progress: bool | None) -> Iterator[tqdm]:
    """
    By default the bar appears only in a terminal or a notebook, once a run has lasted a few seconds.

    Where the user asks for none, the calls inside the run show none either.
    """
    watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__)
    is_shown = setting("progress") and (watched and not is_worker() if progress is None else progress)
    delay = 0 if progress else 3
    with (
        nullcontext() if progress is None or progress else overridden(progress=False),
        _Bar(total=total, initial=done, unit=unit, disable=not is_shown, delay=delay, file=sys.stderr) as bar,
    ):
        yield bar


@contextmanager
def shares_done(is_long: bool) -> Iterator[Callable[[float], object] | None]:
    """Give a kernel a way to report the share of its work that is done, if that may be shown."""
    if not is_long:
        yield None
        return
    with progress_bar(STEPS, 0, "step", None) as bar:
        yield None if bar.disable else lambda share: bar.update(max(0, int(STEPS * share) - bar.n))
        bar.update(STEPS - bar.n)


def counted(rounds: Collection[Item], is_long: bool, power: int = 1) -> Iterator[Item]:
    """Yield the rounds of a loop, and show its progress. The first k of them take time that grows as k^power."""
    with shares_done(is_long) as report:
        for done, item in enumerate(rounds, 1):
            yield item
            if report:
                report((done / len(rounds)) ** power)
