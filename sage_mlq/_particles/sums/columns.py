"""
Any sites of the infinite line, enclosed by passing the columns of its queue, which is fermionic or bosonic.

Only finitely many states of the waiting labels are kept, and every weight is rounded down. At a named site, the weight
with a wrong label is removed and summed. So that sum is a lower bound for the complement of the event, and the weight
that is left at the end is one for the event. Floats only choose the states, and a poor choice gives a wide ball.

The species are 1, ..., L, and 0 is an empty fermionic site. Row a has the *odds* y_a, as in a sample.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate, combinations, pairwise
from math import ceil, factorial, log, prod

from sage.rings.real_arb import RealBall

from ..._core.costs import LONG, PYTHON, Cost
from ..._core.progress import counted
from ..._kernels.particles.waiting import MOST_LIMBS, MOST_ROWS, Waiting
from ..precision import Precision
from . import piles

# The cost of the cheapest waiting label. The others are rounded to whole numbers on this scale.
LEAST_STEP = 8
MOST_STATES = 1 << 31
# The numbers of draws are listed until their rest is this many bits below the error that is aimed at.
BITS_OF_DRAWS = 16


class Columns:
    """The start, and the choice of the states. The error is absolute, so ``bits`` must count how rare the event is."""

    def __init__(self, odds: Sequence[RealBall], t: RealBall, span: int, bits: float) -> None:
        self.odds = odds
        self.rows = len(odds)
        self.t = t
        self.span = span
        self.bits = bits
        self.field = t.parent()
        self.gaps = [float((lower / upper).log().mid()) for lower, upper in pairwise(odds)]

    def _column(self, law: Waiting, site: int) -> int:
        """Pass one column, and return the weight that it refuses."""
        raise NotImplementedError

    @cached_property
    def cells(self) -> int:
        """How many times a column passes through each of its rows."""
        return 1

    def can_run(self) -> bool:
        """Labels that are very thin, or a t that is very near 1, would leave too many states even to count."""
        is_sure = self.bits < 32 * MOST_LIMBS and all(1e-6 < gap < 100 for gap in self.gaps) and self.t.mid() < 0.999999
        return is_sure and self.rows <= MOST_ROWS and self.span < 1 << 62 and self.states < MOST_STATES

    @cached_property
    def steps(self) -> list[int]:
        """A label that waits for row a is rarer by the ratio of the odds for each row that it has come down."""
        return [round(LEAST_STEP * gap / min(self.gaps)) for gap in self.gaps]

    @cached_property
    def budget(self) -> int:
        """The cost of a stationary state is a sum over the independent draws of the past."""
        draws = Counter((-sum(self.gaps[r:a]), self.steps[a - 1]) for r, a in combinations(range(self.rows), 2))
        # Each column loses at most the states outside. Trials found these two bounds too careful by 400 times or more.
        wanted = self.bits * log(2) + log(self.span) - log(400)
        return max(LEAST_STEP, piles.Tails(self.t).bound(draws, wanted))

    @cached_property
    def states(self) -> int:
        """Estimate the number of states, as the volume of a simplex."""
        costs = [cost for row in range(self.rows - 1) for cost in accumulate(self.steps[row:])]
        return 1 + (self.budget + sum(costs) // 2) ** len(costs) // (factorial(len(costs)) * prod(costs))

    @cached_property
    def products(self) -> int:
        """Count the products of weights, with the past as some more columns."""
        columns = self.span * self.cells + self.budget // LEAST_STEP
        return self.states * columns * self.rows * (self.rows + 1) * (self.rows + 2) // 3

    @cached_property
    def limbs(self) -> int:
        """A product loses half a unit on average, but many of them are 0."""
        return ceil((self.bits + log(self.products, 2) - 1.5) / 64)

    def cost(self) -> Cost:
        constants = 1000 * PYTHON * self.rows**2 * (10 + self.budget // LEAST_STEP + self.cells) // 10
        steps = self.products * self.limbs**2 + constants + 100 * PYTHON * self.span * self.cells
        return Cost(steps, self.states * (self.rows**2 + (2 * self.rows + 3) * self.limbs) + 30 * self.cells)

    def _below(self, chance: RealBall) -> int:
        """Round a chance down to the kernel's form."""
        whole = 1 << 64 * self.limbs
        return max(0, min(whole - 1, int((chance.lower() << 64 * self.limbs).floor())))

    def _shares(self, row: int, z: RealBall) -> list[int]:
        """Return the chance of each number of draws from a row, as far as their labels can wait within the budget."""
        listed, _ = piles.chances(z, self.t, self.bits + BITS_OF_DRAWS + log(self.span, 2))
        return list(map(self._below, listed if row == 1 else listed[: self.budget // self.steps[row - 2] + 1]))

    def chance(self) -> RealBall:
        powers = (self.t**k for k in range(self.budget // LEAST_STEP + 1))
        law = Waiting(self.steps, self.budget, self.limbs, [(self._below(own), self._below(1 - own)) for own in powers])
        is_long = self.cost().steps > LONG
        past = [(r, a) for r in range(self.rows - 1, 0, -1) for a in range(r + 1, self.rows + 1)]
        for r, a in counted(past, is_long):
            law.draw(a, self._shares(a, self.odds[a - 1] / self.odds[r - 1]))
        refused = sum(self._column(law, site) for site in counted(range(self.span), is_long))
        lower, upper = (self.field(end) >> 64 * self.limbs for end in (law.rest(), (1 << 64 * self.limbs) - refused))
        return lower.union(upper)


class FermionicColumns(Columns):
    def __init__(
        self, named: Mapping[int, frozenset[int]], at_least: Sequence[RealBall], t: RealBall, precision: Precision
    ) -> None:
        """``named`` has the species that some sites may hold, from 0 on. ``at_least[a]`` is the density from a up."""
        self.named = named
        self.densities = at_least[1:-1]
        alone = (precision.field.sum(at_least[a] - at_least[a + 1] for a in own) for own in named.values())
        odds = [density / (1 - density) for density in self.densities]
        super().__init__(odds, t, max(named) + 1, precision.bits + piles.lost_bits(alone))

    @cached_property
    def chances(self) -> list[tuple[int, int]]:
        return [(self._below(density), self._below(1 - density)) for density in self.densities]

    def _column(self, law: Waiting, site: int) -> int:
        return law.column(self.chances, self.named.get(site, range(self.rows + 1)))


class BosonicColumns(Columns):
    """At a named site, row 1 has just one ball for each set of species in ``named``, and they draw in that order."""

    def __init__(
        self, named: Mapping[int, Sequence[frozenset[int]]], odds: Sequence[RealBall], t: RealBall, bits: float
    ) -> None:
        self.named = named
        super().__init__(odds, t, max(named) + 1, bits)

    @cached_property
    def cells(self) -> int:
        return piles.Tails(self.t).of_sites(self.odds[0], 1, self.bits + BITS_OF_DRAWS)

    @cached_property
    def shares(self) -> list[list[int]]:
        return [self._shares(row, z) for row, z in enumerate(self.odds, 1)]

    def _column(self, law: Waiting, site: int) -> int:
        """Each row draws before it receives the draws of the row above. In the last column only row 1 matters."""
        refused = sum(map(law.ball, self.named.get(site, ())))
        if site + 1 < self.span:
            for row in range(1 + (site in self.named), self.rows + 1):
                law.draw(row, self.shares[row - 1])
        return refused
