"""The TASEP with equal rates, the ASEP and the PushTASEP, whose laws come from the same queues."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import cast

from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost, Route
from ..._core.partitions import multinomial
from ..._core.types import Parts
from ..._kernels.particles.sampling import random_projection
from ..._queues.rows.ferrari_martin import from_sites
from ..._queues.rows.ranking.products import binomial
from ..precision import Precision
from ..rates import Rates
from ..sums import tasep_law
from ..sums.ring_pair import RingPair, cheaper_side
from ..sums.row_by_row import RowByRow
from ..sums.sampling import generator
from ..sums.site_by_site import SiteBySite
from ..sums.two_species import TwoSpecies, neighbours
from ..system import System
from .events import TABLE_BY_LAW, TABLE_BY_THRESHOLDS, THRESHOLDS, ByEvents, Chances, Classes, Event, Events
from .ring import RingQueues
from .solver import Solver, State


class RingEvents(Events["ExclusionRing"]):
    """Some events on a ring, and the routes to their probabilities. The class 0 acts as the hole."""

    def __init__(self, solver: ExclusionRing, cuts: Parts, events: list[Event]) -> None:
        super().__init__(solver, cuts, events)
        self.n = solver.n
        self.rates = solver.rates
        self.sizes = tuple(solver.at_least(solver.known[cut]) for cut in cuts)
        self.numbers = tuple(a - b for a, b in pairwise((self.n, *self.sizes, 0)))
        self.is_asep = self.rates.is_uniform and self.rates.t != 1
        # Two sites, each with a threshold of its own.
        self.is_pair = self.is_asep and self.are_thresholds and self.most_sites == len(cuts) == 2

    @cached_property
    def word(self) -> Parts:
        allowed, *others = self.allowed
        if others or self.n > len(allowed) + 10**4 or any(len(own) > 1 for own in allowed.values()):
            return ()
        left = Counter(dict(enumerate(self.numbers))) - Counter(map(min, allowed.values()))
        if len(left) > 1 or left.total() != self.n - len(allowed):
            return ()
        return tuple(min(allowed.get(site, left)) for site in range(1, self.n + 1))

    @cached_property
    def is_increasing(self) -> bool:
        return not self.rates.a and len(tasep_law.descents(self.word)) == 1

    def _room(self, allowed: Classes) -> Iterator[tuple[int, int]]:
        """For each set of classes, count its particles that no site with a smaller set takes, and its own sites."""
        asked = Counter(allowed.values())
        for own, count in asked.items():
            taken = sum(asked[other] for other in asked if other < own) if len(own) > 1 else 0
            yield sum(self.numbers[k] for k in own) - taken, count

    def can_count(self) -> bool:
        """An event may ask for more particles than there are, or all states of the classes may be equally likely."""
        is_level = self.rates.is_uniform and (len(self.cuts) == 1 or self.most_sites == 1 or not self.is_asep)

        def is_nested(sets: set[frozenset[int]]) -> bool:
            return all(a <= b or b <= a or a.isdisjoint(b) for a in sets if len(a) > 1 for b in sets)

        return all(
            (is_level and is_nested(set(allowed.values()))) or any(room < count for room, count in self._room(allowed))
            for allowed in self.allowed
        )

    def by_counting(self, allowed: Classes) -> RingElement:
        rooms = list(self._room(allowed))
        ways = Integer(prod(binomial(room, count) for room, count in rooms))
        return self.rates.field(ways / multinomial([*(count for _, count in rooms), self.n - len(allowed)]))

    def by_density(self, allowed: Classes) -> RingElement:
        """The particles from any class up are placed with the product of the x of their sites as their weight."""
        ((site, own),) = allowed.items()
        rates = self.solver.sums
        rows, without = rates.elementary(self.sizes[0]), rates.elementary(self.sizes[0], [site])
        reached = [1, *(rates.quotient(rates.scaled(site) * without[size - 1], rows[size]) for size in self.sizes), 0]
        return rates.field.sum(reached[k] * ((k in own) - (k - 1 in own)) for k in range(len(reached)))

    def by_product_law(self, allowed: Classes) -> RingElement:
        """With one cut, each site is asked to be full or to be empty."""
        rates = self.solver.sums
        (size,) = self.sizes
        full = [site for site, own in allowed.items() if 1 in own]
        others = rates.elementary(size, allowed)[size - len(full)] if len(full) <= size else 0
        return rates.quotient(prod(map(rates.scaled, full)) * others, rates.elementary(size)[size])

    def cost_of_product_law(self, allowed: Classes) -> Cost:
        """The weights of all rows are kept, and up to two sites are divided out of them."""
        size = self.sizes[0]
        words = self.solver.sums.words(size)
        return Cost(size * (self.n if len(allowed) > 2 else 1 + self.n // 100) * (4 * PYTHON + words), size * words)

    def gap(self, allowed: Classes) -> int:
        """In a pair, count the sites from the one with the higher threshold rightwards to the other."""
        higher, lower = sorted(allowed, key=lambda site: len(allowed[site]))
        return (lower - higher - 1) % self.n

    def by_neighbours(self, allowed: Classes) -> RingElement:
        return neighbours(self.numbers[2], self.numbers[1], self.rates, self.gap(allowed) == 0)

    def by_walks(self, allowed: Classes) -> RingElement:
        holes, ones, twos = self.numbers
        rest = Integer(twos * (twos + ones - 1) - ones * holes) / (self.n * (self.n - 1))
        return self.rates.field(rest + tasep_law.one_and_hole(self.sizes, self.n, self.gap(allowed)))

    @cached_property
    def two_species(self) -> TwoSpecies:
        return TwoSpecies(self.numbers[2], self.numbers[1], self.rates)

    @cached_property
    def two_species_in_balls(self) -> TwoSpecies:
        return TwoSpecies(self.numbers[2], self.numbers[1], self.solver.ball_rates)

    def pair(self, allowed: Classes) -> RingPair:
        return cheaper_side(self.numbers, self.rates.t, self.gap(allowed), cast(Precision, self.precision))

    @cached_property
    def site_by_site(self) -> SiteBySite:
        return SiteBySite(self.numbers[::-1], self.rates)

    def are_intervals(self) -> bool:
        return all(max(own) - min(own) < len(own) for allowed in self.allowed for own in allowed.values())


def _each(run: Callable[[RingEvents, Classes], RingElement]) -> Callable[[RingEvents], Chances]:
    return lambda q: [run(q, allowed) for allowed in q.allowed]


def _sum(cost: Callable[[RingEvents, Classes], Cost]) -> Callable[[RingEvents], Cost]:
    def total(q: RingEvents) -> Cost:
        steps, words = zip(*(cost(q, allowed) for allowed in q.allowed))
        return Cost(sum(steps), max(words))

    return total


ROUTES: list[Route[RingEvents, Chances]] = [
    Route("counting", RingEvents.can_count, lambda q: Cost(), _each(RingEvents.by_counting)),
    Route(
        "density",
        lambda q: q.most_sites == 1 and not q.rates.is_uniform,
        _sum(RingEvents.cost_of_product_law),
        _each(RingEvents.by_density),
    ),
    Route(
        "product law",
        lambda q: len(q.cuts) == 1 < q.most_sites and not q.rates.is_uniform,
        _sum(RingEvents.cost_of_product_law),
        _each(RingEvents.by_product_law),
    ),
    Route(
        "neighbours",
        lambda q: q.is_pair and all(q.gap(allowed) in (0, q.n - 2) for allowed in q.allowed),
        lambda q: Cost(PYTHON * q.numbers[1] * q.rates.bits_of_t() // 64),
        _each(RingEvents.by_neighbours),
    ),
    Route(
        "walks",
        lambda q: q.is_pair and not q.rates.a,
        _sum(lambda q, allowed: tasep_law.cost_of_walks(q.sizes, q.n, q.gap(allowed))),
        _each(RingEvents.by_walks),
    ),
    Route(
        "determinant",
        lambda q: q.is_increasing,
        lambda q: Cost(PYTHON * q.n * q.sizes[0] + q.sizes[0] ** 4),
        lambda q: [tasep_law.increasing_probability(q.word, q.sizes, q.rates)],
    ),
    Route(
        "upwards",
        # Its cost is a guess, so it leaves to the determinant what that does within seconds.
        lambda q: q.solver.counts_queues and bool(q.word) and not (q.is_increasing and q.sizes[0] <= 300),
        lambda q: tasep_law.cost_upwards(q.word, q.sizes),
        lambda q: [q.rates.field(tasep_law.probability(q.word, q.sizes))],
    ),
    THRESHOLDS,
    Route(
        "two species",
        lambda q: q.is_asep and len(q.cuts) == 2,
        _sum(lambda q, allowed: q.two_species.cost(allowed)),
        _each(lambda q, allowed: q.two_species.chance(allowed)),
    ),
    Route(
        "two species in balls",
        lambda q: q.precision is not None and q.is_asep and len(q.cuts) == 2 and bool(q.rates.a),
        _sum(lambda q, allowed: q.two_species_in_balls.cost(allowed)),
        _each(lambda q, allowed: q.two_species_in_balls.chance(allowed)),
    ),
    Route(
        "two sites in balls",
        lambda q: q.precision is not None and q.is_pair and bool(q.rates.a),
        _sum(lambda q, allowed: q.pair(allowed).cost()),
        _each(lambda q, allowed: q.pair(allowed).chance()),
    ),
    Route(
        "last row",
        lambda q: not q.solver.counts_queues and bool(q.word),
        lambda q: RowByRow(q.sizes, q.rates).cost(one_state=True),
        lambda q: [RowByRow(q.sizes, q.rates).probability(from_sites(q.word))],
    ),
    Route(
        "count queues",
        lambda q: q.solver.counts_queues and q.are_intervals(),
        lambda q: tasep_law.cost(q.sizes, q.n, len(q.events)),
        lambda q: list(map(q.rates.field, tasep_law.chances(q.sizes, q.n, q.allowed))),
    ),
    Route(
        "site by site",
        lambda q: q.rates.has_rational_x and q.rates.t != 1 and len(q.cuts) <= 20,
        lambda q: q.site_by_site.cost(len(q.events)),
        lambda q: q.site_by_site.chances(q.allowed),
    ),
    Route(
        "whole law",
        lambda q: not q.word,
        lambda q: RowByRow(q.sizes, q.rates).cost(),
        lambda q: q.merged.shares_of_law(q.labels_of_merged()),
    ),
]


class ExclusionRing(ByEvents, RingQueues):
    question = RingEvents
    routes = ROUTES
    table_routes = (TABLE_BY_THRESHOLDS, TABLE_BY_LAW)

    def at_least(self, label: int) -> int:
        return super().at_least(label) if label else self.n

    def can_hold(self, labels: Sequence[int]) -> bool:
        return self.particles.suffice_for(labels)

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
    sums_rows = True

    def current_from(self, label: int) -> RingElement:
        """Return the current of a single species of this many particles (Ayyer, Martin and Williams)."""
        rates = self.sums
        count = self.at_least(label)
        if not 0 < count < self.n:
            return rates.field.zero()
        *skips, total = rates.skips(self.n - count)
        distance = sum(length * weight for length, weight in enumerate(skips, 1))
        fewer, all_of_them = rates.elementary(count)[-2:]
        return rates.field(rates.scale) * rates.quotient(distance * fewer, total * all_of_them)

    def current(self, label: int) -> RingElement:
        smallest, *others = self.known
        if label == smallest:
            return -sum(self.beside_balls(self.current(int(other))) for other in others)
        if not self.rates.a or label == others[-1]:
            return super().current(label)
        # A cascade may wind round the ring, so the labels from one up do not carry the current of one species.
        merged = self.merged((label, self.next_label(label)))
        return Solver.current(merged, merged.labels[1])
