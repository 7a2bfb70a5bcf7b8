"""The one way into the engine: the outputs of a circuit, over their denominators, at the user's q and t."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import compress
from typing import NamedTuple

from sage.structure.element import RingElement

from .._core.polynomials import bulk, with_headroom
from .._core.types import Parts
from .._kernels.modular.circuits import Plan
from .._kernels.modular.grids import Coefficients, evaluate
from .factors import Denominator
from .grids import Grid, grids
from .plans import Bounds
from .points import Point

# About how many nanoseconds one product of two of Sage's numbers takes.
SAGE_STEP = 2000

# No prime may divide a coefficient of a factor that the kernel cancels. Sage cancels any larger one.
LARGEST_DIVISOR = 2**28


def _cancel(found: Coefficients, index: int, grid: Grid, below: Denominator) -> tuple[Denominator, int]:
    """Take the factors that divide an output out of it. Return those that are left, and the norm of those that went."""
    tried = [
        (factor, power)
        for factor, power in below.powers
        if grid.is_free_in(factor) and factor.norm() <= LARGEST_DIVISOR
    ]
    if not tried:
        return below, 1
    times = found.cancel(index, [(factor.terms, power) for factor, power in tried])
    gone = Denominator(1, tuple((factor, count) for (factor, _), count in zip(tried, times) if count))
    return below.over(gone), gone.norm()


def in_lowest_terms(
    plan: Plan, outputs: Sequence[int], grid: Grid, denominators: Sequence[Denominator]
) -> Iterator[tuple[list[int], Denominator]]:
    """Yield the coefficients of each numerator, and its denominator, whose constant is positive."""
    done = 0
    while done < len(outputs):
        found = grid.run(plan, outputs)
        for index in with_headroom(range(done, len(outputs)), 4):
            below, norm = _cancel(found, index, grid, denominators[index])
            above = found.integers(index, 1 if below.constant > 0 else -1)
            # The division holds modulo the primes. It holds outright if multiplying back cannot reach their product.
            if norm > 1 and 2 * norm * max(map(abs, filter(None, above)), default=0) >= found.modulus:
                grid = grid._replace(size=found.modulus)
                break
            yield above, below._replace(constant=abs(below.constant))
            done += 1


def _on_grid(
    plan: Plan, outputs: Sequence[int], grid: Grid, point: Point, denominators: Sequence[Denominator], shared: bool
) -> list[RingElement]:
    numerator = point.numerators(grid.q.points(), grid.t.points())
    scale = grid.scale()

    def value(above: list[int], below: Denominator) -> RingElement:
        if not any(above):
            return point.ring.zero()
        below = below._replace(constant=below.constant * scale)
        if any(factor.norm() > LARGEST_DIVISOR for factor, _ in below.powers):
            return numerator(above) / point.product(below)
        return point.fraction(numerator(above), below)

    quotients = in_lowest_terms(plan, outputs, grid, denominators)
    if not shared:
        return [value(above, below) for above, below in quotients]

    @cache
    def shared_value(places: Parts, integers: Parts, below: Denominator) -> RingElement:
        above = [0] * grid.area()
        for place, integer in zip(places, integers):
            above[place] = integer
        return value(above, below)

    places = range(grid.area())
    return [
        shared_value(tuple(compress(places, above)), tuple(filter(None, above)), below) for above, below in quotients
    ]


def _directly(
    plan: Plan, outputs: Sequence[int], point: Point, denominators: Sequence[Denominator]
) -> list[RingElement]:
    found = evaluate(plan, outputs, point.q, point.t, point.ring.one())
    return [point.fraction(above, below) for above, below in zip(found, denominators)]


def values(
    plan: Plan,
    outputs: Sequence[int],
    bounds: Bounds,
    point: Point,
    denominators: Sequence[Denominator] | None = None,
    shared: bool = False,
) -> list[RingElement]:
    """
    Return each output over its denominator, in lowest terms. The outputs must be polynomials within the bounds.

    With ``shared``, equal values are one object.
    """
    if not outputs:
        return []
    below = denominators or [Denominator()] * len(outputs)
    factors = {factor for denominator in set(below) for factor, _ in denominator.powers}
    count = len(outputs)
    work = plan.work()
    choices = grids(bounds, point, factors, count, work)
    with bulk():
        is_direct_cheaper = point.is_numeric and SAGE_STEP * work < choices[0].steps(count, work)
        if is_direct_cheaper and all(map(point.factor, factors)):
            with suppress(ZeroDivisionError):
                return _directly(plan, outputs, point, below)
        for grid in choices:
            grid.refuse(point, count, work)
            # On the way a circuit may divide by 0 at a fixed value. The grid with no fixed axis never fails.
            if grid.q.value is None and grid.t.value is None:
                break
            with suppress(ArithmeticError):
                return _on_grid(plan, outputs, grid, point, below, shared)
        return _on_grid(plan, outputs, grid, point, below, shared)


class Reversal(NamedTuple):
    """Whether the powers of q, and of t, are to be subtracted from the bounds on them."""

    q: bool
    t: bool


def _inverted(point: Point, reversal: Reversal) -> Point:
    field = point.ring.fraction_field()
    return Point(
        *(~field(value) if is_reversed else field(value) for value, is_reversed in zip((point.q, point.t), reversal))
    )


def reversed_values(
    plan: Plan, outputs: Sequence[int], reversals: Sequence[Reversal], bounds: Bounds, point: Point
) -> list[RingElement]:
    """Return outputs that are polynomials, each after its reversal. Neither q nor t is 0, and an output may repeat."""
    found: list[RingElement] = [None] * len(outputs)
    if point.is_numeric or point.rationals != (None, None):
        # At numbers, a reversal is the value at the inverse.
        for reversal in set(reversals):
            places = [place for place, own in enumerate(reversals) if own == reversal]
            factor = point.q ** (bounds.q_degree * reversal.q) * point.t ** (bounds.t_degree * reversal.t)
            for place, value in zip(
                places, values(plan, [outputs[i] for i in places], bounds, _inverted(point, reversal))
            ):
                found[place] = point.ring(factor * value)
        return found
    index_of = {register: index for index, register in enumerate(dict.fromkeys(outputs))}
    (grid,) = grids(bounds, point, (), len(index_of), plan.work())
    grid.refuse(point, len(outputs), plan.work())
    coefficients = grid.run(plan, list(index_of))
    width = grid.q.points()
    numerator = point.numerators(width, grid.t.points())
    with bulk():
        for place in with_headroom(range(len(outputs)), 4):
            above = coefficients.integers(index_of[outputs[place]])
            if reversals[place].q:
                above.reverse()
            if reversals[place].q != reversals[place].t:
                above = [
                    value for start in range(len(above) - width, -1, -width) for value in above[start : start + width]
                ]
            found[place] = point.fraction(numerator(above), Denominator())
    return found
