"""Collapsing a queue, insertion, and the way back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.combinat.tableau import SemistandardTableau
from sage.rings.integer import Integer

from ..._core.costs import afford
from ..._core.input import checks
from ..._core.integers import integers, sage_integer, sage_tableau, wrap_tableau
from ..._core.options import refuse_above
from ..._core.types import PartsLike, TableauLike, WordLike
from ..._kernels.kinds import Rows
from ..._kernels.queues import brackets
from ..rows import collapsing, row_maps
from .making import is_queue, like, make

if TYPE_CHECKING:
    from ..type_c.queue import TypeCMultilineQueue
    from .classes import Queue

# A ball, a row or a count takes about this many words in a list of results.
ENTRY_WORDS = 10


def read_order(order: str) -> str:
    return checks.choice(order, "the order", collapsing.ORDERS)


def nonwrapping_rows(self: Queue, what: str) -> Rows:
    rows = row_maps.straighten(self._rows, self._kind)
    if not row_maps.is_nonwrapping(rows, self._kind):
        raise ValueError(f"{what} needs a nonwrapping queue, but {self!r} wraps; collapse() gives one")
    return rows


def collapse(self: Queue, order: str = "bottom_to_top") -> tuple[Queue, SemistandardTableau]:
    """
    Drop balls until no pairing wraps, and return that straight queue and the recording tableau.

    The tableau has an entry `r` in row `j` for each ball that row `j` gains from row `r`. Its charge, or for bosons its
    cocharge, is the major index. Both orders give the same result. The inverse is :func:`~sage_mlq.uncollapse`.

    INPUT:

    - ``order`` -- ``'bottom_to_top'`` (default) or ``'top_to_bottom'``, the order in which the rows are collapsed

    OUTPUT: a pair of a nonwrapping queue and a ``SemistandardTableau``

    ALGORITHM: For each row `r` in turn, apply :meth:`drop_all` with `i` from `r - 1` down to 1.

    REFERENCES: [MV2024]_, Definition 4.7 and Theorem 4.11

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue("1 3 4 | 1 4 5 | 2 5 | 1 3 | 4")
        sage: N, Q = M.collapse(); N
        MultilineQueue([[1, 3, 4, 5], [1, 2, 4, 5], [3, 4], [1]], n=5)
        sage: Q, Q.charge() == M.maj()
        ([[1, 1, 1, 2], [2, 2, 3, 5], [3, 4], [4]], True)

    .. SEEALSO:: :meth:`collapse_steps`, :meth:`twisted_collapse`, :meth:`collapse_picture`
    """
    rows, tableau = brackets.collapse(self._rows, self._kind, sage_integer)
    if order != "bottom_to_top" and read_order(order) == "top_to_bottom":
        tagged = brackets.track(self._rows, self._kind, False)
        rows = tuple(tuple(column for column, _ in row) for row in tagged if row)
    return make(rows, self._n, self._kind, False), wrap_tableau(tableau)


def collapse_steps(self: Queue, order: str = "bottom_to_top") -> list[tuple[Queue, SemistandardTableau]]:
    """
    Return the queue and the recording tableau so far, before the first step and after each.

    Going up, step `r` collapses row `r` onto those below. Going down, it finishes row `r` of the result.

    INPUT:

    - ``order`` -- ``'bottom_to_top'`` (default) or ``'top_to_bottom'``, the order in which the rows are collapsed

    OUTPUT: a list of pairs of a queue and a tableau

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: for B, Q in MultilineQueue("1 | 2 | 1").collapse_steps():
        ....:     print(B.rows(), Q)
        ((1,), (2,), (1,)) []
        ((1,), (2,), (1,)) [[1]]
        ((1, 2), (), (1,)) [[1, 2]]
        ((1, 2), (1,), ()) [[1, 2], [3]]

    .. SEEALSO:: :meth:`collapse`, :meth:`twisted_collapse`, :meth:`collapse_picture`
    """
    size = len(self._rows) * (len(self._rows) + sum(map(len, self._rows)))
    afford(words=ENTRY_WORDS * size, advice="Use collapse")
    steps = collapsing.steps(self._rows, self._kind, read_order(order))
    return [(like(self, rows, True), sage_tableau(tableau)) for rows, tableau in steps]


def adapted_string(self: Queue, order: str = "bottom_to_top") -> tuple[Integer, ...]:
    """
    Return how many balls each :meth:`drop_all` of the collapse moves.

    With `L` rows, the indices are 1; 2, 1; ...; `L-1`, ..., 1. Going down they are `L-1`, ..., 1;
    `L-1`, ..., 2; ...; `L-1`.

    INPUT:

    - ``order`` -- ``'bottom_to_top'`` (default) or ``'top_to_bottom'``, the order in which the rows are collapsed

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue("1 | 2 | 1")
        sage: M.adapted_string(), M.adapted_string("top_to_bottom")
        ((1, 1, 0), (0, 1, 1))

    .. SEEALSO:: :meth:`tracking_labels`, :meth:`collapse`
    """
    afford(words=ENTRY_WORDS * len(self._rows) ** 2 // 2, advice="Use the recording tableau of collapse")
    passes = collapsing.sweep(self._rows, self._kind, read_order(order))
    return integers(count for _, dropped in passes for count in dropped)


def tracking_labels(self: Queue, order: str = "bottom_to_top") -> tuple[tuple[tuple[Integer, ...], ...], ...]:
    """
    Collapse with each ball tagged by its row, and return (column, tag) for the balls of each row.

    Each ball keeps above it the least tag that can pair with it, and the others drop. From the bottom up,
    the sorted tags of each row are the recording tableau.
    With ``order='top_to_bottom'`` they need **not** be.

    INPUT:

    - ``order`` -- ``'bottom_to_top'`` (default) or ``'top_to_bottom'``, the order in which the rows are collapsed

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("2 | 2 | 1").tracking_labels()
        (((2, 1),), ((2, 2),), ((1, 3),))

    .. SEEALSO:: :meth:`adapted_string`, :meth:`collapse`
    """
    tagged = brackets.track(self._rows, self._kind, read_order(order) == "bottom_to_top")
    return tuple(tuple(map(integers, row)) for row in tagged if row)


def _read_places(self: Queue, permutation: PartsLike | None) -> list[int]:
    """Return the places of the rows from the largest to the smallest, counted from 0."""
    sizes = self._sizes
    places = sorted(range(len(sizes)), key=lambda r: -sizes[r])
    if permutation is not None:
        given = [place - 1 for place in checks.composition(permutation, "the permutation")]
        if sorted(given) != sorted(places) or [sizes[r] for r in given] != [sizes[r] for r in places]:
            raise ValueError(f"{permutation} does not list the rows from the largest to the smallest")
        places = given
    return places


def twisted_collapse(self: Queue, permutation: PartsLike | None = None) -> tuple[Queue, SemistandardTableau]:
    r"""
    Collapse, and then twist the result as this queue is twisted. Return it with the recording tableau.

    The inverse is :func:`~sage_mlq.uncollapse`.

    INPUT:

    - ``permutation`` -- the permutation that sends `i` to the place of the `i`-th largest row, as a list or a
      ``Permutation`` (default: the shortest one that fits the row sizes)

    OUTPUT: a pair of a twisted queue and a ``SemistandardTableau``

    EXAMPLES::

        sage: from sage_mlq import TwistedMultilineQueue
        sage: TwistedMultilineQueue("1 | 2 3").twisted_collapse()
        (TwistedMultilineQueue([[], [1, 2, 3]], n=3), [[1, 2, 2]])

    .. SEEALSO:: :meth:`collapse`, :meth:`collapse_steps`, :meth:`collapse_picture`
    """
    places = _read_places(self, permutation)
    collapsed, tableau = self.collapse()
    size_at = dict(zip(places, collapsed.row_sizes()))
    return collapsed.twist([size_at.get(r, 0) for r in range(len(places))]), tableau


def twisted_collapse_steps(self: Queue, permutation: PartsLike | None = None) -> list[tuple[Integer, str, Queue]]:
    r"""
    Collapse this queue directly, by :meth:`drop_all` and :meth:`lift_all`, to the queue of :meth:`twisted_collapse`.

    If the permutation avoids 2413 and 3142, a queue of `L` rows takes `L(L-1)/2` steps, as in plain collapsing. The
    rule is this project's own, and the manual gives it with its argument.

    INPUT:

    - ``permutation`` -- the permutation that sends `i` to the place of the `i`-th largest row, as a list or a
      ``Permutation`` (default: the shortest one that fits the row sizes)

    OUTPUT: for each step, the index `i`, then ``'drop'`` or ``'lift'``, and the queue after it

    EXAMPLES::

        sage: from sage_mlq import TwistedMultilineQueue
        sage: B = TwistedMultilineQueue("2 3 | 1 4 | 2 3 4")
        sage: steps = B.twisted_collapse_steps()
        sage: [(i, operator) for i, operator, _ in steps]
        [(1, 'lift'), (2, 'lift'), (1, 'drop')]
        sage: steps[-1][2], steps[-1][2] == B.twisted_collapse()[0]
        (TwistedMultilineQueue([[2, 3, 4], [], [1, 2, 3, 4]], n=4), True)

    .. SEEALSO:: :meth:`twisted_collapse`, :meth:`twisted_collapse_picture`
    """
    places = _read_places(self, permutation)
    size = len(places) ** 2 * (len(places) + sum(map(len, self._rows))) // 2
    afford(words=ENTRY_WORDS * size, advice="Use twisted_collapse")
    queue = like(self, self._rows, True)
    steps = []
    for i, operator in collapsing.twisted_word(sorted(range(len(places)), key=places.__getitem__)):
        queue = queue.drop_all(i) if operator == "drop" else queue.lift_all(i)
        steps.append((Integer(i), operator, queue))
    return steps


def insert(self: Queue, k: int) -> Queue:
    """
    Put a ball in column ``k`` on top of this nonwrapping queue, and collapse.

    INPUT:

    - ``k`` -- a column, from 1 to `n`

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 3 | 2").insert(3)
        MultilineQueue([[1, 2, 3], [3]], n=3)

    .. SEEALSO:: :meth:`insert_word`
    """
    return self.insert_word([checks.integer(k, "the column k", 1, self._n)])


def insert_word(self: Queue, word: WordLike) -> Queue:
    """
    Insert the letters of ``word`` from left to right.

    INPUT:

    - ``word`` -- a Sage ``Word``, a list of positive integers, or a string of them

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue([], 3).insert_word([1, 3, 2])
        MultilineQueue([[1, 3], [2]], n=3)

    .. SEEALSO:: :meth:`insert`
    """
    letters = tuple((checks.integer(k, "a letter of the word", 1, self._n),) for k in checks.word(word))
    return like(self, brackets.collapse(nonwrapping_rows(self, "insertion") + letters, self._kind)[0], False)


def read_queue(value: object, name: str) -> Queue:
    if not is_queue(value):
        raise TypeError(f"{name} must be a multiline queue, not {checks.brief(value)}")
    return value


def uncollapse(
    N: Queue | TypeCMultilineQueue, Q: TableauLike | TypeCMultilineQueue, height: int | None = None
) -> Queue | TypeCMultilineQueue:
    """
    Return the queue that collapses to the nonwrapping queue ``N`` with the recording tableau ``Q``.

    ``Q`` cannot tell of empty rows at the top; ``height`` restores them. The result is straight if it can be.

    INPUT:

    - ``N`` -- a nonwrapping queue
    - ``Q`` -- a semistandard tableau whose row lengths are the row sizes of ``N``; in type C, a highest weight queue
      whose content is the shape of ``N``
    - ``height`` -- the number of rows of the result (default: as few as possible)

    ALGORITHM: For each `r` from the top down, lift the balls that ``Q`` marks with `r` back to row `r`.

    REFERENCES: [MV2024]_, Theorem 4.22

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, uncollapse
        sage: N = MultilineQueue("1 2 3")
        sage: uncollapse(N, [[1, 1, 2]])
        MultilineQueue([[1, 2], [3]], n=3)
        sage: uncollapse(N, [[1, 2, 2]], height=3)
        TwistedMultilineQueue([[1], [2, 3], []], n=3)

    .. SEEALSO:: :func:`rsk_inverse`
    """
    method = getattr(N, "_uncollapse", None) or read_queue(N, "N")._uncollapse
    return method(Q, height)


def uncollapse_along(N: Queue, Q: TableauLike, height: int | None) -> Queue:
    rows = nonwrapping_rows(N, "uncollapse")
    tableau = checks.semistandard(Q, "the recording tableau")
    if row_maps.sizes(tableau) != row_maps.sizes(rows):
        raise ValueError(
            f"the shapes do not match: the recording tableau has shape {list(row_maps.sizes(tableau))}, and the "
            f"queue has row sizes {list(row_maps.sizes(rows))}"
        )
    least = max((row[-1] for row in tableau if row), default=0)
    height = max(least, len(N._rows)) if height is None else checks.integer(height, "the height", least)
    refuse_above("max_list", height, "rows", "Use a smaller height, and smaller entries")
    return make(brackets.uncollapse(rows, tableau, height, N._kind), N._n, N._kind)


def check_collapse(self: Queue, **options: object) -> None:
    """Check that collapsing ends at a nonwrapping queue, and that :func:`uncollapse` undoes it."""
    tester = self._tester(**options)
    collapsed, tableau = self.collapse()
    tester.assertTrue(collapsed.is_nonwrapping(), "the collapsed queue wraps")
    tester.assertEqual(uncollapse(collapsed, tableau, len(self._rows)), self)
