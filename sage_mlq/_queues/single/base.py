"""What every kind of queue has: an order, the exponents of its monomial, and a statistic."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING

from sage.rings.integer import Integer

from ..._kernels.kinds import Row, Rows

if TYPE_CHECKING:
    from typing_extensions import Self


class QueueBase:
    """Queues are immutable, and compare by their keys. The first entry of a key tells families apart."""

    _rows: Rows
    _n: int

    def _key(self) -> tuple[object, ...]:
        raise NotImplementedError

    def _letters(self) -> Row:
        """Return the factors of x^M in order: i stands for the i-th variable, and -i for its inverse."""
        return tuple(sorted(chain(*self._rows)))

    def _statistic(self) -> Integer:
        """Return the power of q in a generating function for which no statistic is given."""
        raise NotImplementedError

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __hash__(self) -> int:
        return hash((self._rows, self._n))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, QueueBase) and self._key() == other._key()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: object) -> bool:
        return self._key() < other._key() if isinstance(other, QueueBase) else NotImplemented

    def __le__(self, other: object) -> bool:
        return self._key() <= other._key() if isinstance(other, QueueBase) else NotImplemented

    def __gt__(self, other: object) -> bool:
        return self._key() > other._key() if isinstance(other, QueueBase) else NotImplemented

    def __ge__(self, other: object) -> bool:
        return self._key() >= other._key() if isinstance(other, QueueBase) else NotImplemented

    def __bool__(self) -> bool:
        return True
