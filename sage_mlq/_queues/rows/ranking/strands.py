"""
Paired queues as strands, built upwards from their bottom labels: counted, ranked and sampled by formula.

A ball that stands over a ball of its own label must pair with it, and none stands over a smaller label. So take the
labels from the largest down. Each strand either goes straight up, or moves to a column that is *open*: one that has
no ball in the new row so far, and below it none or one of a larger label. A move opens one column and closes another.
So the number of choices is the same whatever was chosen before, and a queue is a number in a mixed radix.
"""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import groupby, islice

from sage.misc.misc_c import prod
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer

from ...._core.costs import afford
from ...._core.partitions import conjugate
from ...._core.types import Parts
from ...._kernels.kinds import FERMIONIC, Row, Rows
from ..ferrari_martin import by_site, from_sites
from .bottoms import OneWord, WordsAtMost
from .products import Product

# The strands of one label so far, with their columns from the bottom up.
Growing = list[list[int]]


def _ways_to_move(strands: int, open_columns: int) -> Iterator[int]:
    """Yield the number of ways in which 0, 1, 2, ... of the strands can move."""
    ways = 1
    for moved in range(min(strands, open_columns) + 1):
        yield ways
        ways = ways * (strands - moved) * (open_columns - moved) // (moved + 1)


@lru_cache(maxsize=1024)
def _choices(strands: int, open_columns: int) -> int:
    return sum(_ways_to_move(strands, open_columns))


def _open_column(index: int, closed: list[int]) -> int:
    """Return the column that has ``index`` open ones before it. ``closed`` is sorted."""
    return index + 1 + bisect_left(range(len(closed)), True, key=lambda i: closed[i] - i > index + 1)


def _columns_above(digit: int, columns: Row, closed: list[int], n: int) -> Row:
    """Return where the strands in these ``columns`` go. Each column that one moves to joins ``closed``."""
    count = 0
    for ways in _ways_to_move(len(columns), n - len(closed)):
        if digit < ways:
            break
        digit -= ways
        count += 1
    subsets = Product([(len(columns), count)])
    digit, which = divmod(digit, subsets.count())
    above = list(columns)
    for place in next(subsets.iterate(which))[0]:
        digit, index = divmod(digit, n - len(closed))
        above[place - 1] = _open_column(index, closed)
        insort(closed, above[place - 1])
    return tuple(above)


def _digit(columns: Row, above: Row, closed: list[int], n: int) -> int:
    """This undoes :func:`_columns_above`, and changes ``closed`` in the same way."""
    places = tuple(place for place, (a, b) in enumerate(zip(columns, above), 1) if a != b)
    subsets = Product([(len(columns), len(places))])
    digit = sum(islice(_ways_to_move(len(columns), n - len(closed)), len(places))) + subsets.rank((places,))
    unit = subsets.count()
    for place in places:
        digit += unit * (above[place - 1] - 1 - bisect_left(closed, above[place - 1]))
        unit *= n - len(closed)
        insort(closed, above[place - 1])
    return digit


class Strands:
    """The ways to build a paired queue of a shape on its row 1. A strand lists its columns from the top down."""

    def __init__(self, shape: Parts, n: int) -> None:
        self.shape = shape
        self.n = n
        self.groups = [(label, len(list(run))) for label, run in groupby(shape)]

    @cached_property
    def radices(self) -> list[int]:
        """Return the number of choices for each row from 2 up, and in it for each label from the largest down."""
        largest = max((count for label, count in self.groups if label > 1), default=0)
        afford(steps=largest**2 * self.n.bit_length() // 10, advice="Use fewer equal parts", at_least=True)
        below = conjugate(self.shape)
        return [
            _choices(count, self.n - size)
            for row, size in enumerate(below[:-1], 2)
            for label, count in self.groups
            if label >= row
        ]

    @cached_property
    def each(self) -> int:
        """Return the number of queues above any one bottom row."""
        return int(prod(map(Integer, self.radices)))

    def _climb(self, bottom: Iterable[tuple[int, int]], choose: Callable[[Growing, list[int]], Row]) -> Rows:
        """``choose`` takes the strands of one label so far and the closed columns, and says where they go next."""
        strands: dict[int, Growing] = {label: [] for label, _ in self.groups}
        for column, label in bottom:
            strands[label].append([column])
        for row in range(1, max(self.shape, default=0)):
            closed = sorted(strand[-1] for label, same in strands.items() if label >= row for strand in same)
            for same in (same for label, same in strands.items() if label > row):
                for strand, column in zip(same, choose(same, closed)):
                    if column != strand[-1]:
                        del closed[bisect_left(closed, strand[-1])]
                    strand.append(column)
        return tuple(tuple(strand[::-1]) for same in strands.values() for strand in same)

    def _from_digits(self, bottom: Iterable[tuple[int, int]], digits: Sequence[int]) -> Rows:
        each = iter(digits)

        def choose(same: Growing, closed: list[int]) -> Row:
            return _columns_above(next(each), tuple(strand[-1] for strand in same), closed, self.n)

        return self._climb(bottom, choose)

    def random_above(self, bottom: Iterable[tuple[int, int]]) -> Rows:
        return self._from_digits(bottom, list(map(current_randstate().python_random().randrange, self.radices)))


class StrandsAbove(Strands):
    """The paired queues whose bottom labels are one of some words."""

    def __init__(self, shape: Parts, n: int, bottoms: OneWord | WordsAtMost) -> None:
        super().__init__(shape, n)
        self.bottoms = bottoms

    def count(self, most: int | None = None) -> int:
        return self.bottoms.count() * self.each

    def iterate(self, start: int = 0) -> Iterator[Rows]:
        skipped, first = divmod(start, self.each)
        for bottom in map(from_sites, self.bottoms.words(skipped)):
            for number in range(first, self.each):
                digits = []
                for radix in reversed(self.radices):
                    number, digit = divmod(number, radix)
                    digits.append(digit)
                yield self._from_digits(bottom, digits[::-1])
            first = 0

    def rank(self, strands: Rows) -> int:
        bottom = tuple(sorted((strand[-1], len(strand)) for strand in strands))
        by_start = {strand[-1]: strand[::-1] for strand in strands}
        rank = self.bottoms.rank_of(by_site(bottom, self.n, FERMIONIC))
        radices = iter(self.radices)

        def choose(same: Growing, closed: list[int]) -> Row:
            nonlocal rank
            above = tuple(by_start[strand[0]][len(strand)] for strand in same)
            rank = rank * next(radices) + _digit(tuple(strand[-1] for strand in same), above, closed, self.n)
            return above

        self._climb(bottom, choose)
        return rank
