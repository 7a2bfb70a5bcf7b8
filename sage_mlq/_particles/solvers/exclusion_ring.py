"""The TASEP with equal rates, the ASEP and the PushTASEP, whose laws come from the same queues."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from math import comb, perm
from operator import mul

from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.options import refuse_sites
from ..._core.partitions import conjugate, count_arrangements
from ..._core.types import Parts
from ..._kernels.particles.sampling import random_projection
from ..rates import Rates
from ..sums import tasep_law, thresholds
from ..sums.sampling import generator
from ..sums.site_by_site import SiteBySite
from ..sums.two_species import TwoSpecies
from ..system import Site, System
from .ring import RingQueues
from .solver import Allowed, Law, Solver, State, share_of, spread


def _exactly(labels: Mapping[int, int]) -> dict[int, range]:
    return {site: range(label, label + 1) for site, label in labels.items()}


class ExclusionRing(RingQueues):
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
        species = tuple(self.particles.species_of[label] for label in state)
        if rates.is_uniform and (len(classes) < 3 or rates.t == 1):
            return self.field.one() / self.system.count_states()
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

    def _by_formula(self, least: Mapping[int, int], two_species: TwoSpecies) -> RingElement | None:
        """Return the probability that the label of each site reaches its threshold, where that is cheap."""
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
        return None

    def _all_at_least(self, events: Sequence[Mapping[int, int]], two_species: TwoSpecies) -> list[RingElement]:
        """For each event, return the probability that the label of each of its sites reaches its threshold."""
        found = [self._by_formula(least, two_species) for least in events]
        # Events with the same thresholds are questions to one system.
        systems: defaultdict[Parts, dict[int, dict[int, range]]] = defaultdict(dict)
        for place, least in enumerate(events):
            if found[place] is None:
                binding = {site: label for site, label in least.items() if self.at_least(label) < self.n}
                cuts = tuple(sorted(set(binding.values())))
                systems[cuts][place] = {site: range(cuts.index(a) + 1, len(cuts) + 1) for site, a in binding.items()}
        for cuts, questions in systems.items():
            for place, value in zip(questions, self.merged(cuts).chances(list(questions.values()))):
                found[place] = value
        return found

    def correlations_from(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        shared = TwoSpecies(self.rates)
        return lambda a, b: self._all_at_least([{i: max(a, b)} if i == j else {i: a, j: b}], shared)[0]

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        numbers = {**self.particles.numbers, 0: self.n - len(self.particles.shape)}
        asked = Counter(wanted.values())
        if any(count > numbers[label] for label, count in asked.items()):
            return self.field.zero()
        cuts = self._cuts({site: [label] for site, label in wanted.items()})
        if not cuts or (self.rates.is_uniform and (len(cuts) == 1 or self.rates.t == 1)):
            # All states of the labels that are told apart are equally likely.
            ways = Integer(prod(perm(numbers[label], count) for label, count in asked.items()))
            return ways / perm(self.n, len(wanted))
        if len(wanted) == self.n:
            return self.probability(tuple(wanted[site] for site in sorted(wanted)))
        return self.among({site: [label] for site, label in wanted.items()})

    def _species(self, allowed: Allowed) -> dict[int, set[int]]:
        return {site: {self.particles.species_of[label] for label in labels} for site, labels in allowed.items()}

    def _threshold(self, species: int) -> int:
        return int(self.labels[species] if species < len(self.labels) else self.labels[-1] + 1)

    def _cuts(self, allowed: Allowed) -> list[int]:
        """Return the labels at which what some site may hold starts or stops."""
        ends = {self._threshold(k) for own in self._species(allowed).values() for k, _ in thresholds.signed(own)}
        return sorted(cut for cut in ends if 0 < self.at_least(cut) < self.n)

    def among(self, allowed: Allowed) -> RingElement:
        refuse_sites(self.n)
        cuts = self._cuts(allowed)
        merged = {site: {bisect_right(cuts, label) for label in labels} for site, labels in allowed.items()}
        ranges = {site: range(min(labels), max(labels) + 1) for site, labels in merged.items()}
        if not cuts:
            return self.field.one()
        is_plain = self.rates.is_uniform and self.rates.t == 1
        are_ranges = all(len(merged[site]) == len(labels) for site, labels in ranges.items())
        if len(allowed) > 2 and len(cuts) <= len(allowed) and are_ranges and not is_plain:
            # Telling the labels apart takes no more species than the thresholds would.
            return self.merged(cuts).chances([ranges])[0]
        signs, events = zip(*thresholds.terms(self._species(allowed)))
        least = [{site: self._threshold(k) for site, k in event.items()} for event in events]
        return self.field.sum(map(mul, signs, self._all_at_least(least, TwoSpecies(self.rates))))

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        refuse_sites(self.n)
        known = self.system.known_labels
        if len(sites) > 2 and self.system.count_states() <= 50 * len(known) ** len(sites):
            return self.marginal_of_law(sites)

        def all_at_least(events: Sequence[Parts]) -> list[RingElement]:
            least = [{site: int(known[k]) for site, k in zip(sites, event)} for event in events]
            return self._all_at_least(least, TwoSpecies(self.rates))

        table = thresholds.table(len(sites), range(len(known)), all_at_least)
        return {tuple(known[k] for k in held): value for held, value in table.items()}

    def chances(self, questions: Sequence[Mapping[int, range]]) -> list[RingElement]:
        """For each question, return the probability that the species of each of its sites lies in its range."""
        rates = self.rates
        n = self.n
        sizes = self.sizes
        # The estimates choose the route, and cannot change the value.
        across = SiteBySite(tuple(a - b for a, b in pairwise((n, *sizes, 0)))[::-1], rates)
        can_cross = rates.has_rational_x and rates.t != 1
        if rates.is_uniform and len(sizes) == 2 and not (can_cross and across.steps() < 10**6 * (len(questions) - 1)):
            return [TwoSpecies(rates).chance(sizes[1], sizes[0] - sizes[1], ranges) for ranges in questions]
        if can_cross:
            pairs = count_arrangements(conjugate(sizes[1:]), n) * comb(n, sizes[0]) // (n if rates.is_uniform else 1)
            each = n * len(questions) if self.has_one_pairing else max(sizes[0], 10) ** 3
            if len(sizes) == 2 and rates.is_uniform or across.steps() < 10 * pairs * each:
                return across.chances(questions)
        if self.has_one_pairing:
            return list(map(rates.field, tasep_law.chances(sizes, n, questions)))
        sites = tuple(sorted({site for ranges in questions for site in ranges}))
        law = self.marginal_of_law(sites)
        anything = dict.fromkeys(sites, range(len(sizes) + 1))
        return [self.field.sum(share_of(law, {**anything, **ranges})) for ranges in questions]

    def current_from(self, label: int) -> RingElement:
        count = self.at_least(label)
        return (1 - self.rates.t) * count * (self.n - count) / self.rates.field(max(1, self.n * (self.n - 1)))


class EqualRates(ExclusionRing):
    """The TASEP whose particles all hop at one rate, which only scales the currents."""

    def __init__(self, system: System, rates: Rates, rate: RingElement) -> None:
        super().__init__(system, rates)
        self.rate = rate

    def sample(self) -> State:
        return self.labelled(random_projection(self.sizes, self.n, generator().getrandbits))

    def current_from(self, label: int) -> RingElement:
        return self.rate * super().current_from(label)


class PushRing(ExclusionRing):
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
        smallest, *others = self.system.known_labels
        if label == smallest:
            return -self.field.sum(self.current(int(other)) for other in others)
        if not self.rates.a or label == others[-1]:
            return super().current(label)
        # A cascade may wind round the ring, so the labels from one up do not carry the current of one species.
        return Solver.current(self.merged({label, self.next_label(label)}), 1)
