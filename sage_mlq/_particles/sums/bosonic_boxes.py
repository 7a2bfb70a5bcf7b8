"""
The rule of the boxes for the zero range process on the line. See the manual for the rule and its checks.

A named site has one ball in row 1 for each of its *draws*, which lists the species that this ball may get. Any other
site has a random number of balls. Each site is one pass, from left to right, and it starts with all its balls in the
hand. Later passes are stronger, and so are the earlier draws of one site. Neighbours in this order that allow the same
species share a colour.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from math import comb, isqrt, prod

from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement

from . import piles
from .counts import Count, Counts, EndlessCounts, FiniteCounts, Pile, RisingProducts, Split
from .passes import Passes, Stage

Draws = Mapping[int, Sequence[frozenset[int]]]


class BosonicBoxes(Passes[Pile, Pile]):
    """A window without gaps. The named sites count from 0, and ``odds[a - 1]`` is z_a."""

    def __init__(self, named: Draws, odds: Sequence[RingElement], t: RingElement) -> None:
        self.odds = odds
        self.t = t
        self.last = len(odds)
        self.passes = max(named) + 1
        self.allowed: list[frozenset[int]] = []
        # The colours of the balls of each named site, and the colour of the gap before it with the length of that.
        self.colours: dict[int, list[int]] = {}
        self.gaps: dict[int, tuple[int, int]] = {}
        previous = -1
        for site in sorted(named):
            if site > previous + 1:
                self.gaps[site] = self._next_colour(frozenset(range(1, self.last + 1))), site - previous - 1
            self.colours[site] = list(map(self._next_colour, reversed(named[site])))
            previous = site
        self.empty = (0,) * len(self.allowed)
        self.inverses = [~z for z in odds]
        self.joining = cache(self._joining)
        self.leaving = cache(self._leaving)

    def _next_colour(self, allowed: frozenset[int]) -> int:
        if self.allowed[-1:] != [allowed]:
            self.allowed.append(allowed)
        return len(self.allowed) - 1

    @cached_property
    def counts(self) -> Counts:
        return FiniteCounts(self.t)

    def _free_counts(self) -> list[tuple[Count, RingElement]]:
        """Return the numbers of balls that a site in a gap may have, with their weights."""
        raise NotImplementedError

    def entering(self, number: int) -> list[tuple[Pile, RingElement]]:
        colours = range(len(self.allowed))
        if number in self.colours:
            return [(tuple(map(self.colours[number].count, colours)), 1)]
        own, _ = self.gaps[min(site for site in self.gaps if site > number)]
        return [(tuple(count if c == own else 0 for c in colours), weight) for count, weight in self._free_counts()]

    def _joining(self, a: int, hand: Pile, box: Pile) -> list[Split]:
        """A part of the hand joins the box at once."""
        return [
            (waiting, both, weight * factor)
            for early, waiting, weight in self.counts.splits(hand, self.inverses[a - 1])
            for both, factor in self.counts.joined(box, early)
        ]

    def _leaving(self, a: int, is_last_pass: bool, waiting: Pile, box: Pile) -> list[Split]:
        """A part of the box is carried on, and then the rest of the hand joins it. What will stay is forgotten."""
        found: defaultdict[tuple[Pile, Pile], RingElement] = defaultdict(int)
        for out, rest, weight in self.counts.splits(box, self.odds[a]):
            if any(count and max(allowed) <= a for count, allowed in zip(out, self.allowed)):
                continue
            if a + 1 == self.last:
                out, weight = self.empty, weight * self.counts.total(out)
            for left, factor in self.counts.joined(rest, waiting):
                if not is_last_pass:
                    found[out, left] += weight * factor
                elif all(a in allowed for count, allowed in zip(left, self.allowed) if count):
                    found[out, self.empty] += weight * factor * self.counts.total(left)
        return [(out, left, weight) for (out, left), weight in found.items()]

    def stages(self, a: int, number: int) -> list[Stage[Pile, Pile]]:
        is_last_pass = number + 1 == self.passes
        return [
            lambda hand, box: self.joining(a, hand, box),
            lambda hand, box: self.leaving(a, is_last_pass, hand, box),
        ]

    @cached_property
    def sizes(self) -> list[int]:
        """The number of named balls of each colour."""
        balls = [colour for colours in self.colours.values() for colour in colours]
        return list(map(balls.count, range(len(self.allowed))))

    def _free_states(self, places: int) -> int:
        """Estimate in how many ways the balls of the gaps lie in so many places."""
        return 1

    def _steps(self, placements: int, places: int) -> int:
        """Scale a number of placements of the named balls to the work. The factors are fitted to trials."""
        splits = sum(self.sizes) + isqrt(prod(size + 1 for size in self.sizes)) if self.t else 2
        return self.last * self.passes * placements * splits * self._free_states(places)

    def steps_by_boxes(self) -> int:
        """A ball can be carried only by its own pass or a later one, and few of those placements have a weight."""
        first = {colour: site for site, colours in reversed(self.colours.items()) for colour in colours}
        carried = [(self.sizes[c], self.passes - site) for c, site in first.items() if max(self.allowed[c]) > 1]
        placements = prod(comb(size + passes - 1, size) for size, passes in carried)
        start_of_gaps = min((site - length for site, (_, length) in self.gaps.items()), default=0)
        return self._steps(placements, self.passes - start_of_gaps)

    def steps_by_sites(self) -> int:
        """The balls of each colour are spread over the boxes that they may reach. Those of the last pass settle."""
        settled = Counter(self.colours[self.passes - 1])
        sizes = [size - settled[colour] for colour, size in enumerate(self.sizes)]
        placements = prod(comb(size + max(own) - 1, size) for size, own in zip(sizes, self.allowed))
        return self._steps(placements * prod(count + 1 for count in settled.values()), self.last - 1)


class BoxesWithGaps(BosonicBoxes):
    """Any sites at t = 0, exactly."""

    @cached_property
    def counts(self) -> EndlessCounts:
        return EndlessCounts(self.t)

    def _free_counts(self) -> list[tuple[Count, RingElement]]:
        return [(self.counts.geometric(self.odds[0]), 1 - self.odds[0])]

    def _free_states(self, places: int) -> int:
        """Each count has a ratio, and an index that grows along the gap."""
        places = min(places, 100)
        ways = prod(comb(length + places, places) * length for _, length in self.gaps.values())
        return ways * self.last ** len(self.gaps)


class BoxesInBalls(BosonicBoxes):
    """Any sites, as far as the gaps hold ``most`` balls. The chance that they hold more bounds the error."""

    def __init__(self, named: Draws, odds: Sequence[RealBall], t: RealBall, most: int) -> None:
        super().__init__(named, odds, t)
        self.most = most

    def _free_counts(self) -> list[tuple[Count, RingElement]]:
        z, factorials = self.odds[0], RisingProducts(self.t, self.t)
        of_none = piles.chance_of_none(z, self.t)
        return [(balls, of_none * z**balls / factorials[balls]) for balls in range(self.most + 1)]

    @cached_property
    def starts(self) -> dict[tuple[Pile, ...], RingElement]:
        starts: dict[tuple[Pile, ...], tuple[int, RingElement]] = {(): (0, 1)}
        for number in range(self.passes):
            choices = self.entering(number)
            starts = {
                (*hands, hand): (used + balls, weight * factor)
                for hands, (used, weight) in starts.items()
                for balls, (hand, factor) in enumerate(choices[: self.most - used + 1])
            }
        return {hands: weight for hands, (_, weight) in starts.items()}

    def all_entering(self) -> dict[tuple[Pile, ...], RingElement]:
        return self.starts

    def _free_states(self, places: int) -> int:
        places = min(places * len(self.gaps), 100)
        return comb(self.most + places, places) * self.most // 2

    def chance(self) -> RealBall:
        lower = self.t.parent()(self.by_boxes())
        return lower.union(lower + 1 - sum(self.starts.values()))
