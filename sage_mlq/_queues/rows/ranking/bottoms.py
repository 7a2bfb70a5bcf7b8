"""The allowed labels of row 1, as words that are counted and ranked without a list."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from ...._core.costs import afford
from ...._core.types import Parts
from .paths import Paths

# The last label so far, and how many of each label are left, from the largest label down.
Prefix = tuple[int, Parts]


class OneWord:
    def __init__(self, mu: Parts) -> None:
        self.mu = mu

    def count(self) -> int:
        return 1

    def words(self, start: int) -> Iterator[Parts]:
        return iter([self.mu][start:])

    def rank_of(self, word: Parts) -> int:
        return 0


class WordsAtMost(Paths[Prefix]):
    """The rearrangements of ``mu`` that are at most ``mu``, in decreasing lexicographic order. Each site is a row."""

    def __init__(self, mu: Parts) -> None:
        super().__init__(len(mu))
        # The search keeps each beginning of the word at hand.
        afford(words=len(mu) ** 2 // 2, advice="Use with_projection")
        self.labels = sorted(set(mu), reverse=True)
        self.whole = tuple(map(Counter(mu).__getitem__, self.labels))
        self.left_in_mu = [left for _, left in self._prefixes(mu)]

    def _after(self, state: Prefix, label: int) -> Prefix:
        return label, tuple(count - (own == label) for own, count in zip(self.labels, state[1]))

    def _prefixes(self, word: Parts) -> list[Prefix]:
        return list(accumulate(word, self._after, initial=(0, self.whole)))[1:]

    def following(self, state: Prefix | None, row: int) -> Iterator[Prefix]:
        """For each label, no more of those from it up may be left than in ``mu``."""
        state = state or (0, self.whole)
        for label, count in zip(self.labels, state[1]):
            after = self._after(state, label)
            if count and all(a <= b for a, b in zip(accumulate(after[1]), accumulate(self.left_in_mu[row]))):
                yield after

    def simplest(self, state: Prefix) -> Prefix:
        return 0, state[1]

    def row_of(self, state: Prefix) -> Parts:
        return state[:1]

    def states_of(self, rows: tuple[Parts, ...]) -> list[Prefix]:
        return self._prefixes(tuple(label for (label,) in rows))

    def words(self, start: int) -> Iterator[Parts]:
        return (tuple(label for (label,) in rows) for rows in self.iterate(start))

    def rank_of(self, word: Parts) -> int:
        return self.rank(tuple((label,) for label in word))
