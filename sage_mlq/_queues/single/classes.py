"""The classes of queues. Their bodies are tables of contents, and the methods stand in the files that they name."""

from __future__ import annotations

from typing import Any, ClassVar, TypeAlias

from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.rings.integer import Integer
from sage.structure.element import Element

from ..._core.input import queue_input
from ..._core.types import PartsLike, RowsLike
from ..._kernels.kinds import Kind
from . import basics, collapses, conversions, crystal_operators, drawing, row_operators, statistics, turning
from .kinds import bosons, fermions, supersymmetric
from .making import SameUniformQueue, read_queue_of

Constructor: TypeAlias = "classmethod[Any, ..., Queue]"


class Queue(drawing.Drawn, Element, metaclass=InheritComparisonClasscallMetaclass):
    """Rows, a number of columns and a kind, with the methods that every kind has."""

    _twisted: ClassVar[bool]
    _kind: Kind

    rows = basics.rows
    ncols = basics.ncols
    row_sizes = basics.row_sizes
    shape = basics.shape
    content = basics.content
    row_word = basics.row_word
    column_word = basics.column_word
    row_biword = basics.row_biword
    column_biword = basics.column_biword
    to_matrix = basics.to_matrix

    labels = statistics.labels
    pairings = statistics.pairings
    strands = statistics.strands
    maj = statistics.maj
    is_nonwrapping = statistics.is_nonwrapping
    monomial = statistics.monomial
    shift = turning.shift

    drop = row_operators.drop
    lift = row_operators.lift
    drop_all = row_operators.drop_all
    lift_all = row_operators.lift_all
    sigma = row_operators.sigma
    straighten = row_operators.straighten
    twist = row_operators.twist

    collapse = collapses.collapse
    collapse_steps = collapses.collapse_steps
    adapted_string = collapses.adapted_string
    tracking_labels = collapses.tracking_labels
    twisted_collapse = collapses.twisted_collapse
    twisted_collapse_steps = collapses.twisted_collapse_steps
    insert = collapses.insert
    insert_word = collapses.insert_word
    _uncollapse = collapses.uncollapse_along
    _test_collapse = collapses.check_collapse

    collapse_picture = drawing.collapse_picture
    twisted_collapse_picture = drawing.twisted_collapse_picture
    _diagram = drawing.diagram

    def _summary(self) -> str:
        balls = sum(map(len, self._rows))
        rows = f"{len(self._rows)} row{'s' * (len(self._rows) != 1)}"
        return f"<{self.parent().Element.__name__} with {rows}, {self._n} columns and {balls} balls>"

    def _as_call(self) -> str:
        rest = "".join(f", {name}={value!r}" for name, value in self._kind.arguments().items() if value != "left")
        return f"{self.parent().Element.__name__}({[list(row) for row in self._rows]}, n={self._n}{rest})"

    def __reduce__(self) -> tuple[object, ...]:
        if not self.parent()._is_whole():
            return self.parent(), (self._rows,)
        return self.parent().Element, (self._rows, self._n, *self._kind.arguments().values())

    def _key(self) -> tuple[object, ...]:
        return "A", self._rows, self._n, self._kind.code, self._kind.name

    def _statistic(self) -> Integer:
        return self.maj()


class UniformQueue(Queue):
    """A queue whose columns are all alike, so that it can be turned, and is an element of a crystal."""

    _read_kind: ClassVar[staticmethod[[object], Kind]]

    energy = statistics.energy
    projection = statistics.projection
    rsk_picture = drawing.rsk_picture

    rotate = turning.rotate
    collapse_down = turning.collapse_down
    collapse_left = turning.collapse_left
    collapse_up = turning.collapse_up
    collapse_right = turning.collapse_right
    double_collapse = turning.double_collapse
    flip = turning.flip
    rsk = turning.rsk

    from_matrix: Constructor = classmethod(conversions.from_matrix)
    to_tableau = conversions.to_tableau
    from_tableau: Constructor = classmethod(conversions.from_tableau)
    to_filling = conversions.to_filling
    from_filling: Constructor = classmethod(conversions.from_filling)

    _places = "columns"
    _moved_rows = crystal_operators.moved_rows
    _stack = crystal_operators.stack
    _vertex_diagram = drawing.bare_diagram
    _string_lengths = crystal_operators.string_lengths
    e = crystal_operators.e
    f = crystal_operators.f
    epsilon = crystal_operators.epsilon
    phi = crystal_operators.phi
    weight = crystal_operators.weight
    classical = crystal_operators.classical
    to_highest_weight = crystal_operators.to_highest_weight
    to_lowest_weight = crystal_operators.to_lowest_weight
    lusztig_involution = crystal_operators.lusztig_involution
    energy_function = crystal_operators.energy_function
    affine_grading = crystal_operators.affine_grading
    to_crystal = crystal_operators.to_crystal
    to_rigged_configuration = crystal_operators.to_rigged_configuration
    from_crystal: Constructor = classmethod(crystal_operators.from_crystal)

    def _rank(self) -> int:
        """Return the largest index of the crystal."""
        return self._n - 1


class FermionicQueue(UniformQueue):
    _read_kind = staticmethod(queue_input.fermionic_kind)

    to_bosonic = fermions.to_bosonic
    to_key_tabloid = fermions.to_key_tabloid
    from_key_tabloid: Constructor = classmethod(fermions.from_key_tabloid)
    ring = fermions.ring
    push_ring = fermions.push_ring
    all_pairings = fermions.all_pairings


class BosonicQueue(UniformQueue):
    _read_kind = staticmethod(queue_input.bosonic_kind)

    direction = bosons.direction
    switch_direction = bosons.switch_direction
    to_fermionic = bosons.to_fermionic
    ring = bosons.ring


class MultilineQueue(FermionicQueue):
    """
    A multiline queue: rows of balls on a ring of `n` columns, with no row larger than the one below.

    Rows count from 1 at the **bottom**, and columns from 1 at the left. A ball pairs weakly to the right.

    INPUT:

    - ``rows`` -- the rows from the bottom up, each a collection of distinct columns; or a row word such
      as ``"1 2 4 | 3"``
    - ``n`` -- the number of columns (default: the last column used)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue([{1, 2, 3, 4}, {1, 3, 5, 6}, {2, 3}, {3, 5}])
        sage: M.pp()
        . . 4 . 4 .
        . 4 4 . . .
        2 . 4 . 4 2
        4 2 4 2 . .
        sage: M.shape(), M.monomial()
        ([4, 4, 2, 2], q^5*x0^2*x1^2*x2^4*x3*x4^2*x5)

    .. SEEALSO:: :class:`TwistedMultilineQueue`, :class:`BosonicMultilineQueue`, :class:`MultilineQueues`
    """

    _twisted = False

    @staticmethod
    def __classcall_private__(
        cls: type[SameUniformQueue], rows: Queue | RowsLike, n: int | None = None
    ) -> SameUniformQueue:
        return read_queue_of(cls, rows, n, None)


class TwistedMultilineQueue(FermionicQueue):
    """
    A multiline queue whose row sizes come in any order: any 0/1 matrix. It keeps its empty rows.

    The empty sites are anti-particles, which pair weakly to the left. The methods are those of :class:`MultilineQueue`.

    INPUT:

    - ``rows`` -- the rows from the bottom up, in any form that :class:`MultilineQueue` takes
    - ``n`` -- the number of columns (default: the last column that holds a ball)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, TwistedMultilineQueue
        sage: TwistedMultilineQueue("2 3 | 1 4 | 2 3 4").pp()
        [2] (3) (3) (3)
        (3) [2] [1] (3)
        [0] (3) (3) [1]
        sage: TwistedMultilineQueue("1 2 | 3") == MultilineQueue("1 2 | 3")
        True

    .. SEEALSO:: :class:`MultilineQueue`, :class:`BosonicMultilineQueue`, :class:`MultilineQueues`
    """

    _twisted = True

    @staticmethod
    def __classcall_private__(
        cls: type[SameUniformQueue], rows: Queue | RowsLike, n: int | None = None
    ) -> SameUniformQueue:
        return read_queue_of(cls, rows, n, None)

    anti_pairings = statistics.anti_pairings


class BosonicMultilineQueue(BosonicQueue):
    """
    A multiline queue whose sites hold any number of balls, so that its rows are multisets.

    A ball pairs **strictly** in the ``direction``. Most methods are those of :class:`MultilineQueue`.

    INPUT:

    - ``rows`` -- the rows from the bottom up, in any form that :class:`MultilineQueue` takes
    - ``n`` -- the number of columns (default: the last column that holds a ball)
    - ``direction`` -- ``'left'`` (default) or ``'right'``, the side on which a ball looks for its partner

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue
        sage: D = BosonicMultilineQueue("1 2 3 3 4 4 | 2 3 3 | 1 4")
        sage: D.pp()
        3 .  .   3
        . 2 3,3  .
        3 3 1,1 2,1
        sage: D.maj()
        5

    .. SEEALSO:: :class:`MultilineQueue`, :class:`TwistedMultilineQueue`, :class:`MultilineQueues`
    """

    _twisted = False

    @staticmethod
    def __classcall_private__(
        cls: type[SameUniformQueue], rows: Queue | RowsLike, n: int | None = None, direction: str = "left"
    ) -> SameUniformQueue:
        return read_queue_of(cls, rows, n, direction)


class TwistedBosonicMultilineQueue(BosonicQueue):
    """
    A bosonic queue whose row sizes come in any order: any matrix of natural numbers.

    It has the major index and the projection of its straightening. Labels, pairings and strands are defined
    only where the row sizes are sorted.

    INPUT:

    - ``rows`` -- the rows from the bottom up, in any form that :class:`MultilineQueue` takes
    - ``n`` -- the number of columns (default: the last column that holds a ball)
    - ``direction`` -- ``'left'`` (default) or ``'right'``, the side on which a ball looks for its partner

    EXAMPLES::

        sage: from sage_mlq import TwistedBosonicMultilineQueue
        sage: D = TwistedBosonicMultilineQueue("1 | 2 2")
        sage: D.maj(), D.straighten()
        (1, BosonicMultilineQueue([[1, 2], [2]], n=2))

    .. SEEALSO:: :class:`BosonicMultilineQueue`, :class:`TwistedBosonicMultilineQueues`
    """

    _twisted = True

    @staticmethod
    def __classcall_private__(
        cls: type[SameUniformQueue], rows: Queue | RowsLike, n: int | None = None, direction: str = "left"
    ) -> SameUniformQueue:
        return read_queue_of(cls, rows, n, direction)


class SuperMultilineQueue(Queue):
    r"""
    A supersymmetric queue, after Valencia-Porras: each column is fermionic or bosonic. Row sizes come in any order.

    Only the ``bosonic_columns`` may hold several balls of a row. A ball pairs weakly to the right from a fermionic
    column, and **strictly** to the right from a bosonic one. A pairing that wraps adds `\ell - r + 1` to the major
    index, which is the generalized charge of the column word.

    It has the methods of :class:`MultilineQueue` for words, labels, row operators, collapsing, insertion and pictures.
    Labels and strands need sorted row sizes.

    INPUT:

    - ``rows`` -- the rows from the bottom up, in any form that :class:`MultilineQueue` takes
    - ``n`` -- the number of columns (default: the last column that holds a ball)
    - ``bosonic_columns`` -- the columns that may hold several balls of a row (default: none, or those of ``rows`` if
      that is a queue)

    .. WARNING::

        With only bosonic columns this is a bosonic queue that pairs right, but its major index is `n(\mu)` minus
        that of the :class:`BosonicMultilineQueue`, for the sorted row sizes `\mu`.

    REFERENCES: [Val]_; for the hook Schur functions, [BR1987]_

    EXAMPLES::

        sage: from sage_mlq import SuperMultilineQueue, uncollapse
        sage: M = SuperMultilineQueue("1 2 2 | 2 3 | 2", bosonic_columns=[2])
        sage: M.column_word(), M.maj(), uncollapse(*M.collapse()) == M
        (word: 111232, 3, True)
        sage: M.pp()
        .  3  .
        .  2  3
        3 2,1 .
           b

    .. SEEALSO:: :class:`SuperMultilineQueues`
    """

    _twisted = True

    bosonic_columns = supersymmetric.bosonic_columns
    from_matrix: Constructor = classmethod(supersymmetric.from_matrix)

    @staticmethod
    def __classcall_private__(
        cls: type[SuperMultilineQueue],
        rows: Queue | RowsLike,
        n: int | None = None,
        bosonic_columns: PartsLike = supersymmetric.NOT_GIVEN,
    ) -> SuperMultilineQueue:
        return supersymmetric.read(cls, rows, n, bosonic_columns)
