"""How much of the machine this process may take, if the user does not say."""

import multiprocessing
import os

_importer = os.getpid()


def is_worker() -> bool:
    """Say whether this process was forked since the import, or started by ``multiprocessing``."""
    # A spawned process imports its parent's script before it knows of the parent.
    is_starting = getattr(multiprocessing.current_process(), "_inheriting", False)
    return os.getpid() != _importer or multiprocessing.parent_process() is not None or is_starting


def _count_in(variable: str) -> int:
    value = os.environ.get(variable, "").strip()
    return int(value) if value.isdecimal() else 0


def usual_threads() -> int:
    """
    Sage's launcher sets ``SAGE_NUM_THREADS`` to 1 unless the user has set it, and a 0 there asks for a choice.

    The launcher then puts the user's number, or else that of the cores, in ``SAGE_NUM_THREADS_PARALLEL``.
    """
    if is_worker():
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = _count_in("SAGE_NUM_THREADS")
    if asked > 1:
        return asked
    return min(cores, _count_in("SAGE_NUM_THREADS_PARALLEL") or asked or cores)
