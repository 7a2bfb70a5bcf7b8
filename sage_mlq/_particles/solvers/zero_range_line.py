"""The zero range process on the infinite line: its laws of one site and of two, its tables, and exact samples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from itertools import accumulate, combinations_with_replacement, product
from math import log, prod

from sage.rings.integer import Integer
from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.costs import PYTHON, Cost, Route, afford, answer, cheapest
from ..._core.input.parameters import rational_value
from ..._core.options import TooLargeError, refuse_above
from ..._core.types import Parts
from ..._queues.rows.ranking.products import binomial
from ..precision import SPARE_BITS, Precision
from ..sums import piles
from ..sums.bosonic_pair import BosonicPairInBalls, ExactCovariances
from ..sums.counts import RisingProducts
from ..sums.line_samples import LineSampler
from ..system import Site, State
from .draw_events import ANY_LABEL, ROUTES, DrawEvent
from .events import ByEvents, Chances, Event, Table
from .solver import Allowed

# A process keeps the work for so many pairs of species.
MOST_KEPT = 256

# By the cuts, the number of bits and the depth.
Walks = dict[tuple[Parts, int, int], BosonicPairInBalls]


class Covariance:
    """
    The question for one covariance of two numbers of particles, at some distance.

    The left site counts the labels from the second cut up, and the right site those from the first cut up.
    """

    def __init__(self, solver: ZeroRangeLine, cuts: Parts, distance: int, is_connected: bool) -> None:
        self.solver = solver
        self.cuts = cuts
        self.distance = distance
        self.is_connected = is_connected

    @cached_property
    def walk(self) -> BosonicPairInBalls:
        """A covariance falls exponentially. If nothing is added to it, the walk must keep that much smaller entries."""
        rate = self.solver.pair_in_balls(self.cuts).rate_of_mixing if self.is_connected else 0
        return self.solver.pair_in_balls(self.cuts, int(min(rate * self.distance / log(2), 1 << 60)))

    def exact_cost(self) -> Cost:
        is_number = all(rational_value(self.solver.odds[cut]) is not None for cut in self.cuts)
        words = self.distance * (1 if is_number else 16 * self.distance)
        new = max(0, self.distance - len(self.solver.exact_covariances(self.cuts).found))
        return Cost(new * (100 * PYTHON + 100 * words), self.distance * words)


COVARIANCE_ROUTES: list[Route[Covariance, RingElement]] = [
    Route(
        "Narayana",
        lambda q: not q.solver.t,
        Covariance.exact_cost,
        lambda q: q.solver.exact_covariances(q.cuts).covariance(q.distance),
    ),
    Route(
        "two sites in balls",
        lambda q: bool(q.solver.t) or q.solver.precision is not None,
        lambda q: q.walk.cost_of_covariance(q.distance),
        lambda q: q.walk.covariance(q.distance),
    ),
]


class ZeroRangeLine(ByEvents):
    """The ranks 1, ..., L are the labels of positive current, and no particle has the rank 0. ``odds[a]`` is z_a."""

    t: RingElement
    exact_covariances: Callable[[Parts], ExactCovariances]
    question = DrawEvent
    routes = ROUTES
    advice = "Ask for fewer or nearer sites, for fewer labels, or for a few digits with numerical_approx"

    def __init__(self, currents: Mapping[int, RingElement], t: RingElement, field: Parent, walks: Walks) -> None:
        """The solvers of one process share their ``walks``, whatever their precision."""
        self.field = field
        self.t = t
        self.currents = currents
        self.known = tuple(map(Integer, (0, *sorted(label for label in currents if currents[label]))))
        totals = accumulate((currents[label] for label in self.known[:0:-1]), initial=field.zero())
        self.odds = [field.one(), *reversed([(1 - self.t) * total for total in totals])]
        self.walks = walks
        self.exact_covariances = lru_cache(maxsize=MOST_KEPT)(self._exact_covariances)
        self.mean = cache(lambda rank: self._of_piles(piles.mean, rank))
        self.variance = cache(lambda rank: self._of_piles(piles.variance, rank))

    def needed_precision(self) -> Precision:
        if self.precision is None:
            raise TooLargeError("ask for more digits with numerical_approx, since only t = 0 has exact answers")
        return self.precision

    def ball(self, value: RingElement) -> RealBall:
        return self.needed_precision().ball(value)

    def number(self, value: RingElement) -> RingElement:
        """Return a rate as the finite rules take it: exact at t = 0, and otherwise in a ball."""
        return self.ball(value) if self.t else value

    def pair_in_balls(self, cuts: Parts, lost_bits: int = 0) -> BosonicPairInBalls:
        """A loop over distances asks for slowly rising numbers of bits. They share a walk up to the next power of 2."""
        wanted = self.needed_precision()
        needed = wanted.bits + SPARE_BITS
        bits, depth = (max(128, 1 << (least - 1).bit_length()) for least in (needed, needed + lost_bits))
        if (cuts, bits, depth) not in self.walks:
            if len(self.walks) == MOST_KEPT:
                self.walks.clear()
            ball = Precision(bits - SPARE_BITS, wanted.meaning).ball
            z1, z2 = (ball(self.odds[cut]) for cut in cuts)
            self.walks[cuts, bits, depth] = BosonicPairInBalls(z1, z2, ball(self.t), depth)
        return self.walks[cuts, bits, depth]

    def _exact_covariances(self, cuts: Parts) -> ExactCovariances:
        return ExactCovariances(self.odds[cuts[0]], self.odds[cuts[1]])

    def _of_piles(self, function: Callable[[RingElement, RingElement], RingElement], rank: int) -> RingElement:
        """Return a number that belongs to the law of the labels from this rank up, at one site."""
        if rank == len(self.known):
            return 0
        return self.beside_balls(function(self.number(self.odds[rank]), self.number(self.t)))

    def current(self, label: int) -> RingElement:
        return self.currents[label]

    def density(self, label: int, site: int) -> RingElement:
        rank = self.rank_of.get(label)
        return self.mean(rank) - self.mean(rank + 1) if rank else 0

    def _terms(self, left: int, right: int) -> Iterator[tuple[int, Parts]]:
        """Write the covariance of two ranks as a signed sum. Only higher labels on the left depend on lower ones."""
        for (i, upper), (j, lower) in product(enumerate((left, left + 1)), enumerate((right, right + 1))):
            if min(left, right) > 0 and lower < upper < len(self.known):
                yield (-1) ** (i + j), (lower, upper)

    def covariances(self, pairs: Sequence[tuple[int, int]], i: int, j: int, is_connected: bool = True) -> Chances:
        ranks = [(self.rank_of.get(a, 0), self.rank_of.get(b, 0)) for a, b in pairs]
        if i == j:
            return [self.variance(a) - self.variance(a + 1) if a == b > 0 else 0 for a, b in ranks]
        sums = [list(self._terms(*(pair if i < j else pair[::-1]))) for pair in ranks]
        questions = {cuts: Covariance(self, cuts, abs(i - j), is_connected) for terms in sums for _, cuts in terms}
        some = list(questions.values())[:: 1 + len(questions) // 10]
        steps = sum(cheapest(COVARIANCE_ROUTES, question)[1].steps for question in some)
        afford(steps * len(questions) // max(1, len(some)), advice=self.advice)
        # Each question is dropped once it is answered, and its walk with it.
        values = {cuts: answer(COVARIANCE_ROUTES, questions.pop(cuts), self.advice) for cuts in list(questions)}
        return [sum(sign * self.beside_balls(values[cuts]) for sign, cuts in terms) for terms in sums]

    def correlations(self, pairs: Sequence[tuple[int, int]], i: int, j: int) -> Chances:
        values = self.covariances(pairs, i, j, False)
        return [value + self.density(a, i) * self.density(b, j) for (a, b), value in zip(pairs, values)]

    def kind_of(self, event: Event) -> Hashable:
        """No two events share any work."""
        return event

    @cached_property
    def factorials(self) -> RisingProducts:
        return RisingProducts(self.number(self.t), self.number(self.t))

    @cached_property
    def chance_of_none(self) -> RingElement:
        return self._of_piles(piles.chance_of_none, 1) if len(self.known) > 1 else 1

    def _factor(self, pile: Site) -> RingElement:
        """Return the chance that row 1 has so many balls, times the weight of all the orders of drawing this pile."""
        orders = prod(self.factorials[count] for count in Counter(pile).values())
        return self.chance_of_none * self.beside_balls(self.number(self.odds[1]) ** len(pile) / orders)

    def _event(self, wanted: Mapping[int, Site]) -> Event:
        of_label = cache(lambda label: self.bounds_of([label]))
        return tuple((site, bounds) for site in sorted(wanted) for bounds in (ANY_LABEL, *map(of_label, wanted[site])))

    def _probabilities(self, asked: Sequence[Mapping[int, Site]]) -> Chances:
        factor = cache(self._factor)
        values = self.chances(list(map(self._event, asked)))
        return [prod(map(factor, wanted.values()), start=value) for wanted, value in zip(asked, values)]

    def among(self, allowed: Allowed) -> RingElement:
        wanted = {site: pile for site, (pile,) in allowed.items()}
        if not all(label in self.rank_of for pile in wanted.values() for label in pile):
            return 0
        return self._probabilities([wanted])[0]

    def bounded_marginal(self, sites: Parts, most: int) -> Table:
        """Return the probability of all contents with at most so many particles at each site."""
        labels = self.known[:0:-1]
        advice = "Ask for fewer sites or particles"
        count = binomial(len(labels) + most, len(labels))
        refuse_above("max_list", count ** min(len(sites), 100), "entries", advice, len(sites) > 100)
        entries = count ** len(sites)
        size = most if labels else 0
        afford(entries * 1000 * PYTHON, entries * len(sites) * 20 * (size + 5), advice)
        # The cost grows with the number of particles, so a table that is out of reach is refused before any work.
        hardest = self._event(dict.fromkeys(sites, tuple(sorted((labels * size)[:size], reverse=True))))
        afford(sum(entries * question.cost_as_term().steps // 10 for question in self.questions([hardest])), 0, advice)
        contents = [pile for number in range(size + 1) for pile in combinations_with_replacement(labels, number)]
        keys = list(product(contents, repeat=len(sites)))
        return dict(zip(keys, self._probabilities([dict(zip(sites, key)) for key in keys])))

    @cached_property
    def sampler(self) -> LineSampler:
        t, *odds = numbers = [rational_value(value) for value in (self.t, *self.odds[1:-1])]
        if None in numbers:
            raise ValueError("sampling needs currents and a t that are rational numbers or floats")
        return LineSampler(odds, t)

    def random_rows(self, length: int, all_rows: bool) -> list[State]:
        """Return the bottom row of a random queue, or all its rows from the bottom up."""
        refuse_above("max_list", length * (max(1, len(self.known) - 1) if all_rows else 1), "sites")
        return self.sampler.bosonic(length, all_rows, self.known) if len(self.known) > 1 else [((),) * length]
