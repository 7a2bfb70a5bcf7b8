"""The TAZRP, by bosonic queues, by the product law of one species, and by the matrix product of two."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from itertools import product
from typing import cast

from sage.misc.misc_c import prod
from sage.structure.element import RingElement

from ..._core.options import refuse_above
from ..._core.types import Parts
from ..._kernels.kinds import LEFT
from ..._queues.rows.ferrari_martin import by_site
from ..._queues.rows.preimages import Above, Line
from ..._queues.rows.ranking.products import Product
from ..rates import Rates
from ..sums.zero_range_pair import Factors, ZeroRangePair
from ..system import Site, System
from .ring import RingQueues
from .solver import State

FEW_STATES = 2000


def _only(count: int, most: int) -> Parts:
    return tuple(int(k == count) for k in range(most + 1))


class ZeroRangeRing(RingQueues):
    def __init__(self, system: System, rates: Rates) -> None:
        super().__init__(system, rates)
        self.count = len(self.particles.shape)
        # The weight of all rows of each size, on all sites but some.
        self.totals_without = cache(lambda sites: self.rates.row_totals(self.count, sites))

    @property
    def totals(self) -> list[RingElement]:
        return self.totals_without(())

    def probability(self, state: State) -> RingElement:
        """At t = 0, follow the labelling upwards from the state."""
        rates = self.rates
        if rates.a or len(self.sizes) < 2:
            return super().probability(state)

        def weight(line: Line) -> RingElement:
            return prod([rates.scaled(column) for column, _ in line])

        level = {self.line_of(state): 1}
        above = Above(self.n, LEFT)
        last = len(self.sizes) - 1
        for r in range(1, last):
            refuse_above("max_list", above.estimate(list(level), r), "labelled rows")
            level = above.pull(level, r, weight)
        top = sum(value * weight(line) * above.total(line, last, rates.scaled) for line, value in level.items())
        return rates.quotient(top, prod([self.totals[size] for size in self.sizes]))

    def density_from(self, label: int, site: int) -> RingElement:
        """Differentiate the weight of all rows by x at the site."""
        rates = self.rates
        m = self.at_least(label)
        total = 0
        factor = 1
        for j in range(1, m + 1):
            total += factor * (rates.gaussians(m)[j] if rates.a else 1) * rates.scaled(site) ** j * self.totals[m - j]
            factor *= rates.b**j - rates.a**j
        return rates.quotient(total, self.totals[m])

    def _weight_of_counts(self, counts: Mapping[int, int]) -> RingElement:
        """Weigh the states of a single species with these numbers of particles at some sites."""
        left = self.count
        weight = 1
        for site, count in counts.items():
            if count > left:
                return 0
            weight *= self.rates.pile_weight(left, count, site)
            left -= count
        return weight * self.totals_without(tuple(counts))[left]

    def expected_product(self, i: int, j: int, least_at_i: int, least_at_j: int) -> RingElement:
        """Return the mean product of the numbers of particles from one label up at i, and from another at j."""
        if len(self.sizes) == 1 and least_at_i == least_at_j == 1:
            counts = range(1, self.count + 1)
            pairs = zip(counts, counts) if i == j else product(counts, counts)
            total = sum(a * b * self._weight_of_counts({i: a, j: b}) for a, b in pairs)
            return self.rates.quotient(total, self.totals[self.count])
        if self.has_matrix_product:
            # The particles of the label 2 at both sites are a question about a single species.
            twos = self.merged([2]).expected_product(i, j, 1, 1)
            return twos + self._ones_times_twos(*((i, j) if least_at_i == 1 else (j, i)))
        if (i, j) not in self.pair_laws:
            self.pair_laws[i, j] = self.marginal_of_law((i, j))
        return self.field.sum(
            p * sum(label >= least_at_i for label in first) * sum(label >= least_at_j for label in second)
            for (first, second), p in self.pair_laws[i, j].items()
        )

    @cached_property
    def pair_laws(self) -> dict[tuple[int, int], Mapping[State, RingElement]]:
        return {}

    @cached_property
    def has_matrix_product(self) -> bool:
        """With symbolic rates the whole law of a small system is the faster way."""
        is_worth_it = self.rates.is_rational or self.system.count_states() > FEW_STATES
        return len(self.sizes) == 2 and self.rates.t != 1 and is_worth_it

    @cached_property
    def pair(self) -> ZeroRangePair:
        return ZeroRangePair(self.rates, self.sizes[1], self.sizes[0] - self.sizes[1])

    def _ones_times_twos(self, i: int, j: int) -> RingElement:
        twos = tuple(range(self.pair.twos + 1))
        ones = tuple(range(self.pair.ones + 1))
        if i == j:
            return self.pair.expected({i: Factors(twos, ones)})
        return self.pair.expected({i: Factors((1,) * len(twos), ones), j: Factors(twos, (1,) * len(ones))})

    @cached_property
    def alone(self) -> list[ZeroRangeRing]:
        """The solver of each species without the others. At t = 1 the species are independent."""
        return [cast(ZeroRangeRing, self.system.solver_for([1] * self.particles.numbers[a])) for a in self.labels[1:]]

    def correlations(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        if self.rates.t != 1 or len(self.sizes) < 2:
            return super().correlations(i, j)

        def expected(a: int, b: int) -> RingElement:
            first, second = (self.alone[self.particles.species_of[label] - 1] for label in (a, b))
            return first.expected_product(i, j, 1, 1) if a == b else first.density(1, i) * second.density(1, j)

        return expected

    def correlations_from(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        merged = cache(self.merged)

        def expected(a: int, b: int) -> RingElement:
            if not self.at_least(max(a, b)):
                return self.field.zero()
            # After merging, the larger of two thresholds is the label 2.
            return merged(frozenset((a, b))).expected_product(i, j, 1 + (a > b), 1 + (b > a))

        return expected

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        named = {label for held in wanted.values() for label in held}
        if len(self.sizes) < 2 or not named:
            weight = self._weight_of_counts({site: len(held) for site, held in wanted.items()})
            return self.rates.quotient(weight, self.totals[self.count])
        counts: dict[int, Counter[int]] = {site: Counter(held) for site, held in wanted.items()}
        if any(sum(own[label] for own in counts.values()) > self.particles.numbers[label] for label in named):
            return self.field.zero()
        if self.rates.t == 1:
            species = zip(self.labels[1:], self.alone)
            return prod(alone.joint({site: (1,) * own[a] for site, own in counts.items()}) for a, alone in species)
        if self.has_matrix_product:
            pair = self.pair
            _, one, two = self.labels
            factors = {
                site: Factors(_only(own[two], pair.twos), _only(own[one], pair.ones)) for site, own in counts.items()
            }
            return pair.expected(factors)
        cuts = sorted({1, *named, *(label + 1 for label in named)})
        if len({bisect_right(cuts, label) for label in self.labels[1:]}) == len(self.sizes):
            return self.marginal_of_law(tuple(wanted)).get(tuple(wanted.values()), 0)
        merged = {site: tuple(bisect_right(cuts, label) for label in held) for site, held in wanted.items()}
        return self.merged(cuts).joint(merged)

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        is_cheap = len(self.sizes) < 2 or self.rates.t == 1 or self.has_matrix_product
        # One more place takes the particles that are at none of these sites.
        placements = Product([(len(sites) + 1, self.particles.numbers[a]) for a in self.labels[1:]], repeats=True)
        if not is_cheap or self.system.count_states() <= 10 * placements.count():
            return self.marginal_of_law(sites)
        refuse_above("max_list", 10 * placements.count(), "words for the table", "Ask for fewer sites")
        contents = (
            by_site(((place, a) for a, row in zip(self.labels[1:], rows) for place in row), len(sites) + 1, LEFT)[:-1]
            for rows in placements.iterate()
        )
        return {held: self.joint(dict(zip(sites, held))) for held in sorted(contents, key=lambda held: held[::-1])}

    def current_from(self, label: int) -> RingElement:
        rates = self.rates
        if not (m := self.at_least(label)):
            return self.field.zero()
        return self.field(rates.scale) * rates.quotient(rates.skips(m)[-1] * self.totals[m - 1], self.totals[m])
