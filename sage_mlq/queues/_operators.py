"""The methods of a queue that move its balls: row operators, collapsing and RSK."""

from typing import Any

from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.tableau import SemistandardTableau
from sage.rings.integer import Integer

from .. import _input
from .._kernels import Rows, brackets
from .._options import refuse_above
from .._partitions import sort
from ..bijections import _collapsing, _rows
from ..bijections._tableaux import sage_tableau
from ._core import integers, make
from ._labels import LabelMethods


def read_order(order: Any) -> str:
    return _input.choice(order, "the order", _collapsing.ORDERS)


class OperatorMethods(LabelMethods):
    def _row_index(self, i: Any) -> int:
        return _input.integer(i, "the row index i", 1, len(self._rows) - 1)

    def _shift(self, i: int, count: int) -> Any:
        rows = _rows.shift(self._rows, i, count, self._kind)
        return self if rows == self._rows else make(rows, self._n, self._kind, True)

    def _straight(self, rows: Rows) -> Any:
        return make(rows, self._n, self._kind, False)

    def _nonwrapping_rows(self, what: str) -> Rows:
        rows = _rows.straighten(self._rows, self._kind)
        if not _rows.is_nonwrapping(rows, self._kind):
            raise ValueError(f"{what} needs a nonwrapping queue, but {self!r} wraps; collapse() gives one")
        return rows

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

    def collapse(self, order: str = "bottom_to_top") -> tuple[Any, SemistandardTableau]:
        """
        Drop balls until no pairing wraps, and return that straight queue and the recording tableau.

        The tableau has an entry `r` in row `j` for each ball that row `j` gains from row `r`. Its charge,
        or for bosons its cocharge, is the major index. ``order`` may also be ``'top_to_bottom'``, which
        gives the same result. The inverse is :func:`~sage_mlq.uncollapse`.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: M = MultilineQueue("1 3 4 | 1 4 5 | 2 5 | 1 3 | 4")
            sage: N, Q = M.collapse(); N
            MultilineQueue([[1, 3, 4, 5], [1, 2, 4, 5], [3, 4], [1]], n=5)
            sage: Q, Q.charge() == M.maj()
            ([[1, 1, 1, 2], [2, 2, 3, 5], [3, 4], [4]], True)
        """
        rows, tableau = brackets.collapse(self._rows, self._kind)
        if order != "bottom_to_top":
            rows = self._rows
            for state, _ in _collapsing.sweep(self._rows, self._kind, read_order(order)):
                rows = state
            rows = _rows.without_empty(rows)
        return make(rows, self._n, self._kind, False), sage_tableau(tableau)

    def collapse_steps(self, order: str = "bottom_to_top") -> list[tuple[Any, SemistandardTableau]]:
        """
        Return the queue and the recording tableau so far, before the first step and after each.

        Going up, step `r` collapses row `r` onto those below. Going down, it finishes row `r` of the result.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: for B, Q in MultilineQueue("1 | 2 | 1").collapse_steps():
            ....:     print(B.rows(), Q)
            ((1,), (2,), (1,)) []
            ((1,), (2,), (1,)) [[1]]
            ((1, 2), (), (1,)) [[1, 2]]
            ((1, 2), (1,), ()) [[1, 2], [3]]
        """
        size = len(self._rows) * (len(self._rows) + sum(map(len, self._rows)))
        refuse_above("max_list", size, "rows and balls", "Use collapse")
        steps = _collapsing.steps(self._rows, self._kind, read_order(order))
        return [(make(rows, self._n, self._kind, True), sage_tableau(tableau)) for rows, tableau in steps]

    def adapted_string(self, order: str = "bottom_to_top") -> tuple[Integer, ...]:
        """
        Return how many balls each :meth:`drop_all` of the collapse moves.

        With `L` rows, the indices are 1; 2, 1; ...; `L-1`, ..., 1. Going down they are `L-1`, ..., 1;
        `L-1`, ..., 2; ...; `L-1`.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: M = MultilineQueue("1 | 2 | 1")
            sage: M.adapted_string(), M.adapted_string("top_to_bottom")
            ((1, 1, 0), (0, 1, 1))
        """
        refuse_above("max_list", len(self._rows) ** 2 // 2, "entries", "Use the recording tableau of collapse")
        passes = _collapsing.sweep(self._rows, self._kind, read_order(order))
        return integers(count for _, dropped in passes for count in dropped)

    def tracking_labels(self, order: str = "bottom_to_top") -> tuple[tuple[tuple[Integer, ...], ...], ...]:
        """
        Collapse with each ball tagged by its row, and return (column, tag) for the balls of each row.

        Each ball keeps above it the least tag that can pair with it, and the others drop. From the bottom up,
        the sorted tags of each row are the recording tableau.
        With ``order='top_to_bottom'`` they need **not** be.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("2 | 2 | 1").tracking_labels()
            (((2, 1),), ((2, 2),), ((1, 3),))
        """
        tagged = _collapsing.tracking_labels(self._rows, self._kind, read_order(order))
        return tuple(tuple(map(integers, row)) for row in tagged if row)

    def twisted_collapse(self, permutation: Any = None) -> tuple[Any, SemistandardTableau]:
        r"""
        Collapse, and then twist the result as this queue is twisted. Return it with the recording tableau.

        The permutation `\sigma` sends `i` to the place of the `i`-th largest row. By default it is the
        shortest one. The inverse is :func:`~sage_mlq.uncollapse`.

        EXAMPLES::

            sage: from sage_mlq import TwistedMultilineQueue
            sage: TwistedMultilineQueue("1 | 2 3").twisted_collapse()
            (TwistedMultilineQueue([[], [1, 2, 3]], n=3), [[1, 2, 2]])
        """
        sizes = _rows.sizes(self._rows)
        places = sorted(range(len(sizes)), key=lambda r: -sizes[r])
        if permutation is not None:
            given = [place - 1 for place in _input.composition(permutation, "the permutation")]
            if sorted(given) != sorted(places) or [sizes[r] for r in given] != [sizes[r] for r in places]:
                raise ValueError(f"{permutation} does not list the rows from the largest to the smallest")
            places = given
        collapsed, tableau = self.collapse()
        size_at = dict(zip(places, collapsed.row_sizes()))
        return collapsed.twist([size_at.get(r, 0) for r in range(len(sizes))]), tableau

    def insert(self, k: int) -> Any:
        """
        Put a ball in column ``k`` on top of this nonwrapping queue, and collapse.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 3 | 2").insert(3)
            MultilineQueue([[1, 2, 3], [3]], n=3)
        """
        return self.insert_word([_input.integer(k, "the column k", 1, self._n)])

    def insert_word(self, word: Any) -> Any:
        """
        Insert the letters of ``word`` from left to right.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue([], 3).insert_word([1, 3, 2])
            MultilineQueue([[1, 3], [2]], n=3)
        """
        letters = tuple((_input.integer(k, "a letter of the word", 1, self._n),) for k in _input.word(word))
        return self._straight(brackets.collapse(self._nonwrapping_rows("insertion") + letters, self._kind)[0])

    def rotate(self, k: int = 1) -> Any:
        """
        Return the twisted queue ``k`` quarter turns counterclockwise.

        With `L` rows, a quarter turn sends (row `r`, column `c`) to (row `c`, column `L+1-r`). It switches
        the direction of a bosonic queue, so that drops before and after the turn commute.

        EXAMPLES::

            sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
            sage: MultilineQueue("1 3 | 1").rotate()
            TwistedMultilineQueue([[1, 2], [], [2]], n=2)
            sage: BosonicMultilineQueue("1 1 | 2").rotate().direction()
            'right'
        """
        return make(*_rows.rotate(self._rows, self._n, self._kind, _input.integer(k, "the number of turns k")), True)

    def _toward(self, turns: int) -> Any:
        rows = _collapsing.collapse_toward(self._rows, self._n, self._kind, turns)
        return make(rows, self._n, self._kind, self._twisted or turns % 2 == 0)

    def collapse_down(self) -> Any:
        """
        Return the collapsed queue as a twisted queue of the same height.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("2 | 3", 4).collapse_down()
            TwistedMultilineQueue([[2, 3], []], n=4)
        """
        return self._toward(0)

    def collapse_left(self) -> Any:
        """
        Turn, collapse, and turn back, so that the balls move left. The row sizes and the major index stay.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("2 | 3", 4).collapse_left()
            MultilineQueue([[1], [2]], n=4)
        """
        return self._toward(1)

    def collapse_up(self) -> Any:
        """
        Turn twice, collapse, and turn back, so that the balls move up.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("2 | 3", 4).collapse_up()
            TwistedMultilineQueue([[], [2, 3]], n=4)
        """
        return self._toward(2)

    def collapse_right(self) -> Any:
        """
        Turn clockwise, collapse, and turn back, so that the balls move right.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("2 | 3", 4).collapse_right()
            MultilineQueue([[3], [4]], n=4)
        """
        return self._toward(3)

    def double_collapse(self) -> Any:
        """
        Collapse to the left and down, in either order. The result depends only on its shape.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("2 4 | 3").double_collapse()
            MultilineQueue([[1, 2], [1]], n=4)
        """
        return self.collapse_left().collapse()[0]

    @combinatorial_map(order=2, name="flip")
    def flip(self) -> Any:
        """
        Turn this nonwrapping queue upside down and collapse. On tableaux this is the evacuation.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 1", 3).flip()
            MultilineQueue([[2, 3], [3]], n=3)
        """
        turned = _rows.rotate(self._nonwrapping_rows("flip"), self._n, self._kind, 2)[0]
        return self._straight(brackets.collapse(turned, self._kind)[0])

    def rsk(self) -> tuple[Any, Any]:
        """
        Return the collapse of this queue and the collapse of its quarter turn.

        Their shapes are conjugate for fermions, and equal for bosons. The second has one column for each
        row of this queue, top row first. The inverse is :func:`~sage_mlq.rsk_inverse`.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue
            sage: MultilineQueue("1 2 | 3").rsk()
            (MultilineQueue([[1, 2, 3]], n=3), MultilineQueue([[2], [2], [1]], n=2))
        """
        rows, n = _rows.compressed(self._rows)
        turned, width, kind = _rows.rotate(rows, n, self._kind, 1)
        return self.collapse()[0], make(brackets.collapse(turned, kind)[0], width, kind, False)


def _queue(value: Any, name: str) -> OperatorMethods:
    if not isinstance(value, OperatorMethods):
        raise TypeError(f"{name} must be a multiline queue, not {_input.brief(value)}")
    return value


def uncollapse(N: Any, Q: Any, height: int | None = None) -> Any:
    """
    Return the queue that collapses to the nonwrapping queue ``N`` with the recording tableau ``Q``.

    ``Q`` cannot tell of empty rows at the top; ``height`` restores them. The result is straight if it can be.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, uncollapse
        sage: N = MultilineQueue("1 2 3")
        sage: uncollapse(N, [[1, 1, 2]])
        MultilineQueue([[1, 2], [3]], n=3)
        sage: uncollapse(N, [[1, 2, 2]], height=3)
        TwistedMultilineQueue([[1], [2, 3], []], n=3)
    """
    rows = _queue(N, "N")._nonwrapping_rows("uncollapse")
    tableau = _input.semistandard(Q, "the recording tableau")
    if _rows.sizes(tableau) != _rows.sizes(rows):
        raise ValueError(
            f"the shapes do not match: the recording tableau has shape {list(_rows.sizes(tableau))}, and the "
            f"queue has row sizes {list(_rows.sizes(rows))}"
        )
    least = _rows.last_column(tableau)
    height = max(least, len(N._rows)) if height is None else _input.integer(height, "the height", least)
    refuse_above("max_list", height, "rows", "Use a smaller height, and smaller entries")
    return make(brackets.uncollapse(rows, tableau, height, N._kind), N._n, N._kind)


def rsk_inverse(N: Any, R: Any) -> Any:
    """
    Return the queue whose :meth:`~sage_mlq.MultilineQueue.rsk` is ``(N, R)``. It has ``R.ncols()`` rows.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, rsk_inverse
        sage: rsk_inverse(MultilineQueue("1 2 3"), MultilineQueue("2 | 2 | 1"))
        MultilineQueue([[1, 2], [3]], n=3)
    """
    if _queue(R, "R")._kind != _rows.opposite(_queue(N, "N")._kind):
        raise ValueError("N and R must both be fermionic, or be bosonic with opposite directions")
    N, R = (queue._straight(queue._nonwrapping_rows("rsk_inverse")) for queue in (N, R))
    if R.shape() != (N.shape() if N._bosonic else N.shape().conjugate()):
        relation = "equal" if N._bosonic else "conjugate"
        raise ValueError(f"the shapes do not match: {N.shape()} and {R.shape()} are not {relation}")
    return uncollapse(N, _collapsing.recording_tableau(R._rows, R._n, N._kind), R._n)
