"""The TAZRP, by bosonic queues, by the product law of one species, and by the matrix product of two."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import product

from sage.misc.misc_c import prod
from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost, Route, afford, answer
from ..._core.types import Parts
from ..._kernels.kinds import LEFT
from ..._queues.rows.ferrari_martin import by_site
from ..._queues.rows.preimages import Above, Line
from ..._queues.rows.ranking.products import Product
from ..rates import Rates
from ..sums.row_by_row import RowByRow
from ..sums.zero_range_pair import Factors, ZeroRangePair
from ..system import Site, System
from .events import Sites, Table
from .ring import RingQueues
from .solver import Allowed, State

# A function of the number of particles of one species at one site. It is 0 at the numbers that are left out.
Factor = Mapping[int, int]


@dataclass
class Mean:
    """
    The question of a route: the mean of a product, with a ``factor(site, species)`` for some sites and all species.

    Both probabilities and correlations are such means. If this is the probability of one state, that is its ``line``.
    """

    solver: ZeroRangeRing
    sites: Parts
    factor: Callable[[int, int], Factor]
    line: Line = ()

    def cost_of_product_laws(self) -> Cost:
        solver = self.solver
        count = solver.sizes[0]
        terms = prod(len(self.factor(site, 1)) for site in self.sites) * len(self.sites)
        return Cost(PYTHON * len(solver.sizes) * (terms + count * min(count, solver.n)))

    def by_product_laws(self) -> RingElement:
        solver = self.solver
        return prod(
            solver.mean_of_one_species(solver.particles.numbers[label], {i: self.factor(i, k) for i in self.sites})
            for k, label in enumerate(solver.labels[1:], 1)
        )

    def by_matrix_product(self) -> RingElement:
        pair = self.solver.pair

        def listed(site: int, species: int, most: int) -> Parts:
            factor = self.factor(site, species)
            return tuple(factor.get(count, 0) for count in range(most + 1))

        return pair.expected({i: Factors(listed(i, 2, pair.twos), listed(i, 1, pair.ones)) for i in self.sites})

    def by_law(self) -> RingElement:
        solver = self.solver
        species = list(enumerate(solver.labels[1:], 1))
        factors = [(place, a, self.factor(i, k)) for place, i in enumerate(self.sites) for k, a in species]
        return solver.field.sum(
            p * prod(factor.get(held[place].count(a), 0) for place, a, factor in factors)
            for held, p in solver.stored_marginal(self.sites).items()
        )


class ZeroRangeRing(RingQueues):
    sums_rows = True

    def __init__(self, system: System, rates: Rates) -> None:
        super().__init__(system, rates)
        self.count = len(self.particles.shape)
        # The weight of all rows of each size, on all sites but some.
        self.totals_without = cache(lambda sites: self.sums.row_totals(self.count, sites))
        self.stored_marginal = lru_cache(maxsize=4)(self.marginal_of_law)
        # At t = 1 the species are independent.
        self.has_product_law: bool = len(self.sizes) < 2 or rates.t == 1

    @cached_property
    def has_matrix_product(self) -> bool:
        """It divides by 1 - t^k, for k up to twice the number of particles. Far more of those are out of its reach."""
        powers = range(1, 2 if self.rates.is_rational else min(2 * self.count + 2, 1000))
        return len(self.sizes) == 2 and all(self.rates.t**k != 1 for k in powers)

    @property
    def totals(self) -> list[RingElement]:
        return self.totals_without(frozenset())

    @cached_property
    def pair(self) -> ZeroRangePair:
        return ZeroRangePair(self.sums, self.sizes[1], self.sizes[0] - self.sizes[1])

    def mean_of_one_species(self, count: int, factors: Mapping[int, Factor]) -> RingElement:
        """The law of a single species is a product over the sites."""
        elsewhere = self.totals_without(frozenset(factors))
        total = 0
        for chosen in product(*(factor.items() for factor in factors.values())):
            if sum(number for number, _ in chosen) <= count:
                left, weight = count, 1
                for site, (number, value) in zip(factors, chosen):
                    weight *= value * self.sums.pile_weight(left, number, site)
                    left -= number
                total += weight * elsewhere[left]
        return self.sums.quotient(total, self.totals[count])

    def cost_upwards(self, line: Line) -> Cost:
        """Only the number of rows above the state is known beforehand."""
        rows = Above(self.n, LEFT).total(line, 1) if len(self.sizes) > 2 else 1
        return Cost(min(10**11, PYTHON * (self.n + 100) * (rows + self.count)))

    def probability_upwards(self, line: Line) -> RingElement:
        """At t = 0, follow the labelling upwards from the state."""
        rates = self.sums

        def weight(line: Line) -> RingElement:
            return prod([rates.scaled(column) for column, _ in line])

        level = {line: 1}
        above = Above(self.n, LEFT)
        last = len(self.sizes) - 1
        for r in range(1, last):
            afford(words=10 * above.estimate(list(level), r))
            level = above.pull(level, r, weight)
        top = sum(value * weight(line) * above.total(line, last, rates.scaled) for line, value in level.items())
        return rates.quotient(top, prod([self.totals[size] for size in self.sizes]))

    def density_from(self, label: int, site: int) -> RingElement:
        """Differentiate the weight of all rows by x at the site."""
        rates, totals = self.sums, self.totals
        m = self.at_least(label)
        total = 0
        factor = 1
        for j in range(1, m + 1):
            total += factor * (rates.gaussians(m)[j] if rates.a else 1) * rates.scaled(site) ** j * totals[m - j]
            factor *= rates.b**j - rates.a**j
        return rates.quotient(total, totals[m])

    def density(self, label: int, site: int) -> RingElement:
        return self.density_from(label, site) - self.density_from(self.next_label(label), site)

    def mean_of_numbers(self, first: tuple[int, int], second: tuple[int, int]) -> RingElement:
        """Return the mean product of two numbers of particles, each given by its site and its species."""

        def factor(site: int, species: int) -> Factor:
            power = (first, second).count((site, species))
            return {k: k**power for k in range(power > 0, self.particles.numbers[self.labels[species]] + 1)}

        return self.beside_balls(answer(ROUTES, Mean(self, tuple(sorted({first[0], second[0]})), factor)))

    def correlations(self, pairs: Sequence[tuple[int, int]], i: int, j: int) -> list[RingElement]:
        @cache
        def both_from(a: int, b: int) -> RingElement:
            """Multiply the numbers of the labels from a up at site i, and from b up at site j."""
            if not self.at_least(max(a, b)):
                return 0
            if a == b:
                return self.merged((a,)).mean_of_numbers((i, 1), (j, 1))
            lower, higher = (i, j) if a < b else (j, i)
            between = self.merged((min(a, b), max(a, b))).mean_of_numbers((lower, 1), (higher, 2))
            return both_from(max(a, b), max(a, b)) + between

        above = self.next_label
        return [
            0
            # In balls, the sum would leave noise for one particle at two sites.
            if a == b and i != j and self.particles.numbers[a] == 1
            else both_from(a, b) - both_from(above(a), b) - both_from(a, above(b)) + both_from(above(a), above(b))
            for a, b in pairs
        ]

    def probability(self, state: State) -> RingElement:
        return self.joint(dict(enumerate(state, 1)))

    def among(self, allowed: Allowed) -> RingElement:
        return self.joint({site: held for site, (held,) in allowed.items()})

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        asked = Counter(label for held in wanted.values() for label in held)
        if asked - self.particles.numbers or (len(wanted) == self.n and asked.total() < self.count):
            return self.field.zero()
        if not self.count:
            return self.field.one()
        ends = {self.labels[1], *asked, *map(self.next_label, asked)}
        cuts = tuple(label for label in self.labels if label in ends)
        balls = sorted((site, bisect_right(cuts, label)) for site, held in wanted.items() for label in held)
        numbers = Counter(balls)
        line = tuple(balls) if len(balls) == self.count and self.n <= len(wanted) + 10**6 else ()
        return answer(ROUTES, Mean(self.merged(cuts), tuple(sorted(wanted)), lambda *key: {numbers[key]: 1}, line))

    def placements(self, sites: Parts) -> Product:
        """One more place takes the particles that are at none of these sites."""
        return Product([(len(sites) + 1, self.particles.numbers[a]) for a in self.labels[1:]], repeats=True)

    def table_by_entries(self, sites: Parts) -> Table:
        contents = (
            by_site(((place, a) for a, row in zip(self.labels[1:], rows) for place in row), len(sites) + 1, LEFT)[:-1]
            for rows in self.placements(sites).iterate()
        )
        return {held: self.joint(dict(zip(sites, held))) for held in sorted(contents, key=lambda held: held[::-1])}

    def marginal(self, sites: Parts) -> Table:
        return answer(TABLE_ROUTES, Sites(self, sites), "Ask for fewer sites")

    def current_from(self, label: int) -> RingElement:
        rates, totals = self.sums, self.totals
        if not (m := self.at_least(label)):
            return rates.field.zero()
        return rates.field(rates.scale) * rates.quotient(rates.skips(m)[-1] * totals[m - 1], totals[m])


def _cost_of_entries(question: Sites[ZeroRangeRing]) -> Cost:
    solver = question.solver
    entries = solver.placements(question.sites).count()
    each = 2000 * PYTHON if solver.has_product_law else solver.pair.cost().steps // 10
    return Cost(entries * each, 100 * entries)


ROUTES: list[Route[Mean, RingElement]] = [
    Route("product law", lambda q: q.solver.has_product_law, Mean.cost_of_product_laws, Mean.by_product_laws),
    Route(
        "upwards",
        lambda q: bool(q.line) and len(q.solver.sizes) > 1 and not q.solver.rates.a,
        lambda q: q.solver.cost_upwards(q.line),
        lambda q: q.solver.probability_upwards(q.line),
    ),
    Route(
        "last row",
        lambda q: bool(q.line) and len(q.solver.sizes) > 1,
        lambda q: RowByRow(q.solver.sizes, q.solver.rates).cost(one_state=True),
        lambda q: RowByRow(q.solver.sizes, q.solver.rates).probability(q.line),
    ),
    Route("two species", lambda q: q.solver.has_matrix_product, lambda q: q.solver.pair.cost(), Mean.by_matrix_product),
    Route(
        "whole law",
        lambda q: not q.line and not q.solver.has_product_law,
        lambda q: RowByRow(q.solver.sizes, q.solver.rates).cost(),
        Mean.by_law,
    ),
]

TABLE_ROUTES: list[Route[Sites[ZeroRangeRing], Table]] = [
    Route(
        "entry by entry",
        lambda q: q.solver.has_product_law or q.solver.has_matrix_product,
        _cost_of_entries,
        lambda q: q.solver.table_by_entries(q.sites),
    ),
    Route(
        "whole law",
        lambda _: True,
        lambda q: RowByRow(q.solver.sizes, q.solver.rates).cost(),
        lambda q: q.solver.marginal_of_law(q.sites),
    ),
]
