"""Running every identity on every partition up to a degree."""

import sys
from concurrent.futures import Executor

from sage.combinat.partition import Partitions
from sage.rings.integer import Integer

from .._core.input import checks
from .._core.options import refuse_above
from .._core.progress import progress_bar
from .._sweeps import pools
from . import (
    bases,
    compositions,
    dictionary,
    formulas,
    interpolation,
    laws,
    lines,
    maps,
    pairings,
    yang_baxter,
    zero_range_line,
)
from .judges import check_sage
from .report import VerificationReport

OF_POLYNOMIALS_AND_QUEUES = formulas, bases, compositions, interpolation, maps, dictionary, pairings
OF_PROCESSES = laws, lines, yang_baxter, zero_range_line
IDENTITIES = [identity for part in (*OF_POLYNOMIALS_AND_QUEUES, *OF_PROCESSES) for identity in part.IDENTITIES]


def _check(index: int, degree: int) -> tuple[int, tuple[str, str, str] | None]:
    """Return the number of cases of one identity in one degree, and its first mismatch."""
    count = 0
    mismatch = None
    for shape in Partitions(degree):
        for text, ours, theirs in IDENTITIES[index].cases(shape):
            count += 1
            if mismatch is None and ours != theirs:
                mismatch = text, repr(ours), repr(theirs)
    return count, mismatch


def verify(
    degree: int = 6, *, workers: int | None = None, executor: Executor | None = None, quiet: bool = False
) -> VerificationReport:
    """
    Check each identity on every partition of size up to ``degree``, against Sage, and return the report.

    The report is true if all hold. A script prints its table; a prompt or notebook shows it as the returned value.

    INPUT:

    - ``degree`` -- the largest size of a partition (default: 6)
    - ``workers``, ``executor`` -- as in :meth:`~sage_mlq.MultilineQueues.find_counterexample`
    - ``quiet`` -- whether to print nothing, and show no progress bar (default: ``False``)

    OUTPUT: a :class:`VerificationReport`

    EXAMPLES::

        sage: from sage_mlq import verify
        sage: verify(2, quiet=True)
        identity ...
        All ... identities hold up to degree 2.

    .. SEEALSO:: :class:`VerificationReport`
    """
    degree = checks.integer(degree, "the degree", 0)
    workers = pools.read_workers(workers, executor)
    refuse_above("max_sum", Integer(min(degree, 1000)).factorial(), "queues", "Use a degree up to about 8", True)
    check_sage()
    jobs = [(index, size) for size in range(degree + 1) for index in range(len(IDENTITIES))]
    counts = [0] * len(IDENTITIES)
    mismatches: dict[int, tuple[str, str, str]] = {}
    with (
        progress_bar(len(jobs), 0, " checks", False if quiet else None) as bar,
        pools.results(_check, jobs, workers, executor) as results,
    ):
        for (index, _), (count, mismatch) in zip(jobs, results):
            counts[index] += count
            if mismatch:
                mismatches.setdefault(index, mismatch)
            bar.update()
    rows = [(identity.name, identity.judge, counts[i], mismatches.get(i)) for i, identity in enumerate(IDENTITIES)]
    report = VerificationReport(degree, rows)
    if not quiet and not hasattr(sys, "ps1"):
        print(report)
    return report
