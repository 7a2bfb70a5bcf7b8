"""
Which rule gives the probability of some contents of sites, for the zero range process on the infinite line.

The balls in row 1 of the queue are independent, and each draws a label. So that probability is an explicit factor,
times the probability that given numbers of balls draw those labels in decreasing order.
That is an event like those of an exclusion process, with a draw in the place of a site. It lists each site once for
itself, with the threshold that every label meets, and then once for each of its draws.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import dropwhile, groupby, pairwise
from math import ceil, prod
from operator import itemgetter
from typing import TYPE_CHECKING

from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost, Route, fits
from ..._core.input.parameters import rational_value
from ..._core.types import Parts
from ..precision import Precision
from ..sums import piles
from ..sums.bosonic_boxes import BosonicBoxes, BoxesInBalls, BoxesWithGaps, Draws
from ..sums.bosonic_pair import BosonicPair, BosonicPairInBalls
from ..sums.columns import BosonicColumns
from .events import THRESHOLDS, Chances, Event, Events

if TYPE_CHECKING:
    from .zero_range_line import ZeroRangeLine

ANY_LABEL = (1,)
# An enclosure aims this far past the precision, so that a signed sum of them is seldom asked again.
BITS_FOR_SUMS = 8
MOST_CANCELLED = 2000


class DrawEvent(Events["ZeroRangeLine"]):
    """One event. Its classes are 1, ..., L, and its sites are counted from the first that matters."""

    def __init__(self, solver: ZeroRangeLine, cuts: Parts, events: list[Event]) -> None:
        super().__init__(solver, cuts, events)
        self.species = len(cuts)
        (event,) = events
        # The columns go from right to left, so a site on the left that asks for nothing changes nothing.
        sites = [(site, [bounds for _, bounds in own][1:]) for site, own in groupby(event, itemgetter(0))]
        asking = list(dropwhile(lambda site: set(site[1]) <= {ANY_LABEL}, sites))
        self.named: Draws = {site - asking[0][0]: [self.classes[bounds] for bounds in own] for site, own in asking}
        self.span = max(self.named, default=-1) + 1
        self.has_gaps = self.span > len(self.named)
        self.draws = sum(map(len, self.named.values()))

    @cached_property
    def numbers(self) -> tuple[list[RingElement], RingElement]:
        """The z of each class, and t, as the finite rules take them."""
        return [self.solver.number(self.solver.odds[cut]) for cut in self.cuts], self.solver.number(self.solver.t)

    @cached_property
    def balls(self) -> tuple[list[RealBall], RealBall]:
        odds, t = [self.solver.ball(self.solver.odds[cut]) for cut in self.cuts], self.solver.ball(self.solver.t)
        piles.require_accuracy(odds[0], t)
        return odds, t

    @cached_property
    def bits(self) -> float:
        """The error of an enclosure is absolute, so it must be smaller for a rare event."""
        z = [0, *self.balls[0], 0]
        shares = (sum(z[a] - z[a + 1] for a in own) / z[1] for draws in self.named.values() for own in draws)
        return self.solver.needed_precision().bits + BITS_FOR_SUMS + piles.lost_bits(shares)

    @cached_property
    def operation(self) -> Cost:
        """The cost of a sum or a product in a finite rule. Exact numbers grow with the window."""
        if self.solver.t:
            return Cost(self.solver.needed_precision().steps, 10)
        is_number = all(rational_value(z) is not None for z in self.numbers[0])
        words = (self.span + self.draws) * (1 if is_number else 64 * (self.span + self.draws)) // 16
        return Cost(5 * PYTHON + 30 * words, 10 + words)

    def is_product(self) -> bool:
        draws = self.named.get(0, ())
        is_decreasing = all(len(own) == 1 for own in draws) and all(min(a) >= min(b) for a, b in pairwise(draws))
        return self.span <= 1 and is_decreasing

    def by_product(self) -> RingElement:
        odds, t = self.numbers
        z = [0, *odds, 0]
        runs = groupby(map(min, self.named.get(0, ())))
        return prod(((z[a] - t**j * z[a + 1]) / z[1] for a, run in runs for j, _ in enumerate(run)), start=t**0)

    @cached_property
    def pair(self) -> BosonicPair:
        (z1, z2), t = self.numbers
        return self.pair_in_balls if self.solver.t else BosonicPair(z1, z2, t)

    def cost_of_pair(self) -> Cost:
        steps, words = self.operation
        return Cost((len(self.named) + self.draws) * (self.draws + 10) * 10 * steps, self.draws * 10 * words)

    @cached_property
    def pair_in_balls(self) -> BosonicPairInBalls:
        return self.solver.pair_in_balls(self.cuts)

    def cost_of_pair_in_balls(self) -> Cost:
        gaps = [self.pair_in_balls.cost(right - left) for left, right in pairwise(sorted(self.named))]
        return Cost(sum(gap.steps for gap in gaps) + self.draws**2 * 30 * PYTHON, max(gap.words for gap in gaps))

    @cached_property
    def boxes(self) -> BosonicBoxes:
        return (BoxesWithGaps if self.has_gaps else BosonicBoxes)(self.named, *self.numbers)

    @cached_property
    def boxes_in_balls(self) -> BoxesInBalls:
        """The signed weights cancel some bits for each ball in a gap. More bits cost little beside a second run."""
        odds, t = self.balls
        most = piles.Tails(t).of_sites(odds[0], self.span - len(self.named), self.bits)
        cancelled = min(MOST_CANCELLED, most * (3 + ceil(piles.lost_bits([odds[-2] / odds[0]]))))
        ball = Precision(ceil(self.bits) + cancelled, self.solver.needed_precision().meaning).ball
        return BoxesInBalls(self.named, [ball(self.solver.odds[cut]) for cut in self.cuts], ball(self.solver.t), most)

    def cost_of_boxes(self, count_moves: Callable[[], int], steps: int) -> Cost:
        """Even the estimate takes long if there are very many colours."""
        least = Cost(self.draws**3 * PYTHON)
        return Cost(count_moves() * (steps + 5 * PYTHON)) if fits(least) else least

    @cached_property
    def columns(self) -> BosonicColumns:
        return BosonicColumns({self.span - 1 - site: own for site, own in self.named.items()}, *self.balls, self.bits)


def _is_finite(q: DrawEvent) -> bool:
    """A gap leaves an endless sum, which has a closed form at t = 0."""
    return q.span > 0 and not (q.has_gaps and q.solver.t)


def _can_enclose(q: DrawEvent) -> bool:
    return q.has_gaps and q.precision is not None


ROUTES: list[Route[DrawEvent, Chances]] = [
    Route("one site", DrawEvent.is_product, lambda q: Cost(q.draws * q.operation.steps), lambda q: [q.by_product()]),
    Route(
        "two species",
        lambda q: q.species == 2 and not q.has_gaps,
        DrawEvent.cost_of_pair,
        lambda q: [q.pair.chance(q.named)],
    ),
    Route(
        "two species in balls",
        lambda q: q.species == 2 and _can_enclose(q),
        DrawEvent.cost_of_pair_in_balls,
        lambda q: [q.pair_in_balls.chance(q.named)],
    ),
    Route(
        "box by box",
        _is_finite,
        lambda q: q.cost_of_boxes(lambda: q.boxes.steps_by_boxes(), q.operation.steps),
        lambda q: [q.boxes.by_boxes()],
    ),
    Route(
        "site by site",
        _is_finite,
        lambda q: q.cost_of_boxes(lambda: q.boxes.steps_by_sites(), q.operation.steps),
        lambda q: [q.boxes.by_sites()],
    ),
    Route(
        "box by box in balls",
        _can_enclose,
        lambda q: q.cost_of_boxes(lambda: q.boxes_in_balls.steps_by_boxes(), q.solver.needed_precision().steps),
        lambda q: [q.boxes_in_balls.chance()],
    ),
    Route(
        "columns in balls",
        lambda q: _can_enclose(q) and q.columns.can_run(),
        lambda q: q.columns.cost(),
        lambda q: [q.columns.chance()],
    ),
    THRESHOLDS,
]
