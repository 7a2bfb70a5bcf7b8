"""The ASEP on the infinite line: which rule answers a question about some sites, and exact samples."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise, product
from typing import cast

from sage.rings.integer import Integer
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.costs import PYTHON, Cost, Route, afford, cheapest, fits
from ..._core.input.parameters import rational_value
from ..._core.options import refuse_above
from ..._core.types import Parts
from ..._kernels.kinds import Row
from ..precision import Precision
from ..sums import windows
from ..sums.columns import FermionicColumns
from ..sums.line_pair import TwoSpeciesInBalls, TwoSpeciesLine
from ..sums.line_samples import LineSampler
from ..sums.sampling import Urn
from ..system import State
from .events import TABLE_BY_THRESHOLDS, THRESHOLDS, ByEvents, Chances, Event, Events

# A site of an event, with the ranks at which its allowed labels start and stop.
SiteBounds = tuple[int, Parts]


class LineEvent(Events["InfiniteLine"]):
    """One event on the line. Its *window* runs from the first site that it names to the last."""

    def __init__(self, solver: InfiniteLine, cuts: Parts, events: list[Event]) -> None:
        super().__init__(solver, cuts, events)
        (self.named,) = self.allowed
        self.span = max(self.named) - min(self.named) + 1
        self.t: RingElement = solver.t
        self.at_least: list[RingElement] = [solver.at_least[k] for k in (0, *cuts, len(solver.known))]

    @cached_property
    def window(self) -> windows.Window:
        sites = range(min(self.named), max(self.named) + 1)
        anything = frozenset(range(len(self.cuts) + 1))
        return [self.named.get(site, anything) for site in (sites if self.solver.is_mirrored else reversed(sites))]

    @cached_property
    def boxes(self) -> windows.Boxes:
        return windows.Boxes(self.window, self.at_least, self.t, self.solver.field)

    @cached_property
    def least_cost(self) -> Cost:
        """Every rule passes along the window with a weight for each of its sites, and those weights grow."""
        span = self.span
        is_number = all(rational_value(value) is not None for value in (self.t, *self.at_least))
        words = span * (span if self.t else 1) * (1 if is_number else 64 * span) // 64
        return Cost(span**2 * 10 * (100 + words), span * words // 8)

    def cost_of_rule(self, by_boxes: bool) -> Cost:
        steps, words = self.least_cost
        if fits(self.least_cost):
            steps += 30 * PYTHON * (self.boxes.steps_by_boxes() if by_boxes else self.boxes.steps_by_sites())
        return Cost(steps, words)

    def cost_as_term(self) -> Cost:
        """The columns give no spare bits. A signed sum of them cancels and is asked again, at many times the cost."""
        route, cost = cheapest(ROUTES, self)
        return Cost(10 * cost.steps, cost.words) if route is COLUMNS else cost

    def is_decreasing(self) -> bool:
        is_word = self.span == len(self.named) and all(len(own) == 1 for own in self.named.values())
        return is_word and all(min(a) <= min(b) for a, b in pairwise(self.window))

    def is_independent(self) -> bool:
        """
        Sites are independent at any distances if none tells higher labels apart than a site to its left does.

        For the lowest cut, a site only shows whether its own column has a ball in row 1, which nothing before it sees.
        """
        (event,) = self.events
        cuts = [[rank for rank in bounds if rank] for _, bounds in (event[::-1] if self.solver.is_mirrored else event)]
        return self.t == 1 or all(left[0] >= right[-1] for left, right in pairwise(cuts))

    @cached_property
    def columns(self) -> FermionicColumns:
        precision = cast(Precision, self.precision)
        sites = sorted(self.named, reverse=self.solver.is_mirrored)
        named = {abs(site - sites[0]): self.named[site] for site in sites}
        return FermionicColumns(named, list(map(precision.ball, self.at_least)), precision.ball(self.t), precision)

    @cached_property
    def in_balls(self) -> TwoSpeciesInBalls:
        return self.solver.two_species(self.cuts)

    def by_covariance(self) -> RingElement:
        (event,) = self.events
        return self.solver.beside_balls(self.by_product()) + self.solver.covariance(*event)

    def by_product(self) -> RingElement:
        densities = (sum(self.at_least[a] - self.at_least[a + 1] for a in own) for own in self.named.values())
        return self.solver.field.prod(densities)


def _needs_boxes(q: LineEvent) -> bool:
    return len(q.cuts) > 1 and q.span > 1 and q.t != 1


COLUMNS: Route[LineEvent, Chances] = Route(
    "columns in balls",
    lambda q: q.precision is not None and _needs_boxes(q) and q.most_sites > 2 and q.columns.can_run(),
    lambda q: q.columns.cost(),
    lambda q: [q.columns.chance()],
)
ROUTES: list[Route[LineEvent, Chances]] = [
    Route("independent sites", LineEvent.is_independent, lambda q: Cost(), lambda q: [q.by_product()]),
    Route(
        "decreasing",
        LineEvent.is_decreasing,
        lambda q: Cost(q.least_cost.steps // q.span),
        lambda q: [windows.decreasing(list(map(min, q.window)), q.at_least, q.t)],
    ),
    Route(
        "two species",
        lambda q: _needs_boxes(q) and len(q.cuts) == 2,
        lambda q: q.least_cost,
        lambda q: [TwoSpeciesLine(q.at_least, q.t, q.solver.field).chance(q.window)],
    ),
    Route("box by box", _needs_boxes, lambda q: q.cost_of_rule(True), lambda q: [q.boxes.by_boxes()]),
    Route("site by site", _needs_boxes, lambda q: q.cost_of_rule(False), lambda q: [q.boxes.by_sites()]),
    Route(
        "two sites in balls",
        lambda q: q.precision is not None and _needs_boxes(q) and q.most_sites == 2,
        lambda q: q.solver.cost_of_covariance(*q.events[0]),
        lambda q: [q.by_covariance()],
    ),
    Route(
        "two species in balls",
        lambda q: q.precision is not None and _needs_boxes(q) and len(q.cuts) == 2 < q.most_sites,
        lambda q: q.in_balls.cost(q.span),
        lambda q: [q.in_balls.chance(q.window)],
    ),
    COLUMNS,
    THRESHOLDS,
]


class InfiniteLine(ByEvents):
    """The species 0, 1, ... are the labels of positive density. The line is mirrored if t is more than 1."""

    question = LineEvent
    routes = ROUTES
    table_routes = (TABLE_BY_THRESHOLDS,)
    advice = "Ask for fewer or nearer sites, or for fewer labels"

    def __init__(self, densities: Mapping[int, RingElement], t: RingElement, is_mirrored: bool, field: Parent) -> None:
        self.field = field
        self.given_t = field(t)
        self.is_mirrored = is_mirrored
        self.t = ~self.given_t if is_mirrored else self.given_t
        self.known = tuple(Integer(label) for label in sorted(densities) if densities[label])
        self.at_least = list(accumulate((densities[label] for label in self.known[::-1]), initial=field.zero()))[::-1]
        self.two_species = lru_cache(maxsize=64)(self._two_species)

    def _two_species(self, cuts: Parts) -> TwoSpeciesInBalls:
        at_least = [self.at_least[k] for k in (0, *cuts, len(self.known))]
        return TwoSpeciesInBalls(at_least, self.t, cast(Precision, self.precision))

    def _dependent_cuts(self, first: SiteBounds, second: SiteBounds) -> Iterator[tuple[int, Parts]]:
        """Write what two sites allow as signed sums of thresholds. Yield the pairs of those that are dependent."""
        (_, left), (_, right) = sorted((first, second), reverse=self.is_mirrored)
        for (i, lower), (j, upper) in product(enumerate(left), enumerate(right)):
            if 0 < lower < upper:
                yield (-1) ** (i + j), (lower, upper)

    def cost_of_covariance(self, first: SiteBounds, second: SiteBounds) -> Cost:
        gap = abs(first[0] - second[0]) - 1
        costs = [self.two_species(cuts).cost_of_covariance(gap) for _, cuts in self._dependent_cuts(first, second)]
        return Cost(sum(cost.steps for cost in costs), sum(cost.words for cost in costs))

    def covariance(self, first: SiteBounds, second: SiteBounds) -> RingElement:
        gap = abs(first[0] - second[0]) - 1
        return sum(sign * self.two_species(cuts).covariance(gap) for sign, cuts in self._dependent_cuts(first, second))

    def covariances(self, pairs: Sequence[tuple[int, int]], i: int, j: int) -> Chances:
        """These fall exponentially with the distance. So in balls they are computed directly, with no subtraction."""
        if self.precision is None or i == j or self.t == 1:
            return super().covariances(pairs, i, j)
        asked = [((i, self.bounds_of([a])), (j, self.bounds_of([b]))) for a, b in pairs]
        afford(sum(self.cost_of_covariance(*sites).steps for sites in asked), advice=self.advice)
        return [self.covariance(*sites) for sites in asked]

    def kind_of(self, event: Event) -> Hashable:
        """No two events share any work."""
        return event

    def current(self, label: int) -> RingElement:
        species = self.rank_of.get(label)
        if species is None:
            return 0
        own, above = self.at_least[species : species + 2]
        return (1 - self.given_t) * (own * (1 - own) - above * (1 - above))

    @cached_property
    def numbers(self) -> list[RingElement]:
        """The rate t and then the densities of the rows, as rational numbers."""
        numbers = [rational_value(value) for value in (self.t, *self.at_least[1:-1])]
        if None in numbers:
            raise ValueError(f"sampling needs rational densities and a rational t, and these lie in {self.field}")
        return numbers

    def random_rows(self, length: int, all_rows: bool) -> list[State]:
        return [tuple(map(self.known.__getitem__, row)) for row in self.random_species(length, all_rows)]

    def random_species(self, length: int, all_rows: bool) -> list[Row]:
        """Return the species in the bottom row of a random queue, or in all its rows from the bottom up."""
        t, *densities = self.numbers
        refuse_above("max_list", length * (len(densities) if all_rows else 1), "sites")
        rows: Sequence[Row]
        if t == 1 or not densities:
            if all_rows and densities:
                raise ValueError("at t = 1 the sites are independent, and no queue stands behind them")
            urn = Urn(a - b for a, b in pairwise((1, *densities, 0)))
            rows = [tuple(urn.draw() for _ in range(length))]
        else:
            rows = self.sampler.fermionic(length, all_rows)
        return [row[::-1] if self.is_mirrored else row for row in rows]

    @cached_property
    def sampler(self) -> LineSampler:
        t, *densities = self.numbers
        return LineSampler([density / (1 - density) for density in densities], t)
