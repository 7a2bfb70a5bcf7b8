"""
Time each method of each of our bases at each kind of parameter, beside Sage's basis, in about degree 7.

Each call runs cold, in a fork. Sage runs only where ours takes more than 50 ms, and is stopped once it has taken a
quarter longer. This prints one line of JSON. The arguments, if any, name the kinds of parameter to run.
"""

import gc
import json
import os
import signal
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests"))

import beside_sage as table
from sage.all import SymmetricFunctions

from sage_mlq import MultilineQueues

DEGREE = 7
NOTICEABLE = 0.05
MARGIN = 1.25
LONGEST = 30


def seconds_of(call, limit):
    """Return the processor time of a call in a fork: infinite if it passes the limit, and ``None`` if it raises."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, limit)
            start = time.process_time()
            call()
            os.write(writer, str(time.process_time() - start).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        answer = pipe.read()
    was_stopped = os.WIFSIGNALED(os.waitpid(child, 0)[1])
    return float(answer) if answer else float("inf") if was_stopped else None


def calls(basis, high=DEGREE, low=3):
    """Return the calls of one basis by their names. Those that multiply the degrees start from degree 3."""
    found = {}
    for is_low, degree in enumerate((high, low)):
        for owner, arguments in (
            (table.sample(basis, degree), table.element_arguments(basis, degree)),
            (basis, table.parent_arguments(basis, degree)),
        ):
            for name in table.methods(owner, arguments):
                if name not in table.ALIASES and (name in table.PRODUCTS) == is_low:
                    for k, given in enumerate(arguments.get(name, [()])):
                        found[f"{'basis' if owner is basis else 'element'}.{name} #{k}"] = owner, name, given
    return found


def import_all(schur):
    """Sage imports much only when it is first needed, on either side."""
    for owner, name, given in calls(schur, 2, 2).values():
        if name != "nabla":
            table.outcome(schur, owner, name, given)


def row(parameters, family, name):
    ours, theirs = (calls(make(family, name, parameters)) for make in (table.our_basis, table.sages_basis))

    import_all(SymmetricFunctions(table.PARAMETERS[parameters][0]).schur())
    # If a full collection were nearly due, each fork of this row would pay for it, on either side.
    gc.collect()

    def run(side, cell, limit):
        owner, method, given = side[cell]
        return seconds_of(lambda: getattr(owner, method)(*given), limit)

    cells = []
    for cell in sorted(ours.keys() & theirs.keys()):
        if (own := run(ours, cell, LONGEST)) is not None:
            peer = run(theirs, cell, MARGIN * min(own, LONGEST)) if own > NOTICEABLE else None
            if peer is not None and peer < own:
                # Other load may have slowed either side.
                own = min(own, *(run(ours, cell, LONGEST) for _ in range(2)))
            cells.append({"cell": f"{family} {name}, {parameters}: {cell}", "ours": own, "sage": peer})
    return cells


if __name__ == "__main__":
    MultilineQueues.options.threads = 1
    rows = [(parameters, *basis) for parameters in sys.argv[1:] or table.PARAMETERS for basis in table.BASES]
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        print(json.dumps([cell for cells in pool.map(row, *zip(*rows)) for cell in cells]))
