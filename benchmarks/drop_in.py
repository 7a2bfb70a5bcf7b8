"""
Time each method of each of our bases at each kind of parameter, beside Sage's basis, in about degree 7.

A cell is one call, which runs on both sides, each time cold in a fork. Sage is stopped once it has taken 50 ms and half
as long again as ours. If either side takes over 50 ms and the times are closer than that, whichever is ahead, both run
five more times in turn and the medians count. This prints the cells as one line of JSON, which run.py sums up. The
arguments, if any, name the kinds of parameter to run.
"""

import gc
import json
import sys
from functools import partial
from pathlib import Path
from statistics import median

sys.path.append(str(Path(__file__).parent.parent / "tests"))

import beside_sage as table
from forks import seconds_of
from sage.all import SymmetricFunctions

from sage_mlq import MultilineQueues

DEGREE = 7
NOTICEABLE = 0.05
CLOSE = 1.5
ROUNDS = 5
LONGEST = 30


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


def times(ours, sage):
    """Return the two times of a cell. Each side is a function that runs the call once, within a limit in seconds."""
    own = ours(LONGEST)
    peer = sage(LONGEST if own == "raises" else max(NOTICEABLE, CLOSE * min(own, LONGEST)))
    if outcome(own, peer) != "close":
        return own, peer
    rounds = [(ours(LONGEST), sage(LONGEST)) for _ in range(ROUNDS)]
    return tuple("raises" if "raises" in runs else median(runs) for runs in zip(*rounds))


def outcome(own, peer):
    if "raises" in (own, peer):
        return "both raise" if own == peer else "only we raise" if own == "raises" else "only Sage raises"
    if min(own, peer) == float("inf"):
        return "both are stopped"
    if max(own, peer) <= NOTICEABLE:
        return "both are quick"
    return "we are faster" if peer >= CLOSE * own else "Sage is faster" if own >= CLOSE * peer else "close"


def row(parameters, family, name):
    """Yield a cell for each call of Sage's basis. If ours lacks the method, it counts as raising."""
    ours, theirs = (calls(make(family, name, parameters)) for make in (table.our_basis, table.sages_basis))

    import_all(SymmetricFunctions(table.PARAMETERS[parameters][0]).schur())
    # If a full collection were nearly due, each fork of this row would pay for it, on either side.
    gc.collect()

    def run(side, cell, limit):
        if cell not in side:
            return "raises"
        owner, method, given = side[cell]
        return seconds_of(lambda: getattr(owner, method)(*given), limit)

    for cell in sorted(theirs):
        own, peer = times(partial(run, ours, cell), partial(run, theirs, cell))
        yield {
            "cell": f"{family} {name}, {parameters}: {cell}",
            "ours": own,
            "sage": peer,
            "outcome": outcome(own, peer),
        }


if __name__ == "__main__":
    MultilineQueues.options.threads = 1
    kinds = sys.argv[1:] or table.PARAMETERS
    print(json.dumps([cell for parameters in kinds for basis in table.BASES for cell in row(parameters, *basis)]))
