"""
The Yang--Baxter equation for the table of the boxes, which is the step of the manual's proof that is a computation.

Two hands bring two strengths at most, and take two away. So a box with nine strengths is general: those four, and the
five ranges around them. Each power of t with the count of a strength as its exponent is a variable.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product

from sage.combinat.partition import Partition
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._core.types import Parts
from .._particles.sums import windows
from .judges import Case, Identity

STRENGTHS = 9
# The table takes integers as counts. Strength j gets BASE^(j + 1) + 2, so the digits of an exponent show which counts
# it adds up. The 2 lets both hands take one out, and loses nothing, since the variable takes any value beside it.
BASE = 64

# A sum of states with their weights. A state has what the two hands hold, and what the box holds.
States = dict[tuple[int, int, Parts], MPolynomial]


class YangBaxter:
    def __init__(self) -> None:
        ring = PolynomialRing(ZZ, ["t", "Y", "sigma", "x", "x1", *(f"u{j}" for j in range(STRENGTHS))])
        self.t, self.Y, self.sigma, self.x, self.x1, *self.of_counts = ring.gens()
        self.box = tuple(BASE ** (j + 1) + 2 for j in range(STRENGTHS))
        self.power = cache(self._power)

    def _power(self, exponent: int) -> MPolynomial:
        value = self.t.parent().one()
        for variable, digit in zip([self.t, *self.of_counts], ZZ(exponent).digits(BASE)):
            value *= variable**digit
        return value

    def _passed(self, states: States, x: MPolynomial) -> States:
        """Let the first hand pass the box, and then put it second. The weights are scaled by 1 + Y x."""
        found: States = defaultdict(int)
        rates = [1 + self.Y * x, self.Y * x, self.sigma]
        for (first, second, box), weight in states.items():
            for out, left, factor in windows.moves(first, box, rates, self.power):
                found[second, out, left] += weight * factor
        return found

    def _crossed(self, states: States) -> States:
        """Apply 1 + kappa H to the hands, scaled by the denominator of kappa."""
        found: States = defaultdict(int)
        for (first, second, box), weight in states.items():
            swapped = (self.x1 - self.x) * (self.t if first > second else 1)
            found[second, first, box] += weight * swapped
            found[first, second, box] += weight * (self.x1 - self.t * self.x - swapped)
        return found

    def sides(self, first: int, second: int) -> list[States]:
        start = {(first, second, self.box): 1}
        left = self._crossed(self._passed(self._passed(start, self.x), self.x1))
        right = self._passed(self._passed(self._crossed(start), self.x1), self.x)
        return [{state: weight for state, weight in side.items() if weight} for side in (left, right)]


def _all_entries(shape: Partition) -> Iterator[Case]:
    """The computation has no size, so the empty partition has all of it."""
    if shape:
        return
    equation = YangBaxter()
    for first, second in product([windows.NOTHING, *range(1, STRENGTHS, 2)], repeat=2):
        left, right = equation.sides(first, second)
        for state in sorted({*left, *right}):
            yield f"the hands {first, second} become {state[:2]}", left.get(state, 0), right.get(state, 0)


IDENTITIES = [Identity("Yang-Baxter equation of the boxes", "(expansion in all variables)", _all_entries)]
