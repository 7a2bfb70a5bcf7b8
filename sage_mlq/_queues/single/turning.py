"""Turning and shifting a queue, collapsing it in other directions, and RSK."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.combinat.combinatorial_map import combinatorial_map

from ..._core.input import checks
from ..._core.partitions import conjugate
from ..._kernels.kinds import mixed
from ..._kernels.queues import brackets
from ..rows import collapsing, row_maps
from .collapses import nonwrapping_rows, read_queue
from .making import SameQueue, like, make

if TYPE_CHECKING:
    from .classes import Queue, UniformQueue


def rotate(self: UniformQueue, k: int = 1) -> UniformQueue:
    """
    Return the twisted queue ``k`` quarter turns counterclockwise.

    With `L` rows, a quarter turn sends (row `r`, column `c`) to (row `c`, column `L+1-r`). It switches
    the direction of a bosonic queue, so that drops before and after the turn commute.

    INPUT:

    - ``k`` -- an integer; a negative one turns clockwise (default: 1)

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
        sage: MultilineQueue("1 3 | 1").rotate()
        TwistedMultilineQueue([[1, 2], [], [2]], n=2)
        sage: BosonicMultilineQueue("1 1 | 2").rotate().direction()
        'right'

    .. SEEALSO:: :meth:`rsk`, :meth:`rsk_picture`
    """
    return make(*row_maps.rotate(self._rows, self._n, self._kind, checks.integer(k, "the number of turns k")), True)


def shift(self: SameQueue, k: int = 1) -> SameQueue:
    """
    Move every ball ``k`` columns to the right, round the ring. The bosonic columns of a supersymmetric queue move too.

    The labels move with the balls. On each factor of :meth:`~MultilineQueue.to_crystal`, one step is promotion.

    INPUT:

    - ``k`` -- an integer; a negative one moves to the left (default: 1)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue("1 3 | 2")
        sage: M.shift(), M.shift(-1).shift() == M
        (MultilineQueue([[1, 2], [3]], n=3), True)
    """
    k = checks.integer(k, "the shift k")
    kind = mixed(frozenset(row_maps.shifted(self._kind.marked, self._n, k))) if self._kind.is_mixed else self._kind
    return make(
        tuple(tuple(sorted(row_maps.shifted(row, self._n, k))) for row in self._rows), self._n, kind, self._twisted
    )


def _toward(self: UniformQueue, turns: int) -> UniformQueue:
    rows = collapsing.collapse_toward(self._rows, self._n, self._kind, turns)
    return like(self, rows, self._twisted or turns % 2 == 0)


def collapse_down(self: UniformQueue) -> UniformQueue:
    """
    Return the collapsed queue as a twisted queue of the same height.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("2 | 3", 4).collapse_down()
        TwistedMultilineQueue([[2, 3], []], n=4)

    .. SEEALSO:: :meth:`collapse_left`, :meth:`collapse_up`, :meth:`collapse_right`, :meth:`double_collapse`
    """
    return _toward(self, 0)


def collapse_left(self: UniformQueue) -> UniformQueue:
    """
    Turn, collapse, and turn back, so that the balls move left. The row sizes and the major index stay.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("2 | 3", 4).collapse_left()
        MultilineQueue([[1], [2]], n=4)

    .. SEEALSO:: :meth:`collapse_down`, :meth:`collapse_up`, :meth:`collapse_right`, :meth:`double_collapse`
    """
    return _toward(self, 1)


def collapse_up(self: UniformQueue) -> UniformQueue:
    """
    Turn twice, collapse, and turn back, so that the balls move up.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("2 | 3", 4).collapse_up()
        TwistedMultilineQueue([[], [2, 3]], n=4)

    .. SEEALSO:: :meth:`collapse_down`, :meth:`collapse_left`, :meth:`collapse_right`, :meth:`double_collapse`
    """
    return _toward(self, 2)


def collapse_right(self: UniformQueue) -> UniformQueue:
    """
    Turn clockwise, collapse, and turn back, so that the balls move right.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("2 | 3", 4).collapse_right()
        MultilineQueue([[3], [4]], n=4)

    .. SEEALSO:: :meth:`collapse_down`, :meth:`collapse_left`, :meth:`collapse_up`, :meth:`double_collapse`
    """
    return _toward(self, 3)


def double_collapse(self: UniformQueue) -> UniformQueue:
    """
    Collapse to the left and down, in either order. The result depends only on its shape.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("2 4 | 3").double_collapse()
        MultilineQueue([[1, 2], [1]], n=4)

    .. SEEALSO:: :meth:`collapse_down`, :meth:`collapse_left`, :meth:`collapse_up`, :meth:`collapse_right`
    """
    return self.collapse_left().collapse()[0]


@combinatorial_map(order=2, name="flip")
def flip(self: UniformQueue) -> UniformQueue:
    """
    Turn this nonwrapping queue upside down and collapse. On tableaux this is the evacuation.

    REFERENCES: [MV2024]_, Proposition 5.29

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 2 | 1", 3).flip()
        MultilineQueue([[2, 3], [3]], n=3)
    """
    turned = row_maps.rotate(nonwrapping_rows(self, "flip"), self._n, self._kind, 2)[0]
    return like(self, brackets.collapse(turned, self._kind)[0], False)


def rsk(self: UniformQueue) -> tuple[UniformQueue, UniformQueue]:
    """
    Return the collapse of this queue and the collapse of its quarter turn.

    Their shapes are conjugate for fermions, and equal for bosons. The second has one column for each
    row of this queue, top row first. The inverse is :func:`~sage_mlq.rsk_inverse`.

    REFERENCES: [MV2024]_, Theorems 5.4 and 5.19

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 2 | 3").rsk()
        (MultilineQueue([[1, 2, 3]], n=3), MultilineQueue([[2], [2], [1]], n=2))

    .. SEEALSO:: :meth:`rsk_picture`, :meth:`rotate`
    """
    rows, n = row_maps.compressed(self._rows)
    turned, width, kind = row_maps.rotate(rows, n, self._kind, 1)
    return self.collapse()[0], make(brackets.collapse(turned, kind)[0], width, kind, False)


def rsk_inverse(N: Queue, R: UniformQueue) -> UniformQueue:
    """
    Return the queue whose :meth:`~sage_mlq.MultilineQueue.rsk` is ``(N, R)``. It has ``R.ncols()`` rows.

    INPUT:

    - ``N``, ``R`` -- two nonwrapping queues, as ``rsk`` returns them

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, rsk_inverse
        sage: rsk_inverse(MultilineQueue("1 2 3"), MultilineQueue("2 | 2 | 1"))
        MultilineQueue([[1, 2], [3]], n=3)

    .. SEEALSO:: :func:`uncollapse`
    """
    if read_queue(N, "N")._kind.is_mixed:
        raise TypeError("a supersymmetric queue cannot be turned, and has no RSK; use uncollapse")
    if read_queue(R, "R")._kind != N._kind.opposite:
        raise ValueError("N and R must both be fermionic, or be bosonic with opposite directions")
    N, R = (like(queue, nonwrapping_rows(queue, "rsk_inverse"), False) for queue in (N, R))
    if R._sizes != (N._sizes if N._kind.bosonic else conjugate(N._sizes)):
        relation = "equal" if N._kind.bosonic else "conjugate"
        raise ValueError(f"the shapes do not match: {N.shape()} and {R.shape()} are not {relation}")
    tableau = collapsing.recording_tableau(R._rows, R._n, N._kind)
    return make(brackets.uncollapse(N._rows, tableau, R._n, N._kind), N._n, N._kind)
