"""The rates of a ring in balls, for the sums over rows whose exact weights would be long."""

from collections.abc import Collection
from functools import cache
from itertools import accumulate, repeat
from operator import mul

from sage.rings.complex_arb import ComplexBallField
from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.costs import PYTHON, afford
from .precision import Precision
from .rates import Rates


class BallRates(Rates):
    """The same real rates in balls. Nothing is scaled, so that t is a and b is 1. A sum that cancels gets wide."""

    def __init__(self, exact: Rates, precision: Precision) -> None:
        self.precision = precision
        self.n, self.kind, self.is_uniform = exact.n, exact.kind, exact.is_uniform
        self.field = precision.field
        self.t = self.a = precision.ball(exact.t) if exact.t else 0
        self.b = 1
        self.x = None if exact.x is None else tuple(map(precision.ball, exact.x))
        # A ball costs about as much as a short rational number.
        self.has_rational_x = self.is_rational = True
        self.scale = ~self.x[0] if self.x and self.is_uniform else self.field.one()
        self._scaled = [1] * self.n if self.x and self.is_uniform else list(self.x or ())
        self._start_tables()
        self.factorials = cache(self._factorials)

    def bits_of_t(self) -> int:
        return 0

    def words(self, balls: int) -> int:
        return self.precision.steps - PYTHON

    def words_of_degree(self, degree: int) -> int:
        return 32 * self.precision.steps // PYTHON

    def fractions(self) -> Parent:
        return self.field

    def value_of(self, fraction: RingElement) -> RingElement:
        return fraction

    def _factorials(self, most: int) -> list[RealBall]:
        """Return the t-factorials up to that of ``most``."""
        numbers = accumulate(repeat(self.field.one(), most), lambda number, one: one + self.t * number)
        return list(accumulate(numbers, mul, initial=self.field.one()))

    def _gaussians(self, m: int) -> list[RingElement]:
        factorials = self.factorials(1 << m.bit_length())
        return [factorials[m] / (factorials[k] * factorials[m - k]) for k in range(m + 1)]

    def row_totals(self, most: int, without: Collection[int] = ()) -> list[RingElement]:
        """For bosons with t < 1 the exact recursion cancels. That for the logarithm has only positive terms."""
        if self.kind.fermionic or not self.t < 1 or (self.is_uniform and not self.t):
            return super().row_totals(most, without)
        afford(most * (most + (not self.is_uniform) * self.n) * self.precision.steps, 100 * most, "Use fewer particles")
        factorials = self.factorials(1 << most.bit_length())
        x = (
            [self.field.one()]
            if self.is_uniform
            else [x for site, x in enumerate(self._scaled, 1) if site not in without]
        )
        copies = self.n - len(without) if self.is_uniform else 1
        powers = x
        terms = []
        for j in range(1, most + 1):
            terms.append(copies * self.field.sum(powers) * (1 - self.t) ** (j - 1) * factorials[j - 1] / factorials[j])
            powers = list(map(mul, powers, x))
        coefficients = [self.field.one()]
        for m in range(1, most + 1):
            coefficients.append(sum(map(mul, terms, reversed(coefficients))) / m)
        return list(map(mul, coefficients, factorials))

    def polynomials(self) -> Parent:
        """Sage has compiled polynomials only over the complex balls."""
        return ComplexBallField(self.field.precision())["v"]

    def quotient(self, above: RingElement, below: RingElement) -> RingElement:
        return self.field(above) / below
