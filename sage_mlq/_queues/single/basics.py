"""What a queue shows at once: its rows, sizes and words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.combinat.partition import Partition
from sage.combinat.words.finite_word import FiniteWord_class
from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix

from ..._core.integers import integers, sage_partition, sage_word
from ..._core.options import refuse_sites
from ..._core.partitions import conjugate, sort
from ..._kernels.kinds import Rows
from ..rows import row_maps
from .base import QueueBase

if TYPE_CHECKING:
    from ..sets.parents import SetByRows
    from .classes import Queue
    from .paired import PairedMultilineQueue


def rows(self: QueueBase) -> Rows:
    r"""
    Return the rows from the bottom up, as sorted tuples of Python integers.

    In type C the order is `1, \ldots, n, -n, \ldots, -1`.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, TypeCMultilineQueue
        sage: MultilineQueue([{3, 1}, [2]]).rows(), TypeCMultilineQueue([{-1, 3}, [2]]).rows()
        (((1, 3), (2,)), ((3, -1), (2,)))
    """
    return self._rows


def ncols(self: QueueBase | SetByRows) -> Integer:
    """
    Return the number of columns, or in type C of sites.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, MultilineQueues
        sage: MultilineQueue("1 3 | 2").ncols(), MultilineQueue("1 3 | 2", 7).ncols(), MultilineQueues([2], 4).ncols()
        (3, 7, 4)
    """
    return Integer(self._n)


def row_sizes(self: QueueBase | SetByRows) -> tuple[Integer, ...]:
    """
    Return the number of balls, or in type C of letters, in each row, from the bottom up.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues, TwistedMultilineQueue
        sage: TwistedMultilineQueue("2 | | 1 3").row_sizes(), MultilineQueues([2, 1, 1], 4).row_sizes()
        ((1, 0, 2), (3, 1))

    .. SEEALSO:: :meth:`shape`, :meth:`~sage_mlq.MultilineQueue.content`
    """
    return integers(self._sizes)


def shape(self: QueueBase | SetByRows) -> Partition:
    """
    Return the shape, which is the **conjugate** of the sorted row sizes.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, TwistedMultilineQueues
        sage: MultilineQueue("1 2 3 | 2").shape(), TwistedMultilineQueues([1, 3], 4).shape()
        ([2, 1, 1], [2, 1, 1])

    .. SEEALSO:: :meth:`row_sizes`, :meth:`~sage_mlq.MultilineQueue.content`
    """
    return sage_partition(conjugate(sort(self._sizes)))


def content(self: Queue | PairedMultilineQueue) -> tuple[Integer, ...]:
    """
    Return the number of balls in each column.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 3 | 3", 4).content()
        (1, 0, 2, 0)

    .. SEEALSO:: :meth:`shape`, :meth:`row_sizes`
    """
    refuse_sites(self._n)
    return integers(row_maps.content(self._rows, self._n))


def row_word(self: QueueBase) -> FiniteWord_class:
    """
    Return the columns of the balls, or in type C the letters, reading the :meth:`rows` from the bottom up.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 3 | 2").row_word()
        word: 132

    .. SEEALSO:: :meth:`column_word`, :meth:`row_biword`, :meth:`column_biword`
    """
    return sage_word([column for row in self._rows for column in row])


def column_word(self: Queue | PairedMultilineQueue) -> FiniteWord_class:
    """
    Return the rows of the balls, column by column, in the order in which this kind of queue brackets.

    A fermionic queue is read left to right and top to bottom. A bosonic queue is read bottom to top,
    and in its direction: right to left if it pairs left. A supersymmetric queue is read left to right, and each
    column as its own kind is.

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
        sage: MultilineQueue("1 3 | 1").column_word(), BosonicMultilineQueue("1 3 | 1").column_word()
        (word: 211, word: 112)

    .. SEEALSO:: :meth:`row_word`, :meth:`row_biword`, :meth:`column_biword`
    """
    return sage_word([r for _, r in row_maps.cells_by_column(self._rows, self._kind)])


def row_biword(self: QueueBase) -> tuple[FiniteWord_class, FiniteWord_class]:
    """
    Return the rows and the columns of the balls, in the order of :meth:`row_word`.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 3 | 2").row_biword()
        (word: 112, word: 132)

    .. SEEALSO:: :meth:`row_word`, :meth:`column_word`, :meth:`column_biword`
    """
    return sage_word([r for r, row in enumerate(self._rows, 1) for _ in row]), row_word(self)


def column_biword(self: Queue | PairedMultilineQueue) -> tuple[FiniteWord_class, FiniteWord_class]:
    """
    Return the columns and the rows of the balls, in the order of :meth:`column_word`.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 3 | 1").column_biword()
        (word: 113, word: 211)

    .. SEEALSO:: :meth:`row_word`, :meth:`column_word`, :meth:`row_biword`
    """
    return sage_word([column for column, _ in row_maps.cells_by_column(self._rows, self._kind)]), self.column_word()


def to_matrix(self: Queue | PairedMultilineQueue) -> Matrix:
    """
    Return the matrix of numbers of balls. It shows the picture, so its **last** row is row 1.

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue
        sage: BosonicMultilineQueue("1 1 3 | 2").to_matrix()
        [0 1 0]
        [2 0 1]

    .. SEEALSO:: :meth:`from_matrix`
    """
    refuse_sites(len(self._rows) * self._n)
    entries = [count for row in reversed(self._rows) for count in row_maps.content((row,), self._n)]
    return matrix(ZZ, len(self._rows), self._n, entries)
