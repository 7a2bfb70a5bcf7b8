"""
The exact law of finitely many sites of the ASEP on the infinite line. The manual has the rules and their proof.

The species are 0, ..., L, and ``at_least[a]`` is the density of those from a up. These fall strictly from 1, and one
more entry holds a 0. A window lists, from right to left, the set of species that each site may hold.

The general rule has a *box* for each species. The sites of the window are taken in turn, and each is carried from box 0
upwards, which is its *pass*. At a box, what is carried may be left there, kept, or traded for a site that lies in it.
The weights depend on which of two sites came later, which the manual calls stronger. Neighbouring sites with the same
set need not be told apart, so they share a *colour*, and the colours count up along the window.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from math import comb, prod

from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.types import Parts
from ..rates import Cleared, homogeneous_powers
from .passes import Passes, Stage

Window = Sequence[frozenset[int]]
# The number of sites of each colour in a box.
Box = Parts
NOTHING = -1
# What the hand carries on, what it leaves in the box, and the weight.
Move = tuple[int, Box, RingElement]


def _changed(box: Box, added: int, taken: int) -> Box:
    return tuple(count + (colour == added) - (colour == taken) for colour, count in enumerate(box))


def decreasing(species: Sequence[int], at_least: Sequence[RingElement], t: RingElement) -> RingElement:
    """Return the probability of neighbours whose species weakly decrease from left to right."""
    return prod(
        at_least[a] * (1 - at_least[a + 1]) - t**j * at_least[a + 1] * (1 - at_least[a])
        for a, run in groupby(species)
        for j, _ in enumerate(run)
    )


def moves(carried: int, box: Box, rates: Sequence[RingElement], power: Callable[[int], RingElement]) -> Iterator[Move]:
    """The table of weights. ``rates`` has 1, p and s, times one factor, and ``power(k)`` is t^k, times another."""
    one, p, s = rates
    size = sum(box)
    if carried == NOTHING:
        yield NOTHING, box, (one - p) * power(0) + p * power(size)
    else:
        yield NOTHING, _changed(box, carried, NOTHING), (one - p) * power(0) - s * power(size)
    stronger = size
    for colour, count in enumerate(box):
        stronger -= count
        if colour == carried:
            yield colour, box, p * power(stronger) + s * power(stronger + count)
        elif count:
            factor = p if colour > carried else -s
            yield colour, _changed(box, carried, colour), factor * (power(stronger) - power(stronger + count))


class Boxes(Passes[int, Box]):
    """The general rule, for one window. Its weights are scaled, by a factor that depends on the box and the pass."""

    def __init__(self, window: Window, at_least: Sequence[RingElement], t: RingElement, field: Parent) -> None:
        runs = [(allowed, len(list(run))) for allowed, run in groupby(window)]
        self.allowed = [allowed for allowed, _ in runs]
        self.counts = [count for _, count in runs]
        self.colours = tuple(colour for colour, count in enumerate(self.counts) for _ in range(count))
        self.passes = len(self.colours)
        self.field = field
        self.last = len(at_least) - 2
        self.t = t
        self.at_least = at_least
        self.empty = (0,) * len(runs)

    @cached_property
    def powers(self) -> Callable[[int], list[RingElement]]:
        return homogeneous_powers(self.t, self.field)

    @cached_property
    def rates(self) -> list[list[RingElement]]:
        """For each box, the numbers 1, p and s, times their common denominator."""
        pairs = pairwise(self.at_least[:-1])
        cleared = (Cleared([above, above * (1 - own) / own], self.field) for own, above in pairs)
        return [[rates.denominator, *rates.numerators] for rates in cleared]

    def _unscaled(self, total: RingElement) -> RingElement:
        of_powers = prod(self.powers(number)[0] for number in range(self.passes))
        return self.field(total) / self.field(prod(one**self.passes * of_powers for one, _, _ in self.rates))

    def stages(self, a: int, number: int) -> list[Stage[int, Box]]:
        strangers = [colour for colour, allowed in enumerate(self.allowed) if a not in allowed]
        power = self.powers(number).__getitem__

        def useful(carried: int, box: Box) -> Iterator[Move]:
            """Leave out what carries a site past its last box, and what the later passes cannot clear up."""
            for out, left, weight in moves(carried, box, self.rates[a], power):
                can_arrive = out == NOTHING or max(self.allowed[out]) > a
                if can_arrive and sum(left[colour] for colour in strangers) < self.passes - number:
                    yield out, left, weight

        return [useful]

    def entering(self, number: int) -> list[tuple[int, RingElement]]:
        """A site comes to box 0 as the strongest, and s is 0 there. So that box gives nothing back."""
        colour = self.colours[number]
        one, p, _ = self.rates[0]
        allowed = self.allowed[colour]
        choices = [(NOTHING, one - p)] * (0 in allowed) + [(colour, p)] * (max(allowed) > 0)
        return [(carried, weight * self.powers(number)[0]) for carried, weight in choices]

    def steps_by_boxes(self) -> int:
        """Estimate the work: a site can be carried only by its own pass or a later one."""
        span = self.passes
        placements = max((span + 1 - carried) ** carried for carried in range(min(span, 200) + 1))
        return placements * span * self.last * prod(1 + (len(allowed) > 1) for allowed in self.allowed)

    def steps_by_sites(self) -> int:
        """Estimate the work: the sites of each colour are spread over the inner boxes that they may reach."""
        inner = [min(max(allowed), self.last - 1) for allowed in self.allowed]
        return 2 * self.last * prod(comb(count + boxes, boxes) for count, boxes in zip(self.counts, inner))

    def by_boxes(self) -> RingElement:
        return self._unscaled(super().by_boxes())

    def by_sites(self) -> RingElement:
        return self._unscaled(super().by_sites())
