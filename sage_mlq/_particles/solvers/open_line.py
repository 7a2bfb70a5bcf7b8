"""
The open ASEP.

Keeping only the signs of the labels from one size up gives a process with one size of label, which has a matrix
product. So densities and currents are cheap for any shape. The solvers differ in how they get a law.
"""

from bisect import bisect_right
from collections.abc import Mapping
from functools import cache

from sage.structure.element import RingElement

from ..._core.types import Parts
from ..._queues.rows import type_c
from ..._queues.rows.ranking.signed_rows import SignedProduct
from ..rates import Reciprocals
from ..sums.open_product import OpenProduct, OpenRates
from ..sums.open_tasep import OneWay
from ..sums.type_c_law import count_projections
from ..system import Site, State, System
from .rate_matrix import solve_balance
from .solver import Allowed, Law, Solver


def _sign(label: int) -> int:
    return (label > 0) - (label < 0)


class OpenLine(Solver):
    """The law comes from the rate matrix."""

    def __init__(self, system: System, rates: OpenRates) -> None:
        super().__init__(system)
        self.rates = rates
        # For each number of particles, the matrix product and the closed forms that it has in the TASEP.
        self.product = cache(lambda count: OpenProduct(self.n, self.n - count, rates, self.field))
        self.one_way = cache(lambda count: OneWay(self.n, self.n - count, Reciprocals([rates.alpha, rates.beta])))

    def _density_of_sign(self, count: int, sign: int, site: int) -> RingElement:
        if self.rates.is_one_way():
            return self.field(self.one_way(count).density(sign, site))
        return self.product(count).density(sign, site)

    def law(self) -> Law:
        return solve_balance(self.system)

    def density(self, label: int, site: int) -> RingElement:
        sizes = (*self.particles.sizes, 0)
        if not label:
            return 1 - sum(self._density_of_sign(sizes[0], sign, site) for sign in (1, -1))
        species = self.particles.species_of[abs(label)]
        here, above = (self._density_of_sign(size, _sign(label), site) for size in sizes[species - 1 : species + 1])
        return here - above

    def current(self, label: int) -> RingElement:
        """All that crosses a bond leaves at site 1, and comes back with the other sign."""
        if not label:
            return self.field.zero()
        species = self.particles.species_of[abs(label)]
        here, above = map(self._current_of_sign, (*self.particles.sizes, 0)[species - 1 : species + 1])
        return _sign(label) * (here - above)

    def _current_of_sign(self, count: int) -> RingElement:
        if self.rates.is_one_way() or not count:
            return self.rates.beta * self._density_of_sign(count, 1, 1)
        first = self.product(count).marginal([1])
        return self.rates.beta * first[1,] - self.rates.delta * first[-1,]

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        if len(sites) > 1:
            return super().marginal(sites)
        return {(label,): self.density(label, sites[0]) for label in self.system.known_labels}

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        return self.among({site: [label] for site, label in wanted.items()})

    def among(self, allowed: Allowed) -> RingElement:
        if len(allowed) == 1:
            return super().among(allowed)
        cuts = [
            size
            for below, size in zip(self.particles.labels, self.particles.labels[1:])
            if any((sign * size in own) != (sign * below in own) for own in allowed.values() for sign in (1, -1))
        ]
        if len(cuts) == len(self.particles.sizes):
            return super().among(allowed)
        merged = {site: {_sign(a) * bisect_right(cuts, abs(a)) for a in own} for site, own in allowed.items()}
        return self.merged(cuts).among(merged)


class OpenQueues(OpenLine):
    """With both rates 1, the law counts the queues of type C, one row at a time."""

    def law(self) -> Law:
        counts = count_projections(self.particles.sizes, self.n)
        total = self.field(sum(counts.values()))
        return ((self.labelled(state), count / total) for state, count in counts.items())

    def sample(self) -> State:
        return self.labelled(type_c.projection(SignedProduct(self.particles.sizes, self.n).random(), self.n))


class OpenOneSize(OpenLine):
    """With one size of label, the matrix product gives everything."""

    def __init__(self, system: System, rates: OpenRates) -> None:
        super().__init__(system, rates)
        self.own = self.product(len(self.particles.shape))

    def law(self) -> Law:
        return sorted((self.labelled(held), p) for held, p in self.own.marginal(range(1, self.n + 1)).items())

    def probability(self, state: State) -> RingElement:
        return self.own.chance({site: [_sign(label)] for site, label in enumerate(state, 1)})

    def among(self, allowed: Allowed) -> RingElement:
        return self.own.chance({site: set(map(_sign, labels)) for site, labels in allowed.items()})

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        ordered = sorted(sites)
        places = list(map(ordered.index, sites))
        return {self.labelled(held[place] for place in places): p for held, p in self.own.marginal(ordered).items()}

    def sample(self) -> State:
        rates = self.rates
        rates.require_rational()
        if not rates.is_one_way():
            return self.labelled(self.own.sample())
        if rates.alpha == 1 and rates.beta == 1:
            return OpenQueues(self.system, rates).sample()
        return self.labelled(self.one_way(len(self.particles.shape)).sample())
