"""Collapsing a queue of type C, the way back, and its tableau."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.combinat.tableau import Tableau

from ..._core.input import checks
from ..._core.integers import integers
from ..._core.partitions import conjugate, trimmed
from ..._core.types import PartsLike
from . import virtual

if TYPE_CHECKING:
    from .queue import TypeCMultilineQueue


def _require_nonwrapping(self: TypeCMultilineQueue, what: str) -> None:
    if not self.is_nonwrapping():
        raise ValueError(f"{what} needs a nonwrapping queue, but {self!r} wraps; collapse() gives one")


def collapse(self: TypeCMultilineQueue) -> tuple[TypeCMultilineQueue, TypeCMultilineQueue]:
    """
    Return a nonwrapping queue, and the highest weight queue of this classical component.

    Each classical component has one isomorphism to the nonwrapping queues of some shape, and the first result is the
    image under it. Letters may vanish on the way. The second result takes the place of the recording tableau.
    Its content is that shape, and its energy is that of this queue. The
    inverse is :func:`~sage_mlq.uncollapse`.

    OUTPUT: a pair of queues of type C

    ALGORITHM: Each row becomes two rows of type A on `2n` columns, as a virtual crystal, and those are collapsed.

    EXAMPLES::

        sage: from sage_mlq import TypeCMultilineQueue, uncollapse
        sage: M = TypeCMultilineQueue([[2, -2], [-1]], 3)
        sage: N, H = M.collapse(); N, H
        (TypeCMultilineQueue([[-1]], n=3), TypeCMultilineQueue([[1, 2], [-2]], n=3))
        sage: uncollapse(N, H) == M
        True

    .. SEEALSO:: :meth:`to_tableau`, :meth:`is_nonwrapping`
    """
    return self._like(virtual.collapse(self._rows, self._n)), self._like(virtual.highest(self._rows, self._n))


def uncollapse_along(N: TypeCMultilineQueue, H: TypeCMultilineQueue, height: int | None) -> TypeCMultilineQueue:
    _require_nonwrapping(N, "uncollapse")
    if not isinstance(H, N.parent().Element):
        raise TypeError(f"a queue of type C is uncollapsed along a highest weight queue, not {checks.brief(H)}")
    if H._n != N._n:
        raise ValueError(f"the queues have {N._n} and {H._n} sites")
    if virtual.highest(H._rows, H._n) != H._rows:
        raise ValueError(f"{H!r} is not a highest weight queue; the second result of collapse() is one")
    if trimmed(H.content()) != conjugate(N._sizes):
        raise ValueError(f"the shapes do not match: {N.shape()} is not the content {H.content()}")
    if height is not None:
        checks.integer(height, "the height", len(H._rows), len(H._rows))
    return N._like(virtual.uncollapse(N._rows, H._rows, N._n))


def insert(self: TypeCMultilineQueue, k: int) -> TypeCMultilineQueue:
    """
    Put the letter ``k`` on top of this nonwrapping queue, and collapse. It may cancel another letter.

    INPUT:

    - ``k`` -- a letter, from `-n` to `n` and not 0

    EXAMPLES::

        sage: from sage_mlq import TypeCMultilineQueue
        sage: N = TypeCMultilineQueue([[1]], 2)
        sage: N.insert(-2), N.insert(-1)
        (TypeCMultilineQueue([[1, -2]], n=2), TypeCMultilineQueue([], n=2))

    .. SEEALSO:: :meth:`insert_word`
    """
    return insert_word(self, [k])


def insert_word(self: TypeCMultilineQueue, word: PartsLike) -> TypeCMultilineQueue:
    """
    Insert the letters of ``word`` from left to right.

    INPUT:

    - ``word`` -- a list or a Sage ``Word`` of signed letters

    EXAMPLES::

        sage: from sage_mlq import TypeCMultilineQueue
        sage: TypeCMultilineQueue([], 2).insert_word([2, -2, 1])
        TypeCMultilineQueue([[2, -2], [1]], n=2)

    .. SEEALSO:: :meth:`insert`
    """
    _require_nonwrapping(self, "insertion")
    letters = [checks.integer(k, "a letter", -self._n, self._n) for k in checks.items(word, "the word")]
    if 0 in letters:
        raise ValueError("the letters must be 1, ..., n or their negatives, not 0")
    return self._like(virtual.collapse((*self._rows, *((letter,) for letter in letters)), self._n))


def to_tableau(self: TypeCMultilineQueue) -> Tableau:
    """
    Return the tableau of Kashiwara and Nakashima of this nonwrapping queue, as ``crystals.Tableaux`` has it.

    It has the shape and the content of the queue, and the map commutes with `e_i` and `f_i` for `i > 0`.

    EXAMPLES::

        sage: from sage_mlq import TypeCMultilineQueue
        sage: TypeCMultilineQueue([[2, -2], [1]]).to_tableau()
        [[1, 2], [-2]]

    .. SEEALSO:: :meth:`from_tableau`
    """
    _require_nonwrapping(self, "to_tableau")
    columns = virtual.twist(self._rows, self._n, self._sizes[::-1])[::-1]
    return Tableau(
        [integers(column[i] for column in columns[:width]) for i, width in enumerate(conjugate(self._sizes))]
    )
