"""The methods of a parent that visit every queue."""

import functools
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from itertools import chain
from operator import methodcaller
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polydict import ETuple

from .. import _input
from .._kernels import FERMIONIC, Row
from .._kernels.sums import Tally
from .._options import limit, refuse_above
from .._partitions import sort, weighted_size
from .._polynomials import (
    bulk,
    from_coefficients,
    polynomial,
    read_q,
    refuse_monomials,
    substitution,
    with_headroom,
    x_ring,
)
from ..sweeps._engine import Means, Sweep, run
from ._finite_sets import FiniteSet
from ._unrestricted import binomial

TOO_MANY = "Test random_element() instead, or for maj use q_whittaker or modified_hall_littlewood"

# A set that is too large to search is still searched this far, as a false claim often fails at once.
FIRST_FEW = 1000

# For each sorted tuple of all columns used and each value of the statistic, the number of queues.
Counts = dict[tuple[Row, int], int]


def _first_failure(predicate: Callable[[Any], Any], queues: Iterator[Any]) -> Any:
    for queue in queues:
        if not predicate(queue):
            return queue
    return None


def _count_values(statistic: Callable[[Any], Any], queues: Iterator[Any]) -> Counts:
    return dict(
        Counter(
            (
                tuple(sorted(chain(*queue._rows))),
                _input.integer(statistic(queue), "the value of the statistic"),
            )
            for queue in queues
        )
    )


def _add_counts(counts: Counts, more: Counts) -> Counts:
    for key, count in more.items():
        counts[key] = counts.get(key, 0) + count
    return counts


class SweepMethods(FiniteSet):
    _sizes: _input.Parts
    _n: int
    _kind: int

    def _sweep(self, sweep: Sweep, means: Means) -> Any:
        self._refuse_above("max_sum", TOO_MANY)
        if means.executor is None and means.workers in (None, 1):
            self._refuse_above("max_serial", "Pass workers or executor, or test random_element()")
        return run(self, self._count(), sweep, means)

    def find_counterexample(
        self,
        predicate: Callable[[Any], Any],
        *,
        workers: int | None = None,
        executor: Executor | None = None,
        checkpoint: Any = None,
        checkpoint_key: str | None = None,
        progress: bool | None = None,
    ) -> Any:
        """
        Return the first queue in iteration order on which ``predicate`` is false, or ``None``.

        INPUT:

        - ``workers`` -- a number of processes to start on this machine
        - ``executor`` -- any ``concurrent.futures.Executor``, to use instead; ``workers`` then says how many
          it has, to bound the shards in flight
        - ``checkpoint`` -- a file in which finished work is saved, and from which it resumes
        - ``checkpoint_key`` -- a name for the function, to be used in place of a digest of its code and data
        - ``progress`` -- whether to show a bar (default: once the run has lasted a few seconds)

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: P = MultilineQueues([3, 1], 4)
            sage: P.find_counterexample(lambda M: M.maj() == M.column_word().charge(), workers=2) is None
            True
            sage: P.find_counterexample(lambda M: M.maj() < 3)
            MultilineQueue([[1, 2], [3], [4]], n=4)
        """
        fold = functools.partial(_first_failure, _input.function(predicate, "the predicate"))
        sweep = Sweep("find_counterexample", (predicate,), fold, lambda _, later: later, lambda x: x is not None)
        most = min(limit("max_sum"), limit("max_serial"))
        if self._count(most) > most:
            early = run(self, min(FIRST_FEW, self._count(FIRST_FEW)), sweep, Means(progress=False))
            if early is not None:
                return early
        return self._sweep(sweep, Means(workers, executor, checkpoint, checkpoint_key, progress))

    def map_reduce(
        self,
        function: Callable[[Any], Any],
        reduce: Callable[[Any, Any], Any],
        initial: Any = None,
        *,
        workers: int | None = None,
        executor: Executor | None = None,
        checkpoint: Any = None,
        checkpoint_key: str | None = None,
        progress: bool | None = None,
    ) -> Any:
        """
        Combine the values of ``function`` on all queues with ``reduce``, in iteration order.

        ``reduce`` must be associative, and need not be commutative. ``initial``, if given, stands once in
        front of all values; an empty set returns it. The keywords are those of :meth:`find_counterexample`.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([3, 1], 4).map_reduce(lambda M: M.maj(), max)
            3
        """
        _input.function(function, "the function")
        _input.function(reduce, "reduce")
        sweep = Sweep(
            "map_reduce",
            (function, reduce),
            lambda queues: functools.reduce(reduce, map(function, queues)),
            reduce,
        )
        result = self._sweep(sweep, Means(workers, executor, checkpoint, checkpoint_key, progress))
        if initial is None:
            return result
        return initial if self.is_empty() else reduce(initial, result)

    def generating_function(
        self,
        statistic: Callable[[Any], Any] | None = None,
        q: Any = None,
        *,
        workers: int | None = None,
        executor: Executor | None = None,
        checkpoint: Any = None,
        checkpoint_key: str | None = None,
        progress: bool | None = None,
    ) -> Any:
        r"""
        Return `\sum_M q^{statistic(M)} x^M`, by default for the major index.

        The statistic has integer values; a negative one gives Laurent coefficients. The keywords are those
        of :meth:`find_counterexample`. Without workers or a checkpoint, the major index on an unrestricted
        set is summed in compiled code.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([2], 2).generating_function()
            x0^2 + (q + 1)*x0*x1 + x1^2
            sage: MultilineQueues([2], 2).generating_function(lambda M: M.rows()[0][0], q=10)
            10*x0^2 + 110*x0*x1 + 100*x1^2
        """
        means = Means(workers, executor, checkpoint, checkpoint_key, progress)
        variable = read_q(q)
        self._refuse_above("max_sum", TOO_MANY)
        ring = x_ring(variable.parent(), self._n)
        if not self._is_restricted() and not self.is_empty():
            # Queues that differ in one row alone have different contents.
            most = max(self._sizes, default=0)
            widest = max(binomial(self._n, k) for k in {0, *self._sizes})
            refuse_monomials(widest if self._kind == FERMIONIC else binomial(self._n + most - 1, most), True)
            if statistic is None and means._replace(progress=None) == Means():
                return self._tally(ring, variable)
        statistic = methodcaller("maj") if statistic is None else _input.function(statistic, "the statistic")
        fold = functools.partial(_count_values, statistic)
        counts = self._sweep(Sweep("generating_function", (statistic,), fold, _add_counts), means) or {}
        if any(value < 0 for _, value in counts):
            if q is None:
                variable = LaurentPolynomialRing(ZZ, "q").gen()
            elif variable.is_zero():
                raise ValueError("the statistic has negative values, so q must not be 0")
            variable = (~variable).parent()(variable)
            ring = x_ring(variable.parent(), self._n)
        power = functools.cache(lambda value: variable**value)
        terms: dict[Row, Any] = {}
        for (columns, value), count in counts.items():
            terms[columns] = terms.get(columns, 0) + count * power(value)
        exponents = ((ETuple(dict(Counter(c - 1 for c in columns)), self._n), v) for columns, v in terms.items() if v)
        return polynomial(ring, dict(exponents))

    def _tally(self, ring: Any, q: Any) -> Any:
        refuse_above("max_coefficients", weighted_size(sort(self._sizes)), "coefficients", "Use fewer rows")
        halves, lists, terms = Tally(self._sizes, self._n, self._kind, self._twisted).terms()
        at_q = substitution(q)
        with bulk():
            values = [at_q(from_coefficients(counts)) for counts in with_headroom(lists)]
            nonzero = [bool(value) for value in values]
            half = [ETuple(exponents) for exponents in halves]
            each = iter(terms)
            return polynomial(
                ring, {half[a].eadd(half[b]): values[c] for a, b, c in zip(each, each, each) if nonzero[c]}
            )
