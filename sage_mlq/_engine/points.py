"""Exact values of q and t, and the values there of polynomials and of their quotients."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache

from sage.misc.misc_c import prod
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import RingElement

from .._core.costs import PYTHON, afford
from .._core.exponents import largest_exponents, refuse_exponents
from .._core.input.choosing import field_of
from .._core.input.maps import into
from .._core.input.parameters import rational_value, read_pair
from .._core.input.stand_ins import StandIns, integer_terms
from .._core.polynomials import QT, ZQT, divided, from_coefficients, raised, substitution
from .._core.types import Scalar
from . import factors
from .charts import Curve, Plane, Quotients, chart_of
from .factors import TERM_WORDS, Denominator, Factor, Powers, Term

# Sage's exponents can overflow silently. That needs a check only if the user's q or t has an exponent this large.
LARGE_EXPONENT = 16


class Point:
    """The user's values of q and t in one ring, which must be a field for anything to be divided."""

    def __init__(self, q: RingElement, t: RingElement) -> None:
        self.q = q
        self.t = t
        self.ring = q.parent()
        self.rationals = rational_value(q), rational_value(t)
        self.chart = chart_of(q, t)
        # Whether the values have a small and fixed size, as in a number field or a finite field.
        self.is_numeric = isinstance(self.ring, (NumberField, FiniteField))

    @classmethod
    def read(cls, q: Scalar | None, t: Scalar | None, in_field: bool = False) -> "Point":
        return _generic_point(in_field) if q is None and t is None else cls(*read_pair(q, t, in_field))

    @classmethod
    def in_field(cls, pair: Sequence[RingElement], exact: StandIns | None) -> "Point":
        """Return the point in the fraction field. Inexact values are replaced by those of ``exact``, if given."""
        q, t = pair if exact is None else exact.values
        field = field_of(q.parent())
        return cls(into(field, q), into(field, t))

    @cached_property
    def _may_overflow(self) -> bool:
        return max((largest_exponents(self.q) + largest_exponents(self.t)).values(), default=0) >= LARGE_EXPONENT

    def _refuse_degrees(self, q_degree: int, t_degree: int) -> None:
        if self._may_overflow:
            refuse_exponents((self.q, q_degree), (self.t, t_degree))

    @cached_property
    def _factor(self) -> Callable[[Factor], RingElement]:
        """Evaluate factors here. If q and t are polynomials, avoid their fraction field, whose sums each take a gcd."""
        q, t = self.q, self.t
        if None not in self.rationals:
            q, t = self.rationals
        elif isinstance(self.ring, FractionField_generic) and q.denominator().is_one() and t.denominator().is_one():
            q, t = q.numerator(), t.numerator()
        return lru_cache(1 << 10)(lambda factor: factor.at(q, t))

    def vanishes(self, factor: Factor) -> bool:
        return bool(self._factor(factor).is_zero()) if self.chart is None else self.chart.vanishes(factor)

    def vanishing(self, denominator: Denominator) -> MPolynomial | None:
        """Return a factor that is 0 here, if there is one."""
        return next((factors.polynomial_of(f.terms) for f, _ in denominator.powers if self.vanishes(f)), None)

    def require_no_pole(self, denominator: Denominator) -> None:
        if not isinstance(self.chart, Plane) and (factor := self.vanishing(denominator)) is not None:
            raise ValueError(f"q = {self.q}, t = {self.t} is a pole: the factor {factor} of a denominator vanishes")

    def product(self, denominator: Denominator) -> RingElement:
        self._refuse_degrees(*denominator.degrees())
        self.require_no_pole(denominator)
        if not self.ring(denominator.constant):
            raise ValueError(f"the denominator {denominator.constant} of a coefficient is 0 in {self.ring}")
        powers = (self._factor(factor) ** power for factor, power in denominator.powers)
        return into(self.ring, prod(powers, ZZ(denominator.constant)))

    def _by_horners_rule(self, width: int, height: int) -> Callable[[list[int]], RingElement]:
        if width == 1 or height == 1:
            at_variable = substitution(self.t if width == 1 else self.q)
            return lambda values: at_variable(from_coefficients(values))
        q, t = self.q, self.t
        q_below = t_below = 1
        if isinstance(self.ring, FractionField_generic):
            # Each sum of fractions would take a greatest common divisor.
            q, q_below, t, t_below = q.numerator(), q.denominator(), t.numerator(), t.denominator()
        along_q = [raised(q, i) * q_below ** (width - 1 - i) for i in range(width)]
        zero = q.parent().zero()

        def value(values: list[int]) -> RingElement:
            total = zero
            for j in range(height - 1, -1, -1):
                line = sum((c * power for c, power in zip(values[j * width : (j + 1) * width], along_q) if c), zero)
                total = total * t + line * t_below ** (height - 1 - j)
            if q_below == 1 == t_below:
                return self.ring(total)
            return divided(self.ring(total), self.ring(q_below ** (width - 1) * t_below ** (height - 1)))

        return value

    def quotients(self, width: int, height: int) -> Quotients:
        """
        Return the map from a numerator, of degrees below ``width`` in q and ``height`` in t, and a denominator to their
        quotient here. The two may share no factor that involves both q and t.
        """
        if not self._may_overflow:
            return self._quotients(width, height)
        # The largest possible term may overflow while those that occur do not, so each numerator is checked alone.
        return lambda places, integers, below: self.value(
            [(place % width, place // width, integer) for place, integer in zip(places, integers)], below
        )

    def _quotients(self, width: int, height: int) -> Quotients:
        by_chart = None if self.chart is None else self.chart.quotients(width, height)
        numerator = self._by_horners_rule(width, height) if self.chart is None else None
        product = cache(self.product)

        def quotient(places: Sequence[int], integers: Sequence[int], below: Denominator) -> RingElement:
            if not places:
                return self.ring.zero()
            if by_chart is not None:
                self.require_no_pole(below)
                return by_chart(places, integers, below)
            dense = [0] * (width * height)
            for place, integer in zip(places, integers):
                dense[place] = integer
            above = numerator(dense)  # type: ignore[misc]
            return above if below == Denominator() else self.ring(divided(above, product(below)))

        return quotient

    def value(self, terms: Sequence[Term], below: Denominator) -> RingElement:
        """Return the quotient of a polynomial and a denominator that have no common factor."""
        width = 1 + max((a for a, _, _ in terms), default=0)
        height = 1 + max((b for _, b, _ in terms), default=0)
        self._refuse_degrees(width - 1, height - 1)
        self._refuse_degrees(*below.degrees())
        return self._quotients(width, height)([b * width + a for a, b, _ in terms], [c for _, _, c in terms], below)

    def in_lowest_terms(self, upper: Powers, lower: Powers) -> tuple[Denominator, Denominator]:
        """Factor a quotient of products of binomials, unless its value here is too large to multiply out."""
        for side in (upper - lower, lower - upper):
            a, b = (sum(pair[i] * power for pair, power in side.items()) for i in (0, 1))
            count = side.total()
            places = 1 + a + b if self.is_at_numbers() or isinstance(self.chart, Curve) else (1 + a) * (1 + b)
            terms = min(places, 2 ** min(count, 64))
            # Each binomial takes a pass over the terms and adds a bit to each, and there are several copies of them.
            afford(PYTHON * count * terms, (TERM_WORDS + count // 4) * terms, "Use a smaller shape, or numbers")
        return factors.ratio(upper, lower)

    def is_at_numbers(self) -> bool:
        return self.is_numeric or None not in self.rationals

    def ratio(self, above: Denominator, below: Denominator) -> RingElement:
        """Return the quotient of two factored polynomials that have no common factor."""
        self.require_no_pole(below)
        if self.is_at_numbers():
            return self.ring.zero() if self.vanishing(above) is not None else self.product(above) / self.product(below)
        if isinstance(self.chart, Curve) and not self._may_overflow:
            return self.chart.ratio(above, below)
        return self.value(factors.terms_of(factors.expanded(above)), below)

    def quotient(self, above: MPolynomial, below: MPolynomial) -> RingElement:
        """Divide two elements of QQ[q, t]. They are cancelled first, so that only a true pole is refused."""
        reduced = QT.fraction_field()(above / below)
        if self.ring is reduced.parent() and (self.q, self.t) == self.ring.gens():
            return reduced
        # Integer coefficients have a value in any ring.
        above, below = integer_terms(reduced)
        content = below.content()
        value = self.value(factors.terms_of(ZQT(below / content)), Denominator())
        if value.is_zero():
            self.require_no_pole(_factored(below))
        return divided(self.value(factors.terms_of(above), Denominator()), value * content)


@cache
def _generic_point(in_field: bool) -> Point:
    return Point(*read_pair(None, None, in_field))


def _factored(polynomial: MPolynomial) -> Denominator:
    terms = factors.terms_of(polynomial)
    a = min(a for a, _, _ in terms)
    b = min(b for _, b, _ in terms)
    rest = factors.factored(tuple((i - a, j - b, c) for i, j, c in terms))
    return rest.times(factors.monomial(a, b))
