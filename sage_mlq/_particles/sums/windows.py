"""
The exact law of finitely many sites of the ASEP on the infinite line. See the manual for the rules and their checks.

The species are 0, ..., L, and ``at_least[a]`` is the density of those from a up. These fall strictly from 1, and one
more entry holds a 0. A window lists, from right to left, the set of species that each site may hold.

The general rule has a *box* for each species. The sites of the window are taken in turn, and each is carried from box 0
upwards, which is its *pass*. At a box, what is carried may be left there, kept, or traded for a site that lies in it.
The weights depend on which of two sites came later, which the manual calls stronger. Neighbouring sites with the same
set need not be told apart, so they share a *colour*, and the colours count up along the window.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import groupby, pairwise
from math import comb, prod

from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.costs import afford
from ..._core.types import Parts
from ..rates import Cleared, homogeneous_powers

Window = Sequence[frozenset[int]]
# The number of sites of each colour in a box.
Box = Parts
NOTHING = -1


def _changed(box: Box, added: int, taken: int) -> Box:
    return tuple(count + (colour == added) - (colour == taken) for colour, count in enumerate(box))


def decreasing(species: Sequence[int], at_least: Sequence[RingElement], t: RingElement) -> RingElement:
    """Return the probability of neighbours whose species weakly decrease from left to right."""
    return prod(
        at_least[a] * (1 - at_least[a + 1]) - t**j * at_least[a + 1] * (1 - at_least[a])
        for a, run in groupby(species)
        for j, _ in enumerate(run)
    )


class Boxes:
    """The general rule, for one window. Its weights are scaled, by a factor that depends on the box and the pass."""

    def __init__(self, window: Window, at_least: Sequence[RingElement], t: RingElement, field: Parent) -> None:
        runs = [(allowed, len(list(run))) for allowed, run in groupby(window)]
        self.allowed = [allowed for allowed, _ in runs]
        self.counts = [count for _, count in runs]
        self.colours = tuple(colour for colour, count in enumerate(self.counts) for _ in range(count))
        self.field = field
        self.last = len(at_least) - 2
        self.t = t
        self.at_least = at_least
        self.empty = (0,) * len(runs)

    @cached_property
    def powers(self) -> Callable[[int], list[RingElement]]:
        return homogeneous_powers(self.t, self.field)

    @cached_property
    def rates(self) -> list[Cleared]:
        """The two parameters r and s of each box."""
        pairs = pairwise(self.at_least[:-1])
        return [Cleared([above, above * (1 - own) / own], self.field) for own, above in pairs]

    def _scale(self) -> RingElement:
        passes = prod(self.powers(number)[0] for number in range(len(self.colours)))
        return self.field(prod(rates.denominator ** len(self.colours) * passes for rates in self.rates))

    def _moves(self, a: int, number: int, carried: int, box: Box) -> Iterator[tuple[int, Box, RingElement]]:
        """Yield what the pass ``number`` can carry on from box a, what it leaves there, and the weight."""
        r, s = self.rates[a].numerators
        whole = self.rates[a].denominator
        t = self.powers(number)
        size = sum(box)
        if carried == NOTHING:
            yield NOTHING, box, (whole - r) * t[0] + r * t[size]
        else:
            yield NOTHING, _changed(box, carried, NOTHING), (whole - r) * t[0] - s * t[size]
        stronger = size
        for colour, count in enumerate(box):
            stronger -= count
            if colour == carried:
                yield colour, box, r * t[stronger] + s * t[stronger + count]
            elif count:
                factor = r if colour > carried else -s
                yield colour, _changed(box, carried, colour), factor * (t[stronger] - t[stronger + count])

    def steps_by_boxes(self) -> int:
        """Estimate the work: a site can be carried only by its own pass or a later one."""
        span = len(self.colours)
        placements = max((span + 1 - carried) ** carried for carried in range(min(span, 200) + 1))
        return placements * span * self.last * prod(1 + (len(allowed) > 1) for allowed in self.allowed)

    def by_boxes(self) -> RingElement:
        """Go from box to box, and keep only what each pass carries."""
        level: dict[Parts, RingElement] = {self.colours: 1}
        for a in range(self.last):
            level = self._one_box(a, level)
        ends = (weight for carried, weight in level.items() if self._fit(self.last, carried))
        return self.field(sum(ends)) / self._scale()

    def _fit(self, a: int, colours: Parts) -> bool:
        return all(colour == NOTHING or a in self.allowed[colour] for colour in colours)

    def _one_box(self, a: int, entering: dict[Parts, RingElement]) -> dict[Parts, RingElement]:
        span = len(self.colours)
        strangers = [colour for colour, allowed in enumerate(self.allowed) if a not in allowed]

        @cache
        def moves(number: int, carried: int, box: Box) -> list[tuple[Parts, Box, RingElement]]:
            """Leave out what carries a site past its last box, and what the later passes cannot clear up."""
            return [
                ((out,), left, weight)
                for out, left, weight in self._moves(a, number, carried, box)
                if weight
                and (out == NOTHING or max(self.allowed[out]) > a)
                and sum(left[colour] for colour in strangers) < span - number
            ]

        level = {(carried, self.empty): weight for carried, weight in entering.items()}
        for number in range(span):
            afford(words=300 * len(level), advice="Ask for fewer sites", at_least=True)
            earlier = level
            level = defaultdict(int)
            for (carried, box), weight in earlier.items():
                rest = carried[1:]
                for out, left, factor in moves(number, carried[0], box):
                    level[rest + out, left] += weight * factor
        leaving: defaultdict[Parts, RingElement] = defaultdict(int)
        for (carried, _), weight in level.items():
            leaving[carried] += weight
        return leaving

    def steps_by_sites(self) -> int:
        """Estimate the work: the sites of each colour are spread over the inner boxes that they may reach."""
        inner = [min(max(allowed), self.last - 1) for allowed in self.allowed]
        return 2 * self.last * prod(comb(count + boxes, boxes) for count, boxes in zip(self.counts, inner))

    def by_sites(self) -> RingElement:
        """Go from site to site. The first box and the last give nothing back, so only the inner ones are kept."""
        level: dict[tuple[Box, ...], RingElement] = {(self.empty,) * (self.last - 1): 1}
        for number, colour in enumerate(self.colours):
            afford(words=300 * len(level), advice="Ask for nearer sites", at_least=True)
            level = self._one_pass(number, colour, level)

        @cache
        def fits(a: int, box: Box) -> bool:
            return self._fit(a, tuple(colour for colour, count in enumerate(box) if count))

        ends = (weight for boxes, weight in level.items() if all(map(fits, range(1, self.last), boxes)))
        return self.field(sum(ends)) / self._scale()

    def _one_pass(
        self, number: int, colour: int, before: dict[tuple[Box, ...], RingElement]
    ) -> dict[tuple[Box, ...], RingElement]:
        @cache
        def moves(a: int, carried: int, box: Box) -> list[tuple[int, tuple[Box], RingElement]]:
            return [
                (out, (left,), weight)
                for out, left, weight in self._moves(a, number, carried, box)
                if weight and (out == NOTHING or max(self.allowed[out]) > a)
            ]

        first = [move for move in moves(0, colour, self.empty) if move[0] != NOTHING or 0 in self.allowed[colour]]
        level = {(out, boxes): weight * factor for boxes, weight in before.items() for out, _, factor in first}
        for a in range(1, self.last):
            earlier = level
            level = defaultdict(int)
            for (carried, boxes), weight in earlier.items():
                rest = boxes[1:]
                for out, left, factor in moves(a, carried, boxes[0]):
                    level[out, rest + left] += weight * factor
        found: defaultdict[tuple[Box, ...], RingElement] = defaultdict(int)
        for (carried, boxes), weight in level.items():
            if carried == NOTHING or self.last in self.allowed[carried]:
                found[boxes] += weight
        return found
