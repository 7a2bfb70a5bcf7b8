"""
Choosing the points at which a circuit runs.

An axis is *free* if the outputs are interpolated along it. Where q or t is a rational number, its axis may be *fixed*
at that number instead. The outputs are then cleared of its denominator, which takes more primes, and far fewer points.
"""

from collections.abc import Collection, Sequence
from itertools import product
from typing import NamedTuple

from sage.rings.rational import Rational

from .._core.options import refuse_above
from .._core.polynomials import refuse_values, words_at
from .._kernels.modular.circuits import Plan
from .._kernels.modular.grids import Coefficients
from .factors import Factor
from .plans import SMALLER, TERM_WORDS, Bounds
from .points import Point
from .primes import BITS, primes_for

LANES = 16


class Axis(NamedTuple):
    degree: int
    value: Rational | None = None  # at which it is fixed

    def points(self) -> int:
        return self.degree + 1 if self.value is None else 1

    def scale(self) -> int:
        """Return the integer that clears the denominator of any polynomial of this degree."""
        return 1 if self.value is None else int(self.value.denominator() ** self.degree)

    def growth(self) -> int:
        """Return a bound on such a cleared value, if no coefficient is larger than 1."""
        return 1 if self.value is None else (self.degree + 1) * int(self.value.height() ** self.degree)

    def bits(self) -> int:
        """Estimate the bits of the growth, which may be too large to compute."""
        return 0 if self.value is None else self.degree * int(self.value.height() - 1).bit_length()

    def for_kernel(self) -> int | list[tuple[int, int]]:
        return self.points() if self.value is None else [(int(self.value.numerator()), int(self.value.denominator()))]


class Grid(NamedTuple):
    q: Axis
    t: Axis
    size: int  # a bound on the coefficients, before any axis is fixed

    def area(self) -> int:
        return self.q.points() * self.t.points()

    def scale(self) -> int:
        return self.q.scale() * self.t.scale()

    def _primes(self) -> int:
        return (self.size.bit_length() + self.q.bits() + self.t.bits()) // BITS + 1

    def words(self, outputs: int) -> int:
        matrices = self.q.points() ** 2 + self.t.points() ** 2
        return max(outputs * self.area() * max(TERM_WORDS, self._primes()), matrices)

    def steps(self, outputs: int, work: int) -> int:
        """Estimate the nanoseconds of a run. That chooses among grids, and cannot change a value."""
        primes = self._primes()
        width = self.q.points()
        height = self.t.points()
        running = -(-self.area() // LANES) * (2 * work + 500)
        interpolating = max(LANES, outputs) * self.area() * (width + height) // 8 + 10 * (width**2 + height**2)
        joining = 3 * outputs * self.area() * primes
        return primes * (running + interpolating + joining + 10**4) + 200 * outputs * self.area()

    def is_free_in(self, factor: Factor) -> bool:
        return (not factor.q_degree or self.q.value is None) and (not factor.t_degree or self.t.value is None)

    def refuse(self, point: Point, outputs: int, work: int) -> None:
        refuse_above("max_coefficients", self.words(outputs), "words of coefficients", SMALLER)
        refuse_above("max_sum", self.steps(outputs, work), "steps", SMALLER)
        if point.polynomials is None:
            free = ((value, axis) for value, axis in ((point.q, self.q), (point.t, self.t)) if axis.value is None)
            refuse_values(outputs * max((words_at(value, axis.degree) for value, axis in free), default=0))

    def run(self, plan: Plan, outputs: Sequence[int]) -> Coefficients:
        fixed = [axis.value for axis in (self.q, self.t) if axis.value is not None]
        denominators = [int(value.denominator()) for value in fixed] + [1, 1]
        primes = primes_for(self.size * self.q.growth() * self.t.growth(), denominators[0] * denominators[1])
        return Coefficients(plan, outputs, self.q.for_kernel(), self.t.for_kernel(), primes, self.scale())


def grids(bounds: Bounds, point: Point, factors: Collection[Factor], outputs: int, work: int) -> list[Grid]:
    """
    Return the grids that may serve, from the cheapest.

    A factor of a denominator that vanishes at the point has to cancel, so its variables must stay free.
    """
    degrees = bounds.q_degree, bounds.t_degree
    choices = [{Axis(degree), Axis(degree, value)} for degree, value in zip(degrees, point.rationals)]
    found = [Grid(q, t, bounds.size) for q, t in product(*choices)]
    if len(found) > 1:
        vanishing = [factor for factor in factors if point.factor(factor).is_zero()]
        found = [grid for grid in found if all(map(grid.is_free_in, vanishing))]
    return sorted(found, key=lambda grid: grid.steps(outputs, work))


def least_area(bounds: Bounds, point: Point) -> int:
    """Return the number of terms that a result may have at this point."""
    if point.is_numeric:
        return 1
    q, t = point.rationals
    return Grid(Axis(bounds.q_degree, q), Axis(bounds.t_degree, t), bounds.size).area()
