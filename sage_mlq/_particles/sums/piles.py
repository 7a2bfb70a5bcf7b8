"""
The law that gives g the probability (z; t)_inf z^g / (t; t)_g, where z and t lie below 1.

It is that of the number of particles at a site of the zero range process, of the balls in a bosonic cell, and of the
draws in the past of a queue. Such a number is a sum of geometric ones, with the ratios z, z t, z t^2, ...
"""

from collections.abc import Iterable, Mapping
from itertools import count
from math import ceil, exp, expm1, log, log1p
from typing import NamedTuple

from sage.rings.real_arb import RealBall
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import RingElement

from ..._core.costs import PYTHON, afford
from ..precision import InfiniteBallError

ADVICE = "Use a smaller t, or a total current that is further from its limit"


def require_accuracy(z: RealBall, t: RealBall) -> None:
    """Loops that compare balls end only if these have a few bits right."""
    if not all(ball > 0 and ball.accuracy() > 16 for ball in (z, 1 - z, 1 - t)):
        raise InfiniteBallError


def _geometric(power: int, ratio: RingElement) -> RingElement:
    """Return the sum of k^power ratio^k over the positive k, for the powers -1, 0 and 1."""
    return -(-ratio).log1p() if power < 0 else ratio / (1 - ratio) ** (power + 1)


def _over_all_ratios(power: int, z: RingElement, t: RingElement) -> RingElement:
    """Sum that over the ratios z t^i. The large ones are taken one by one, and the others as a series in k."""
    if not t:
        return _geometric(power, z)
    bits = z.parent().precision()
    require_accuracy(z, t)
    large = int(max(0, ((2 * z).log() / (1 - t)).upper()))
    afford((large + bits) * (20 * PYTHON + bits**2 // 1000), advice=ADVICE)
    total = z.parent().zero()
    while not 2 * z < 1:
        total += _geometric(power, z)
        z *= t
    for k in count(1):
        term = z**k / (1 - t**k)
        term = term / k if power < 0 else term * k**power
        total += term
        # From k = 2 on, each term is at most 3/4 of the one before.
        if k > 1 and term.upper() <= total.upper() >> bits:
            break
    return total.add_error(3 * term)


def mean(z: RingElement, t: RingElement) -> RingElement:
    """Here and in the next two functions, z and t are balls unless t is 0."""
    return _over_all_ratios(0, z, t)


def variance(z: RingElement, t: RingElement) -> RingElement:
    return _over_all_ratios(1, z, t)


def chance_of_none(z: RingElement, t: RingElement) -> RingElement:
    if not t:
        return 1 - z
    logarithm = -_over_all_ratios(-1, z, t)
    if logarithm < -(10**15):
        raise ValueError("the sites hold so many particles that a probability is too small even for Sage's floats")
    return logarithm.exp()


def rate_of_mixing(z1: RealBall, z2: RealBall, t: RealBall) -> RealNumber:
    """
    Estimate the rate at which a queue with two bosonic rows forgets, from the second eigenvalue of its column.

    That is the top of a continuous spectrum, unless t is large enough for another eigenvalue to stand above it.
    """
    if t**2 > z2 / z1:
        rate = (-z2 / t).log1p() - (-z1).log1p()
    else:
        first, second, between = (_over_all_ratios(-1, z, t) for z in (z1, z2, (z1 * z2).sqrt()))
        rate = first + second - 2 * between
    return rate.above_abs().upper()


class Chances(NamedTuple):
    """The probabilities of 0, 1, ..., and a bound on that of all larger numbers."""

    listed: list[RealBall]
    rest: RealBall


def chances(z: RealBall, t: RealBall, bits: float) -> Chances:
    """List the probabilities until the rest is below 2^-bits."""
    require_accuracy(z, t)
    terms = [z.parent().one()]
    total = terms[0]
    for g in count(1):
        ratio = z / (1 - t**g)
        terms.append(terms[-1] * ratio)
        total += terms[-1]
        # The ratios fall, so a geometric series bounds the later terms.
        if ratio < 1 and (rest := terms[-1] * ratio / (1 - ratio)) < total >> ceil(bits):
            break
        if not total.accuracy() > 4:
            raise InfiniteBallError
    whole = total.union(total + rest)
    return Chances([term / whole for term in terms], rest / total)


class Tails:
    """Estimates in machine floats. They choose sizes and routes, and no error bound rests on them."""

    def __init__(self, t: RealBall) -> None:
        self.log_of_t = self.log(t)

    @staticmethod
    def log(value: RealBall) -> float:
        """Return the logarithm of a number between 0 and 1, within limits that keep all estimates finite."""
        return min(-1e-300, max(-600.0, float(value.mid().log()))) if value.mid() > 0 else -600.0

    def _log_of_product(self, log_of_z: float) -> float:
        """Estimate the logarithm of (1 - z)(1 - z t)(1 - z t^2)..., by a series in the later factors."""
        first = log1p(-exp(log_of_z)) if log_of_z < -1 else log(-expm1(log_of_z))
        later = (exp(k * (log_of_z + self.log_of_t)) / (k * expm1(k * self.log_of_t)) for k in range(1, 30))
        return first + sum(later)

    def bound(self, numbers: Mapping[tuple[float, int], int], log_of_odds: float) -> int:
        """
        Return what a sum of independent numbers exceeds only against these odds, by Chernoff's bound.

        A key has the logarithm of z and a factor for the number, and its value says how many such terms there are.
        """
        most = min(-log_of_z / factor for log_of_z, factor in numbers)

        def enough(rate: float) -> float:
            growth = sum(
                min(copies, 10**100) * (self._log_of_product(z) - self._log_of_product(z + rate * factor))
                for (z, factor), copies in numbers.items()
            )
            return (log_of_odds + growth) / rate

        return ceil(min(1e300, *(enough(most * (1 - 0.7**k)) for k in range(1, 14))))

    def of_sites(self, z: RealBall, sites: int, bits: float) -> int:
        """Return what the total of some numbers with one z exceeds with a probability of 2^-bits at most."""
        return self.bound({(self.log(z), 1): sites}, bits * log(2))


def lost_bits(shares: Iterable[RealBall]) -> float:
    """Estimate the bits by which an event is rare, from the probabilities of its parts."""
    return sum(-float(max(share.mid(), share.rad()).log2()) for share in shares)
