"""Timing one call cold, in a fork of a Sage that has already started."""

import os
import resource
import signal


def processor_time():
    """While a timer is set, Linux moves ``time.process_time`` only once in several milliseconds."""
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def seconds_of(call, limit):
    """Return the processor time of a call in a fork: infinite if it passes the limit, and "raises" if it fails."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, limit)
            start = processor_time()
            call()
            os.write(writer, str(processor_time() - start).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        answer = pipe.read()
    if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGPROF:
        return float("inf")
    return float(answer) if answer else "raises"
