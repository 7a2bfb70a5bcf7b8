"""Rings that are built over a ring of numbers, and the same rings over other numbers."""

from collections.abc import Callable

from sage.rings.fraction_field import FractionField_generic
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.multi_power_series_ring import MPowerSeriesRing_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.power_series_ring import PowerSeriesRing_generic
from sage.rings.puiseux_series_ring import PuiseuxSeriesRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..polynomials import lowest_terms

POLYNOMIAL_RINGS = (PolynomialRing_commutative, MPolynomialRing_base, LaurentPolynomialRing_generic)
SERIES_RINGS = (PowerSeriesRing_generic, LaurentSeriesRing, PuiseuxSeriesRing)

Map = Callable[[RingElement], RingElement]


def is_lazy(ring: Parent) -> bool:
    """Importing Sage's lazy series would outlast most calls."""
    return type(ring).__module__ == "sage.rings.lazy_series_ring"


def is_exact_ring(ring: Parent) -> bool:
    """Sage calls some rings exact that are not, such as Puiseux series, and quotients over floats."""
    if isinstance(ring, SERIES_RINGS) or not ring.is_exact():
        return False
    base = ring.base_ring()
    return base is ring or base is None or is_exact_ring(base)


def class_of(parent: Parent) -> type:
    """Sage makes a class of its own for each parent, whose first base is the one to call."""
    return type(parent).__bases__[0]


def scalars_of(ring: Parent) -> Parent:
    """Return the ring over which polynomials and their fractions are built."""
    if isinstance(ring, FractionField_generic):
        return scalars_of(ring.ring())
    return scalars_of(ring.base_ring()) if isinstance(ring, POLYNOMIAL_RINGS) else ring


def numbers_of(ring: Parent) -> Parent:
    """As :func:`scalars_of`, but also look through series and through quotients in one variable."""
    scalars = scalars_of(ring)
    is_built = isinstance(scalars, (*SERIES_RINGS, PolynomialQuotientRing_generic))
    return numbers_of(scalars.base_ring()) if is_built or (is_lazy(scalars) and scalars.ngens() == 1) else scalars


def rebuilt(ring: Parent, numbers: Parent, function: Map) -> Parent:
    """Return the same ring over other numbers, to which ``function`` takes those of a modulus."""
    if numbers_of(ring) is ring:
        return numbers
    if isinstance(ring, FractionField_generic):
        return rebuilt(ring.ring(), numbers, function).fraction_field()
    if isinstance(ring, PolynomialQuotientRing_generic):
        cover = rebuilt(ring.polynomial_ring(), numbers, function)
        return cover.quotient(mapped(ring.modulus(), function, cover), ring.variable_names())
    base = rebuilt(ring.base_ring(), numbers, function)
    if is_lazy(ring):
        return class_of(ring)(base, ring.variable_name())
    if isinstance(ring, (LaurentSeriesRing, PuiseuxSeriesRing)):
        return class_of(ring)(base, ring.variable_name(), default_prec=ring.default_prec())
    return ring.change_ring(base)


def _mapped_series(value: RingElement, inner: Map, target: Parent) -> RingElement:
    if is_lazy(target):
        return target(lambda n: inner(value[n]), valuation=value._coeff_stream._approximate_order)
    if isinstance(target, MPowerSeriesRing_generic):
        terms = [(inner(c), target.prod(map(pow, target.gens(), powers))) for powers, c in value.dict().items()]
    else:
        terms = [(inner(c), target.gen() ** power) for power, c in zip(value.exponents(), value.coefficients())]
    return target.sum(c * monomial for c, monomial in terms).add_bigoh(value.prec())


def mapped(value: RingElement, function: Map, target: Parent) -> RingElement:
    """Apply a function to each number in a value. ``target`` is its ring, rebuilt."""
    ring = value.parent()
    if numbers_of(ring) is ring:
        return function(value)
    if isinstance(ring, FractionField_generic):
        above = mapped(value.numerator(), function, target.ring())
        below = mapped(value.denominator(), function, target.ring())
        return above / below if target.is_exact() else lowest_terms(target, above, below)
    if isinstance(ring, PolynomialQuotientRing_generic):
        return target(mapped(value.lift(), function, target.polynomial_ring()))
    if isinstance(ring, POLYNOMIAL_RINGS):
        return target({power: mapped(c, function, target.base_ring()) for power, c in value.dict().items()})
    return _mapped_series(value, lambda c: mapped(c, function, target.base_ring()), target)
