"""Stationary weights without denominators."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from sage.arith.functions import lcm
from sage.arith.misc import gcd
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.costs import afford
from .._core.input.layers import is_quotient, is_rational_function_field
from .._core.input.maps import NOT_IN_RING
from .._core.input.parameters import rational_value


def _rationals(value: RingElement) -> list[RingElement]:
    """Return the rational numbers from which a polynomial or an algebraic number is made."""
    if (number := rational_value(value)) is not None:
        return [number]
    if isinstance(value.parent(), FractionField_generic) or is_rational_function_field(value.parent()):
        return _rationals(value.numerator())
    if is_quotient(value.parent()):
        return _rationals(value.lift())
    if hasattr(value, "to_cyclotomic_field"):
        return _rationals(value.to_cyclotomic_field())
    parts = value.coefficients() if hasattr(value, "coefficients") else getattr(value, "list", list)()
    return [number for part in parts for number in _rationals(part)]


def _numerators(law: Sequence[RingElement], ring: Parent) -> list[RingElement]:
    """The law sums to 1, so the numerators over the least common denominator share no factor."""
    try:
        common = ring.one()
        for denominator in {p.denominator() for p in law}:
            common *= denominator // common.gcd(denominator)
        return [ring(p * common) for p in law]
    except (*NOT_IN_RING, AttributeError):
        raise TypeError(f"Sage cannot cancel common factors in {ring}; use a number field, or the law itself") from None


def coprime(law: Sequence[RingElement], field: Parent) -> list[RingElement]:
    """Scale a law to integers, or to polynomials with integer coefficients, that have no common factor."""
    if isinstance(field, FractionField_generic):
        ring = field.ring()
        scaled = _numerators(law, ring)
    else:
        ring = ZZ if field is QQ else field
        scaled = [p / law[0] for p in law]
    numbers = [number for value in scaled for number in _rationals(value)]
    scale = lcm([number.denominator() for number in numbers]) / gcd([number.numerator() for number in numbers])
    if sum(numbers) < 0 and isinstance(field, FractionField_generic):
        scale = -scale
    return [ring(scale * value) for value in scaled]


def as_polynomials(values: Sequence[RingElement], field: Parent) -> list[RingElement]:
    """Return fractions as polynomials if all of them are, and rational numbers as integers likewise."""
    if field is QQ or isinstance(field, FractionField_generic):
        ring = ZZ if field is QQ else field.ring()
        if all(value.denominator().is_one() for value in values):
            return [value.numerator() for value in values]
        with suppress(*NOT_IN_RING):
            if all(value.denominator().is_unit() for value in values):
                return list(map(ring, values))
    return list(values)


def product_of_powers(factors: Iterable[tuple[RingElement, int]], field: Parent) -> RingElement:
    total = field.one()
    for factor, power in factors:
        if isinstance(factor, RealBall):
            total *= factor**power
            continue
        number = rational_value(field(factor))
        words = power**2 if number is None else power * int(number.height() - 1).bit_length() // 32
        afford(words=10 * words, advice="Use smaller labels, or reduced=True")
        total *= field(factor) ** power if number is None else number**power
    return total
