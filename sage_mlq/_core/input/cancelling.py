"""
Sums of whole multiples of coefficients that may be inexact already, and may cancel.

A float that came out of a calculation is not quite its centre. So what is left of a sum of floats counts as 0 if their
last bits can account for it. Numbers with errors follow the rules of ``enclosures``.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, partial
from typing import TypeAlias

from sage.misc.misc_c import prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.multi_power_series_ring import MPowerSeriesRing_generic
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import RingElement, get_coercion_model
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from ..polynomials import balanced_sum
from ..types import Key
from .approximations import REAL_FLOATS, approximation_of, is_exact
from .enclosures import is_lost
from .inexact import Centres, is_plain, stand_ins
from .parameters import FLOATS
from .stand_ins import Flattened
from .symbolic import ExactField, numbers_by_term
from .towers import POLYNOMIAL_RINGS, SERIES_RINGS, is_lazy, numbers_of

# Pairs of a whole factor and a value.
Summands: TypeAlias = Sequence[tuple[int, RingElement]]

# How many of the last bits of a float are taken for noise, at least and at most. They are never over a quarter of all.
FEWEST_NOISY_BITS = 2
MOST_NOISY_BITS = 12


def _plain_sum(summands: Summands) -> RingElement:
    return balanced_sum((value if k == 1 else k * value for k, value in summands), summands[0][1].parent().zero())


def _columns(
    summands: Summands, terms: Callable[[RingElement], Iterable[tuple[Key, RingElement]]]
) -> dict[Key, list[tuple[int, RingElement]]]:
    """Sort the coefficients inside the summands by the monomial at which they stand."""
    columns = defaultdict(list)
    for k, value in summands:
        for monomial, coefficient in terms(value):
            columns[monomial].append((k, coefficient))
    return columns


class Sums:
    """Comparisons and sums in one ring. The comparisons show how much noise its floats have, and the sums drop that."""

    def __init__(self, ring: Parent) -> None:
        self.is_plain = is_plain(ring)
        self.has_dropped = False  # whether a total has lost something that was not 0 at the centres
        self._noisy_bits = FEWEST_NOISY_BITS
        self._approximation = cache(approximation_of)
        self._stand_ins = cache(lambda layer: stand_ins([layer.one()], layer))

    def agree(self, first: RingElement, second: RingElement) -> bool:
        """Say whether two values may be the same number."""
        if first is second or (first.is_trivially_equal(second) if first.parent() is SR else first == second):
            return True
        if self.is_plain:
            return False
        for bits in range(self._noisy_bits, MOST_NOISY_BITS + 1):
            if not self._sum([(1, first), (-1, second)], bits, is_test=True):
                self._noisy_bits = bits
                return True
        return False

    def total(self, summands: Summands) -> RingElement:
        """Add one summand or more. Two floats that agree may both be off, so the noise gets one more bit."""
        if len(summands) == 1:
            return _plain_sum(summands)
        return self._sum(summands, self._noisy_bits + 1, is_test=False)

    def _sum(self, summands: Summands, bits: int, is_test: bool) -> RingElement:
        """In a test, all that may be 0 is 0."""
        ring = summands[0][1].parent()
        inner = partial(self._sum, bits=bits, is_test=is_test)
        if is_plain(ring):
            return self._at_stand_ins(summands)
        if ring is SR:
            return self._of_expressions(summands, inner)
        if isinstance(ring, FLOATS):
            return self._of_floats(summands, bits, is_test)
        if isinstance(ring, POLYNOMIAL_RINGS):
            columns: dict[Hashable, list[tuple[int, RingElement]]] = _columns(summands, lambda f: f.dict().items())
            return ring({powers: value for powers, column in columns.items() if (value := inner(column))})
        if isinstance(ring, FractionField_generic):
            return self._at_stand_ins(summands) if inner(_numerators(summands)) else ring.zero()
        if isinstance(ring, PolynomialQuotientRing_generic):
            return ring(inner([(k, value.lift()) for k, value in summands]))
        if is_lazy(ring):
            return _of_lazy_series(summands, is_test)
        if isinstance(ring, SERIES_RINGS) and not numbers_of(ring).is_exact():
            return _of_series(summands, inner)
        return self._with_errors(summands, is_test)

    def _at_stand_ins(self, summands: Summands) -> RingElement:
        """Add at the centres of floats, and outside the fields in which Sage's own sums may fail."""
        exact = self._stand_ins(summands[0][1].parent())
        if isinstance(exact, Centres):
            return exact.rounded(_plain_sum([(k, exact.lifted(value)) for k, value in summands]))
        if isinstance(exact, Flattened):
            return exact.result(_plain_sum([(k, exact.flattening.there(value)) for k, value in summands]))
        return _plain_sum(summands)

    def _of_floats(self, summands: Summands, bits: int, is_test: bool) -> RingElement:
        ring = summands[0][1].parent()
        floats = self._approximation(ring)
        total = floats.rounded(_plain_sum([(k, floats.centre(value)) for k, value in summands]))
        precision = int(ring.precision())
        unit = ZZ(2) ** (min(bits, precision // 4) - precision)
        noise = sum(abs(value) * unit * abs(k) for k, value in summands)
        parts = [total] if isinstance(ring, REAL_FLOATS) else [total.real(), total.imag()]
        kept = ring(*(part if abs(part) > noise else 0 for part in parts))
        self.has_dropped |= not is_test and kept != total
        return kept

    def _of_expressions(self, summands: Summands, inner: Callable[[Summands], RingElement]) -> RingElement:
        values = [value for _, value in summands]
        if all(map(is_exact, values)):
            field = ExactField(values)
            return field.expression(_plain_sum([(k, field.element(value)) for k, value in summands]))
        terms = []
        for rest, column in _columns(summands, numbers_by_term).items():
            numbers = [(k, py_scalar_to_element(number.pyobject())) for k, number in column]
            ring = get_coercion_model().common_parent(*(number for _, number in numbers))
            terms.append(SR(inner([(k, ring(number)) for k, number in numbers])) * rest.expression)
        return SR(0).add(*terms)

    def _with_errors(self, summands: Summands, is_test: bool) -> RingElement:
        numbers = self._approximation(summands[0][1].parent())
        total = self._at_stand_ins(summands)
        if is_test or not numbers.has_errors:
            return numbers.ring.zero() if numbers.may_be_zero(total) else total
        if is_lost(numbers, total):
            raise ValueError(f"the precision is too low to tell the coefficient {total} from 0; pass exact values")
        return total


def _numerators(summands: Summands) -> Summands:
    """Put fractions over the product of their different denominators."""
    denominators: list[RingElement] = []
    numerators = []
    for k, value in summands:
        below = value.denominator()
        if below not in denominators:
            denominators.append(below)
        numerators.append((k, value.numerator(), denominators.index(below)))
    return [(k, prod(denominators[:own] + denominators[own + 1 :], above)) for k, above, own in numerators]


def _of_series(summands: Summands, inner: Callable[[Summands], RingElement]) -> RingElement:
    ring = summands[0][1].parent()
    precision = min(value.prec() for _, value in summands)
    if isinstance(ring, MPowerSeriesRing_generic):
        return ring(inner([(k, value.add_bigoh(precision).polynomial()) for k, value in summands])).add_bigoh(precision)
    columns = _columns(summands, lambda value: zip(value.exponents(), value.coefficients()))
    known = (inner(column) * ring.gen() ** power for power, column in columns.items() if power < precision)
    return ring.sum(known).add_bigoh(precision)


def _of_lazy_series(summands: Summands, is_test: bool) -> RingElement:
    from sage.data_structures.stream import Stream_exact, Stream_zero

    total = _plain_sum(summands)
    if is_test and not isinstance(total._coeff_stream, (Stream_exact, Stream_zero)):
        raise TypeError(f"the elements of {total.parent()} cannot be compared. Pass power series of a given precision")
    return total
