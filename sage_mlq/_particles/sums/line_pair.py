"""
The ASEP on the infinite line with the species 0, 1 and 2, by a matrix product.

A window is read from right to left, and a function of the number m of labels 2 that wait between the two rows of the
queue is followed. It is kept in the basis g_j = (1 - t^m) ... (1 - t^(m - j + 1)), which has no pole at t = 0. The mean
of g_j is z^j, where z is the chance that a column has a ball only above, over the chance that it has one only below.
"""

from collections.abc import Sequence
from itertools import accumulate, repeat
from operator import mul

from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.costs import LONG, PYTHON, Cost
from ..._core.progress import counted
from ..precision import Precision
from ..rates import Cleared, homogeneous_powers
from .bands import BallBands, Band, Bands, Vector, bands_at
from .windows import Window

ANY = frozenset([0, 1, 2])


class TwoSpeciesLine:
    """``at_least`` has the density of the species from each one up."""

    bands = Bands()

    def __init__(self, at_least: Sequence[RingElement], t: RingElement, field: Parent) -> None:
        upper, lower = at_least[2], at_least[1]
        cleared = Cleared([upper * lower, (1 - upper) * lower, (1 - upper) * (1 - lower), upper * (1 - lower)], field)
        self.both, self.below, self.neither, self.above = cleared.numerators
        self.denominator = cleared.denominator
        self.powers = homogeneous_powers(t, field)
        self.field = field

    def band(self, allowed: frozenset[int], size: int) -> Band:
        """Return the matrix of a site on the first ``size`` of the g_j. It is scaled to have no denominators."""
        power = self.powers(size - 1)
        whole = power[0]
        staying = whole * (self.both * (2 in allowed) + self.neither * (0 in allowed))
        passing = self.below * (1 in allowed) + self.above * (0 in allowed)
        rests = [whole - own for own in power]
        # The labels 2 and 1 raise j with the weights 1 and -t^j. In balls their sum must be exactly 0 at j = 0.
        if 1 in allowed:
            rising = rests if 2 in allowed else [-own for own in power]
        else:
            rising = [whole] * size if 2 in allowed else []
        return self.bands.band(
            [self.above * rest for rest in rests] if 0 in allowed else [],
            [staying + passing * own for own in power],
            [self.below * weight for weight in rising],
        )

    def means(self, size: int) -> list[RingElement]:
        """Return the means of the first g_j, times a common factor."""
        above, below = (list(accumulate(repeat(ratio, size - 1), mul, initial=1)) for ratio in (self.above, self.below))
        return list(map(mul, above, reversed(below)))

    def chance(self, window: Window) -> RingElement:
        weights = self.bands.vector([1])
        scale = 1
        for size, allowed in enumerate(counted(window, len(window) ** 2 * PYTHON > LONG, 2), 1):
            weights = self.bands.forward(weights, self.band(allowed, size))
            scale *= self.powers(size - 1, 0, 1)[0] * self.denominator
        means = self.means(len(window) + 1)
        return self.field(self.bands.dot(weights, self.bands.vector(means))) / self.field(scale * means[0])


class TwoSpeciesInBalls(TwoSpeciesLine):
    """Nothing is scaled, so a matrix serves every smaller size too."""

    bands: BallBands

    def __init__(self, at_least: Sequence[RingElement], t: RingElement, precision: Precision) -> None:
        super().__init__(list(map(precision.ball, at_least)), precision.ball(t), precision.field)
        self.bands = bands_at(precision)
        self.matrices: dict[frozenset[int], Band] = {}
        self.form = self.bands.vector([])
        # The covariances for the gaps 0, 1, ..., and the vector that gave the last one.
        self.covariances: list[RealBall] = []
        self.weights = self.bands.vector([1])

    def band(self, allowed: frozenset[int], size: int) -> Band:
        if allowed not in self.matrices or len(self.matrices[allowed].same) < size:
            self.matrices[allowed] = super().band(allowed, 2 * size)
        return self.matrices[allowed]

    def cost(self, span: int) -> Cost:
        return Cost(span * (500 * PYTHON + 2 * span * self.bands.steps), 20 * span * self.bands.words)

    def cost_of_covariance(self, gap: int) -> Cost:
        """Only the gaps that are new cost anything."""
        steps, words = self.cost(gap + 1)
        return Cost(max(0, steps - self.cost(len(self.covariances)).steps), words)

    def _excess(self, size: int) -> Vector:
        """Return, on each g_j, the mean over the states with a ball in row 1 at the next site, less its share."""
        if len(self.form) < size:
            z = self.above / self.below
            factor = self.above - self.below
            self.form = self.bands.vector(factor * (1 - own) * z**j for j, own in enumerate(self.powers(2 * size)))
        return self.form

    def covariance(self, gap: int) -> RealBall:
        """Return the covariance of a species from 1 up at one site, and of the species 2 after ``gap`` more sites."""
        for new in counted(range(len(self.covariances), gap + 1), self.cost_of_covariance(gap).steps > LONG, 2):
            # The vector is a step ahead already if an interrupt came just before the last line.
            if len(self.weights) == new + 1:
                self.weights = self.bands.forward(self.weights, self.band(ANY if new else frozenset([2]), new + 1))
            self.covariances.append(self.bands.dot(self.weights, self._excess(new + 2)))
        return self.covariances[gap]
