"""
Any sites of the ASEP on the infinite line, enclosed by passing the columns of its queue from left to right.

Only finitely many states of the waiting labels are kept, and every weight is rounded down. At a named site, the weight
with a wrong label is removed and summed. So that sum is a lower bound for the complement of the event, and the weight
that is left at the end is one for the event. Floats only choose the states, and a poor choice gives a wide ball.

The species are 0, ..., L, and ``at_least[a]`` is the density of those from a up. Row a has the *odds* y_a of a ball.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, combinations, count, pairwise
from math import ceil, exp, factorial, log, log1p, prod

from sage.rings.real_arb import RealBall

from ..._core.costs import LONG, PYTHON, Cost
from ..._core.progress import counted
from ..._kernels.particles.waiting import MOST_LIMBS, MOST_ROWS, Waiting
from ..precision import Precision

# The cost of the cheapest waiting label. The others are rounded to whole numbers on this scale.
LEAST_STEP = 8
MOST_STATES = 1 << 31


def _log_of_product(z: float, t: float) -> float:
    """Estimate the logarithm of (1 - z)(1 - z t)(1 - z t^2)..., by a series in the later factors."""
    return log1p(-z) - sum((z * t) ** k / (k * (1 - t**k)) for k in range(1, 30))


class Columns:
    def __init__(
        self, named: Mapping[int, frozenset[int]], at_least: Sequence[RealBall], t: RealBall, precision: Precision
    ) -> None:
        """``named`` has the species that some sites may hold. The first of those is 0, and t is below 1."""
        self.named = named
        self.span = max(named) + 1
        self.densities = at_least[1:-1]
        self.rows = len(self.densities)
        self.odds = [density / (1 - density) for density in self.densities]
        self.t = t
        self.field = precision.field
        # The error is absolute, so it must be smaller for a rare event.
        alone = (self.field.sum(at_least[a] - at_least[a + 1] for a in own) for own in named.values())
        self.bits = precision.bits - sum(float(share.log(2).mid()) for share in alone)
        self.gaps = [float((lower / upper).log().mid()) for lower, upper in pairwise(self.odds)]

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
        """The cost of a stationary state is a sum over the independent draws of the past, so Chernoff bounds it."""
        t = float(self.t.mid())
        draws = [(exp(-sum(self.gaps[r:a])), self.steps[a - 1]) for r, a in combinations(range(self.rows), 2)]
        most = min(gap / step for gap, step in zip(self.gaps, self.steps))
        # Each column loses at most the states outside. Trials found these two bounds too careful by 400 times or more.
        wanted = self.bits * log(2) + log(self.span) - log(400)

        def enough(rate: float) -> float:
            growth = sum(_log_of_product(z, t) - _log_of_product(z * exp(rate * step), t) for z, step in draws)
            return (wanted + growth) / rate

        return max(LEAST_STEP, ceil(min(enough(most * (1 - 0.7**k)) for k in range(1, 14))))

    @cached_property
    def states(self) -> int:
        """Estimate the number of states, as the volume of a simplex."""
        costs = [cost for row in range(self.rows - 1) for cost in accumulate(self.steps[row:])]
        return 1 + (self.budget + sum(costs) // 2) ** len(costs) // (factorial(len(costs)) * prod(costs))

    @cached_property
    def products(self) -> int:
        """Count the products of weights, with the past as some more columns."""
        return (
            self.states * (self.span + self.budget // LEAST_STEP) * self.rows * (self.rows + 1) * (self.rows + 2) // 3
        )

    @cached_property
    def limbs(self) -> int:
        """A product loses half a unit on average, but many of them are 0."""
        return ceil((self.bits + log(self.products, 2) - 1.5) / 64)

    def cost(self) -> Cost:
        constants = 1000 * PYTHON * self.rows**2 * (10 + self.budget // LEAST_STEP) // 10
        steps = self.products * self.limbs**2 + constants + 100 * PYTHON * self.span
        return Cost(steps, self.states * (self.rows**2 + (2 * self.rows + 3) * self.limbs))

    def _below(self, chance: RealBall) -> int:
        """Round a chance down to the kernel's form."""
        whole = 1 << 64 * self.limbs
        return max(0, min(whole - 1, int((chance.lower() << 64 * self.limbs).floor())))

    def _shares(self, z: RealBall, most: int) -> Iterator[int]:
        """Yield the chance of each number g of draws up to ``most``. It is proportional to z^g / (t; t)_g."""
        terms = [self.field.one()]
        total = terms[0]
        for g in count(1):
            ratio = z / (1 - self.t**g)
            terms.append(terms[-1] * ratio)
            total += terms[-1]
            # The ratios fall, so a geometric series bounds the later terms.
            if ratio < 1 and (rest := terms[-1] * ratio / (1 - ratio)) < total >> ceil(self.bits) + 16:
                break
        return (self._below(term / (total + rest)) for term in terms[: most + 1])

    def chance(self) -> RealBall:
        powers = (self.t**k for k in range(self.budget // LEAST_STEP + 1))
        law = Waiting(self.steps, self.budget, self.limbs, [(self._below(own), self._below(1 - own)) for own in powers])
        is_long = self.cost().steps > LONG
        past = [(r, a) for r in range(self.rows - 1, 0, -1) for a in range(r + 1, self.rows + 1)]
        for r, a in counted(past, is_long):
            law.draw(a, self._shares(self.odds[a - 1] / self.odds[r - 1], self.budget // self.steps[a - 2]))
        chances = [(self._below(density), self._below(1 - density)) for density in self.densities]
        anything = range(self.rows + 1)
        refused = sum(
            law.column(chances, self.named.get(site, anything)) for site in counted(range(self.span), is_long)
        )
        lower, upper = (self.field(end) >> 64 * self.limbs for end in (law.rest(), (1 << 64 * self.limbs) - refused))
        return lower.union(upper)
