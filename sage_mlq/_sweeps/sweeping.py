"""The methods of a finite set that visit every element."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar

from sage.rings.polynomial.multi_polynomial import MPolynomial

from .._core.input import checks
from .._core.input.inexact import is_plain
from .._core.input.parameters import read_pair, read_q, read_t
from .._core.options import limit
from .._core.polynomials import x_ring
from .._core.types import PathName, Scalar
from .checkpoint import FormerSweep
from .engine import Means, Sweep, merged, run
from .paired_weights import sum_monomials, weights_at
from .sums import polynomial_of
from .terms import add_counts, count_values, sum_weights

if TYPE_CHECKING:
    from .finite_set import FiniteSet


Value = TypeVar("Value")
Member = TypeVar("Member")
Statistic = Callable[[Member], SupportsIndex | tuple[SupportsIndex, SupportsIndex]]

TOO_MANY = "Test random_element() instead, or use a formula such as q_whittaker or macdonald_P if the sum has one"

# A set that is too large to search is still searched this far, as a false claim often fails at once.
FIRST_FEW = 1000


def _first_failure(predicate: Callable[[Value], object], queues: Iterator[Value]) -> Value | None:
    for queue in queues:
        if not predicate(queue):
            return queue
    return None


def _reduce_values(
    function: Callable[[Member], Value], reduce: Callable[[Value, Value], Value], queues: Iterator[Member]
) -> Value:
    # The builtin `map` would take a StopIteration from the function for the end of the queues.
    return functools.reduce(reduce, (function(queue) for queue in queues))


def _sweep(queues: FiniteSet, sweep: Sweep, means: Means) -> tuple[Any, ...]:
    queues._refuse_ranks("max_sum", TOO_MANY)
    if means.executor is None and means.workers in (None, 1):
        queues._refuse_ranks("max_serial", "Pass workers or executor, or test random_element()")
    return run(queues, queues._ranks(), sweep, means)


def find_counterexample(
    self: FiniteSet[Member],
    predicate: Callable[[Member], object],
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: PathName | None = None,
    checkpoint_key: str | None = None,
    progress: bool | None = None,
) -> Member | None:
    """
    Return the first queue in iteration order on which ``predicate`` is false, or ``None``.

    INPUT:

    - ``workers`` -- a number of processes to start on this machine
    - ``executor`` -- any ``concurrent.futures.Executor``, to use instead; ``workers`` then says how many
      it has, to bound the shards in flight
    - ``checkpoint`` -- a file in which finished work is saved, and from which it resumes
    - ``checkpoint_key`` -- a name for the function, to be used in place of a digest of its code and data
    - ``progress`` -- whether to show a bar (default: in a terminal or notebook, after a few seconds)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: P = MultilineQueues([3, 1], 4)
        sage: P.find_counterexample(lambda M: M.maj() == M.column_word().charge(), workers=2) is None
        True
        sage: P.find_counterexample(lambda M: M.maj() < 3)
        MultilineQueue([[1, 2], [3], [4]], n=4)

    .. SEEALSO:: :meth:`map_reduce`, :meth:`generating_function`
    """
    fold = functools.partial(_first_failure, checks.function(predicate, "the predicate"))
    sweep = Sweep("find_counterexample", (predicate,), fold, lambda _, later: later, lambda x: x is not None)
    most = min(limit("max_sum"), limit("max_serial"))
    if self._ranks(most) > most:
        for early in run(self, min(FIRST_FEW, self._ranks(FIRST_FEW)), sweep, Means(progress=False)):
            if early is not None:
                return early
    return next(iter(_sweep(self, sweep, Means(workers, executor, checkpoint, checkpoint_key, progress))), None)


def map_reduce(
    self: FiniteSet[Member],
    function: Callable[[Member], Value],
    reduce: Callable[[Value, Value], Value],
    initial: Value | None = None,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: PathName | None = None,
    checkpoint_key: str | None = None,
    progress: bool | None = None,
) -> Value | None:
    """
    Combine the values of ``function`` on all queues with ``reduce``, in iteration order.

    ``reduce`` must be associative, and need not be commutative. ``initial``, if given, stands once in front of all
    values; an empty set returns it.

    INPUT:

    - ``function`` -- a function of one queue
    - ``reduce`` -- a function of two values
    - ``initial`` -- if given, a value that comes before all others
    - ``workers``, ``executor``, ``checkpoint``, ``checkpoint_key``, ``progress`` -- as in :meth:`find_counterexample`

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: MultilineQueues([3, 1], 4).map_reduce(lambda M: M.maj(), max)
        3

    .. SEEALSO:: :meth:`find_counterexample`, :meth:`generating_function`
    """
    fold = functools.partial(
        _reduce_values, checks.function(function, "the function"), checks.function(reduce, "reduce")
    )
    sweep = Sweep("map_reduce", (function, reduce), fold, reduce)
    found = _sweep(self, sweep, Means(workers, executor, checkpoint, checkpoint_key, progress))
    return next(iter(found if initial is None else merged(reduce, initial, *found)), None)


def _sum_of_pairings(queues: FiniteSet, q: Scalar | None, t: Scalar | None, means: Means) -> MPolynomial:
    """Inexact terms would cancel, and single terms have poles that their sum has not. So values go in at the end."""
    read_pair(q, t, in_field=True)
    n = queues._terms().variables or 0
    # While t is a variable, an exact q can go in at once.
    is_final = t is None and is_plain(read_q(q).parent())
    early = q if is_final else None
    # Releases up to 1.3 kept this sum as a map_reduce of these two functions.
    functions = operator.methodcaller("monomial", early), operator.add
    former = FormerSweep("map_reduce", functions, lambda total: total)
    fold = functools.partial(sum_monomials, n, early)
    sweep = Sweep(f"sum of the weights at q = {read_q(early)}", functions, fold, operator.add, former=former)
    (total,) = _sweep(queues, sweep, means) or [fold(iter(()))]
    return total if is_final else weights_at(total, q, t)


def generating_function(
    self: FiniteSet[Member],
    statistic: Statistic[Member] | None = None,
    q: Scalar | None = None,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: PathName | None = None,
    checkpoint_key: str | None = None,
    progress: bool | None = None,
    t: Scalar | None = None,
    weight: Callable[[Member], Scalar] | None = None,
) -> MPolynomial:
    r"""
    Return `\sum_M q^{statistic(M)} x^M`, by default for the major index.

    A statistic gives an integer, a truth value that counts as 1 or 0, or a pair of these for the powers of `q` and `t`.
    A negative power gives Laurent coefficients. A ``weight`` multiplies each term, and without a statistic it is the
    whole coefficient of `x^M`.

    Without either, paired queues are summed with their :meth:`~sage_mlq.PairedMultilineQueue.weight` in `q` and `t`.
    The sum over queues of type C is a Laurent polynomial. Without workers or a checkpoint, the major index on an
    unrestricted set of type A is summed in compiled code.

    INPUT:

    - ``statistic`` -- a function of one queue (default: the major index)
    - ``q``, ``t`` -- numbers or ring elements, whose parent holds the coefficients (default: variables)
    - ``workers``, ``executor``, ``checkpoint``, ``checkpoint_key``, ``progress`` -- as in :meth:`find_counterexample`
    - ``weight`` -- a function from queues to numbers or elements of a commutative ring

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues, PairedMultilineQueues
        sage: P = MultilineQueues([2], 2)
        sage: P.generating_function()
        x0^2 + (q + 1)*x0*x1 + x1^2
        sage: P.generating_function(lambda M: M.rows()[0][0], q=10)
        10*x0^2 + 110*x0*x1 + 100*x1^2
        sage: P.generating_function(lambda M: (M.maj(), M.rows()[0] == (2,)))
        x0^2 + (q + t)*x0*x1 + t*x1^2
        sage: P.generating_function(weight=lambda M: 1 / (1 + M.maj()))
        x0^2 + 3/2*x0*x1 + x1^2
        sage: PairedMultilineQueues([2], 2).generating_function(q=1/3, t=1/2)
        x0^2 + 4/5*x0*x1 + x1^2

    .. SEEALSO:: :meth:`find_counterexample`, :meth:`map_reduce`, :func:`~sage_mlq.schur_expansion`
    """
    means = Means(workers, executor, checkpoint, checkpoint_key, progress)
    variable = read_q(q)
    read_t(t)
    terms = self._terms()
    self._refuse_ranks("max_sum", TOO_MANY)
    x_ring(variable.parent(), terms.variables or 0)
    is_default = statistic is None and weight is None
    if is_default and terms.has_weights:
        return _sum_of_pairings(self, q, t, means)
    if statistic is None and weight is not None and (q is not None or t is not None):
        raise ValueError("a weight alone is the whole coefficient, so q and t need a statistic that gives their powers")
    if statistic is None and t is not None:
        raise ValueError("t needs a statistic that gives a pair, or a set of paired queues")
    self._refuse_monomials()
    if is_default and means._replace(progress=None) == Means() and (total := self._compiled_sum(variable)) is not None:
        return total
    # Checkpoints know the default statistic by this name.
    named = operator.methodcaller("maj") if statistic is None else checks.function(statistic, "the statistic")
    if weight is None:
        fold = functools.partial(count_values, statistic, terms.variables is None)
        may_be_random = statistic is not None or bool(self._functions())
        former = self._former_sum(statistic)
        sweep = Sweep("generating_function", (named,), fold, add_counts, may_be_random=may_be_random, former=former)
    else:
        fold = functools.partial(sum_weights, statistic, checks.function(weight, "the weight"))
        name = "sum of a weight" if statistic is None else "generating_function with a weight"
        sweep = Sweep(name, (statistic, weight), fold, add_counts)
    (counts,) = _sweep(self, sweep, means) or [{}]
    return polynomial_of(counts, terms, q, t, has_powers=statistic is not None or weight is None)
