"""
Exponents that a ring cannot hold.

Sage keeps the exponents of several variables in 32 bits, and their products may wrap round without an error.
"""

from collections import Counter

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import (
    LaurentPolynomialRing_generic,
    LaurentPolynomialRing_univariate,
)
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

# Each ring holds the exponents below the first number, and none is trusted from the second on. Only the Laurent
# polynomials in one variable have 64 bits for theirs.
SAFE_EXPONENT = 2**15
WRAPPING_EXPONENT = 2**31
WRAPPING_LONG_EXPONENT = 2**63


def _own_exponents(value: RingElement) -> dict[RingElement, int]:
    generators = value.parent().gens()
    if isinstance(value, Polynomial):
        return {generators[0]: int(value.degree())}
    if isinstance(value, MPolynomial):
        return {generator: int(value.degree(generator)) for generator in generators}
    columns = zip(*(powers if hasattr(powers, "__len__") else (powers,) for powers in value.dict()))
    return {generator: int(max(map(abs, column))) for generator, column in zip(generators, columns)}


def largest_exponents(value: RingElement) -> Counter[RingElement]:
    """Return, for each variable in a value, the largest size of its exponents."""
    ring = value.parent()
    if isinstance(ring, FractionField_generic):
        return largest_exponents(value.numerator()) + largest_exponents(value.denominator())
    if not (isinstance(value, (Polynomial, MPolynomial)) or isinstance(ring, LaurentPolynomialRing_generic)):
        return Counter()
    found = Counter(_own_exponents(value))
    if ring.base_ring().base_ring() is not ring.base_ring():
        for coefficient in value.dict().values():
            found |= largest_exponents(coefficient)
    return found


def _is_held(variable: RingElement, exponent: int) -> bool:
    if isinstance(variable.parent(), LaurentPolynomialRing_univariate):
        return exponent < WRAPPING_LONG_EXPONENT
    if exponent >= WRAPPING_EXPONENT:
        return False
    try:
        # Singular has a bound of its own, which falls with the number of variables.
        return not isinstance(variable, MPolynomial) or bool(variable**exponent)
    except OverflowError:
        return False


def refuse_exponents(*powers: tuple[RingElement, int]) -> None:
    """Raise unless the ring of some values can hold the product of these powers of them."""
    total: Counter[RingElement] = Counter()
    for value, power in powers:
        total.update({variable: abs(int(power)) * own for variable, own in largest_exponents(value).items()})
    for variable, exponent in total.items():
        if exponent >= SAFE_EXPONENT and not _is_held(variable, exponent):
            raise ValueError(
                f"this needs {variable} to the power {exponent}, which is too large an exponent for Sage in "
                f"{variable.parent()}. Pass a variable in place of its high power"
            )
