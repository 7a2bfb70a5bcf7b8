"""Whether a coefficient is a Laurent polynomial with no negative coefficient."""

from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.structure.element import RingElement
from sage.symbolic.ring import SR

from ..._core.input import approximations
from ..._core.input.inexact import without_floats
from ..._core.input.layers import inner_ring, is_rational_function_field
from ..._core.input.parameters import rational_value
from ..._core.input.signs import algebraic_value, sign_of
from ..._core.input.symbolic import ExactField
from ..._core.input.towers import POLYNOMIAL_RINGS, SERIES_RINGS
from ..._core.polynomials import has_characteristic_zero


def _undecided(value: RingElement) -> ValueError:
    return ValueError(f"the precision of the coefficient {value} is too low to tell whether it is positive")


def _is_positive_fraction(value: RingElement) -> bool:
    ring = value.parent().ring()
    above, below = value.numerator(), value.denominator()
    if ring.is_exact() and len(below.dict()) > 1:
        common = above.gcd(below)
        above, below = above // common, below // common
    if len(below.dict()) > 1:
        return False
    (leading,) = below.dict().values()
    return all(is_positive(coefficient / leading) for coefficient in above.dict().values())


def _is_positive_number(value: RingElement) -> bool:
    return sign_of(value) in (0, 1)


def _is_positive_expression(value: RingElement) -> bool:
    exact = without_floats(value)
    if not exact.variables():
        return _is_positive_number(exact)
    field = ExactField([exact])
    reduced = field.element(exact)
    above, below = field.expression(reduced.numerator()), field.expression(reduced.denominator())
    variables = exact.variables()
    if not all(part.is_polynomial(variable) for part in (above, below) for variable in variables):
        return False
    above, below = ([SR(c) for c in part.polynomial(None, SR[variables]).dict().values()] for part in (above, below))
    return len(below) == 1 and all(_is_positive_number(c / below[0]) for c in above)


def is_positive(value: RingElement) -> bool:
    ring = value.parent()
    if ring is SR:
        return _is_positive_expression(value)
    if has_characteristic_zero(ring) and (number := rational_value(value)) is not None:
        return bool(number >= 0)
    if isinstance(ring, FractionField_generic):
        return _is_positive_fraction(without_floats(value))
    if isinstance(ring, POLYNOMIAL_RINGS):
        return all(map(is_positive, value.dict().values()))
    if isinstance(ring, SERIES_RINGS):
        known = value.coefficients()
        is_so_far = all(map(is_positive, known.values() if isinstance(known, dict) else known))
        if is_so_far and value.prec() in ZZ.fraction_field():
            raise _undecided(value)
        return is_so_far
    if is_rational_function_field(ring):
        return is_positive(value.element())
    if ring.is_exact() and inner_ring(ring) is None and algebraic_value(value) is not None:
        return _is_positive_number(value)
    if isinstance(ring, approximations.COMPLEX_FLOATS + approximations.COMPLEX_INTERVALS):
        return is_positive(value.real()) and is_positive(value.imag()) and is_positive(-value.imag())
    if isinstance(ring, approximations.REAL_FLOATS + approximations.REAL_INTERVALS):
        if not (value >= 0 or value < 0):
            raise _undecided(value)
        return bool(value >= 0)
    raise TypeError(f"the elements of {ring} have no sign")
