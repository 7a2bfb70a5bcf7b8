"""
Choosing the values of q and t at which a circuit runs modulo primes. A grid of them has one axis for each parameter.

A *free* axis has one value more than the degree of the outputs, which are interpolated along it. Where the user's q or
t is a rational number, its axis may be *fixed* at that number instead. The outputs are then multiplied by a power of
its denominator, which takes more primes, and far fewer points. On a *path*, q and t vary together along one free axis.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, partial
from itertools import product
from math import prod
from typing import NamedTuple

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .._core.costs import afford, most_words
from .._core.options import limit
from .._core.polynomials import refuse_values, words_at
from .._core.progress import shares_done
from .._kernels.modular.circuits import Plan
from .._kernels.modular.grids import Coefficients
from .charts import Curve, Plane, Quotients
from .factors import TERM_WORDS, Factor
from .plans import SMALLER, Bounds
from .points import Point
from .primes import BITS, primes_for

# The kernel runs a circuit on a batch of this many points at once.
LANES = 16
MOST_BITS_ON_A_LINE = 10**7
# In steps: the least share that is worth a thread, and the least run that may be worth a progress bar.
STEPS_FOR_A_THREAD = 2 * 10**7
LONG_RUN = 10**9
# With fewer terms than these, nothing is gained by making Sage's objects beside the kernel's work.
MANY_TERMS = 10**5
# ``grid.hpp`` holds the results of this many batches for each thread at once.
BATCHES_FOR_A_THREAD = 32


class Axis(NamedTuple):
    degree: int
    value: Rational | None = None  # the number at which it is fixed, or None if it is free

    def points(self) -> int:
        return self.degree + 1 if self.value is None else 1

    def scale(self) -> int:
        """Return the integer that clears the denominator of any polynomial of this degree."""
        return 1 if self.value is None else int(self.value.denominator() ** self.degree)

    def growth(self) -> int:
        """Bound :meth:`scale` times the value here of a polynomial whose coefficients are at most 1 in size."""
        return 1 if self.value is None else (self.degree + 1) * int(self.value.height() ** self.degree)

    def bits(self) -> int:
        """Estimate the number of bits of :meth:`growth`, which may itself be too large to compute."""
        return 0 if self.value is None else self.degree * int(self.value.height() - 1).bit_length()

    def for_kernel(self) -> int | list[tuple[int, int]]:
        return self.points() if self.value is None else [(int(self.value.numerator()), int(self.value.denominator()))]


class Path(NamedTuple):
    """
    With the ``powers`` (a, b, shift), the outputs at (q u^a, t u^b), times u^shift, are interpolated in u.

    Without, the path is a random *line* through (q, t). That gives the outputs there even if the circuit divides by 0.
    """

    q: Rational
    t: Rational
    powers: tuple[int, int, int] | None
    scale: int  # clears the denominators of q and t

    def for_kernel(self) -> tuple[tuple[int, int], tuple[int, int], tuple[int, int, int] | None]:
        q, t = ((int(value.numerator()), int(value.denominator())) for value in (self.q, self.t))
        return q, t, self.powers


class Grid(NamedTuple):
    q: Axis
    t: Axis
    size: int  # a bound on the coefficients, before any axis is fixed
    path: Path | None = None  # if given, the axis t is that of its variable
    mirror: Sequence[int] | None = None  # as in ``values``; only half of the grid is then run

    def area(self) -> int:
        return self.q.points() * self.t.points()

    def is_line(self) -> bool:
        return self.path is not None and self.path.powers is None

    def is_free(self) -> bool:
        return self.q.value is None and self.t.value is None

    def scale(self) -> int:
        return self.q.scale() * self.t.scale() if self.path is None else self.path.scale

    def _primes(self) -> int:
        return (self.size.bit_length() + self.q.bits() + self.t.bits()) // BITS + 1

    def words(self, outputs: int) -> int:
        if self.is_line():
            return max(LANES, outputs) * (self.area() + self._primes())
        matrices = self.q.points() ** 2 + self.t.points() ** 2
        return max(outputs * self.area() * max(TERM_WORDS, self._primes()), matrices)

    def _kernel_steps(self, outputs: int, work: int) -> int:
        width = self.q.points()
        height = self.t.points()
        running = -(-self.area() // (LANES if self.mirror is None else 2 * LANES)) * (2 * work + 500)
        passes = 1 if self.is_line() else width + height
        interpolating = max(LANES, outputs) * self.area() * passes // 8 + 10 * (width**2 + height**2)
        return self._primes() * (running + interpolating + 10**4)

    def steps(self, outputs: int, work: int) -> int:
        """Estimate the steps of a run, for so many outputs of a circuit with ``work`` operations."""
        terms = outputs * (1 if self.is_line() else self.area())
        return self._kernel_steps(outputs, work) + terms * (3 * self._primes() ** 2 + 200)

    def is_free_in(self, factor: Factor) -> bool:
        is_free = (not factor.q_degree or self.q.value is None) and (not factor.t_degree or self.t.value is None)
        return is_free and self.path is None

    def refuse(self, point: Point, outputs: int, work: int) -> None:
        afford(steps=self.steps(outputs, work), words=self.words(outputs), advice=SMALLER)
        if self.path is None and not isinstance(point.chart, Plane):
            free = ((value, axis) for value, axis in ((point.q, self.q), (point.t, self.t)) if axis.value is None)
            refuse_values(outputs * max((words_at(value, axis.degree) for value, axis in free), default=0))

    def quotients(self, point: Point) -> Quotients:
        """Return the map from the terms that a run finds for an output, and its denominator, to the user's ring."""
        if self.path is None:
            return point.quotients(self.q.points(), self.t.points())
        if self.path.powers is None or not isinstance(point.chart, Curve):
            return point.quotients(1, 1)
        return point.chart.quotients_in_u(self.path.powers[2])

    def _threads(self, outputs: int, registers: int, steps: int) -> int:
        """
        Return as many threads as the work is worth, and as the limit on memory leaves room for.

        Each thread needs its own copy of the registers, and room for the results of its batches.
        """
        lanes = max(registers, self.q.points(), self.t.points()) + BATCHES_FOR_A_THREAD * max(LANES, outputs)
        room = max(0, most_words() - self.words(outputs))
        return min(limit("threads"), 1 + steps // STEPS_FOR_A_THREAD, max(1, room // (LANES * lanes)))

    def run(
        self, plan: Plan, outputs: Sequence[int], meanwhile: Callable[[Coefficients], None] | None = None
    ) -> Coefficients:
        """
        On several threads, ``meanwhile`` may get the outputs modulo all primes but the last.

        The calling thread then runs it while the others go on with that prime.
        """
        fixed = (self.q.value, self.t.value) if self.path is None else (self.path.q, self.path.t)
        denominators = prod(int(value.denominator()) for value in fixed if value is not None)
        primes = primes_for(self.size * self.q.growth() * self.t.growth(), denominators)
        steps = self._kernel_steps(len(outputs), plan.work())
        threads = self._threads(len(outputs), plan.count_registers(), steps)
        modulo = partial(
            Coefficients,
            plan,
            outputs,
            self.q.for_kernel(),
            self.t.for_kernel(),
            scale=self.scale(),
            curve=None if self.path is None else self.path.for_kernel(),
            mirror=self.mirror,
            threads=threads,
        )
        with shares_done(steps > LONG_RUN) as report:
            if meanwhile is None or min(threads, len(primes)) < 2 or len(outputs) * self.area() < MANY_TERMS:
                return modulo(primes=primes, report=report)
            show = report or (lambda share: None)
            last = 1 / len(primes)
            found = modulo(primes=primes[:-1], report=lambda share: show(share * (1 - last)))
            once = cache(partial(meanwhile, found))
            found.absorb(modulo(primes=primes[-1:], report=lambda share: (once(), show(1 - last + share * last))))
            return found


def _paths(bounds: Bounds, point: Point) -> Iterator[Grid]:
    q, t = point.rationals
    one_point = Axis(0, QQ.one())
    chart = point.chart
    if q is not None and t is not None:
        fixed = Grid(Axis(bounds.q_degree, q), Axis(bounds.t_degree, t), bounds.size)
        # Past this, even the bound is too large to compute. The other grids are then refused for their cost.
        if fixed.q.bits() + fixed.t.bits() < MOST_BITS_ON_A_LINE:
            size = bounds.size * fixed.q.growth() * fixed.t.growth()
            yield Grid(one_point, Axis(bounds.q_degree + bounds.t_degree), size, Path(q, t, None, fixed.scale()))
    elif isinstance(chart, Curve) and chart.a and chart.b and abs(chart.q.constant) == 1 == abs(chart.t.constant):
        ends = chart.a * bounds.q_degree, chart.b * bounds.t_degree
        path = Path(chart.q.constant, chart.t.constant, (chart.a, chart.b, -sum(min(end, 0) for end in ends)), 1)
        # Each power of u collects at most one term for each power of q, and for each of t.
        yield Grid(one_point, Axis(sum(map(abs, ends))), bounds.size * (1 + min(bounds[:2])), path)


def grids(
    bounds: Bounds, point: Point, factors: Collection[Factor], outputs: int, work: int, mirror: Sequence[int] | None
) -> list[Grid]:
    """
    Return the grids that may serve, from the cheapest.

    A factor of a denominator that vanishes at the point has to cancel, and then both axes stay free. With t fixed at
    1, the pole of (1 - t) / (1 - q) at q = 1 would be lost.
    """
    degrees = bounds.q_degree, bounds.t_degree
    choices = [{Axis(degree), Axis(degree, value)} for degree, value in zip(degrees, point.rationals)]
    found = [Grid(q, t, bounds.size) for q, t in product(*choices)]
    found += _paths(bounds, point)
    if mirror is not None:
        found.append(Grid(Axis(max(degrees) + 1), Axis(max(degrees) + 1), bounds.size, None, mirror))
    if len(found) == 1:
        return found
    if any(map(point.vanishes, factors)):
        found = [grid for grid in found if grid.is_free() and grid.path is None]
    return sorted(found, key=lambda grid: grid.steps(outputs, work))


def least_area(bounds: Bounds, point: Point) -> int:
    """Return the number of terms that a result may have at this point."""
    if point.is_numeric:
        return 1
    q, t = point.rationals
    if q is None and t is None and isinstance(point.chart, Curve):
        along = abs(point.chart.a) * bounds.q_degree + abs(point.chart.b) * bounds.t_degree + 1
        return min(along, (bounds.q_degree + 1) * (bounds.t_degree + 1))
    return Grid(Axis(bounds.q_degree, q), Axis(bounds.t_degree, t), bounds.size).area()
