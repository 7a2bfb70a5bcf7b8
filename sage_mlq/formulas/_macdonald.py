"""Macdonald and ASEP polynomials, summed row by row over label words with one common denominator."""

from collections import Counter
from itertools import combinations
from math import comb, factorial
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.polynomial.polydict import ETuple

from .. import _input
from .._input import Parts
from .._kernels import Row
from .._macdonald_field import QT, Specialization, numerator
from .._options import refuse_above
from .._partitions import conjugate, count_arrangements, sort
from .._polynomials import polynomial, refuse_monomials, symmetric_polynomial, x_ring
from ..bijections import _weighted
from ..bijections._pairing import occupied

# For each content, a numerator in QQ[q, t].
Terms = dict[Parts, Any]


def _refuse(shape: Parts, n: int) -> None:
    advice = "Use fewer variables or a smaller shape, or q_whittaker at t = 0"
    words = count_arrangements(tuple(part for part in shape if part > 1), n)
    refuse_above("max_list", words, "label words", advice)
    refuse_above(
        "max_sum",
        words * comb(n, len(shape)) * factorial(sum(part > 1 for part in shape)),
        "pairings",
        advice,
    )
    # The common denominator has a degree in q that grows as the square of the longest strand.
    terms = sum(comb(part, 2) for part in shape) * comb(n + max(shape, default=0) - 1, n - 1) if n else 0
    refuse_above("max_coefficients", terms, "coefficients", advice, at_least=True)


def _numerators(shape: Parts, n: int, state: Row | None) -> tuple[Terms, Any]:
    """Sum over the queues with these bottom labels; without ``state``, over all, for sorted contents only."""
    _refuse(shape, n)
    sizes = conjugate(shape)
    level: dict[Row, Terms] = {(0,) * n: {(0,) * n: QT.one()}}
    for r in range(len(sizes), 0, -1):
        wanted = state if r == 1 else None
        if wanted is None:
            rows = list(combinations(range(1, n + 1), sizes[r - 1]))
        else:
            rows = [occupied(wanted)]
        below: dict[Row, Terms] = {}
        for word, terms in level.items():
            for row in rows:
                balls = Counter(row)
                grown = {tuple(e + balls[c] for c, e in enumerate(content, 1)): v for content, v in terms.items()}
                if state is None:
                    # Each of the rows still to come lifts a column by one at most.
                    grown = {c: v for c, v in grown.items() if all(b - a < r for a, b in zip(c, c[1:]))}
                if not grown:
                    continue
                weights = _weighted.transitions(word, row, r, numerator, wanted)
                for labels, weight in {(): sum(weights.values())}.items() if r == 1 else weights.items():
                    total = below.setdefault(labels, {})
                    for content, value in grown.items():
                        total[content] = total.get(content, 0) + weight * value
        level = below
    (terms,) = level.values()
    return terms, prod(
        [numerator(height, free, None, False) for height, free in _weighted.denominators(sizes)], QT.one()
    )


def macdonald_P(shape: Any, n: int, q: Any = None, t: Any = None) -> Any:
    r"""
    Return the Macdonald polynomial `P_\lambda(x_0, \ldots, x_{n-1}; q, t)`, as a sum over paired queues.

    The coefficients lie in the fraction field of the ring of ``q`` and ``t``. One that is not given is the
    variable of that name in ``QQ['q', 't']``.

    EXAMPLES::

        sage: from sage_mlq import macdonald_P, q_whittaker
        sage: macdonald_P([2], 2, q=2, t=3)
        x0^2 + 6/5*x0*x1 + x1^2
        sage: P = SymmetricFunctions(QQ["q,t"].fraction_field()).macdonald().P()
        sage: macdonald_P([3, 1], 3) == P[3, 1].expand(3)
        True
        sage: macdonald_P([3, 1], 3, t=0) == q_whittaker([3, 1], 3)
        True
        sage: macdonald_P([2], 2, q=2, t=1/2)
        Traceback (most recent call last):
        ...
        ValueError: q = 2, t = 1/2 is a pole: the factor q*t - 1 of a denominator vanishes
    """
    shape, n, point = _input.partition(shape), _input.columns(n), Specialization(q, t)
    ring = x_ring(point.field, n)
    if len(shape) > n:
        return ring.zero()
    refuse_monomials(count_arrangements((1,) * sum(shape), n) if sum(shape) <= n else 0, at_least=True)
    # The polynomial is symmetric, and a monomial has no more variables than its degree.
    terms, denominator = _numerators(shape, min(n, sum(shape)), None)
    return symmetric_polynomial(ring, {sort(c): point.quotient(value, denominator) for c, value in terms.items()})


def asep_polynomial(mu: Any, q: Any = None, t: Any = None) -> Any:
    r"""
    Return the ASEP polynomial `f_\mu`, the part of :func:`macdonald_P` from the queues with bottom labels `\mu`.

    There is one variable for each entry of ``mu``, zeros included. For weakly decreasing `\mu` this is the
    nonsymmetric Macdonald polynomial `E_\mu`. At `q = x = 1` it is proportional to the stationary
    probability of `\mu` in the :class:`ASEP` whose larger labels hop left at rate 1 and right at rate `t`.

    EXAMPLES::

        sage: from sage_mlq import asep_polynomial
        sage: asep_polynomial([0, 2, 1], q=1, t=1/2)
        2/3*x0*x1*x2 + x1^2*x2
        sage: from sage.combinat.sf.ns_macdonald import E
        sage: asep_polynomial([2, 1, 0]) == E([2, 1, 0])
        True
    """
    state, point = _input.composition(mu, "mu"), Specialization(q, t)
    terms, denominator = _numerators(sort(state), len(state), state)
    values = {ETuple(content): point.quotient(value, denominator) for content, value in terms.items()}
    return polynomial(x_ring(point.field, len(state)), {content: value for content, value in values.items() if value})
