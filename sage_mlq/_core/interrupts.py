"""
Letting Ctrl-C and ``alarm`` wait for the end of one arithmetic operation.

Sage answers them by jumping out of FLINT, GMP or Singular at once, even from inside ``malloc``. That leaves the heap
half changed, and the process crashes or hangs later. So while a public function runs, the kernel ``holding`` takes
the signals, and passes them to their usual handlers when Python is between two operations. Only an operation that
runs on for another 0.4 s is left in Sage's way.
"""

import os
import signal
import threading
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from cysignals.pysignals import getossignal, setossignal
from sage.misc.decorators import sage_wraps

from .._kernels.signals import holding

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _can_hold() -> bool:
    """Python runs ``deliver`` as its handler of SIGVTALRM, unless a profiler or the user has taken that signal."""
    if threading.current_thread() is not threading.main_thread() or not holding.can_hold():
        return False
    handler = signal.getsignal(signal.SIGVTALRM)
    if handler == signal.SIG_DFL:
        action = getossignal(signal.SIGVTALRM)
        signal.signal(signal.SIGVTALRM, holding.deliver)
        setossignal(signal.SIGVTALRM, action)
    return handler in (signal.SIG_DFL, holding.deliver)


def in_place_of(
    function: Callable[Arguments, Result], wrapper: Callable[Arguments, Result]
) -> Callable[Arguments, Result]:
    """Give a wrapper the name, signature and source of a function, for both Python's help and Sage's."""
    return wraps(function)(sage_wraps(function)(wrapper))


def interruptible(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark an entry into the package that does Sage's arithmetic. It must not call a function of the user's."""

    def guarded(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        if _can_hold():
            return holding.call(function, arguments, keywords, False)
        return function(*arguments, **keywords)

    return in_place_of(function, guarded)


def without_interrupts(function: Callable[[], Result]) -> Result:
    """Make a short call, and take interrupts only after it."""
    return holding.call(function, (), {}, True) if _can_hold() else function()


os.register_at_fork(after_in_child=holding.forget)
