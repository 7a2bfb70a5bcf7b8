"""
Sums over the paired queues of a few species, from site 1 rightwards, in time polynomial in the number of sites.

Between two rows, the balls of each species wait in a line for a ball below (Martin; Prolhac, Evans and Mallick). With
m of them waiting, they let one pass with weight t^m and take it with weight 1 - t^m. Larger labels choose first, and a
ball directly above takes what reaches its species. Around the ring the lines may start with any lengths, so weights
are polynomials in one u = t^m for each line, and the sum over m turns u^K into 1 / (1 - t^K).

A *line* below is such a waiting line, and there is one for each species between each two rows.
Species count from 0 for the largest label, and rows from 0 at the top, so that row j holds the species up to j.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from math import prod
from operator import mul

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ..._core.costs import Cost, word_budget
from ..._core.partitions import multinomial
from ..._core.polynomials import ZT
from ..._core.types import Parts
from ..._engine.grids import LANES, Axis, Grid
from ..._engine.primes import BITS, primes_for
from ..._kernels.modular.circuits import MINUS_ONE, ONE, ZERO, Plan
from ..._kernels.modular.grids import Coefficients
from ..rates import Rates

# For each line, the register of a weight for each change of its length since site 1, from -count to count.
LineWeights = list[list[int]]


def _cells(numbers: Parts) -> tuple[int, int]:
    """Bound the number of ways to count the balls of each row by species, and the terms of the weight of each."""
    states = prod((count + 1) ** (len(numbers) - z) for z, count in enumerate(numbers))
    return states, states // prod(count + 1 for count in numbers)


def _indicators(plan: Plan, size: int) -> list[int]:
    """Return, for each i below ``size``, the polynomial in q that is 1 at i and 0 at the other such numbers."""
    differences = [plan.polynomial([(1, 0, 1), (0, 0, -i)]) for i in range(size)]
    before = list(accumulate(differences, plan.times, initial=ONE))
    after = list(accumulate(reversed(differences), plan.times, initial=ONE))
    inverses = (plan.inverse(plan.polynomial([(0, 0, i)])) for i in range(1, size))
    over_factorial = list(accumulate(inverses, plan.times, initial=ONE))
    found = []
    for i, later in enumerate(reversed(range(size))):
        scale = plan.times(plan.times(over_factorial[i], over_factorial[later]), MINUS_ONE if later % 2 else ONE)
        found.append(plan.times(scale, plan.times(before[i], after[later])))
    return found


class SiteBySite:
    """
    The sum for these numbers of particles, from the largest label down to the holes. None of them is 0.

    The x are rational, and t is not 1. The sum runs on the modular engine, which has only the variables q and t. So the
    u of each line becomes q^stride, with strides so far apart that the exponents of all u are the digits of one of q.
    At t = 0, the digits of the value of q are instead the lengths with which the lines start.
    """

    def __init__(self, numbers: Parts, rates: Rates) -> None:
        self.rates = rates
        self.n = rates.n
        self.species = len(numbers) - 1
        # With equal rates, reversing both the ring and the order of the labels keeps the law.
        self.is_reversed = rates.is_uniform and _cells(numbers[:0:-1]) < _cells(numbers[:-1])
        self.numbers = numbers[:0:-1] if self.is_reversed else numbers[:-1]
        self.states, self.length = _cells(self.numbers)
        # A line meets each ball below that is not of a larger label, and each meeting gives t^(2 count) at most.
        self.degree = sum(2 * count * (count + passed) for count, passed, _ in self._lines()) if rates.a else 0

    def _lines(self) -> Iterator[tuple[int, int, int]]:
        """Yield, for each line, its number of balls, the number of balls that pass it, and its stride."""
        stride = 1
        for row in range(self.species - 1):
            for z, count in enumerate(self.numbers[: row + 1]):
                yield count, sum(self.numbers[z + 1 : row + 2]), stride
                stride *= count + 1

    def cost(self, events: int) -> Cost:
        """Each product is made once for every prime and every point of the grid. Events share most of them."""
        products = self.states * self.n * 3**self.species * (9 + events) // 80
        rates = self.rates
        bits = 2 * self.n * self.species + (
            self.degree * max(rates.a, rates.b).bit_length() if rates.is_rational else 0
        )
        bits += (rates.bits_of_x - 1) * sum(accumulate(self.numbers))
        points = self.length * (1 if rates.is_rational else self.degree + 1)
        steps = products * (30 + 2 * (1 + bits // BITS) * (1 + points // LANES))
        return Cost(steps + 10**6 * events, max(20 * products // (9 + events), self.length**2))

    def _size(self) -> int:
        """Bound the sum of the sizes of all terms: the labelled queues, with a binomial for each ball in a line."""
        sizes = list(accumulate(self.numbers))
        queues = prod(multinomial([*self.numbers[: row + 1], self.n - size]) for row, size in enumerate(sizes))
        largest_x = max(self.rates.scaled(site) for site in range(1, self.n + 1))
        return queues * largest_x ** sum(sizes) << sum(sizes[:-1])

    def _line_weights(self, plan: Plan) -> tuple[LineWeights, LineWeights]:
        """
        Return the weights with which a line lets a ball pass, and takes it.

        They are written in u / t^count, which avoids negative powers of t. Every queue has equally many passing balls,
        so their factors u are left out here, and ``_traces`` puts them back.
        """
        passing = []
        taking = []
        for count, _, stride in self._lines():
            levels = range(2 * count + 1)
            passing.append([plan.polynomial([(0, level, 1)]) for level in levels])
            taking.append([plan.polynomial([(0, 0, 1), (stride, level, -1)]) for level in levels])
        return passing, taking

    def _line_weights_at_zero(self, plan: Plan) -> tuple[LineWeights, LineWeights]:
        """At t = 0 a line lets a ball pass if it is empty, and takes it if not."""
        indicators = _indicators(plan, self.length)
        passing = []
        for count, _, stride in self._lines():
            starts = [ZERO] * (count + 1)
            for value, indicator in enumerate(indicators):
                digit = value // stride % (count + 1)
                starts[digit] = plan.dot([(ONE, starts[digit]), (ONE, indicator)])
            passing.append([*reversed(starts), *[ZERO] * count])
        return passing, [[plan.dot([(ONE, ONE), (MINUS_ONE, is_empty)]) for is_empty in line] for line in passing]

    def _traces(self, plan: Plan, totals: Sequence[int]) -> Iterator[RingElement]:
        rates = self.rates
        if not rates.a:
            starts = [(value, 1) for value in range(self.length)]
            found = Coefficients(plan, totals, starts, 1, primes_for(self._size()))
            yield from (QQ(sum(found.terms(index)[1])) for index in range(len(totals)))
            return
        t = QQ((rates.a, rates.b)) if rates.is_rational else ZT.fraction_field().gen()
        grid = Grid(Axis(self.length - 1), Axis(self.degree, t if rates.is_rational else None), self._size())
        found = grid.run(plan, totals)
        factors = [
            [(1 - t**passed) / ((1 - t**K) * t ** (count * K)) for K in range(passed, passed + count + 1)]
            for count, passed, _ in self._lines()
        ]
        for index in range(len(totals)):
            weights: list[RingElement] = [0] * (self.length * grid.t.points())
            for place, weight in zip(*found.terms(index)):
                weights[place] = weight
            if not rates.is_rational:
                weights = [ZT(weights[power :: self.length]) for power in range(self.length)]
            for own in factors:
                weights = [sum(map(mul, weights[i : i + len(own)], own)) for i in range(0, len(weights), len(own))]
            yield t.parent()(weights[0]) / grid.scale()

    def chances(self, events: Sequence[Mapping[int, Collection[int]]]) -> list[RingElement]:
        """Return the probability of each event, which allows some labels at some sites."""
        rates = self.rates
        # The label of each species, and then of the hole.
        labels = range(self.species + 1) if self.is_reversed else range(self.species, -1, -1)
        sites = range(self.n, 0, -1) if self.is_reversed else range(1, self.n + 1)
        flags = [[[label in own.get(site, labels) for label in labels] for site in sites] for own in events]
        # The events share the work on the sites after the last that they name, so the ring is cut there.
        named = [place for place, site in enumerate(sites) if any(site in own for own in events)]
        gaps = {place: (place - earlier - 1) % self.n for earlier, place in pairwise([named[-1], *named])}
        first = max(gaps, key=gaps.__getitem__)
        with word_budget() as budget:
            plan = Plan(budget)
            balls = [plan.polynomial([(0, 0, rates.scaled(site))]) for site in (*sites[first:], *sites[:first])]
            weights = self._line_weights(plan) if rates.a else self._line_weights_at_zero(plan)
            totals = plan.matrix_product(self.numbers, *weights, balls, [own[first:] + own[:first] for own in flags])
        rows = rates.elementary(sum(self.numbers))
        all_queues = prod(rows[size] for size in accumulate(self.numbers))
        values = (trace / all_queues for trace in self._traces(plan, totals))
        return list(map(rates.value_of, values))
