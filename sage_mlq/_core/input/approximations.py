"""
The kinds of inexact number, each with an exact ring that stands in for it.

A number has an exact *centre*. A float is taken to be its centre. An interval, a ball, a p-adic number or a series
stands for all values near its centre, and its *error* is the inexact zero by which they differ.
"""

from collections.abc import Callable

from sage.rings import abc
from sage.rings.complex_mpc import MPComplexField_class
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.padics.padic_base_generic import pAdicBaseGeneric
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing, LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from ..polynomials import lowest_terms

POLYNOMIAL_RINGS = (PolynomialRing_commutative, MPolynomialRing_base, LaurentPolynomialRing_generic)
REAL_FLOATS = (abc.RealField, abc.RealDoubleField)
COMPLEX_FLOATS = (abc.ComplexField, abc.ComplexDoubleField, MPComplexField_class)
REAL_INTERVALS = (abc.RealIntervalField, abc.RealBallField)
COMPLEX_INTERVALS = (abc.ComplexIntervalField, abc.ComplexBallField)


def scalars_of(ring: Parent) -> Parent:
    """Return the ring of numbers over which polynomials and their fractions are built."""
    if isinstance(ring, FractionField_generic):
        return scalars_of(ring.ring())
    return scalars_of(ring.base_ring()) if isinstance(ring, POLYNOMIAL_RINGS) else ring


def rebuilt(ring: Parent, scalars: Parent) -> Parent:
    """Return the same polynomials or fractions over other numbers."""
    if isinstance(ring, FractionField_generic):
        return rebuilt(ring.ring(), scalars).fraction_field()
    return ring.change_ring(rebuilt(ring.base_ring(), scalars)) if isinstance(ring, POLYNOMIAL_RINGS) else scalars


def mapped(value: RingElement, function: Callable[[RingElement], RingElement], target: Parent) -> RingElement:
    """Apply a function to each number in a value. ``target`` is its ring, rebuilt."""
    ring = value.parent()
    if isinstance(ring, FractionField_generic):
        above = mapped(value.numerator(), function, target.ring())
        below = mapped(value.denominator(), function, target.ring())
        return above / below if target.is_exact() else lowest_terms(target, above, below)
    if isinstance(ring, POLYNOMIAL_RINGS):
        return target({power: mapped(c, function, target.base_ring()) for power, c in value.dict().items()})
    return function(value)


def is_exact_ring(ring: Parent) -> bool:
    return ring is SR or ring.is_exact()


def is_exact(value: RingElement) -> bool:
    if value.parent() is not SR:
        return value.parent().is_exact()
    if value.is_numeric():
        return is_exact(py_scalar_to_element(value.pyobject()))
    return all(map(is_exact, value.operands()))


def is_finite(value: RingElement) -> bool:
    ring = value.parent()
    if isinstance(ring, REAL_FLOATS):
        return not (value.is_infinity() or value.is_NaN())
    if isinstance(ring, REAL_INTERVALS):
        return is_finite(value.lower()) and is_finite(value.upper())
    if isinstance(ring, COMPLEX_FLOATS + COMPLEX_INTERVALS):
        return is_finite(value.real()) and is_finite(value.imag())
    return ring.is_exact() or not isinstance(ring, POLYNOMIAL_RINGS) or all(map(is_finite, value.dict().values()))


class Kind:
    """An inexact ring of which nothing is known but that its arithmetic keeps track of errors."""

    exact: Parent = ZZ
    has_errors = True

    def __init__(self, ring: Parent) -> None:
        self.ring = ring

    def centre(self, value: RingElement) -> RingElement:
        return self.exact.zero()

    def rounded(self, exact: RingElement) -> RingElement:
        return self.ring(exact)

    def error(self, value: RingElement) -> RingElement:
        return value - self.rounded(self.centre(value))

    def is_exact_zero(self, value: RingElement) -> bool:
        precision = getattr(value, "precision_absolute", None) or getattr(value, "prec", None)
        return not value and (precision is None or precision() not in ZZ)

    def may_be_zero(self, value: RingElement) -> bool:
        return not value

    def advice(self, at_centre: RingElement) -> str:
        """Say what precision would tell a value from 0."""
        return "pass exact parameters, or more precision"


class Floats(Kind):
    exact = QQ
    has_errors = False

    def centre(self, value: RingElement) -> Rational:
        return RealField(self.ring.precision())(value).simplest_rational()


class Intervals(Kind):
    exact = QQ

    def centre(self, value: RingElement) -> Rational:
        middle = value.mid() if isinstance(self.ring, abc.RealBallField) else value.center()
        return middle.exact_rational()

    def is_exact_zero(self, value: RingElement) -> bool:
        return value.lower() == 0 == value.upper()

    def may_be_zero(self, value: RingElement) -> bool:
        return value.contains_zero()


class Complex(Kind):
    """Pairs of floats, intervals or balls."""

    def __init__(self, ring: Parent) -> None:
        from sage.rings.number_field.number_field import QuadraticField

        super().__init__(ring)
        self.part = kind_of(ring.zero().real().parent())
        self.exact = QuadraticField(-1, "I")
        self.has_errors = self.part.has_errors

    def centre(self, value: RingElement) -> RingElement:
        return self.exact([self.part.centre(value.real()), self.part.centre(value.imag())])

    def rounded(self, exact: RingElement) -> RingElement:
        return self.ring(*map(self.part.rounded, self.exact(exact).list()))

    def is_exact_zero(self, value: RingElement) -> bool:
        return self.part.is_exact_zero(value.real()) and self.part.is_exact_zero(value.imag())

    def may_be_zero(self, value: RingElement) -> bool:
        return self.part.may_be_zero(value.real()) and self.part.may_be_zero(value.imag())


class PAdics(Kind):
    exact = QQ

    def __init__(self, ring: Parent) -> None:
        super().__init__(ring)
        self.has_errors = not ring.is_floating_point()

    def centre(self, value: RingElement) -> Rational:
        return QQ(value.lift())

    def is_exact_zero(self, value: RingElement) -> bool:
        # With a fixed modulus the ring is one of residues, in which 0 is 0.
        return not value if self.ring.is_fixed_mod() else super().is_exact_zero(value)

    def advice(self, at_centre: RingElement) -> str:
        if not at_centre:
            return super().advice(at_centre)
        return f"a precision of at least {at_centre.valuation(self.ring.prime()) + 1} digits is needed"


class Series(Kind):
    """Power series and Laurent series in one variable, over an exact ring or over floats."""

    def __init__(self, ring: Parent) -> None:
        super().__init__(ring)
        base = ring.base_ring()
        self.floats = None if is_exact_ring(base) else kind_of(base)
        constructor = LaurentPolynomialRing if isinstance(ring, LaurentSeriesRing) else PolynomialRing
        self.exact = constructor(self.floats.exact if self.floats else base, ring.variable_name())

    def centre(self, value: RingElement) -> RingElement:
        coefficients = map(self.floats.centre, value.coefficients()) if self.floats else value.coefficients()
        return self.exact(dict(zip(value.exponents(), coefficients)))

    def rounded(self, exact: RingElement) -> RingElement:
        terms = self.exact(exact).dict()
        lowest = min([0, *terms])
        rounded = self.floats.rounded if self.floats else self.ring.base_ring()
        shifted = [rounded(terms.get(power, 0)) for power in range(lowest, max(terms, default=0) + 1)]
        return self.ring(shifted).shift(lowest)

    def advice(self, at_centre: RingElement) -> str:
        if not at_centre:
            return super().advice(at_centre)
        return f"a precision of at least O({self.ring.variable_name()}^{at_centre.valuation() + 1}) is needed"


class SymbolicFloats(Kind):
    """Symbolic expressions with floats in them. A result is rounded if it has no variable left."""

    exact = SR
    has_errors = False

    def __init__(self, ring: Parent) -> None:
        super().__init__(ring)
        self.bits: list[int] = []

    def centre(self, value: RingElement) -> RingElement:
        if is_exact(value):
            return value
        if not value.is_numeric():
            return value.operator()(*map(self.centre, value.operands()))
        number = py_scalar_to_element(value.pyobject())
        kind = kind_of(number.parent())
        if kind.has_errors:
            raise TypeError(f"the precision of {number} would be lost in a symbolic expression; pass it on its own")
        self.bits.append(number.parent().precision())
        return SR(kind.centre(number))

    def rounded(self, exact: RingElement) -> RingElement:
        if exact.variables():
            return exact
        return SR(exact.n(min(self.bits)))


def _kind_class(ring: Parent) -> type[Kind]:
    if isinstance(ring, REAL_FLOATS):
        return Floats
    if isinstance(ring, REAL_INTERVALS):
        return Intervals
    if isinstance(ring, COMPLEX_FLOATS + COMPLEX_INTERVALS):
        return Complex
    if isinstance(ring, pAdicBaseGeneric):
        return PAdics
    if isinstance(ring, LaurentSeriesRing) or (isinstance(ring.zero(), PowerSeries) and hasattr(ring.zero(), "list")):
        base = ring.base_ring()
        is_plain = is_exact_ring(base) or isinstance(base, REAL_FLOATS + COMPLEX_FLOATS)
        return Series if is_plain and ring.ngens() == 1 else Kind
    return SymbolicFloats if ring is SR else Kind


def kind_of(ring: Parent) -> Kind:
    return _kind_class(ring)(ring)
