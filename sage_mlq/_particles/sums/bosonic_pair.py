"""
The zero range process on the line with the species 1 and 2, by a random walk that the manual derives.

The columns of the queue go from right to left. So the sites are read from left to right, and a function of the number m
of labels 2 that wait between the rows is followed. As for the ASEP, it is a combination of the functions
g_j = (1 - t^m) ... (1 - t^(m - j + 1)). A vector has their coefficients times their means (z_2 / z_1)^j.

A column acts on such a vector as a Markov chain that stops at 0. It first takes the height j *down* to i, with the
probability [j, i]_t z_1^(j - i) (z_1; t)_i. Then it takes i *up* by k, with z_2^k (z_2; t)_i (t^i; t)_k / (t; t)_k.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, repeat
from math import isqrt, log
from operator import mul, truediv

from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.real_arb import RealBall
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import RingElement

from ..._core.costs import LONG, PYTHON, Cost
from ..._core.progress import counted
from . import piles
from .bosonic_boxes import Draws
from .counts import RisingProducts

Vector = list[RingElement]


class BosonicPair:
    """A window without gaps. The numbers are exact, or all are balls."""

    def __init__(self, z1: RingElement, z2: RingElement, t: RingElement) -> None:
        self.z1, self.z2, self.t = z1, z2, t
        self.ring = t.parent()
        self.factorials, self.of_z1, self.of_z2 = (RisingProducts(z, t) for z in (t, z1, z2))
        self.terms: Vector = []

    def _product(self, first: Vector, second: Vector, size: int) -> Vector:
        """Return the first coefficients of a product of two polynomials."""
        polynomials = PolynomialRing(self.ring, "height_")
        return (polynomials(first) * polynomials(second)).padded_list(size)

    def _series(self, z: RingElement, size: int) -> Vector:
        powers = accumulate(repeat(z, size - 1), mul, initial=self.ring.one())
        return list(map(truediv, powers, self.factorials.first(size)))

    def _down(self, vector: Vector, products: RisingProducts) -> Vector:
        """Take the step down, with these products in the place of (z_1; t)_i."""
        size = len(vector)
        if len(self.terms) < size:
            self.terms = self._series(self.z1, 2 * size)
        factorials = self.factorials.first(size)
        sums = self._product(list(map(mul, vector, factorials))[::-1], self.terms[:size], size)[::-1]
        return list(map(truediv, map(mul, sums, products.first(size)), factorials))

    def _draw(self, vector: Vector, allowed: frozenset[int]) -> Vector:
        """A ball gets the species 2 with the probability 1 - t^m, and then one label less waits."""
        z = self.z2 / self.z1
        ones = [weight * self.t**j * (1 in allowed) for j, weight in enumerate(vector)]
        raised = [z * (weight * (2 in allowed) - one) for weight, one in zip(vector, ones)]
        return [same + lower for same, lower in zip([*ones, 0], [0, *raised])]

    def _named_site(self, vector: Vector, draws: Sequence[frozenset[int]]) -> Vector:
        vector = self._down(vector, self.of_z2)
        for allowed in reversed(draws):
            vector = self._draw(vector, allowed)
        return vector

    def chance(self, named: Draws) -> RingElement:
        vector = [self.ring.one()]
        for site in counted(sorted(named), len(named) ** 2 * 30 * PYTHON > LONG, 2):
            vector = self._named_site(vector, named[site])
        return self.ring.sum(vector)


class BosonicPairInBalls(BosonicPair):
    """
    Any sites, and covariances.

    The step up has no end, so great heights are dropped. Each g_j is positive, so what a dropped entry would have
    added is no larger than that entry, times the most by which the named sites can raise the mean of g_j.
    """

    def __init__(self, z1: RealBall, z2: RealBall, t: RealBall, depth: int) -> None:
        """What lies ``depth`` bits below the first entries is dropped. That may be more than the balls have."""
        super().__init__(z1, z2, t)
        piles.require_accuracy(z1, t)
        self.bits = int(self.ring.precision())
        self.depth = depth
        self.excesses = [self.ring.zero()]
        # The covariances at the distances 1, 2, ..., and the number, the vector and the error of the last one.
        self.covariances: list[RealBall] = []
        self.walk: tuple[int, Vector, RealBall] = 0, [], self.ring.zero()

    def _product(self, first: Vector, second: Vector, size: int) -> Vector:
        """Sage has compiled polynomials only over the complex balls."""
        polynomials = PolynomialRing(ComplexBallField(self.bits), "height_")
        return [value.real() for value in (polynomials(first) * polynomials(second)).padded_list(size)]

    @cached_property
    def rises(self) -> tuple[Vector, RealBall]:
        """The numbers z_2^k / (t; t)_k as far as they matter, and a bound on the probability of a larger rise."""
        listed, rest = piles.chances(self.z2, self.t, self.depth)
        return self._series(self.z2, len(listed)), rest

    def _up(self, vector: Vector, negligible: RealBall) -> tuple[Vector, RealBall]:
        """Return the vector after the step up, without its negligible end, and a bound on all that is dropped."""
        stopped, *moving = vector
        terms, rest = self.rises
        size = len(moving) + len(terms) - 1
        factorials = self.factorials.first(size)
        scaled = list(map(truediv, map(mul, moving, self.of_z2.first(len(vector))[1:]), factorials))
        found = list(map(mul, self._product(scaled, terms, size), factorials))
        dropped = rest * self.ring.sum(map(abs, moving))
        while found and (last := found[-1].above_abs()) < negligible:
            dropped += last
            found.pop()
        return [stopped, *found], dropped

    def chance(self, named: Draws) -> RealBall:
        vector, error = [self.ring.one()], self.ring.zero()
        previous = -1
        for site in sorted(named):
            gap = site - previous - 1
            negligible = self.ring.sum(weight.above_abs() for weight in vector) >> self.depth
            for _ in counted(range(min(gap, 1 << 62)), self.cost(gap).steps > LONG):
                if len(vector) == 1:
                    break
                vector, dropped = self._up(self._down(vector, self.of_z1), negligible)
                error += dropped
            vector = self._named_site(vector, named[site])
            if error:
                error *= self.growth
            previous = site
        return self.ring.sum(vector).add_error(error)

    @cached_property
    def growth(self) -> RealBall:
        """The most by which a column without draws raises the mean of a g_j. Draws only lower it."""
        return piles.chance_of_none(self.z2, self.t) / piles.chance_of_none(self.z1, self.t)

    def _first_vector(self) -> tuple[Vector, RealBall]:
        """The mean number of labels 2 at a site is the sum of z_1^j g_j / (1 - t^j), over the positive j."""
        size = len(self.rises[0]) + 1
        vector = [self.ring.zero(), *(self.z2**j / (1 - self.t**j) for j in range(1, size + 1))]
        return vector[:-1], vector[-1] / (1 - self.z2)

    def _excesses(self, size: int) -> Vector:
        """Return the covariance of the balls in row 1 with each g_j after their draws, over the mean of that g_j."""
        found = self.excesses
        while len(found) < size:
            power = self.t ** (len(found) - 1)
            found.append(found[-1] + (self.z2 - self.z1) * power / ((1 - self.z1 * power) * (1 - self.z2 * power)))
        return found

    @cached_property
    def most_excess(self) -> RealBall:
        return piles.mean(self.z1, self.t)

    def covariance(self, distance: int) -> RealBall:
        """Return the covariance of the number of labels 2 at one site, and of all labels so far to its right."""
        found = self.covariances
        negligible = self.z2 >> self.depth
        for _ in counted(range(len(found), min(distance, 1 << 62)), self.cost_of_covariance(distance).steps > LONG):
            done, vector, error = self.walk
            # The walk is a step ahead already if an interrupt came just before the last line.
            if done == len(found):
                if len(vector) == 1:
                    break
                vector, dropped = self._up(vector, negligible) if found else self._first_vector()
                self.walk = _, vector, error = done + 1, self._down(vector, self.of_z1), error + dropped
            total = self.ring.sum(map(mul, vector, self._excesses(len(vector))))
            found.append(total.add_error(error * self.most_excess))
        return found[min(distance, len(found)) - 1]

    @cached_property
    def rate_of_mixing(self) -> RealNumber:
        return piles.rate_of_mixing(self.z1, self.z2, self.t)

    @cached_property
    def horizon(self) -> int:
        """Estimate after how many columns the walk has stopped, but for a negligible part."""
        return 10 + int(min(self.depth * log(2) / self.rate_of_mixing, 1 << 62))

    @cached_property
    def largest_rise(self) -> int:
        return piles.Tails(self.t).of_sites(self.z2, 1, self.depth)

    def cost(self, gap: int) -> Cost:
        columns = min(gap, self.horizon)
        height = self.largest_rise * (2 + isqrt(5 * columns // self.depth))
        return Cost(columns * height * (60 * PYTHON + 10 * self.bits), height * (200 + self.bits // 4))

    def cost_of_covariance(self, distance: int) -> Cost:
        """Only the distances that are new cost anything."""
        steps, words = self.cost(distance)
        return Cost(max(0, steps - self.cost(len(self.covariances)).steps), words)


class ExactCovariances:
    """
    The same covariances at t = 0.

    Put p = z_1 z_2 and c = (1 - z_1)(1 - z_2). From the distance d to the next, the covariance grows by
    p (z_1 - z_2) c^(d - 1) N_d(p) / (1 - p)^(2d + 1), where N_d is the Narayana polynomial: 1, 1 + p, 1 + 3p + p^2, ...
    """

    def __init__(self, z1: RingElement, z2: RingElement) -> None:
        self.p = p = z1 * z2
        self.ratio = (1 - z1) * (1 - z2) / (1 - p) ** 2
        self.factor = p * (z1 - z2) / ((1 - z1) * (1 - z2) * (1 - p))
        first = (z2 / (1 - z2)) ** 2 - p * (1 + z2) / ((1 - z2) * (1 - p))
        # For each distance d, the covariance and the polynomials N_(d - 1) and N_d.
        self.found = [(first, p.parent().one(), p.parent().one())]

    def covariance(self, distance: int) -> RingElement:
        p = self.p
        for d in counted(range(len(self.found), distance), distance > 3000, 2):
            value, before, narayana = self.found[-1]
            following = ((2 * d + 1) * (1 + p) * narayana - (d - 1) * (1 - p) ** 2 * before) / (d + 2)
            self.found.append((value + self.factor * self.ratio**d * narayana, narayana, following))
        return self.found[distance - 1][0]
