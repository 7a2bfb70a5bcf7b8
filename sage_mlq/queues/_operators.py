"""The operators on neighbouring rows of a queue."""

from typing import Any

from sage.combinat.combinatorial_map import combinatorial_map

from .. import _input
from .._kernels import Rows
from .._partitions import sort
from ..bijections import _rows
from ._core import make
from ._labels import LabelMethods


class OperatorMethods(LabelMethods):
    def _row_index(self, i: Any) -> int:
        return _input.integer(i, "the row index i", 1, len(self._rows) - 1)

    def _shift(self, i: int, count: int) -> Any:
        rows = _rows.shift(self._rows, i, count, self._kind)
        return self if rows == self._rows else make(rows, self._n, self._kind, True)

    def _straight(self, rows: Rows) -> Any:
        return make(rows, self._n, self._kind, False)

    def drop(self, i: int) -> Any:
        """
        Move the first unmatched ball of row `i+1`, in reading order, down to row `i`.

        Each row operator returns a twisted queue, or the queue itself if nothing moves.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3 4").drop(1)
            TwistedMultilineQueue([[1, 2, 3], [4]], n=4)
        """
        return self._shift(self._row_index(i), 1)

    def lift(self, i: int) -> Any:
        """
        Move the last unmatched ball of row `i` up to row `i+1`. This undoes a :meth:`drop` that moved a ball.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 3 | 4").lift(1)
            TwistedMultilineQueue([[1, 2], [3, 4]], n=4)
        """
        return self._shift(self._row_index(i), -1)

    def drop_all(self, i: int) -> Any:
        """
        Move all unmatched balls of row `i+1` down. These operators satisfy the 0-Hecke relations.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3 4").drop_all(1)
            TwistedMultilineQueue([[1, 2, 3, 4], []], n=4)
        """
        return self._shift(self._row_index(i), _input.MAX_COLUMNS)

    def sigma(self, i: int) -> Any:
        """
        Swap the sizes of rows `i` and `i+1` by moving their cylindrically unmatched balls.

        These involutions satisfy the braid relations, and keep the major index and the projection.

        EXAMPLES::

            sage: from sage_mlq import TwistedMultilineQueue
            sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").sigma(2)
            TwistedMultilineQueue([[2, 3], [1, 2, 4], [3, 4]], n=4)
        """
        i = self._row_index(i)
        return self._shift(i, len(self._rows[i]) - len(self._rows[i - 1]))

    @combinatorial_map(name="straighten")
    def straighten(self) -> Any:
        """
        Return the straight queue that :meth:`sigma` leads to. Empty rows are dropped.

        EXAMPLES::

            sage: from sage_mlq import TwistedMultilineQueue
            sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").straighten()
            MultilineQueue([[2, 3, 4], [1, 2], [3, 4]], n=4)
        """
        return self._straight(_rows.straighten(self._rows, self._kind))

    def twist(self, row_sizes: Any) -> Any:
        """
        Return the twisted queue with these row sizes that :meth:`sigma` leads to. This undoes :meth:`straighten`.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("2 3 4 | 1 2 | 3 4").twist([2, 2, 3])
            TwistedMultilineQueue([[2, 3], [1, 4], [2, 3, 4]], n=4)
        """
        sizes = _input.composition(row_sizes, "the row sizes")
        if sort(sizes) != sort(_rows.sizes(self._rows)):
            raise ValueError(f"the row sizes {list(sizes)} do not rearrange {list(self.row_sizes())}")
        return make(_rows.twist(self._rows, sizes, self._kind), self._n, self._kind, True)
