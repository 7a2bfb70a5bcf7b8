"""The currents of the zero range process on the line that give some densities, if t is not 0."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from sage.rings.rational import Rational
from sage.rings.real_arb import RealBall
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement

from ..._core.costs import afford
from ..precision import InfiniteBallError, Precision
from . import piles


def _total_current(density: RealBall, t: RealBall) -> RealBall:
    """Enclose the current of one species. Its density is a convex increasing function of z = (1 - t) times that."""
    field = t.parent()
    # The density is at least z / (1 - z), and at least z / (1 - t). So Newton's method comes down from above.
    z = field((density / (1 + density)).min(density * (1 - t)).mid())
    while True:
        step = (piles.mean(z, t) - density) * z / piles.variance(z, t)
        if not step.is_finite():
            raise InfiniteBallError
        if step.accuracy() < 2:
            break
        lower = field((z - step).mid())
        if not lower < z:
            break
        z = lower
    radius = 16 * (step.above_abs() + (z >> field.precision()))
    below, above = (field(end.mid()) for end in (z - radius, z + radius))
    if not (below > 0 and piles.mean(below, t) < density < piles.mean(above, t)):
        raise InfiniteBallError
    return below.union(above) / (1 - t)


def _attempt(densities: Sequence[RingElement], t: RingElement, precision: Precision, bits: int) -> list[Rational]:
    """Round the total currents, and test the currents and the densities that result."""
    ball = precision.ball
    wanted = list(accumulate(map(ball, densities[::-1])))
    totals = [_total_current(density, ball(t)) for density in wanted]
    rounded = [RealField(precision.bits)(total.mid()).exact_rational() for total in totals]
    found = [piles.mean(ball(total) * (1 - ball(t)), ball(t)) for total in rounded]
    for ours, theirs in (rounded, totals), (found, wanted):
        for (a, b), (c, d) in zip(pairwise([0, *ours]), pairwise([0, *theirs])):
            if not abs(ball(d - c) - ball(b - a)) < ball(d - c) >> bits:
                raise InfiniteBallError
    return [b - a for a, b in pairwise([0, *rounded])][::-1]


def currents_of(densities: Sequence[RingElement], t: RingElement, bits: int) -> list[Rational]:
    """Return a rational current for each positive density. Both they and their densities have so many bits right."""
    working = bits + 4
    while True:
        afford(len(densities) * working**3 // 10, advice=piles.ADVICE)
        try:
            return _attempt(densities, t, Precision(working, lambda value: value), bits)
        except InfiniteBallError:
            working += working // 4
