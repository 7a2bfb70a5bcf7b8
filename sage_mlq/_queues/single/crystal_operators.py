"""A queue as an element of a crystal."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from sage.categories.classical_crystals import ClassicalCrystals
from sage.rings.integer import Integer
from sage.structure.element import Element

from ..._core.input import checks
from ..._core.types import PartsLike
from ..._kernels.kinds import LEFT, RIGHT, Rows
from ..rows import crystal_maps, energy
from .making import SameUniformQueue, checked, make

if TYPE_CHECKING:
    from ..type_c.queue import TypeCMultilineQueue
    from .classes import UniformQueue

CrystalQueue = TypeVar("CrystalQueue", "UniformQueue", "TypeCMultilineQueue")


def require_crystal(self: CrystalQueue) -> None:
    if self._n < 2:
        raise ValueError(f"the crystal structure needs n >= 2 {self._places}, but n = {self._n}")


def node(self: CrystalQueue, i: int) -> int:
    """A nonwrapping set is a classical crystal too, but lets the index 0 lead out of it."""
    require_crystal(self)
    return checks.integer(i, "the index i", int(self.parent()._is_restricted_to_classical), self._rank())


def string_lengths(self: UniformQueue, i: int) -> tuple[int, int]:
    return crystal_maps.string_lengths(self._rows, self._n, self._kind, node(self, i))


def moved_rows(self: UniformQueue, i: int, count: int) -> Rows | None:
    return crystal_maps.move(self._rows, self._n, self._kind, node(self, i), count)


def stack(self: UniformQueue) -> energy.Stack:
    """Sage's element for bosons that pair right is that of the same rows, reversed and pairing left."""
    require_crystal(self)
    if self._kind is RIGHT:
        return energy.Stack(self._rows[::-1], self._n, LEFT)
    return energy.Stack(self._rows, self._n, self._kind)


def _moved(self: CrystalQueue, i: int, count: int) -> CrystalQueue | None:
    rows = self._moved_rows(i, count)
    if rows is None:
        return None
    parent = self.parent()
    leaves = parent._content is not None or (parent._nonwrapping and not i)
    return (parent._whole() if leaves else parent)._wrap(rows)


def e(self: CrystalQueue, i: int) -> CrystalQueue | None:
    """
    Apply the crystal operator `e_i`, or return ``None``.

    In type A it moves one ball from column `i+1` to column `i`, or for `i = 0` from column 1 to column `n`. For
    `i > 0` it commutes with the row operators, and keeps the major index. In type C it changes one letter.

    INPUT:

    - ``i`` -- an integer from 0 to `n - 1`, or in type C to `n`

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, TypeCMultilineQueue
        sage: M = MultilineQueue("1 3 | 3")
        sage: M.e(2), M.e(1)
        (MultilineQueue([[1, 3], [2]], n=3), None)
        sage: TypeCMultilineQueue([[2, -2], [-1]], 3).e(1)
        TypeCMultilineQueue([[1, -2], [-1]], n=3)

    .. SEEALSO:: :meth:`f`, :meth:`epsilon`, :meth:`phi`
    """
    return _moved(self, i, 1)


def f(self: CrystalQueue, i: int) -> CrystalQueue | None:
    """
    Apply the crystal operator `f_i`, the inverse of :meth:`e`, or return ``None``.

    INPUT:

    - ``i`` -- an integer from 0 to `n - 1`, or in type C to `n`

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, TypeCMultilineQueue
        sage: MultilineQueue("1 3 | 3").f(0)
        MultilineQueue([[1, 3], [1]], n=3)
        sage: TypeCMultilineQueue([[2, -2], [-1]], 3).f(0)
        TypeCMultilineQueue([[2, -2], [1]], n=3)

    .. SEEALSO:: :meth:`e`, :meth:`epsilon`, :meth:`phi`
    """
    return _moved(self, i, -1)


def epsilon(self: CrystalQueue, i: int) -> Integer:
    """
    Return how many times :meth:`e` can be applied.

    INPUT:

    - ``i`` -- an integer from 0 to `n - 1`, or in type C to `n`

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, TypeCMultilineQueue
        sage: MultilineQueue("1 3 | 3").epsilon(2)
        2
        sage: TypeCMultilineQueue([[2, -2], [-1]], 3).epsilon(1)
        1

    .. SEEALSO:: :meth:`e`, :meth:`f`, :meth:`phi`
    """
    return Integer(self._string_lengths(i)[0])


def phi(self: CrystalQueue, i: int) -> Integer:
    """
    Return how many times :meth:`f` can be applied.

    INPUT:

    - ``i`` -- an integer from 0 to `n - 1`, or in type C to `n`

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, TypeCMultilineQueue
        sage: MultilineQueue("1 3 | 3").phi(1)
        1
        sage: TypeCMultilineQueue([[2, -2], [-1]], 3).phi(0)
        1

    .. SEEALSO:: :meth:`e`, :meth:`f`, :meth:`epsilon`
    """
    return Integer(self._string_lengths(i)[1])


def weight(self: CrystalQueue) -> Element:
    """
    Return the crystal weight. For `q^{maj} x^M`, see :meth:`monomial`.

    It lies in the affine weight lattice, or in the ambient space if the parent is a classical crystal.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue, MultilineQueues
        sage: MultilineQueue("1 2 | 1", 3).weight()
        -2*Lambda[0] + Lambda[1] + Lambda[2]
        sage: MultilineQueues([2, 1], 3, nonwrapping=True)("1 2 | 1").weight()
        (2, 1, 0)
    """
    require_crystal(self)
    content = self.content()
    parent = self.parent() if self.parent()._is_crystal() else self.parent()._whole()
    coordinates = dict(enumerate(content)) if parent._is_classical() else parent._weight_of(content)
    return parent.weight_lattice_realization()._from_dict(coordinates, coerce=True)


def classical(self: CrystalQueue) -> CrystalQueue:
    r"""
    Return the same queue in the classical crystal, whose indices are `1, \ldots, n - 1`, or in type C `1, \ldots, n`.

    A queue that is made on its own lies in the affine crystal, which has no highest weight. In the classical one,
    highest weights, subcrystals and Lusztig's involution work as in ``crystals.Tableaux``.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue.from_tableau([[1, 1], [2]], 3)
        sage: M.is_highest_weight(), M.classical().is_highest_weight(), M.classical() == M
        (False, True, True)
        sage: M.classical().weight(), M.classical().subcrystal().cardinality()
        ((2, 1, 0), 8)

    .. SEEALSO:: :meth:`to_highest_weight`, :meth:`lusztig_involution`
    """
    require_crystal(self)
    return self.parent()._whole().classical()._wrap(self._rows)


def _to_end(self: CrystalQueue, index_set: PartsLike | None, count: int) -> list[CrystalQueue | list[int]]:
    """Sage's own walk is recursive, and so fails on a path of a thousand steps."""
    if index_set is None:
        if not (self.parent()._is_crystal() and self.parent()._is_classical()):
            raise ValueError(
                "this is not a highest weight crystal; call classical() first to leave out the index 0, or pass "
                "index_set"
            )
        index_set = self.index_set()
    indices = checks.items(index_set, "the index set", False)
    has_no_end = len(set(indices)) > self._rank()
    queue, path = self, []
    while step := next(((i, moved) for i in indices if (moved := _moved(queue, i, count)) is not None), None):
        path.append(step[0])
        queue = step[1]
        if has_no_end:
            raise ValueError(
                "with all indices the operators never end; call classical() first to leave out the index 0"
            )
    return [queue, path]


def to_highest_weight(self: CrystalQueue, index_set: PartsLike | None = None) -> list[CrystalQueue | list[int]]:
    """
    Apply operators `e_i` until none is left, and return that queue and the list of their indices, as Sage does.

    INPUT:

    - ``index_set`` -- the indices to use (default: all, for which the queue must be :meth:`classical`)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 3 | 3").classical().to_highest_weight()
        [MultilineQueue([[1, 2], [1]], n=3), [2, 2, 1]]

    .. SEEALSO:: :meth:`to_lowest_weight`
    """
    return _to_end(self, index_set, 1)


def to_lowest_weight(self: CrystalQueue, index_set: PartsLike | None = None) -> list[CrystalQueue | list[int]]:
    """
    Apply operators `f_i` until none is left, and return that queue and the list of their indices, as Sage does.

    INPUT:

    - ``index_set`` -- the indices to use (default: all, for which the queue must be :meth:`classical`)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 3 | 3").classical().to_lowest_weight()
        [MultilineQueue([[2, 3], [3]], n=3), [1]]

    .. SEEALSO:: :meth:`to_highest_weight`
    """
    return _to_end(self, index_set, -1)


def lusztig_involution(self: CrystalQueue) -> CrystalQueue:
    """
    Return the image under Lusztig's involution, which turns each classical component upside down.

    The queue must be :meth:`classical`. On a straight nonwrapping queue of type A this is :meth:`~MultilineQueue.flip`.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: MultilineQueue("1 2 | 1", 3).classical().lusztig_involution()
        MultilineQueue([[2, 3], [3]], n=3)
    """
    return ClassicalCrystals.ElementMethods.lusztig_involution(self)


def check_algorithm(algorithm: object) -> None:
    if algorithm is not None:
        checks.choice(algorithm, "the algorithm", ("definition", "grading"))


def energy_function(self: UniformQueue, algorithm: str | None = None) -> Integer:
    """
    Return the value of Sage's ``energy_function`` on :meth:`to_crystal`, without making that element.

    It is :meth:`maj`, except for bosons that pair right. Sage's two algorithms, ``'definition'`` and
    ``'grading'``, are accepted and give one value.

    INPUT:

    - ``algorithm`` -- ``None`` (default), ``'definition'`` or ``'grading'``

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueue, MultilineQueue
        sage: MultilineQueue("1 2 | 3").energy_function()
        1
        sage: D = BosonicMultilineQueue("3 | 2 | 2", direction="right")
        sage: D.energy_function(), D.maj()
        (1, 2)

    .. SEEALSO:: :meth:`energy`, :meth:`maj`
    """
    require_crystal(self)
    check_algorithm(algorithm)
    return (make(self._rows[::-1], self._n, LEFT) if self._kind is RIGHT else self).maj()


def affine_grading(self: CrystalQueue) -> Integer:
    """
    Return the value of Sage's ``affine_grading`` on :meth:`to_crystal`, without making that element.

    It counts the operators `e_0` on the way to a ground state. Each of them raises :meth:`energy_function` by one. So
    for fermions it is the largest major index in the set minus that of this queue.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: sorted({(M.maj(), M.affine_grading()) for M in MultilineQueues([3], 3)})
        [(0, 3), (1, 2), (2, 1), (3, 0)]

    .. SEEALSO:: :meth:`energy_function`
    """
    return Integer(energy.affine_grading(self._stack()))


def to_rigged_configuration(self: CrystalQueue) -> Element:
    """
    Return the rigged configuration that Sage's bijection gives for :meth:`to_crystal`.

    For a fermionic queue of type A, :meth:`maj` is the cocharge of the highest weight configuration after
    ``complement_rigging``.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue("1 2 | 3")
        sage: rigged = M.to_rigged_configuration()
        sage: rigged.complement_rigging().cocharge(), MultilineQueue.from_crystal(rigged) == M
        (1, True)

    .. SEEALSO:: :meth:`from_crystal`
    """
    return crystal_maps.rigged_configuration(self.to_crystal())


def to_crystal(self: UniformQueue) -> Element:
    """
    Return this queue in Sage's tensor product of Kirillov--Reshetikhin crystals, **top row first**.

    A row of `k` balls lies in `B^{k,1}`, or for bosons in `B^{1,k}`. Empty rows and full fermionic rows
    have no factor. A bosonic queue that pairs right has its bottom row first, so that its crystal
    operators and `R`-matrix agree with Sage's. Sage's energy then counts from the other end, and is
    **not** its major index; that is the energy of ``switch_direction().to_crystal()``.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: b = MultilineQueue("1 2 | 3").to_crystal(); b
        [[[3]], [[1], [2]]]
        sage: b.energy_function()
        1

    .. SEEALSO:: :meth:`from_crystal`
    """
    require_crystal(self)
    return crystal_maps.to_crystal(self._rows, self._n, self._kind)


def from_crystal(
    cls: type[SameUniformQueue], b: Element, row_sizes: PartsLike | None = None, direction: str | None = None
) -> SameUniformQueue:
    """
    Return the queue of an element of a tensor product. This undoes :meth:`to_crystal`.

    To get back rows that have no factor, give ``row_sizes``, or call the parent on ``b``. An element of
    ``crystals.Tableaux`` gives the queue of :meth:`from_tableau`, in the classical crystal of nonwrapping queues.

    INPUT:

    - ``b`` -- an element of a tensor product of Kirillov--Reshetikhin crystals of type `A_{n-1}^{(1)}`, a rigged
      configuration of that type, or an element of ``crystals.Tableaux`` of type `A_{n-1}`
    - ``row_sizes`` -- if given, the sizes of all rows from the bottom up
    - ``direction`` -- for a bosonic queue, ``'left'`` (default) or ``'right'``

    EXAMPLES::

        sage: from sage_mlq import MultilineQueue
        sage: M = MultilineQueue("1 2 3 | 3")
        sage: MultilineQueue.from_crystal(M.to_crystal(), row_sizes=[3, 1])
        MultilineQueue([[1, 2, 3], [3]], n=3)
        sage: M.parent()(M.to_crystal()) == M
        True
        sage: MultilineQueue.from_crystal(crystals.Tableaux("A2", shape=[2, 1])(rows=[[1, 2], [3]]))
        MultilineQueue([[2, 3], [1]], n=3)

    .. SEEALSO:: :meth:`to_crystal`
    """
    kind = cls._read_kind(direction)
    sizes = None if row_sizes is None else checks.composition(row_sizes, "the row sizes")
    queue = checked(cls, *crystal_maps.from_crystal(b, kind, sizes), kind)
    return queue.parent()._whole(nonwrapping=True)(queue) if crystal_maps.tableau_of(b, "A") else queue
