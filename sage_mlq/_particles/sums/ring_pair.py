"""
Two sites of the ASEP on a ring with two species, in balls, in a number of operations that is cubic in its length.

The letters d, e and A are those of ``two_species``. Put W = d + e + y A, and let a trace take the coefficient of y^r,
where r counts the labels 1, times 1 - t^r. A hole and a label 2 at two sites give the trace of e W^a d W^b, summed over
the lengths a and b with binomials for the sites that take the term 1. The rule

    e^j W = t^j W e^j + (1 - t^j) (e^(j + 1) + e^(j - 1))

carries the e through its stretch, and leaves a sum of W^p e^j d. The same rule, under the trace, shows that W^p e^j has
the trace B(p, r + j), where B(p, s) counts the walks of p steps, each up or down, from 0 to s. From e d = 1 - t A, the
trace of W^p e^j d is then (1 - c) B(p, r + j - 1) + c B(p, r + j + 1), where c = t^j (1 - t^r) / (1 - t^(r + j)).

The vectors below are indexed by s = r + j, from the least s that can matter.
"""

from functools import cache
from math import comb

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement

from ..._core.costs import LONG, PYTHON, Cost
from ..._core.progress import counted
from ..._core.types import Parts
from ..precision import Precision
from .bands import Vector, bands_at

MOST_LOST_BITS = 1 << 17


class RingPair:
    """
    Two sites, with ``stretch`` sites between them on the way from the first rightwards to the second.

    The ring has these numbers of the labels 0, 1 and 2, none of which is 0. The rate t is neither 0 nor 1.
    """

    def __init__(self, numbers: Parts, t: RingElement, stretch: int, precision: Precision) -> None:
        self.holes, self.ones, self.twos = numbers
        self.n = sum(numbers)
        self.t = t
        self.stretch = stretch
        self.precision = precision
        self.bands = bands_at(precision)

    def cost(self) -> Cost:
        stretch = self.stretch
        length = min(self.ones, stretch) + stretch + 6
        steps = (stretch + 1) ** 2 * (200 * PYTHON + 6 * length * self.bands.steps) // 2
        return Cost(steps + 200 * PYTHON * (stretch + 1) * length, 4 * (stretch + 2) * length * self.bands.words)

    def _binomial(self, n: int, k: int) -> RealBall:
        above, first, second = (self.bands.field(size + 1).gamma() for size in (n, k, n - k))
        return above / (first * second)

    def _closings(self, places: range) -> list[Vector]:
        """
        For each m, count the ways to end at each s if m sites of the stretch take the term 1.

        The other stretch is a walk in the plane. One coordinate is s, and the other is the excess of the 2s over the
        holes among the sites with the term 1. Turned by 45 degrees, it is two independent walks.
        """
        bands, stretch = self.bands, self.stretch
        other = self.n - 2 - stretch
        excess = self.twos - self.holes

        @cache
        def walks(end: int) -> RealBall:
            is_reached = abs(end) <= other and (other + end) % 2 == 0
            return self._binomial(other, (other + end) // 2) if is_reached else bands.field.zero()

        ends = range(excess - stretch, excess + stretch + 1)
        sums = [bands.vector(walks(s + x) * walks(s - x) for s in places) for x in ends]
        found = [sums[stretch]]
        while len(sums) > 1:
            sums = list(map(bands.plus, sums, sums[2:]))
            found.append(sums[len(sums) // 2])
        return found

    def _both_letters(self) -> RealBall:
        """Return the weight of the terms in which both sites take their letter."""
        bands, stretch, t = self.bands, self.stretch, self.precision.ball(self.t)
        # The place of j = 0. A walk is symmetric about s = 0, and from a later first place no error gets this far.
        r = min(self.ones, stretch + 2)
        length = r + stretch + 3
        powers = [t**j for j in range(stretch + 3)]
        moving = [0] * r + [1 - power for power in powers]
        staying = bands.band([], [0] * r + powers, [])
        stepping = bands.band(moving, [], moving)
        walking = bands.band([1] * length, [], [2] + [1] * (length - 1))
        shares = [(1 - power) / (1 - power * t**self.ones) for power in powers]
        closing = bands.band([0] * r + shares, [], [0] * r + [1 - share for share in shares])
        closings = self._closings(range(self.ones - r, self.ones - r + length))
        # For each p, what stands after W^p once the e has passed ``letters`` of the W.
        carried = [bands.vector([0] * (r + 1) + [1])]
        total = bands.field.zero()
        for letters in counted(range(stretch + 1), self.cost().steps > LONG, 3):
            ends = closings[stretch - letters]
            ways = bands.field(comb(stretch, letters))
            for p, vector in enumerate(carried):
                weight = bands.dot(vector, bands.backward(ends, closing, len(vector)))
                total += ways * weight
                ends = bands.backward(ends, walking, r + letters + 3 - p)
            stepped = [bands.forward(vector, stepping) for vector in carried]
            stayed = [bands.forward(vector, staying) for vector in carried]
            carried = [stepped[0], *map(bands.plus, stepped[1:], stayed), stayed[-1]]
        return total

    def chance(self) -> RealBall:
        """Return the probability that the first site has any particle, and the second has the label 2."""
        n, twos, holes = self.n, self.twos, self.holes
        states = self._binomial(n, twos) * self._binomial(n, holes)
        # The terms in which a site takes its 1 are densities on a shorter ring. Those in which both do count twice.
        with_one = QQ((twos * holes * (2 * n - twos - holes), n * n * (n - 1)))
        with_both = QQ((twos * (n - twos) * holes * (n - holes), (n * (n - 1)) ** 2))
        return QQ((twos, n)) - with_one + with_both - self._both_letters() / states


def cheaper_side(numbers: Parts, t: RingElement, gap: int, precision: Precision) -> RingPair:
    """
    Set up the label 2 at one site, and any particle ``gap`` + 1 sites to its right.

    The mirror image with 1/t has the same law, and passes the other side of the ring. On the side whose rate is above 1
    the terms cancel, so that one needs more bits, and is cheaper only if it is short.
    """
    sides = []
    for rate, stretch in (t, sum(numbers) - 2 - gap), (1 / t, gap):
        lost = int(max(0.0, float(precision.ball(rate).log(2).mid())) * comb(stretch + 1, 2))
        if lost <= MOST_LOST_BITS:
            sides.append(RingPair(numbers, rate, stretch, Precision(precision.bits + lost, precision.meaning)))
    return min(sides, key=RingPair.cost)
