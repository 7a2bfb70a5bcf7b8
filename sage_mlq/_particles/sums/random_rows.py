"""
Exact samples of the rows of a queue, each with its weight.

A site with k balls weighs x^k / [k]_t!. The balls of a stretch of sites are split between its two halves, by the
weights of all rows on each half. Those have huge denominators, so they are only enclosed in intervals. A uniform number
is compared with these, and both are refined in the rare case that they do not decide. So nothing is rounded.
"""

from collections.abc import Iterator
from functools import cache

from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.real_arb import RealBallField

from ..._core.costs import afford
from ..._core.types import Parts
from ..._kernels.kinds import Row
from ..._kernels.particles.sampling import random_subsets
from ..._queues.rows.ranking.products import Product
from ..rates import Rates
from .sampling import generator

FIRST_PRECISION = 64


class RandomRows:
    """Draws rows of up to ``most`` balls, and keeps its tables."""

    def __init__(self, rates: Rates, most: int) -> None:
        rates.require_rational()
        self.rates = rates
        self.most = most
        self.all_alike = rates.is_uniform and not (rates.kind.bosonic and rates.a)
        if not self.all_alike:
            levels = rates.n.bit_length()
            balls = (most + 1) * (levels if rates.is_uniform else rates.n) if rates.kind.bosonic else rates.n * levels
            afford(words=10 * balls)
        sites = range(1, rates.n + 1)
        self.sites = sites if rates.is_uniform else sorted(sites, key=lambda site: rates.numbers[site - 1])
        self.one_site = cache(self._one_site)
        self.totals = cache(self._totals)

    def _totals(self, start: int, length: int, precision: int) -> Polynomial:
        """
        Return the weights of the rows on ``length`` sites after the first ``start``, by their number of balls.

        Arb multiplies polynomials fastest if their coefficients have about one size. So the sites are sorted by x, and
        the x of a stretch are divided by its largest.
        """
        if length == 1:
            return self.one_site(precision)
        left, right = self._halves(start, length, precision)
        return left._mul_trunc_(right, self.most + 1)

    def _one_site(self, precision: int) -> Polynomial:
        """Return the sum of (c z)^k / [k]_t! over the k that a site can hold, where c = [k]_t for the last k."""
        field = ComplexBallField(precision)
        t = field(self.rates.a) / self.rates.b
        t_numbers = [field.zero()]
        for _ in range(self.most if self.rates.kind.bosonic else 1):
            t_numbers.append(1 + t * t_numbers[-1])
        weights = [field.one()]
        for t_number in t_numbers[1:]:
            weights.append(weights[-1] * t_numbers[-1] / t_number)
        return field["z"](weights)

    def _halves(self, start: int, length: int, precision: int) -> tuple[Polynomial, Polynomial]:
        half = length // 2
        if self.rates.is_uniform:
            return self.totals(0, half, precision), self.totals(0, length - half, precision)
        left, right = self.totals(start, half, precision), self.totals(start + half, length - half, precision)
        light, heavy = (self.rates.numbers[self.sites[start + end - 1] - 1] for end in (half, length))
        if light != heavy:
            left = left.compose_trunc(left.parent().gen() * (left.base_ring()(light) / heavy), self.most + 1)
        return left, right

    def _split(self, start: int, length: int, balls: int) -> int:
        """Draw how many balls of a stretch lie in its first half."""
        precision = FIRST_PRECISION
        drawn = generator().getrandbits(precision)
        while True:
            left, right = self._halves(start, length, precision)
            total = self.totals(0 if self.rates.is_uniform else start, length, precision)[balls].real()
            point = (RealBallField(precision)(drawn).add_error(1) >> precision) * total
            last = min(balls, left.degree())
            for count in range(max(0, balls - right.degree()), last + 1):
                point -= (left[count] * right[balls - count]).real()
                if count == last or point < 0:
                    return count
                if not point > 0:
                    break
            drawn = drawn << precision | generator().getrandbits(precision)
            precision *= 2

    def _columns(self, start: int, length: int, balls: int) -> list[int]:
        if length == 1 or not balls:
            return [self.sites[start]] * balls
        half = length // 2
        first = self._split(start, length, balls)
        return self._columns(start, half, first) + self._columns(start + half, length - half, balls - first)

    def draw(self, sizes: Parts) -> Iterator[Row]:
        n = self.rates.n
        if not self.all_alike:
            return (tuple(sorted(self._columns(0, n, size))) for size in sizes)
        if self.rates.kind.fermionic and n < 1 << 32 and n * len(sizes) <= 100 * sum(sizes):
            return random_subsets(sizes, n, generator().getrandbits)
        return iter(Product([(n, size) for size in sizes], self.rates.kind.bosonic).random())
