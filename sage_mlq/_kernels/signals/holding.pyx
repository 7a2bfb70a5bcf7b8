"""Calls during which interrupts wait for a safe point. No bytecode runs between taking and restoring the handlers."""

from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject

cdef extern from "Python.h":
    int Py_AddPendingCall(int (*)(void*) except -1, void*)
    PyObject* PyEval_GetGlobals()

cdef extern from "<signal.h>":
    int send "raise"(int)

cdef extern from "holding.hpp" namespace "mlq":
    int is_holding
    int PATIENCE
    void set_timer(int)
    void hold()
    void release()
    int next_waiting()
    bint is_timer_free()

# What a handler has raised during the present call. Sage swallows exceptions in places, and goes on with wrong values.
cdef object raised = None
cdef bint is_postponed = False


cdef object twin_of(interrupt):
    """
    Return a copy of an interrupt, which takes over its frames.

    Sage keeps the last interrupt that it raised. While that lives, and in Sage 9.5 even while it is being freed, each
    integer that is freed costs a full collection. With many integers in its frames, a later call would take minutes.
    """
    twin = type(interrupt).__new__(type(interrupt), *interrupt.args)
    twin.__dict__.update(interrupt.__dict__)
    twin.__traceback__ = interrupt.__traceback__
    interrupt.__traceback__ = None
    return twin


cdef void keep(error) noexcept:
    """Nothing takes the place of a Ctrl-C."""
    global raised
    if type(raised) is not KeyboardInterrupt:
        raised = error


cdef int send_waiting() except -1:
    """Give each signal that waits to its usual handler. If both raise, the exception of Ctrl-C is the one to keep."""
    cdef int first = next_waiting(), second = next_waiting()
    try:
        if second:
            send(second)
            PyErr_CheckSignals()
    finally:
        if first:
            send(first)
            PyErr_CheckSignals()
    return 0


cdef bint is_inside_sage() except -1:
    """Return whether the Python code that runs is Sage's."""
    cdef PyObject* names = PyEval_GetGlobals()
    if names == NULL:
        return False
    module = (<object>names).get("__name__")
    return isinstance(module, str) and module.startswith("sage.")


cdef int deliver_later(void* unused) except -1:
    deliver()
    return 0


def can_hold():
    return is_holding or is_timer_free()


def deliver(number=None, frame=None):
    """Give a waiting signal to its usual handler. Python calls this at a safe point."""
    if is_postponed or not is_holding:
        return
    if is_inside_sage():
        # Sage's compiled code calls its Python code in places that cannot pass an exception on. The conversion of a
        # fraction for Singular then returns a null pointer, and the process crashes. So wait for the operation to end.
        Py_AddPendingCall(deliver_later, NULL)
        return
    release()
    try:
        send_waiting()
        PyErr_CheckSignals()
    except KeyboardInterrupt as interrupt:
        keep(twin_of(interrupt))
    except BaseException as error:
        keep(error)
    hold()
    if raised is not None:
        # Should the call still be running when the timer ends, the exception was swallowed, and is raised again.
        set_timer(PATIENCE)
        raise raised


def call(function, tuple arguments, dict keywords, bint postponed):
    """Call a function in the main thread. With ``postponed``, signals wait until it returns."""
    global raised, is_postponed
    if is_holding:
        return function(*arguments, **keywords)
    is_postponed = postponed
    hold()
    try:
        return function(*arguments, **keywords)
    except KeyboardInterrupt as interrupt:
        keep(twin_of(interrupt))
    finally:
        release()
        error = raised
        raised = None
        is_postponed = False
        try:
            send_waiting()
        except BaseException:
            if type(error) is not KeyboardInterrupt:
                raise
        if error is not None:
            raise error


def forget():
    """Leave the present call for good, as a forked child does."""
    global is_postponed
    release()
    while next_waiting():
        pass
    is_postponed = False
