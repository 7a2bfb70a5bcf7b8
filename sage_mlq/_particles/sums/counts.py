"""
Splitting and joining piles of coloured particles, where a later colour is stronger.

A split with the parameter z takes s_c particles of each colour c and leaves r_c. Its weight is z^s (z; t)_r, for the
totals s and r, times the product of the binomials [s_c + r_c, s_c]_t and of the powers t^(s_c r_d) with d after c.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from math import comb, prod
from operator import add
from typing import TypeAlias

from sage.structure.element import RingElement

# A number of particles, or in ``EndlessCounts`` a weight on all numbers.
Count: TypeAlias = int | tuple[int, int]
Pile = tuple[Count, ...]
# What is taken, what is left, and the weight.
Split = tuple[Pile, Pile, RingElement]
Combination = list[tuple[Count, RingElement]]


class Counts:
    def splits(self, pile: Pile, z: RingElement) -> Iterator[Split]:
        """Balls and some fractions make no keys. So z is known by its identity, and must outlive this object."""
        raise NotImplementedError

    def joined(self, first: Pile, second: Pile) -> Iterator[tuple[Pile, RingElement]]:
        raise NotImplementedError

    def total(self, pile: Pile) -> RingElement:
        """Return the weight that a pile has once its counts are forgotten."""
        return 1


class RisingProducts:
    """The products (z; t)_n = (1 - z)(1 - z t) ... (1 - z t^(n - 1))."""

    def __init__(self, z: RingElement, t: RingElement) -> None:
        self.z = z
        self.t = t
        self.known = [z.parent().one()]

    def first(self, size: int) -> list[RingElement]:
        """Return at least so many of them."""
        while len(self.known) < size:
            self.known.append(self.known[-1] * (1 - self.z * self.t ** (len(self.known) - 1)))
        return self.known

    def __getitem__(self, n: int) -> RingElement:
        return self.first(n + 1)[n]


class FiniteCounts(Counts):
    def __init__(self, t: RingElement) -> None:
        self.t = t
        self.factorials = RisingProducts(t, t)
        self.of_colour = cache(self._of_colour)
        self.products: dict[int, RisingProducts] = {}

    def _of_colour(self, taken: int, left: int, stronger_left: int) -> RingElement:
        binomial = self.factorials[taken + left] / (self.factorials[taken] * self.factorials[left])
        return binomial * self.t ** (taken * stronger_left)

    def splits(self, pile: Pile, z: RingElement) -> Iterator[Split]:
        products = self.products.setdefault(id(z), RisingProducts(z, self.t))
        found: list[tuple[Pile, Pile, int, RingElement]] = [((), (), 0, 1)]
        counts = [count for count in pile if isinstance(count, int)]
        for count in reversed(counts):
            found = [
                (
                    (s, *taken),
                    (count - s, *left),
                    rest + count - s,
                    weight * self.of_colour(s, count - s, rest) if count else weight,
                )
                for taken, left, rest, weight in found
                for s in range(count + 1 if self.t or not rest else 1)
            ]
        size = sum(counts)
        return ((taken, left, weight * z ** (size - rest) * products[rest]) for taken, left, rest, weight in found)

    def joined(self, first: Pile, second: Pile) -> Iterator[tuple[Pile, RingElement]]:
        yield tuple(map(add, first, second)), 1


class EndlessCounts(Counts):
    """
    At t = 0, a count may stand for weights on all numbers n, so that a sum over all contents of a site stays exact.

    The pair (i, k) has the weights binomial(n, k) w^(n - k), where w is ``ratios[i]``. For w = 0 that is the number k,
    which is written as itself. The generating function is y / (y - w)^(k + 1) in the variable 1/y.
    """

    def __init__(self, zero: RingElement) -> None:
        self.ratios = [zero]
        self.added = cache(self._added)
        self.scaled_ratios: dict[tuple[int, int], int] = {}

    def _place_of(self, ratio: RingElement) -> int:
        if ratio not in self.ratios:
            self.ratios.append(ratio)
        return self.ratios.index(ratio)

    def geometric(self, z: RingElement) -> Count:
        """Return the count with the weights z^n."""
        return self._place_of(z), 0

    @staticmethod
    def _read(count: Count) -> tuple[int, int]:
        return (0, count) if isinstance(count, int) else count

    @staticmethod
    def _written(place: int, k: int) -> Count:
        return (place, k) if place else k

    def _times_power(self, place: int, k: int, z: RingElement) -> tuple[Count, RingElement]:
        """Multiply the weight of each n by z^n."""
        if (place, id(z)) not in self.scaled_ratios:
            self.scaled_ratios[place, id(z)] = self._place_of(self.ratios[place] * z)
        return self._written(self.scaled_ratios[place, id(z)], k), z**k

    def _partial_fractions(self, first: tuple[int, int], second: tuple[int, int]) -> Combination:
        """Return the part of a product of two generating functions that has the pole of the first."""
        (place, k), (other, j) = first, second
        w = self.ratios[place]
        step = ~(self.ratios[other] - w)
        taylor = [0, *(comb(j + n, n) * (-step) ** (j + 1) * step**n for n in range(k + 1))]
        return [(self._written(place, k - n), w * taylor[n + 1] + taylor[n]) for n in range(k + 1)]

    def _added(self, first: Count, second: Count) -> Combination:
        if not (first and second):
            return [(first or second, 1)]
        (place, k), (other, j) = one, two = self._read(first), self._read(second)
        if place == other:
            terms = [(self._written(place, k + j), 1), (self._written(place, k + j + 1), self.ratios[place])]
        else:
            terms = self._partial_fractions(one, two) + self._partial_fractions(two, one)
        return [(count, weight) for count, weight in terms if weight]

    def joined(self, first: Pile, second: Pile) -> Iterator[tuple[Pile, RingElement]]:
        for terms in product(*map(self.added, first, second)):
            yield tuple(count for count, _ in terms), prod(weight for _, weight in terms)

    def splits(self, pile: Pile, z: RingElement) -> Iterator[Split]:
        """The strongest particles are taken first. So the split stops at one colour, or takes all."""
        taken: Pile = ()
        weight = 1
        for colour in reversed(range(len(pile))):
            weaker, gone = pile[:colour], (0,) * len(taken)
            place, k = self._read(pile[colour])
            whole, of_whole = self._times_power(place, k, z)
            if pile[colour]:
                for j in range(k + 1):
                    part, factor = self._times_power(place, j, z)
                    left = (*weaker, self._written(place, k - j), *gone)
                    yield (*(0,) * colour, part, *taken), left, weight * factor * (1 - z)
                # Those terms have also counted that none of this colour is left.
                yield (*(0,) * colour, whole, *taken), (*weaker, 0, *gone), weight * of_whole * (z - 1)
            taken = whole, *taken
            weight *= of_whole
        yield taken, (0,) * len(pile), weight

    def total(self, pile: Pile) -> RingElement:
        """The weights in a box have a finite sum. So the terms with the ratio 1 cancel, and may be given any total."""
        sums = [(1 - self.ratios[place], k) for place, k in map(self._read, pile) if place]
        return prod(rest ** -(k + 1) if rest else 0 for rest, k in sums)
