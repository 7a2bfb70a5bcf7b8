"""
Tuples of the rows of type C: counted, ranked and sampled by formula.

A row chooses k of the letters 1, -1, 2, -2, ..., n, -n, and no more than z of the first 2z. Let a walk start at the
height 1, and step down at each chosen letter and up at each other one. The condition says that it never goes below 0.
"""

from collections.abc import Sequence
from itertools import accumulate

from sage.misc.randstate import current_randstate

from ...._core.options import refuse_sites
from ...._kernels.kinds import Row, Rows
from .products import Product, binomial


def _walks(steps: int, downs: int, height: int) -> int:
    """Count the walks from this height that never go below 0, by reflection."""
    if min(downs, height, height + steps - 2 * downs) < 0:
        return 0
    return binomial(steps, downs) - (binomial(steps, downs - height - 1) if downs > height else 0)


def _place(letter: int) -> int:
    return 2 * abs(letter) - (letter > 0)


def ordered(letters: Sequence[int]) -> Row:
    """Sort as in a column of a crystal: 1, ..., n, -n, ..., -1."""
    return tuple(sorted(letters, key=lambda letter: (letter < 0, letter)))


def _row(places: Sequence[int]) -> Row:
    return ordered([(place + 1) // 2 if place % 2 else -(place // 2) for place in places])


class SignedProduct(Product):
    """The order is lexicographic in the places of the letters."""

    def __init__(self, sizes: Sequence[int], n: int) -> None:
        super().__init__([(n, size) for size in sizes])

    def _fits(self, n: int, k: int) -> bool:
        return k <= n

    def _row_count(self, n: int, k: int) -> int:
        return self._later(n, k, 0, 0) if k <= n else 0

    def _later(self, n: int, k: int, place: int, chosen: int) -> int:
        """Count the ways to finish a row after this place, when so many letters are chosen up to it."""
        return _walks(2 * n - place, k - chosen, 1 + place - 2 * chosen)

    def _row_rank(self, row: Row, n: int) -> int:
        places = sorted(map(_place, row))
        k = len(row)
        return sum(
            self._later(n, k, last, chosen) - self._later(n, k, place - 1, chosen)
            for chosen, (last, place) in enumerate(zip([0, *places], places))
        )

    def _row_at(self, rank: int, n: int, k: int) -> Row:
        places = [0]
        for chosen in range(k):
            # The rows from this rank on, with the letters so far, all have their next letter after `low`.
            from_here = self._later(n, k, places[-1], chosen) - rank
            low = places[-1]
            high = 2 * n - 1
            while low < high:
                middle = (low + high + 1) // 2
                if self._later(n, k, middle, chosen) >= from_here:
                    low = middle
                else:
                    high = middle - 1
            rank = self._later(n, k, low, chosen) - from_here
            places.append(low + 1)
        return _row(places[1:])

    def _successor(self, row: Row, n: int) -> Row | None:
        places = sorted(map(_place, row))
        for i in reversed(range(len(places))):
            rest = [max(places[i] + 1 + j - i, 2 * j + 1) for j in range(i, len(places))]
            if rest[-1] <= 2 * n:
                return _row(places[:i] + rest)
        return None

    def random(self) -> Rows:
        return tuple(_random_row(n, k) for n, k in self.factors)


def _random_row(n: int, k: int) -> Row:
    """
    Draw a row in linear time, by the cycle lemma.

    With two more steps up in front, the walks are those that stay above their start. Any arrangement of the steps has
    as many such rotations as it gains in height: one from the last visit to each of its lowest heights.
    """
    refuse_sites(n)
    rng = current_randstate().python_random()
    length = 2 * n + 2
    downs = set(rng.sample(range(length), k))
    heights = list(accumulate((-1 if step in downs else 1 for step in range(length - 1)), initial=0))
    level = min(heights) + rng.randrange(length - 2 * k)
    start = length - 1 - heights[::-1].index(level)
    return _row([(step - start) % length - 1 for step in downs])
