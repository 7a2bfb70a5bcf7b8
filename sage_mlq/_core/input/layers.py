"""
A ring as a tower of layers, and the variables in it.

Each layer is built on the next: QQ(a)[t] has the layers QQ(a)[t], QQ(a), QQ[a] and QQ. An element moves up a tower as
a constant, whatever the layers call their variables.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.localization import Localization
from sage.rings.multi_power_series_ring import MPowerSeriesRing_generic
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.power_series_ring import PowerSeriesRing_generic
from sage.rings.quotient_ring import QuotientRing_generic
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from ..polynomials import lowest_terms, terms_in
from .towers import POLYNOMIAL_RINGS, SERIES_RINGS, is_lazy

RINGS_OF_FRACTIONS = (FractionField_generic, Localization)


class Variable(NamedTuple):
    """A generator of one layer. In a quotient ring it may be algebraic, and is then not free."""

    name: str
    layer: Parent
    place: int
    is_free: bool = True


def is_function_field(ring: Parent) -> bool:
    """Importing Sage's function fields would outlast most calls."""
    return type(ring).__module__.startswith("sage.rings.function_field") and ring.is_field()


def is_rational_function_field(ring: Parent) -> bool:
    return is_function_field(ring) and ring.base_field() is ring


def is_series_ring(ring: Parent) -> bool:
    return isinstance(ring, SERIES_RINGS) or is_lazy(ring)


def is_quotient(ring: Parent) -> bool:
    if isinstance(ring, QuotientRing_generic):
        return isinstance(ring.cover_ring(), POLYNOMIAL_RINGS)
    return isinstance(ring, PolynomialQuotientRing_generic)


def is_made_of_variables(ring: Parent) -> bool:
    """Say whether the top layer is one of polynomials or of fractions, which the images of its variables map."""
    return isinstance(ring, (*POLYNOMIAL_RINGS, FractionField_generic)) or is_rational_function_field(ring)


def inner_ring(ring: Parent) -> Parent | None:
    """Return the layer on which a ring is built."""
    if isinstance(ring, POLYNOMIAL_RINGS):
        return ring.base_ring()
    if isinstance(ring, FractionField_generic):
        return ring.ring()
    if is_rational_function_field(ring):
        return ring.field()
    if is_quotient(ring):
        return ring.cover_ring()
    base = ring.base_ring()
    if base is None or base is ring:
        return None
    return base if is_series_ring(ring) or variables_of(base) else None


def layers_of(ring: Parent) -> list[Parent]:
    """Return the layers from the top down. The last is a ring of numbers."""
    inner = inner_ring(ring)
    return [ring] if inner is None else [ring, *layers_of(inner)]


def constants_of(ring: Parent) -> Parent:
    """Return the highest layer that is not made of variables."""
    return next(layer for layer in layers_of(ring) if not is_made_of_variables(layer))


def own_variables(ring: Parent) -> tuple[Variable, ...]:
    """Return the variables that stand above :func:`constants_of`."""
    variables = variables_of(ring)
    return variables[: len(variables) - len(variables_of(constants_of(ring)))]


def as_constant(ring: Parent, value: RingElement) -> RingElement:
    """Move a value up from the inner ring. Calling ``ring`` on it could take its variables for those of ``ring``."""
    if isinstance(ring, (MPolynomialRing_base, MPowerSeriesRing_generic)):
        return ring({(0,) * ring.ngens(): value}) if ring.ngens() else ring(value)
    if isinstance(ring, (PolynomialRing_commutative, PowerSeriesRing_generic)):
        return ring([value])
    if isinstance(ring, POLYNOMIAL_RINGS):
        return ring(as_constant(ring.polynomial_ring(), value))
    if isinstance(ring, FractionField_generic):
        return lowest_terms(ring, value, ring.ring().one())
    if isinstance(ring, LaurentSeriesRing):
        return ring(as_constant(ring.power_series_ring(), value))
    return ring(value)


def _lazy_constant(value: RingElement) -> RingElement | None:
    """A lazy series is known to be constant only if it was made from finitely many terms."""
    from sage.data_structures.stream import Stream_exact, Stream_zero

    is_known = isinstance(value._coeff_stream, (Stream_exact, Stream_zero))
    return value[0] if is_known and value == value[0] else None


def _coefficient_in(value: RingElement) -> RingElement | None:
    """Return a value as an element of a lower layer of its ring, if it is one."""
    ring = value.parent()
    if isinstance(value, (Polynomial, MPolynomial)):
        return value.constant_coefficient() if value.is_constant() else None
    if isinstance(ring, POLYNOMIAL_RINGS):
        terms = terms_in(value)
        return None if any(map(any, terms)) else sum(terms.values(), ring.base_ring().zero())
    if is_function_field(ring):
        return value.element()
    if is_lazy(ring):
        return _lazy_constant(value)
    return value.lift() if is_quotient(ring) else None


def in_finitely_many_variables(value: RingElement) -> RingElement:
    return value.polynomial() if isinstance(value.parent(), InfinitePolynomialRing_sparse) else value


def _leading_number(given: RingElement) -> RingElement | None:
    """Return the first number in a value that is not 0. A multiple of the value has the same multiple of it."""
    value = in_finitely_many_variables(given)
    ring = value.parent()
    if isinstance(ring, RINGS_OF_FRACTIONS):
        above, below = _leading_number(value.numerator()), _leading_number(value.denominator())
        return None if above is None or below is None else above / below
    if isinstance(ring, POLYNOMIAL_RINGS):
        terms = terms_in(value)
        return _leading_number(terms[max(terms)]) if terms else None
    if is_function_field(ring) or is_quotient(ring):
        return _leading_number(_coefficient_in(value))
    return value if inner_ring(ring) is None else None


def _number_in_fraction(above: RingElement, below: RingElement) -> RingElement | None:
    """Sage does not cancel in every ring, so (2z + 2) / (z + 1) has to be known for 2."""
    if (divisor := number_in(below)) is not None:
        return None if (number := number_in(above)) is None else number / divisor
    first, second = _leading_number(above), _leading_number(below)
    if first is None or second is None:
        return None
    ratio = first / second
    if ratio.parent() is QQ:
        is_constant = above * ratio.denominator() == below * ratio.numerator()
    else:
        is_constant = above * second == below * first
    return ratio if is_constant else None


def number_in(given: RingElement) -> RingElement | None:
    """Return a constant as an element of a ring of numbers, and anything else as ``None``."""
    value = in_finitely_many_variables(given)
    ring = value.parent()
    if isinstance(ring, RINGS_OF_FRACTIONS):
        return _number_in_fraction(value.numerator(), value.denominator())
    if inner_ring(ring) is None:
        return value
    lower = _coefficient_in(value)
    return None if lower is None else number_in(lower)


def _has_variables(polynomial: RingElement) -> bool:
    """Say whether the roots of a polynomial in one variable depend on the variables in its coefficients."""
    leading = polynomial.leading_coefficient()
    return any(number_in(c if leading.is_one() else c / leading) is None for c in polynomial.coefficients())


def _is_transcendental(ring: Parent, place: int) -> bool:
    """Say whether a generator of a quotient ring is no algebraic number."""
    cover = ring.cover_ring()
    if isinstance(ring, PolynomialQuotientRing_generic):
        return _has_variables(ring.modulus())
    if not isinstance(cover, MPolynomialRing_base) or cover.ngens() < 2:
        return False
    others = [generator for k, generator in enumerate(cover.gens()) if k != place]
    try:
        return bool(ring.defining_ideal().elimination_ideal(others).is_zero())
    except (TypeError, ValueError, NotImplementedError):
        return False


def _generators(ring: Parent) -> Iterator[Variable]:
    is_extension = is_function_field(ring) and not is_rational_function_field(ring)
    is_free = isinstance(ring, POLYNOMIAL_RINGS) or is_series_ring(ring)
    if is_free or (is_extension and _has_variables(ring.polynomial())):
        yield from (Variable(name, ring, place) for place, name in enumerate(ring.variable_names()))


@lru_cache(maxsize=256)
def _variables_of(identity: int, ring: Parent) -> tuple[Variable, ...]:
    inner = inner_ring(ring)
    below = () if inner is None else variables_of(inner)
    if not is_quotient(ring):
        return (*_generators(ring), *below)
    covered, renamed = [], []
    for own, name in zip(_generators(inner), ring.variable_names()):
        is_free = _is_transcendental(ring, own.place)
        covered.append(own._replace(is_free=is_free and name in (own.name, f"{own.name}bar")))
        if is_free and name != own.name:
            renamed.append(own._replace(name=name))
    return (*covered, *renamed, *below[len(covered) :])


def variables_of(ring: Parent) -> tuple[Variable, ...]:
    """
    Return the variables of all layers, from the top down. The generator of a ring of numbers is none.

    A free generator of a quotient is listed by its own name too. Its name in the cover is free only if it still shows,
    as t does in tbar. Some rings that differ in their names are equal in Sage, so a cache has to know a ring by its
    identity.
    """
    return _variables_of(id(ring), ring)


def names_in(ring: Parent) -> list[str]:
    """Return the names that the elements of a ring may print, which include those of algebraic numbers."""
    names: list[str] = []
    layers = layers_of(ring)
    for above, layer in zip([None, *layers], layers):
        is_repeated = isinstance(layer, FractionField_generic) or is_rational_function_field(layer)
        is_cover = above is not None and is_quotient(above)
        has_names = layer is not layers[-1] or layer.base_ring() is not layer
        if has_names and not (is_repeated or is_cover):
            names += getattr(layer, "_names", None) or ()
    return names


def names_of(value: RingElement) -> list[str]:
    """Return the names of the ring of a value. The symbolic ring has none, so an expression gives its own."""
    return list(map(str, value.variables())) if value.parent() is SR else names_in(value.parent())


def private_name(name: str, ring: Parent) -> str:
    """Return a name, or a stem of names, for our own variables over a user's ring. None of its own starts so."""
    taken = [*names_in(ring), *(variable.name for variable in variables_of(ring))]
    while any(other.startswith(name) for other in taken):
        name += "_"
    return name
