"""Exact samples of the queues on the infinite line. The kernel draws them, once their size is known to be in reach."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from ..._core.costs import PYTHON, afford
from ..._core.options import refuse_above
from ..._core.polynomials import bulk
from ..._kernels.kinds import Row
from ..._kernels.particles.sampling import InfiniteQueues, Levels
from .sampling import generator

Piles = tuple[tuple[Integer, ...], ...]


def _fraction(value: Rational) -> tuple[int, int]:
    return int(value.numerator()), int(value.denominator())


def _levels(scale: Rational, t: Rational) -> Levels:
    """Find a level k from which the numbers scale * t^k sum to 1 at most. Floats only make the first guess."""
    reals = RealField(64 + t.height().nbits())
    first_rare = max(0, int(reals((1 - t) / scale).log() / reals(t).log())) if t else int(scale == 1)
    afford(words=10 * first_rare * t.height().nbits(), advice="Use a smaller t")
    while scale * t**first_rare > 1 - t:
        first_rare += 1
    return Levels(_fraction(scale), *_fraction(t), first_rare)


class LineSampler:
    """The ``odds`` of the rows decrease from row 1 up, and t is below 1."""

    def __init__(self, odds: Sequence[Rational], t: Rational) -> None:
        self.odds = odds
        self.t = t
        self.rows = len(odds)
        # About how many labels wait between two rows at most. Thin labels and a t near 1 make that large.
        self.longest_line = max((int(a / ((a - b) * (1 - t) ** 2)) for a, b in pairwise(odds)), default=0)

    @cached_property
    def levels_of_past(self) -> Levels:
        """A single row has no past."""
        return _levels(QQ.one(), self.t if self.rows > 1 else QQ.zero())

    @cached_property
    def levels_of_cells(self) -> list[Levels]:
        return [_levels(z, self.t) for z in self.odds]

    def _queues(self, steps_of_cells: int) -> InfiniteQueues:
        refuse_above("max_list", self.rows * self.longest_line, "waiting labels", "Use thicker labels or a smaller t")
        afford(PYTHON * self.rows * (steps_of_cells + 100 * self.rows))
        odds = list(map(_fraction, self.odds))
        return InfiniteQueues(odds, *_fraction(self.t), self.levels_of_past, generator().getrandbits)

    def fermionic(self, length: int, all_rows: bool) -> list[Row]:
        return self._queues(length).fermionic(length, all_rows)

    @cached_property
    def most_density(self) -> Rational:
        """A bound on the mean number of balls in a bosonic cell."""
        return self.odds[0] / (1 - self.odds[0]) + self.odds[0] * self.t / ((1 - self.odds[0] * self.t) * (1 - self.t))

    def bosonic(self, length: int, all_rows: bool, labels: Sequence[Integer]) -> list[Piles]:
        balls = int(length * self.most_density)
        refuse_above("max_list", balls * (self.rows if all_rows else 1), "particles", "Draw a shorter window")
        queues = self._queues(length + int(balls / (1 - self.t)))
        with bulk():
            return queues.bosonic(length, all_rows, self.levels_of_cells, list(labels))
