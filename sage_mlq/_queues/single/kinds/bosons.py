"""The methods that only bosonic queues have."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.combinat.combinatorial_map import combinatorial_map

from ...._core.input import checks
from ...._kernels.kinds import FERMIONIC
from ...._kernels.queues import brackets
from ...rows import bells, tableau_maps
from ..collapses import nonwrapping_rows
from ..making import SameUniformQueue, like, make

if TYPE_CHECKING:
    from ..classes import BosonicQueue, MultilineQueue


def direction(self: BosonicQueue) -> str:
    """
    Return whether balls pair strictly to the ``'left'`` or strictly to the ``'right'``.

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue
        sage: BosonicMultilineQueue("1 1 | 2").direction()
        'left'
    """
    return self._kind.direction


@combinatorial_map(order=2, name="switch direction")
def switch_direction(self: BosonicQueue) -> BosonicQueue:
    """
    Return the queue of the other direction with the same row sizes, content and major index.

    It has the same recording tableau, and its collapse has the same :meth:`~MultilineQueue.to_tableau`.

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue
        sage: BosonicMultilineQueue("1 1 | 2").switch_direction()
        BosonicMultilineQueue([[1, 2], [1]], n=2, direction='right')
    """
    kind = self._kind.opposite
    collapsed, record = brackets.collapse(self._rows, self._kind)
    collapsed = tableau_maps.from_tableau(tableau_maps.to_tableau(collapsed, self._kind), kind)
    return make(brackets.uncollapse(collapsed, record, len(self._rows), kind), self._n, kind, self._twisted)


@combinatorial_map(name="to fermionic queue")
def to_fermionic(self: BosonicQueue) -> MultilineQueue:
    """
    Return the nonwrapping fermionic queue with the same tableau as this nonwrapping queue.

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue
        sage: BosonicMultilineQueue("1 2 | 3").to_fermionic()
        MultilineQueue([[2, 3], [1]], n=3)
    """
    tableau = tableau_maps.to_tableau(nonwrapping_rows(self, "to_fermionic"), self._kind)
    return make(tableau_maps.from_tableau(tableau, FERMIONIC), self._n, FERMIONIC, False)


def ring(self: SameUniformQueue, column: int) -> SameUniformQueue:
    """
    Ring a bell at ``column`` of row 1. The projection makes the move of the :class:`TAZRP` there.

    In each row going up, a ball at the bell moves one step **right**, and the bell follows it. Where there is no ball,
    the bell keeps its column. In a queue that pairs right, all is mirrored.

    INPUT:

    - ``column`` -- a column, from 1 to `n`

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue
        sage: BosonicMultilineQueue("1 1 | 2", 3).ring(1)
        BosonicMultilineQueue([[1, 2], [3]], n=3)

    .. SEEALSO:: :meth:`push_ring`
    """
    return like(self, bells.push(self._rows, self._n, checks.integer(column, "the column", 1, self._n), self._kind))
