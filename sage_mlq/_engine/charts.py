"""
Putting in q and t where they are monomials, such as q and t themselves, q^2 and -t, or q and 1/q.

That only moves the terms of a polynomial, and a ``Chart`` does so without arithmetic in the user's ring. On a ``Plane``
a fraction stays in lowest terms, up to a monomial. On a ``Curve`` it is reduced in one variable, where that is cheap.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import gcd
from operator import mul
from typing import NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.input.parameters import rational_value
from .._core.polynomials import divided, has_characteristic_zero, is_field, lowest_terms, refuse_values
from .._core.types import Parts
from . import factors
from .factors import Denominator, Factor

QU = PolynomialRing(QQ, "u")

# The value of a fraction at the user's q and t. It takes the places of the numerator's terms, their coefficients, and
# the denominator. In a numerator of a degree below ``width`` in q, the term q^i t^j has the place j * width + i.
Quotients = Callable[[Sequence[int], Sequence[int], Denominator], RingElement]


class Monomial(NamedTuple):
    constant: Rational
    powers: Parts


def polynomials_of(ring: Parent) -> Parent | None:
    """Return the ring itself, or that of its numerators, if that is a ring of polynomials of characteristic 0."""
    inner = ring.ring() if isinstance(ring, FractionField_generic) else ring
    is_polynomial = isinstance(inner, (PolynomialRing_commutative, MPolynomialRing_base))
    return inner if is_polynomial and has_characteristic_zero(inner) and inner.is_exact() else None


def monomial_of(value: RingElement) -> Monomial | None:
    """Read an element of a ring that has :func:`polynomials_of` as a rational number times powers of its variables."""
    is_fraction = isinstance(value.parent(), FractionField_generic)
    found = []
    for polynomial in (value.numerator(), value.denominator()) if is_fraction else (value, value.parent().one()):
        terms = polynomial.dict() or {(0,) * value.parent().ngens(): QQ.zero()}
        (powers, coefficient), *others = terms.items()
        constant = rational_value(coefficient)
        if others or constant is None:
            return None
        found.append(Monomial(constant, tuple(map(int, powers)) if hasattr(powers, "__len__") else (int(powers),)))
    above, below = found
    return Monomial(above.constant / below.constant, tuple(a - b for a, b in zip(above.powers, below.powers)))


def minor(first: Parts, second: Parts) -> tuple[int, int] | None:
    """Return two indices at which these vectors have a nonzero 2 by 2 minor, or ``None`` if they are dependent."""
    pivot = next((k for k, power in enumerate(first) if power), None)
    if pivot is None:
        return None
    return next(((pivot, k) for k in range(len(first)) if first[pivot] * second[k] != first[k] * second[pivot]), None)


class Chart:
    """The monomials q and t in ``ring``, which is ``polynomials`` or its fraction field."""

    def __init__(self, ring: Parent, polynomials: Parent, q: Monomial, t: Monomial) -> None:
        self.ring = ring
        self.polynomials = polynomials
        self.q = q
        self.t = t
        self.over_field = is_field(polynomials.base_ring())
        # Most coefficients are small, and looking one up is faster than making it.
        self._constant = lru_cache(1 << 10)(polynomials.base_ring())

    def vanishes(self, factor: Factor) -> bool:
        return False

    def quotients(self, width: int, height: int) -> Quotients:
        """Serve numerators of degrees below ``width`` in q and ``height`` in t. No denominator may vanish."""
        raise NotImplementedError

    def _polynomial(self, powers: Iterable[ETuple], coefficients: Iterable[RingElement]) -> RingElement:
        if isinstance(self.polynomials, MPolynomialRing_base):
            return self.polynomials(dict(zip(powers, map(self._constant, coefficients))), check=False)
        terms = {own[0]: coefficient for own, coefficient in zip(powers, coefficients)}
        refuse_values(max(terms))
        return self.polynomials([terms.get(power, 0) for power in range(max(terms) + 1)])

    def _fraction(self, above: RingElement, below: RingElement) -> RingElement:
        """Divide two polynomials that have no common factor but a number, and so spare Sage's gcd."""
        if self.polynomials is self.ring:
            return above if below.is_one() else self.ring(above / below)
        leading = below.leading_coefficient() if isinstance(below, Polynomial) else below.lc()
        if leading.is_one():
            return lowest_terms(self.ring, above, below)
        if self.over_field or leading.is_unit():
            inverse = leading.inverse_of_unit()
            return lowest_terms(self.ring, above * inverse, below * inverse)
        return divided(self.ring(above), self.ring(below))

    def _scales(self, width: int, height: int) -> list[Rational | int] | None:
        """Return the rational coefficient of q^i t^j at each place, or ``None`` if all are 1."""
        if (width == 1 or self.q.constant == 1) and (height == 1 or self.t.constant == 1):
            return None
        # Python multiplies its own integers several times as fast.
        q, t = (int(value) if value.is_integer() else value for value in (self.q.constant, self.t.constant))
        along_q = [q**i for i in range(width)]
        return [line * power for line in (t**j for j in range(height)) for power in along_q]


class Plane(Chart):
    """q and t are algebraically independent, so no nonzero polynomial vanishes at them."""

    def __init__(self, ring: Parent, polynomials: Parent, q: Monomial, t: Monomial) -> None:
        super().__init__(ring, polynomials, q, t)
        self.directions = ETuple(q.powers), ETuple(t.powers)
        # The variables that occur in both q and t, or with a negative power. Only these can cancel from a fraction.
        self.shared = [k for k, (a, b) in enumerate(zip(q.powers, t.powers)) if min(a, b) != 0]
        self._factor = lru_cache(1 << 10)(self._image)
        self._denominator = lru_cache(1 << 7)(self._expanded)

    def _image(self, factor: Factor) -> tuple[RingElement, list[int]]:
        """Return the value of a factor, divided by its least powers of the ``shared`` variables, and those powers."""
        q, t = self.directions
        powers = [q.emul(a).eadd(t.emul(b)) for a, b, _ in factor.terms]
        coefficients = [c * self.q.constant**a * self.t.constant**b for a, b, c in factor.terms]
        least = [min(own[k] for own in powers) for k in self.shared]
        return self._polynomial(map(self._monomial(least).emul(-1).eadd, powers), coefficients), least

    def _expanded(self, denominator: Denominator) -> tuple[RingElement, list[int]]:
        factors.remember(denominator)
        product = self.polynomials.one() if denominator.constant == 1 else self.polynomials(denominator.constant)
        least = [0] * len(self.shared)
        for factor, power in denominator.powers:
            image, own = self._factor(factor)
            product *= image if power == 1 else image**power
            if own:
                least = [total + power * each for total, each in zip(least, own)]
        return product, least

    def _monomial(self, shared_powers: Iterable[int]) -> ETuple:
        return ETuple({k: power for k, power in zip(self.shared, shared_powers) if power}, len(self.q.powers))

    def quotients(self, width: int, height: int) -> Quotients:
        q, t = self.directions
        along_q = [q.emul(i) for i in range(width)]
        keys = [power.eadd(line) for line in map(t.emul, range(height)) for power in along_q]
        shared_powers = [[key[k] for key in keys] for k in self.shared]
        scales = self._scales(width, height)

        def quotient(places: Sequence[int], integers: Sequence[int], denominator: Denominator) -> RingElement:
            below, least_below = self._denominator(denominator)
            powers = map(keys.__getitem__, places)
            coefficients: Iterable[RingElement] = integers
            if scales is not None:
                coefficients = map(mul, coefficients, map(scales.__getitem__, places))
            if self.shared:
                least = [min(own, *map(each.__getitem__, places)) for own, each in zip(least_below, shared_powers)]
                powers = map(self._monomial(least).emul(-1).eadd, powers)
                below *= self.polynomials({self._monomial(a - b for a, b in zip(least_below, least)): 1})
            return self._fraction(self._polynomial(powers, coefficients), below)

        return quotient


class Curve(Chart):
    """q and t are rational multiples of u^a and u^b, for one monomial u."""

    def __init__(self, ring: Parent, polynomials: Parent, q: Monomial, t: Monomial) -> None:
        super().__init__(ring, polynomials, q, t)
        direction = q.powers if any(q.powers) else t.powers
        pivot = next(k for k, power in enumerate(direction) if power)
        step = gcd(q.powers[pivot], t.powers[pivot])
        self.u = ETuple([power * step // direction[pivot] for power in direction])
        self.a = q.powers[pivot] // step
        self.b = t.powers[pivot] // step
        self._factor = lru_cache(1 << 10)(self._in_u)
        self._denominator = lru_cache(1 << 10)(self._expanded)

    def _collected(self, powers: Sequence[int], coefficients: Iterable[RingElement]) -> tuple[Polynomial, int]:
        """Add up terms in u, and return the pair (p, k) for which the sum is u^k p and u does not divide p."""
        if not powers:
            return QU.zero(), 0
        least = min(powers)
        refuse_values(max(powers) - least)
        # Sage takes a list of just one of Python's integers for a machine word, so there is a spare entry.
        dense = [0] * (max(powers) - least + 2)
        for power, coefficient in zip(powers, coefficients):
            dense[power - least] += coefficient
        found = QU(dense)
        valuation = int(found.valuation()) if found else 0
        return found.shift(-valuation), least + valuation

    def _in_u(self, factor: Factor) -> tuple[Polynomial, int]:
        powers = [self.a * i + self.b * j for i, j, _ in factor.terms]
        return self._collected(powers, (c * self.q.constant**i * self.t.constant**j for i, j, c in factor.terms))

    def vanishes(self, factor: Factor) -> bool:
        return not self._factor(factor)[0]

    def _expanded(self, denominator: Denominator) -> tuple[Polynomial, int]:
        product = QU.prod(self._factor(factor)[0] ** power for factor, power in denominator.powers)
        shift = sum(self._factor(factor)[1] * power for factor, power in denominator.powers)
        return denominator.constant * product, shift

    def _of_u(self, polynomial: Polynomial, shift: ETuple) -> RingElement:
        """Write a polynomial in u in the user's variables, times the monomial with the exponents ``shift``."""
        if isinstance(self.polynomials, PolynomialRing_commutative) and self.u[0] == 1:
            return self.polynomials(polynomial.list()).shift(shift[0])
        terms = polynomial.dict()
        return self._polynomial(map(shift.eadd, map(self.u.emul, terms)), terms.values())

    def _reduced(self, above: Polynomial, shift: int, denominator: Denominator) -> RingElement:
        """Return u^shift times ``above`` over the denominator, in lowest terms."""
        if not above:
            return self.ring.zero()
        below, shift_below = self._denominator(denominator)
        if below.degree():
            common = above.gcd(below)
            above //= common
            below //= common
        scale = ~below.leading_coefficient()
        if not self.over_field:
            scale *= (scale * above).denominator().lcm((scale * below).denominator())
        shift -= shift_below
        ends = (shift, shift + above.degree(), 0, below.degree())
        lift = ETuple([-min(end * power for end in ends) for power in self.u])
        numerator = self._of_u(scale * above, lift.eadd(self.u.emul(shift)))
        return self._fraction(numerator, self._of_u(scale * below, lift))

    def quotients(self, width: int, height: int) -> Quotients:
        powers = [self.a * i + self.b * j for j in range(height) for i in range(width)]
        scales = self._scales(width, height)

        def quotient(places: Sequence[int], integers: Sequence[int], denominator: Denominator) -> RingElement:
            coefficients = integers if scales is None else map(mul, integers, map(scales.__getitem__, places))
            return self._reduced(*self._collected(list(map(powers.__getitem__, places)), coefficients), denominator)

        return quotient

    def ratio(self, above: Denominator, below: Denominator) -> RingElement:
        return self._reduced(*self._denominator(above), below)

    def quotients_in_u(self, shift: int) -> Quotients:
        """As :meth:`quotients`, for numerators that are given in u. The term u^k has the place k + ``shift``."""

        def quotient(places: Sequence[int], integers: Sequence[int], denominator: Denominator) -> RingElement:
            above, power = self._collected(places, integers)
            return self._reduced(above, power - shift, denominator)

        return quotient


@lru_cache(maxsize=16)
def _chart(identity: int, ring: Parent, polynomials: Parent, q: Monomial, t: Monomial) -> Chart | None:
    """Some rings that differ in their names are equal in Sage, so the cache knows a ring by its identity."""
    base = polynomials.base_ring()
    if not (any(q.powers) or any(t.powers)) or q.constant not in base or t.constant not in base:
        return None
    return (Curve if minor(q.powers, t.powers) is None else Plane)(ring, polynomials, q, t)


def chart_of(q: RingElement, t: RingElement) -> Chart | None:
    """Return the chart of two parameters of one ring, if they are monomials and not both numbers."""
    if (polynomials := polynomials_of(q.parent())) is None:
        return None
    first = monomial_of(q)
    second = monomial_of(t)
    return None if first is None or second is None else _chart(id(q.parent()), q.parent(), polynomials, first, second)
