"""The one reader for q, t and rates. ``inexact`` takes over where what it has read is not exact."""

import pickle
from collections.abc import Iterable
from fractions import Fraction

from sage.categories.commutative_rings import CommutativeRings
from sage.rings.fraction_field import FractionField_generic
from sage.rings.infinity import InfinityElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, RingElement, get_coercion_model
from sage.structure.parent import Parent
from sage.symbolic.constants import NaN
from sage.symbolic.ring import SR

from ..polynomials import QT, ZQ, ZQT, ZT
from ..types import Scalar
from . import approximations
from .checks import brief
from .towers import is_exact_ring, is_lazy

FLOATS = approximations.REAL_FLOATS + approximations.COMPLEX_FLOATS


class MissingParameterError(ValueError, TypeError):
    """Sage tries a basis over QQ in places, and goes on only after a ``TypeError``."""


class Exactly:
    """
    A parameter of a basis as the key of a cached parent. ``value`` lies in the base ring, and ``given`` in its own.

    Inexact numbers make no such key: two of different precision may be equal, an interval is unequal to itself, and
    some have no hash.
    """

    def __init__(self, ring: Parent, name: str, given: Scalar | str | None) -> None:
        self.value = self.given = read_in(ring, name, given)
        if not (is_exact_ring(ring) or given is None or isinstance(given, str)):
            own = scalar(given, name)
            if own.parent() is not ring and _loses_digits(own, self.value):
                self.given = own
        is_key = approximations.is_exact(self.given) and not is_lazy(ring)
        self._key = self.given if is_key else id(self.given) if is_lazy(ring) else pickle.dumps(self.given)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exactly) and type(self._key) is type(other._key) and bool(self._key == other._key)

    def __hash__(self) -> int:
        return hash(self._key)


def _loses_digits(own: RingElement, coerced: RingElement) -> bool:
    """Say whether a number would be read as another one after its coercion into a ring of floats."""
    kinds = [approximations.kind_of(x.parent()) if isinstance(x.parent(), FLOATS) else None for x in (own, coerced)]
    if kinds[1] is None:
        return own.parent().is_exact() and coerced.parent() is not SR and rational_value(own) not in ZZ
    return bool(kinds[1].centre(coerced) != (own if kinds[0] is None else kinds[0].centre(own)))


def _is_finite(value: RingElement) -> bool:
    if isinstance(value, InfinityElement):
        return False
    if value.parent() is SR:
        if value.is_numeric() or value.is_infinity():
            return _is_finite(py_scalar_to_element(value.pyobject()))
        return not value.is_trivially_equal(NaN) and all(map(_is_finite, value.operands()))
    return approximations.is_finite(value)


def scalar(value: object, what: str) -> RingElement:
    """Return a finite number or an element of a commutative ring as a Sage element."""
    if isinstance(value, Fraction):
        return QQ((value.numerator, value.denominator))
    element: RingElement = None if isinstance(value, bool) else py_scalar_to_element(value)
    is_element = isinstance(element, Element) and element.parent() in CommutativeRings()
    if not (is_element or isinstance(element, InfinityElement)) or (element.parent() is SR and element.is_relational()):
        raise TypeError(f"{what} must be a number or an element of a commutative ring, not {brief(value)}")
    if not _is_finite(element):
        raise ValueError(
            f"{what} must be finite, not {element}. For the limit at infinity, pass 1/u for a variable u such as "
            "polygen(QQ, 'u'), and set u = 0 in the result"
        )
    return element


def rational_value(value: RingElement) -> Rational | None:
    """Return the rational number that an element is, or ``None``."""
    ring = value.parent()
    if isinstance(value, (Integer, Rational)):
        return QQ(value)
    if isinstance(ring, FractionField_generic):
        above = rational_value(value.numerator())
        below = rational_value(value.denominator())
        return None if above is None or below is None else above / below
    if isinstance(value, (Polynomial, MPolynomial)):
        return rational_value(value.constant_coefficient()) if value.is_constant() else None
    if ring is SR:
        return rational_value(py_scalar_to_element(value.pyobject())) if value.is_numeric() else None
    is_algebraic = isinstance(ring, NumberField) or ring is AA or ring is QQbar
    return QQ(value) if is_algebraic and value in QQ else None


def read_q(q: Scalar | None) -> RingElement:
    return ZQ.gen() if q is None else scalar(q, "q")


def read_t(t: Scalar | None) -> RingElement:
    return ZT.gen() if t is None else scalar(t, "t")


def _holds(larger: Parent, ring: Parent) -> bool:
    """Sage's fields of fractions claim a coercion from every number field, which then fails on its generator."""
    if not larger.has_coerce_map_from(ring):
        return False
    try:
        return not isinstance(ring, NumberField) or all(larger(gen).parent() is larger for gen in ring.gens())
    except (TypeError, ValueError):
        return False


def common_ring(rings: Iterable[Parent]) -> Parent | None:
    """Sage joins QQ(q, t) and a number field to the former, so its answer is checked."""
    rings = list(dict.fromkeys(rings))
    try:
        common = get_coercion_model().common_parent(ZZ, *rings)
    except (TypeError, AttributeError):
        return None
    return common if all(_holds(common, ring) for ring in rings) else None


def variable_of(ring: Parent, name: str) -> RingElement | None:
    """Return the variable of this name in a ring or in the rings of its coefficients."""
    inner = ring
    while inner is not SR and not isinstance(inner, NumberField):
        names = getattr(inner, "_names", None) or ()
        if name in names and not inner.is_finite():
            return ring(inner.gen(names.index(name)))
        if inner.base_ring() is inner or inner.base_ring() is None:
            break
        inner = inner.base_ring()
    return SR.var(name) if ring is SR else None


def variable_beside(ring: Parent, name: str, generic: Parent = ZQT) -> RingElement:
    """Return the variable that stands for a parameter that was left out, in a ring that holds ``ring``."""
    for variables in (generic, QT.fraction_field()):
        if (common := common_ring([ring, variables])) is not None:
            return common(variables.gen("qt".index(name)))
    if (variable := variable_of(ring, name)) is not None:
        return variable
    return PolynomialRing(ring, name).gen()


def field_of(ring: Parent) -> Parent:
    try:
        return ring.fraction_field()
    except (TypeError, AttributeError, NotImplementedError):
        raise TypeError(f"the parameters must lie in one integral domain, and {ring} is none") from None


def read_pair(q: Scalar | None, t: Scalar | None, in_field: bool = False) -> tuple[RingElement, RingElement]:
    """Return q and t in one ring, or in its fraction field."""
    generic = QT.fraction_field() if in_field else ZQT
    if q is None and t is None:
        return generic.gens()
    given = {name: scalar(value, name) for name, value in (("q", q), ("t", t)) if value is not None}
    for name in {"q", "t"} - set(given):
        (other,) = given.values()
        given[name] = variable_beside(other.parent(), name, generic)
    ring = common_ring(value.parent() for value in given.values())
    if ring is None:
        raise TypeError(
            f"q and t must lie in one ring, but they are in {given['q'].parent()} and {given['t'].parent()}"
        )
    if in_field:
        ring = field_of(ring)
    return ring(given["q"]), ring(given["t"])


def read_in(ring: Parent, name: str, value: Scalar | str | None) -> RingElement:
    """Return a parameter in the base ring of a basis: a value, or the name of a variable, by default its own."""
    given = name if value is None else value
    if not isinstance(given, str):
        given = scalar(given, name)
    try:
        return ring(given)
    except (TypeError, ValueError, NameError, SyntaxError, NotImplementedError, ArithmeticError):
        cause = (
            f"has no variable {name}; pass a value as {name}="
            if value is None
            else f"does not contain {name} = {value}"
        )
        raise MissingParameterError(f"the base ring {ring} {cause}") from None


def real_value(value: RingElement) -> RingElement | None:
    """Return a real number as an element that compares by size, and anything else as ``None``."""
    if (rational := rational_value(value)) is not None:
        return rational
    try:
        return RR(value)
    except (TypeError, ValueError):
        return None


def read_rate(value: object, what: str, positive: bool = False) -> RingElement:
    """Return a rate, which is exact, and is not negative if it is a real number."""
    rate = scalar(value, what)
    ring = rate.parent()
    if ring is SR and rate.is_numeric():
        return read_rate(rate.pyobject(), what, positive)
    if not approximations.is_exact(rate) or ring.characteristic() != 0:
        raise TypeError(f"{what} must be exact, such as 1/2 or a variable, not {rate} in {ring}")
    real = real_value(rate)
    if real is not None and real < 0:
        raise ValueError(f"{what} is {rate}, but it cannot be negative")
    if positive and rate.is_zero():
        raise ValueError(f"{what} is 0, but it must be positive")
    return rate


def ring_of_rates(rates: Iterable[RingElement]) -> Parent:
    rings = list(dict.fromkeys(rate.parent() for rate in rates))
    if (ring := common_ring(rings)) is None:
        raise TypeError(f"the rates must lie in one ring, but they are in {' and '.join(map(str, rings))}")
    return ring
