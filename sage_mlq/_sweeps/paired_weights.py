"""The weights of paired queues, kept in factors so that a sum of many needs few greatest common divisors."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache, reduce
from operator import or_
from typing import Any, NamedTuple

from sage.misc.misc_c import prod
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import RingElement

from .._core.input.inexact import any_parameters
from .._core.interrupts import interruptible
from .._core.polynomials import QT, from_terms, x_ring
from .._core.types import Parts, Scalar
from .._engine.points import Point

# A pair (a, b) stands for 1 - q^a t^b.
Binomials = tuple[tuple[int, int], ...]


class FactoredWeight(NamedTuple):
    """A monomial in q and t, times 1 - t over each of the sorted ``binomials``."""

    q_power: int
    t_power: int
    binomials: Binomials


@lru_cache(maxsize=1024)
def _product(binomials: Binomials) -> MPolynomial:
    return prod([1 - QT.monomial(*powers) for powers in binomials], QT.one())


def total_weight(counts: Mapping[FactoredWeight, int], point: Point) -> RingElement:
    """Add weights over their least common denominator."""
    monomials: defaultdict[Binomials, dict[tuple[int, int], int]] = defaultdict(dict)
    for weight, count in counts.items():
        monomials[weight.binomials][weight.q_power, weight.t_power] = count
    common = reduce(or_, map(Counter, monomials))
    above = QT.zero()
    for binomials, terms in monomials.items():
        others = ((0, 1),) * len(binomials) + tuple((common - Counter(binomials)).elements())
        above += QT(terms) * _product(others)
    return point.quotient(above, _product(tuple(common.elements())))


def sum_monomials(n: int, q: Scalar | None, queues: Iterator[Any]) -> MPolynomial:
    """Return the sum of the weights times x^M, with t as a variable."""
    by_letters: defaultdict[Parts, Counter[FactoredWeight]] = defaultdict(Counter)
    for queue in queues:
        by_letters[queue._letters()][queue._factored_weight()] += 1
    return _polynomial(by_letters, n, Point.read(q, None, in_field=True))


@interruptible
def _polynomial(by_letters: Mapping[Parts, Counter[FactoredWeight]], n: int, point: Point) -> MPolynomial:
    terms = {
        tuple(map(letters.count, range(1, n + 1))): total_weight(counts, point)
        for letters, counts in by_letters.items()
    }
    return from_terms(x_ring(point.ring, n), terms)


@interruptible
@any_parameters
def weights_at(total: MPolynomial, q: Scalar | None, t: Scalar | None) -> MPolynomial:
    """Put values into a sum that was taken with the variables."""
    point = Point.read(q, t, in_field=True)
    terms = {powers: point.quotient(c.numerator(), c.denominator()) for powers, c in total.dict().items()}
    return from_terms(x_ring(point.ring, total.parent().ngens()), terms)
