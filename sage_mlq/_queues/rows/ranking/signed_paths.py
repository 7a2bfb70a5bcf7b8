"""
Queues of type C with a given content, or nonwrapping, built one row at a time. Their order is that of the whole set.

Whether a pairing wraps is decided between two neighbouring rows. So a state is a row, and the content that still lacks.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from sage.misc.misc_c import prod
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer

from ...._core.costs import PYTHON, afford
from ...._core.partitions import conjugate
from ...._core.types import Parts
from ...._kernels.kinds import FERMIONIC, Row, Rows
from .. import row_maps, type_c
from .paths import Paths
from .signed_rows import SignedProduct

# The sorted pairs of a site and the signed number of letters that it lacks. There are none if any content will do.
Lacking = tuple[tuple[int, int], ...]

# Testing one row against a state takes about so many steps.
ROW_STEPS = 40 * PYTHON
# Drawing from the whole set is tried if at least one in so many of its queues will do.
MOST_DRAWS = 10**5

ADVICE = "Use fewer sites, or filter the whole set"


def symplectic_dimension(shape: Parts, n: int) -> int:
    """Count the tableaux of type C by the hook formula of El Samra and King. The shape has at most ``n`` rows."""
    heights = conjugate(shape)
    above, below = [], []
    for i, part in enumerate(shape):
        for j in range(part):
            above.append(2 * n + (part + shape[j] - i - j if i > j else i + j + 2 - heights[i] - heights[j]))
            below.append(part + heights[j] - i - j - 1)
    return int(prod(map(Integer, above)) // prod(map(Integer, below)))


def _without(lacking: Lacking, row: Row) -> Lacking:
    counts = dict(lacking)
    for letter in row:
        counts[abs(letter)] = counts.get(abs(letter), 0) - (1 if letter > 0 else -1)
    return tuple(sorted((site, count) for site, count in counts.items() if count))


class SignedPaths(Paths[tuple[Row, Lacking]]):
    def __init__(self, sizes: Parts, n: int, content: Parts | None, nonwrapping: bool) -> None:
        super().__init__(len(sizes))
        self.sizes = sizes
        self.n = n
        self.content = content
        self.nonwrapping = nonwrapping
        self.whole = SignedProduct(sizes, n)
        self.has_dead_ends = content is not None
        self.letters_above = [sum(sizes) - below for below in accumulate(sizes)]
        self.start = tuple((site, count) for site, count in enumerate(content or (), 1) if count)
        self.layers = lru_cache(1 << 14)(lambda row: type_c.unfold((row,), n))

    def _can_finish(self, lacking: Lacking, row: int) -> bool:
        """Each row changes a site by one at most, and letters cancel in pairs."""
        spare = self.letters_above[row] - sum(abs(count) for _, count in lacking)
        return spare >= 0 and spare % 2 == 0 and all(abs(count) < self.height - row for _, count in lacking)

    def _wraps(self, lower: Row, upper: Row) -> bool:
        return not row_maps.is_nonwrapping((self.layers(lower)[1], self.layers(upper)[0]), FERMIONIC)

    def following(self, state: tuple[Row, Lacking] | None, row: int) -> Iterator[tuple[Row, Lacking]]:
        below, lacking = ((), self.start) if state is None else state
        candidates = SignedProduct([self.sizes[row]], self.n)
        if self.content is not None:
            afford(steps=ROW_STEPS * candidates.count(), advice=ADVICE, at_least=True)
        for (letters,) in candidates.iterate():
            rest = () if self.content is None else _without(lacking, letters)
            if self.content is not None and not self._can_finish(rest, row):
                continue
            if not (self.nonwrapping and below and self._wraps(below, letters)):
                yield letters, rest

    def simplest(self, state: tuple[Row, Lacking]) -> tuple[Row, Lacking]:
        """If queues may wrap, the count is the same for each signed rearrangement of the content."""
        if self.nonwrapping:
            return state
        return (), tuple(enumerate(sorted(abs(count) for _, count in state[1]), 1))

    def row_of(self, state: tuple[Row, Lacking]) -> Row:
        return state[0]

    def states_of(self, rows: Rows) -> list[tuple[Row, Lacking]]:
        if self.content is None:
            return [(row, ()) for row in rows]
        return list(zip(rows, list(accumulate(rows, _without, initial=self.start))[1:]))

    def _refuse_table(self) -> None:
        """In a nonwrapping set, each row is tested against each row that can follow it."""
        if self.nonwrapping:
            rows = [SignedProduct([size], self.n).count() for size in self.sizes]
            afford(steps=ROW_STEPS * sum(a * b for a, b in zip([1, *rows], rows)), advice=ADVICE, at_least=True)

    def _is_empty(self) -> bool:
        """No row has more letters than there are sites, and a queue without rows has no content."""
        return self.sizes[0] > self.n if self.sizes else bool(self.start)

    def count(self, most: int | None = None) -> int:
        if self._is_empty():
            return 0
        if self.content is None:
            return symplectic_dimension(conjugate(self.sizes), self.n)
        self._refuse_table()
        return super().count(most)

    def iterate(self, start: int = 0) -> Iterator[Rows]:
        if start:
            self._refuse_table()
        return iter(()) if self._is_empty() else super().iterate(start)

    def rank(self, rows: Rows) -> int:
        self._refuse_table()
        return super().rank(rows)

    def random(self) -> Rows:
        if self.content is not None or self.whole.count() > MOST_DRAWS * self.count():
            return next(self.iterate(current_randstate().python_random().randrange(self.count())))
        while True:
            rows = self.whole.random()
            if not any(map(self._wraps, rows, rows[1:])):
                return rows
