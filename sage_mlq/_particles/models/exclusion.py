"""The states of the processes with at most one particle at a site."""

from collections.abc import Callable, Iterable, Iterator
from typing import SupportsIndex

from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.partitions import arrangements, conjugate, count_arrangements
from ..._core.types import LabelsLike
from ..._kernels.kinds import Row
from ..._queues.rows.ferrari_martin import occupied
from ..._queues.rows.ranking.products import Product
from ..._queues.sets.parents import MultilineQueues
from ..._queues.single.classes import Queue
from ..._queues.single.paired import PairedMultilineQueue, all_pairings
from ..process import Process
from ..system import Move

State = tuple[Integer, ...]


def swaps(state: State, rate_of: Callable[[int, int], RingElement], bonds: Iterable[int]) -> Iterator[Move]:
    """Yield the exchanges across the bonds to the left of these places, at the rate of (right label, left label)."""
    for right in bonds:
        if state[right] != state[right - 1] and (rate := rate_of(state[right], state[right - 1])):
            swapped = list(state)
            swapped[right] = state[right - 1]
            swapped[right - 1] = state[right]
            yield Move(tuple(swapped), rate, ((state[right], 1), (state[right - 1], -1)))


class Exclusion(Process[Integer]):
    def __init__(self, shape: LabelsLike, n: SupportsIndex) -> None:
        super().__init__(shape, n)
        if len(self._shape) > self._n:
            raise ValueError(
                f"there are more particles than sites ({len(self._shape)} > {self._n}), and a site holds at most one"
            )

    def _count(self) -> int:
        return count_arrangements(self._shape, self._n)

    def _states(self) -> Iterable[State]:
        return arrangements([*map(Integer, self._shape), *[Integer(0)] * (self._n - len(self._shape))])

    def _read_state(self, state: State) -> Row:
        word = checks.composition(self._sites(state), "the state")
        self._check_content([label for label in word if label])
        return word

    def _known_labels(self) -> tuple[Integer, ...]:
        return self._particles.labels if len(self._shape) < self._n else self._particles.labels[1:]

    def _projecting(self, state: State) -> Iterator[Queue]:
        word = self._read_state(state)
        return iter(MultilineQueues(self._shape, self._n).with_projection(word))

    def _paired(self, state: State) -> Iterator[PairedMultilineQueue]:
        word = self._read_state(state)
        bottom = (occupied(word),) if self._shape else ()
        uppers = Product([(self._n, size) for size in conjugate(self._shape)[1:]]).iterate()
        return (
            found for rows in uppers for found in all_pairings(bottom + rows, self._n) if found.projection() == word
        )
