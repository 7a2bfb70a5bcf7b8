"""
The open ASEP.

Merging keeps the signs of the labels, so the cuts come in opposite pairs. With one pair there is one size of label,
which has a matrix product. Densities and currents need no more than that, and are cheap for any shape.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import starmap
from math import prod
from typing import cast

from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost, Route, answer, cheapest
from ..._core.types import Parts
from ..._queues.rows import type_c
from ..._queues.rows.ranking.signed_rows import SignedProduct
from ..precision import Precision
from ..rates import Reciprocals
from ..sums.open_balls import ProductInBalls
from ..sums.open_product import OpenProduct, OpenRates
from ..sums.open_samples import SAMPLE_ROUTES, Sampler
from ..sums.open_tasep import OneWay
from ..sums.type_c_law import cost_of_counting, count_projections
from ..system import State, System
from .events import TABLE_BY_LAW, TABLE_BY_THRESHOLDS, THRESHOLDS, ByEvents, Chances, Event, Events, Sites, Table
from .rate_matrix import ADVICE, cost_of_balance, solve_balance
from .solver import Law, Solver


class OpenEvents(Events["OpenLine"]):
    """Some events on the open line, and the routes to their probabilities."""

    def __init__(self, solver: OpenLine, cuts: Parts, events: list[Event]) -> None:
        super().__init__(solver, cuts, events)
        self.has_one_size = len(cuts) <= 2
        self.is_density = self.has_one_size and self.most_sites == 1
        # The number of particles of the largest size that is told apart.
        self.count = solver.particles.sizes[solver.particles.species_of[solver.known[cuts[-1]]] - 1]

    @cached_property
    def word(self) -> Parts:
        allowed, *others = self.allowed
        is_state = not others and len(allowed) == self.solver.n and all(len(own) == 1 for own in allowed.values())
        return tuple(map(min, allowed.values())) if is_state else ()

    def letters(self) -> list[dict[int, list[int]]]:
        """With one size, return the events in terms of the labels -1, 0 and 1."""
        signs = (-1, 0, 1) if len(self.cuts) == 2 else (-1, 1)
        return [{site: [signs[k] for k in own] for site, own in allowed.items()} for allowed in self.allowed]

    @property
    def product(self) -> OpenProduct:
        return self.solver.product(self.count)

    @property
    def in_balls(self) -> ProductInBalls:
        return self.solver.in_balls(self.count)

    def by_densities(self, source: OneWay | OpenProduct) -> Chances:
        return [sum(source.density(a, site) for site, own in event.items() for a in own) for event in self.letters()]

    def by_independent_sites(self) -> Chances:
        first, ratio = cast(tuple[RingElement, RingElement], self.solver.independent_odds)

        def share(site: int, classes: frozenset[int]) -> RingElement:
            odds = first * ratio ** (site - 1)
            return sum(odds**k for k in classes) / (1 + odds)

        return [prod(starmap(share, allowed.items())) for allowed in self.allowed]

    def cost_of_law(self) -> Cost:
        merged = self.merged
        steps, words = Cost() if "stored_law" in vars(merged) else cheapest(LAW_ROUTES, merged)[1]
        return Cost(steps + (0 if self.word else 20 * PYTHON * merged.system.count_states()), words)

    def by_law(self) -> Chances:
        if self.word:
            return [self.merged.stored_law.get(tuple(self.merged.known[k] for k in self.word), 0)]
        return self.merged.shares_of_law(self.labels_of_merged())


ROUTES: list[Route[OpenEvents, Chances]] = [
    Route(
        "independent sites",
        lambda q: len(q.cuts) == 1 and q.solver.independent_odds is not None,
        lambda q: Cost(),
        OpenEvents.by_independent_sites,
    ),
    Route(
        "closed form",
        lambda q: q.is_density and q.solver.rates.is_one_way(),
        lambda q: q.solver.one_way(q.count).cost(q.solver.n),
        lambda q: q.by_densities(q.solver.one_way(q.count)),
    ),
    Route(
        "profile", lambda q: q.is_density, lambda q: q.product.cost_of_profile(), lambda q: q.by_densities(q.product)
    ),
    Route(
        "matrix product",
        lambda q: q.has_one_size,
        lambda q: q.product.cost_of_chances(q.allowed),
        lambda q: list(map(q.product.chance, q.letters())),
    ),
    Route(
        "profile in balls",
        lambda q: q.precision is not None and q.is_density,
        lambda q: q.in_balls.cost_of_profile(),
        lambda q: q.by_densities(q.in_balls),
    ),
    Route(
        "matrix product in balls",
        lambda q: q.precision is not None and q.has_one_size,
        lambda q: q.in_balls.cost_of_chances(q.allowed),
        lambda q: list(map(q.in_balls.chance, q.letters())),
    ),
    THRESHOLDS,
    Route("whole law", lambda q: not q.has_one_size, OpenEvents.cost_of_law, OpenEvents.by_law),
]


class OpenLine(ByEvents, Solver):
    question = OpenEvents
    routes = ROUTES
    rates: OpenRates
    # For each number of particles of one size: the matrix product, exact and in balls, and the TASEP's closed forms.
    product: Callable[[int], OpenProduct]
    in_balls: Callable[[int], ProductInBalls]
    one_way: Callable[[int], OneWay]

    def __init__(self, system: System, rates: OpenRates) -> None:
        super().__init__(system)
        self.table_routes = TABLE_ROUTES
        self.rates = rates
        self.has_one_size = len(self.particles.sizes) < 2
        self.product = cache(lambda count: OpenProduct(self.n, self.n - count, rates, self.field))
        self.in_balls = cache(
            lambda count: ProductInBalls(self.n, self.n - count, rates, cast(Precision, self.precision))
        )
        self.one_way = cache(lambda count: OneWay(self.n, self.n - count, Reciprocals([rates.alpha, rates.beta])))

    @property
    def own_product(self) -> OpenProduct:
        return self.product(len(self.particles.shape))

    @property
    def own_balls(self) -> ProductInBalls:
        return self.in_balls(len(self.particles.shape))

    def can_hold(self, labels: Sequence[int]) -> bool:
        return self.particles.suffice_for(labels)

    def cuts_of(self, event: Event) -> Parts:
        cuts = super().cuts_of(event)
        return tuple(sorted({*cuts, *(len(self.known) - cut for cut in cuts)}))

    def profile(self, label: int, sites: range) -> Chances:
        bounds = self.bounds_of([label])
        return self.chances([((site, bounds),) if bounds != (0,) else () for site in sites])

    @cached_property
    def independent_odds(self) -> tuple[RingElement, RingElement] | None:
        """
        If a line without zeros has independent signs, return the odds of a 1 at site 1, and their ratio along a bond.

        That is so if one density carries the same current at both ends and between them, and in equilibrium.
        """
        t, alpha, beta, gamma, delta = map(self.field, self.rates)
        entering, leaving = alpha + delta, beta + gamma
        excess = (entering + leaving) * (alpha * beta - gamma * delta) - (1 - t) * entering * leaving
        is_flat = not excess if self.precision is None else self.precision.is_zero(excess)
        if is_flat and leaving and entering + leaving:
            return entering / leaving, self.field.one()
        return (delta / beta, t) if self.is_reversible() else None

    def covariances(self, pairs: Sequence[tuple[int, int]], i: int, j: int) -> Chances:
        if i != j and len(self.known) == 2 and self.independent_odds is not None:
            return [self.field.zero()] * len(pairs)
        return super().covariances(pairs, i, j)

    def is_reversible(self) -> bool:
        """With one size, all moves balance if a particle gains nothing by going once round. Balls cannot see that 0."""
        t, alpha, beta, gamma, delta = self.rates
        if self.precision is None or not self.has_one_size:
            return False
        passes = 2 * self.n - len(self.particles.shape) - 1
        ball = self.precision.ball
        is_close = ball(alpha * beta).overlaps(ball(gamma * delta) * ball(t) ** passes)
        return is_close and self.precision.is_zero(alpha * beta - gamma * delta * t**passes)

    def current(self, label: int) -> RingElement:
        """All that crosses a bond leaves at site 1, and comes back with the other sign."""
        if not label or self.is_reversible():
            return self.field.zero()
        flips = (self.rates.beta, abs(label)), (-self.rates.delta, -abs(label))
        return (1 if label > 0 else -1) * sum(
            self.beside_balls(rate) * self.density(held, 1) for rate, held in flips if rate
        )

    def law(self) -> Law:
        return answer(LAW_ROUTES, self, "" if self.has_one_size or self.rates.have_queues() else ADVICE)

    def law_by_queues(self) -> Law:
        counts = count_projections(self.particles.sizes, self.n)
        total = self.field(sum(counts.values()))
        return ((self.labelled(state), count / total) for state, count in counts.items())

    def table_by_product(self, product: OpenProduct, sites: Parts) -> Table:
        return {self.labelled(held): p for held, p in product.marginal(sites).items()}

    def sample(self) -> State:
        rates = self.rates
        if rates.have_queues():
            return self.labelled(type_c.projection(SignedProduct(self.particles.sizes, self.n).random(), self.n))
        if not self.has_one_size:
            return super().sample()
        rates.require_rational()
        return self.labelled(self.sampler.sample())

    @cached_property
    def sampler(self) -> Sampler:
        return (
            self.one_way(len(self.particles.shape))
            if self.rates.is_one_way()
            else answer(SAMPLE_ROUTES, self.own_product)
        )


TABLE_ROUTES: list[Route[Sites[OpenLine], Table]] = [
    Route(
        "matrix product",
        lambda q: q.solver.has_one_size and len(q.sites) > 1,
        lambda q: q.solver.own_product.cost_of_table(len(q.sites), q.solver.system.count_states()),
        lambda q: q.solver.table_by_product(q.solver.own_product, q.sites),
    ),
    Route(
        "matrix product in balls",
        lambda q: q.solver.precision is not None and q.solver.has_one_size and len(q.sites) > 1,
        lambda q: q.solver.own_balls.cost_of_table(len(q.sites), q.solver.system.count_states()),
        lambda q: q.solver.table_by_product(q.solver.own_balls, q.sites),
    ),
    TABLE_BY_THRESHOLDS,
    TABLE_BY_LAW,
]

LAW_ROUTES: list[Route[OpenLine, Law]] = [
    Route(
        "matrix product",
        lambda s: s.has_one_size,
        lambda s: s.own_product.cost_of_table(s.n, s.system.count_states()),
        lambda s: sorted(s.table_by_product(s.own_product, tuple(range(1, s.n + 1))).items()),
    ),
    Route(
        "count queues",
        lambda s: not s.has_one_size and s.rates.have_queues(),
        lambda s: cost_of_counting(s.particles.sizes, s.n),
        OpenLine.law_by_queues,
    ),
    Route(
        "rate matrix",
        lambda s: not (s.has_one_size or s.rates.have_queues()),
        lambda s: cost_of_balance(s.system, s.system.count_states()),
        lambda s: solve_balance(s.system),
    ),
]
