"""The one reader for q and t. ``inexact`` takes over where what it has read is not exact."""

import pickle
from collections.abc import Sequence
from fractions import Fraction

from sage.categories.commutative_rings import CommutativeRings
from sage.rings.infinity import InfinityElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.symbolic.constants import NaN
from sage.symbolic.ring import SR

from ..polynomials import QT, ZQ, ZQT, ZT
from ..types import Scalar
from . import approximations
from .checks import brief
from .choosing import choose, field_of
from .layers import names_in, number_in
from .maps import NOT_IN_RING, RingMap, into, map_into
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
    floats = [
        approximations.approximation_of(x.parent()) if isinstance(x.parent(), FLOATS) else None for x in (own, coerced)
    ]
    if floats[1] is None:
        return own.parent().is_exact() and coerced.parent() is not SR and rational_value(own) not in ZZ
    return bool(floats[1].centre(coerced) != (own if floats[0] is None else floats[0].centre(own)))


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
        if str(element).lower() == "nan":
            raise ValueError(f"{what} must be finite, not {element}, which is not a number")
        raise ValueError(
            f"{what} must be finite, not {element}. For the limit at infinity, pass 1/u for a variable u such as "
            "polygen(QQ, 'u'), and set u = 0 in the result"
        )
    return element


def rational_value(value: RingElement) -> Rational | None:
    """Return the rational number that an element is, or ``None``."""
    if isinstance(value, (Integer, Rational)):
        return QQ(value)
    number = number_in(value)
    if number is None:
        return None
    ring = number.parent()
    if ring is SR:
        return rational_value(py_scalar_to_element(number.pyobject())) if number.is_numeric() else None
    is_algebraic = ring is ZZ or isinstance(ring, NumberField) or ring is AA or ring is QQbar
    return QQ(number) if is_algebraic and number in QQ else None


def read_q(q: Scalar | None) -> RingElement:
    return ZQ.gen() if q is None else scalar(q, "q")


def read_t(t: Scalar | None) -> RingElement:
    return ZT.gen() if t is None else scalar(t, "t")


def choose_pair(
    what: str, rings: Sequence[Parent], q: Scalar | None, t: Scalar | None, usual: Sequence[Parent]
) -> tuple[RingMap, list[RingElement]]:
    """Return the map that :func:`choose` gives, and q and t before it. One that is left out is a variable."""
    given = {name: scalar(value, name) for name, value in (("q", q), ("t", t)) if value is not None}
    chosen = choose(what, rings, list(given.values()), [name for name in "qt" if name not in given], usual)
    return chosen, [given[name] if name in given else chosen.variable(name) for name in "qt"]


def read_pair(q: Scalar | None, t: Scalar | None, in_field: bool = False) -> tuple[RingElement, RingElement]:
    """Return the q and t of a formula in one ring, or in its fraction field."""
    usual = [QT.fraction_field()] if in_field else [ZQT, QT.fraction_field()]
    if q is None and t is None:
        return usual[0].gens()
    chosen, (q, t) = choose_pair("q and t", (), q, t, usual)
    ring = field_of(chosen.target) if in_field else chosen.target
    return into(ring, chosen(q)), into(ring, chosen(t))


def _read_name(ring: Parent, name: str) -> RingElement:
    """Read what the user has typed, which may name an algebraic generator too, or be an expression."""
    variable = map_into(ring).variable(name)
    return ring(name) if variable is None else variable


def read_in(ring: Parent, name: str, value: Scalar | str | None) -> RingElement:
    """Return a parameter in the base ring of a basis: a value, or the name of a variable, by default its own."""
    if value is None:
        if map_into(ring).variable(name) is None:
            algebraic = f", since its generator {name} is algebraic" if name in names_in(ring) else ""
            raise MissingParameterError(
                f"the base ring {ring} has no variable {name}{algebraic}; pass a value as {name}="
            )
        return choose(name, [ring], left_out=[name]).variable(name)
    given = value if isinstance(value, str) else scalar(value, name)
    try:
        return _read_name(ring, given) if isinstance(given, str) else into(ring, given)
    except (*NOT_IN_RING, NameError, SyntaxError):
        raise MissingParameterError(f"the base ring {ring} does not contain {name} = {value}") from None
