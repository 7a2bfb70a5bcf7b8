"""The TAZRP, by bosonic queues, and by the product law of a single species."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, cached_property
from itertools import product
from typing import Any

from sage.misc.misc_c import prod
from sage.structure.element import RingElement

from ..._core.options import refuse_above
from ..._kernels.kinds import LEFT
from ..._queues.rows.preimages import Above, Line
from .ring import RingQueues
from .solver import State


class ZeroRangeRing(RingQueues):
    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "TAZRP"

    def __init__(self, process: Any) -> None:
        super().__init__(process)
        self.particles = len(process._shape)
        # The weight of all rows of each size, on all sites but some.
        self.totals_without = cache(lambda sites: self.rates.row_totals(self.particles, sites))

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
        left = self.particles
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
            counts = range(1, self.particles + 1)
            pairs = zip(counts, counts) if i == j else product(counts, counts)
            total = sum(a * b * self._weight_of_counts({i: a, j: b}) for a, b in pairs)
            return self.rates.quotient(total, self.totals[self.particles])
        if (i, j) not in self.pair_laws:
            self.pair_laws[i, j] = self.marginal((i, j))
        return self.field.sum(
            p * sum(label >= least_at_i for label in first) * sum(label >= least_at_j for label in second)
            for (first, second), p in self.pair_laws[i, j].items()
        )

    @cached_property
    def pair_laws(self) -> dict[tuple[int, int], Mapping[State, RingElement]]:
        return {}

    def correlations_from(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        merged = cache(self.merged)

        def expected(a: int, b: int) -> RingElement:
            if not self.at_least(max(a, b)):
                return self.field.zero()
            # After merging, the larger of two thresholds is the label 2.
            return merged(frozenset((a, b))).expected_product(i, j, 1 + (a > b), 1 + (b > a))

        return expected

    def joint(self, wanted: dict[int, Any]) -> RingElement:
        named = {label for held in wanted.values() for label in held}
        if len(self.sizes) < 2 or not named:
            weight = self._weight_of_counts({site: len(held) for site, held in wanted.items()})
            return self.rates.quotient(weight, self.totals[self.particles])
        cuts = {1, *named, *(label + 1 for label in named)}
        held = tuple(tuple(sum(cut <= label for cut in cuts) for label in site) for site in wanted.values())
        return self.merged(cuts).marginal(tuple(wanted))[held]

    def current_from(self, label: int) -> RingElement:
        rates = self.rates
        if not (m := self.at_least(label)):
            return self.field.zero()
        return self.field(rates.scale) * rates.quotient(rates.skips(m)[-1] * self.totals[m - 1], self.totals[m])
