"""Exact values of q and t, and the values there of polynomials and of their quotients."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import compress

from sage.misc.misc_c import prod
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.element import RingElement

from .._core.input.inexact import StandIns, integer_terms
from .._core.input.parameters import field_of, rational_value, read_pair
from .._core.integers import sage_integer
from .._core.polynomials import QT, ZQT, from_coefficients, lowest_terms, substitution
from .._core.types import Scalar
from . import factors
from .factors import Denominator, Factor


class Point:
    """q and t in one ring, which must be a field for anything to be divided."""

    def __init__(self, q: RingElement, t: RingElement) -> None:
        self.q = q
        self.t = t
        self.ring = q.parent()
        self.rationals = rational_value(q), rational_value(t)
        # The polynomial ring of which q and t are two variables, if there is one.
        self.polynomials: MPolynomialRing_base | None = None
        inner = self.ring.ring() if isinstance(self.ring, FractionField_generic) else self.ring
        if isinstance(inner, MPolynomialRing_base) and inner.characteristic() == 0:
            gens = self.ring.gens()
            if q in gens and t in gens and q != t:
                self.polynomials = inner
                self.variables = inner.gen(gens.index(q)), inner.gen(gens.index(t))
        # Whether the values have a small and fixed size, as in a number field or a finite field.
        self.is_numeric = isinstance(self.ring, (NumberField, FiniteField))
        self.factor = cache(self._factor)
        self.product = cache(self._product)

    @classmethod
    def read(cls, q: Scalar | None, t: Scalar | None, in_field: bool = False) -> "Point":
        return cls(*read_pair(q, t, in_field))

    @classmethod
    def in_field(cls, pair: Sequence[RingElement], exact: StandIns | None) -> "Point":
        """Return the point of q and t, or of what stands in for them, in the fraction field of its ring."""
        q, t = pair if exact is None else exact.values
        field = field_of(q.parent())
        return cls(field(q), field(t))

    def numerators(self, width: int, height: int) -> Callable[[list[int]], RingElement]:
        """
        Return the map that evaluates a list of integers, with that of q^i t^j at the place j * width + i.

        The values lie in ``polynomials`` if there is such a ring.
        """
        if (ring := self.polynomials) is not None:
            q, t = (variable.exponents()[0] for variable in self.variables)
            along_q = [q.emul(i) for i in range(width)]
            keys = [power.eadd(line) for line in map(t.emul, range(height)) for power in along_q]
            return lambda values: ring(dict(zip(compress(keys, values), map(sage_integer, filter(None, values)))))
        if width == 1 or height == 1:
            at_variable = substitution(self.t if width == 1 else self.q)
            return lambda values: at_variable(from_coefficients(values))
        at_q = substitution(self.q)

        def by_horners_rule(values: list[int]) -> RingElement:
            total = self.ring.zero()
            for start in range(width * (height - 1), -1, -width):
                total = total * self.t + at_q(from_coefficients(values[start : start + width]))
            return total

        return by_horners_rule

    def _factor(self, factor: Factor) -> RingElement:
        """Evaluate in the ring of :meth:`numerators`."""
        return factor.at(*((self.q, self.t) if self.polynomials is None else self.variables))

    def pole(self, factor: MPolynomial) -> ValueError:
        return ValueError(f"q = {self.q}, t = {self.t} is a pole: the factor {factor} of a denominator vanishes")

    def _product(self, denominator: Denominator) -> RingElement:
        for factor, _ in denominator.powers:
            if self.factor(factor).is_zero():
                raise self.pole(factor.at(*ZQT.gens()))
        constant = (self.ring if self.polynomials is None else self.polynomials)(denominator.constant)
        if not constant:
            raise ValueError(f"the denominator {denominator.constant} of a coefficient is 0 in {self.ring}")
        value = prod([self.factor(factor) ** power for factor, power in denominator.powers], constant)
        if self.polynomials is QT and self.variables == ZQT.gens():
            factors.remember(ZQT(value), denominator)
        return value

    def fraction(self, above: RingElement, below: Denominator) -> RingElement:
        """Divide a value of :meth:`numerators`. If q and t are variables, no factor of ``below`` may divide it."""
        is_one = below.constant == 1 and not below.powers
        if self.polynomials is None or self.polynomials is self.ring:
            return above if is_one else self.ring(above / self.product(below))
        if below.constant == 1:
            return lowest_terms(self.ring, above, self.product(below))
        if self.polynomials.base_ring().is_field():
            return lowest_terms(self.ring, above / below.constant, self.product(below._replace(constant=1)))
        return above / self.product(below)

    def quotient(self, above: MPolynomial, below: MPolynomial) -> RingElement:
        """Divide two elements of QQ[q, t]. They are cancelled first, so that only a true pole is refused."""
        reduced = QT.fraction_field()(above / below)
        if self.ring is reduced.parent() and (self.q, self.t) == self.ring.gens():
            return reduced
        # Integer coefficients have a value in any ring.
        above, below = integer_terms(reduced)
        content = below.content()
        value = self.ring(ZQT(below / content)(self.q, self.t))
        if value.is_zero():
            raise self.pole(next(f for f, _ in factors.factored(below).powers if not self.factor(f)).at(*ZQT.gens()))
        return self.ring(ZQT(above / content)(self.q, self.t)) / value
