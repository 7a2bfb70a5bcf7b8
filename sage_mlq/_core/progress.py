"""Progress bars, for those who watch."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

STEPS = 1000


class _Bar(tqdm):
    # No monitor thread, as the process is about to fork.
    monitor_interval = 0


def progress_bar(total: int, done: int, unit: str, progress: bool | None) -> tqdm:
    """By default the bar appears only in a terminal or a notebook, once a run has lasted a few seconds."""
    watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__)
    hidden = not (watched if progress is None else progress)
    return _Bar(total=total, initial=done, unit=unit, disable=hidden, delay=0 if progress else 3, file=sys.stderr)


@contextmanager
def shares_done(is_long: bool) -> Iterator[Callable[[float], object] | None]:
    """Give a kernel a way to report the share of its work that is done, if that may be shown."""
    if not is_long:
        yield None
        return
    with progress_bar(STEPS, 0, "step", None) as bar:
        yield None if bar.disable else lambda share: bar.update(max(0, int(STEPS * share) - bar.n))
        bar.update(STEPS - bar.n)
