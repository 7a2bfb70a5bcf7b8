"""The TASEP with equal rates, the ASEP and the PushTASEP, whose laws come from the same queues."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from itertools import pairwise, product
from math import comb, perm
from typing import Any

from sage.misc.misc_c import prod
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.options import refuse_above, refuse_sites
from ..._core.partitions import conjugate, count_arrangements
from ..._kernels.particles.exclusion import random_projection
from ..sums import tasep_law
from ..sums.site_by_site import SiteBySite
from ..sums.two_species import TwoSpecies
from .ring import RingQueues
from .solver import Law, Solver, State, spread


def _exactly(labels: Mapping[int, int]) -> dict[int, range]:
    return {site: range(label, label + 1) for site, label in labels.items()}


class ExclusionRing(RingQueues):
    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "ASEP"

    @property
    def has_one_pairing(self) -> bool:
        """Whether the law counts queues, as in the TASEP."""
        return self.rates.is_uniform and not self.rates.a

    def at_least(self, label: int) -> int:
        return super().at_least(label) if label else self.n

    def law(self) -> Law:
        if not self.has_one_pairing:
            return super().law()
        return spread((self.labelled(word), self.field(p)) for word, p in tasep_law.classes(self.sizes, self.n))

    def probability(self, state: State) -> RingElement:
        rates = self.rates
        classes = sorted(set(state))
        species = tuple(self.process._species_of[label] for label in state)
        if rates.is_uniform and (len(classes) < 3 or rates.t == 1):
            return self.field.one() / self.process._count()
        if not rates.a and (value := tasep_law.increasing_probability(species, self.sizes, rates)) is not None:
            return value
        if self.has_one_pairing:
            return tasep_law.probability(species, self.sizes)
        if rates.is_uniform and len(classes) == 3:
            word = tuple(map(classes.index, state))
            return TwoSpecies(rates).chance(word.count(2), word.count(1), _exactly(dict(enumerate(word, 1))))
        return super().probability(state)

    def density_from(self, label: int, site: int) -> RingElement:
        rates = self.rates
        count = self.at_least(label)
        if rates.is_uniform or not count:
            return rates.field(count) / self.n
        return rates.quotient(rates.scaled(site) * rates.elementary(count - 1, [site])[-1], rates.elementary(count)[-1])

    def _all_at_least(self, least: Mapping[int, int], two_species: TwoSpecies) -> RingElement:
        """Return the probability that the label of each site reaches its threshold."""
        n = self.n
        field = self.rates.field
        counts = {site: self.at_least(label) for site, label in least.items() if self.at_least(label) < n}
        sites = sorted(counts, key=counts.__getitem__)
        levels = sorted(set(counts.values()))
        if any(k > counts[site] for k, site in enumerate(sites, 1)):
            return field.zero()
        if len(sites) < 2:
            return self.density_from(least[sites[0]], sites[0]) if sites else field.one()
        if self.rates.is_uniform and (len(levels) == 1 or self.rates.t == 1):
            return field(prod(Integer(counts[site] - k) / (n - k) for k, site in enumerate(sites)))
        if self.rates.is_uniform and len(sites) == 2:
            # Both sites hold particles, and the first is not of the smaller species.
            twos, both = levels
            gap = (sites[1] - sites[0] - 1) % n
            smaller_first = field(both - twos) / n - two_species.one_and_hole(twos, both - twos, gap)
            return field(both * (both - 1)) / (n * (n - 1)) - smaller_first
        cuts = {least[site] for site in sites}
        ranges = {site: range(sum(cut <= least[site] for cut in cuts), len(cuts) + 1) for site in sites}
        return self.merged(cuts).chance(ranges)

    def correlations_from(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        shared = TwoSpecies(self.rates)
        return lambda a, b: self._all_at_least({i: max(a, b)} if i == j else {i: a, j: b}, shared)

    def joint(self, wanted: dict[int, Any]) -> RingElement:
        numbers = {**self.process._numbers, 0: self.n - len(self.process._shape)}
        asked = Counter(wanted.values())
        if any(count > numbers[label] for label, count in asked.items()):
            return self.field.zero()
        cuts = {cut for label in asked for cut in (label, self.next_label(label)) if 0 < self.at_least(cut) < self.n}
        if not cuts or (self.rates.is_uniform and (len(cuts) == 1 or self.rates.t == 1)):
            # All states of the labels that are told apart are equally likely.
            return Integer(prod(perm(numbers[label], count) for label, count in asked.items())) / perm(
                self.n, len(wanted)
            )
        if len(wanted) > 2 and len(cuts) <= len(wanted):
            # Telling the labels apart takes no more species than the thresholds would.
            held = {site: sum(cut <= label for cut in cuts) for site, label in sorted(wanted.items())}
            if len(held) == self.n:
                return self.merged(cuts).probability(tuple(held.values()))
            return self.merged(cuts).chance(_exactly(held))
        refuse_sites(self.n)
        refuse_above("max_serial", 2 ** len(wanted), "systems")
        shared = TwoSpecies(self.rates)
        total = self.rates.field.zero()
        for raised in product((False, True), repeat=len(wanted)):
            least = {site: self.next_label(label) if up else label for (site, label), up in zip(wanted.items(), raised)}
            total += (-1) ** sum(raised) * self._all_at_least(least, shared)
        return total

    def chance(self, ranges: dict[int, range]) -> RingElement:
        """Return the probability that the label of each site lies in its range. The labels are 1, 2, and so on."""
        rates = self.rates
        n = self.n
        sizes = self.sizes
        if rates.is_uniform and len(sizes) == 2:
            return TwoSpecies(rates).chance(sizes[1], sizes[0] - sizes[1], ranges)
        if rates.has_rational_x and rates.t != 1:
            # The estimates choose the route, and cannot change the value.
            across = SiteBySite(tuple(a - b for a, b in pairwise((n, *sizes, 0)))[::-1], rates)
            pairs = count_arrangements(conjugate(sizes[1:]), n) * comb(n, sizes[0]) // (n if rates.is_uniform else 1)
            if across.steps() < 10 * pairs * (n if self.has_one_pairing else max(sizes[0], 10) ** 3):
                return across.chance(ranges)
        if self.has_one_pairing:
            return rates.field(tasep_law.chance(sizes, n, ranges))
        law = self.marginal(tuple(ranges)).items()
        return self.field.sum(p for held, p in law if all(int(a) in labels for a, labels in zip(held, ranges.values())))

    def current_from(self, label: int) -> RingElement:
        count = self.at_least(label)
        return (1 - self.rates.t) * count * (self.n - count) / self.rates.field(max(1, self.n * (self.n - 1)))


class EqualRates(ExclusionRing):
    process: Any

    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "TASEP" and len(set((process._given or {}).values())) < 2

    def sample(self) -> State:
        return self.labelled(random_projection(self.sizes, self.n, current_randstate().python_random().getrandbits))

    def current_from(self, label: int) -> RingElement:
        return next(iter((self.process._given or {}).values()), 1) * super().current_from(label)


class PushRing(ExclusionRing):
    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "PushTASEP"

    def current_from(self, label: int) -> RingElement:
        """Return the current of a single species of this many particles (Ayyer, Martin and Williams)."""
        rates = self.rates
        count = self.at_least(label)
        if not 0 < count < self.n:
            return self.field.zero()
        *skips, total = rates.skips(self.n - count)
        distance = sum(length * weight for length, weight in enumerate(skips, 1))
        fewer, all_of_them = rates.elementary(count)[-2:]
        return self.field(rates.scale) * rates.quotient(distance * fewer, total * all_of_them)

    def current(self, label: int) -> RingElement:
        smallest, *others = self.process._known_labels()
        if label == smallest:
            return -self.field.sum(self.current(int(other)) for other in others)
        if not self.rates.a or label == others[-1]:
            return super().current(label)
        # A cascade may wind round the ring, so the labels from one up do not carry the current of one species.
        return Solver.current(self.merged({label, self.next_label(label)}), 1)
