"""The methods that make a parent a Sage crystal."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from sage.categories.classical_crystals import ClassicalCrystals
from sage.categories.loop_crystals import RegularLoopCrystals
from sage.combinat.root_system.cartan_type import CartanType, CartanType_abstract
from sage.graphs.digraph import DiGraph
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.plot.graphics import Graphics
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.rational_field import QQ

from ..._core.input import checks
from ..._core.input.parameters import read_q
from ..._core.options import refuse_above
from ..._core.partitions import sort
from ..._core.polynomials import terms_in
from ..._core.types import Parts, PartsLike, Scalar
from ..._kernels.kinds import LEFT, RIGHT
from ..._kernels.queues import brackets
from ..._sweeps.finite_set import FiniteSet
from ..pictures import hooks
from ..rows import collapsing, row_maps
from ..rows.ranking.by_columns import recording_tableaux
from ..single.base import QueueBase
from ..single.classes import Queue
from ..single.making import whole_set
from .graph import LARGEST_GRAPH_SHOWN, CrystalGraph
from .tensors import QueueCrystals

if TYPE_CHECKING:
    from ..type_c.queues import TypeCMultilineQueues
    from .parents import UniformQueueSet
    from .projected import InCrystal

    CrystalSet = UniformQueueSet | TypeCMultilineQueues


AFFINE = RegularLoopCrystals() & QueueCrystals()
CLASSICAL = ClassicalCrystals() & QueueCrystals()


def require_crystal(self: CrystalSet, error: type[Exception] = ValueError) -> None:
    if not self._is_crystal():
        raise error("only a set with n >= 2 and no fixed content is a crystal")


def cartan_type(self: UniformQueueSet) -> CartanType_abstract:
    """
    Return `A_{n-1}^{(1)}`, or `A_{n-1}` for a nonwrapping or a :meth:`classical` set.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: MultilineQueues([2], 3).cartan_type(), MultilineQueues([2], 3, nonwrapping=True).cartan_type()
        (['A', 2, 1], ['A', 2])
    """
    require_crystal(self)
    refuse_above("max_list", self._n, "sites", "Use e and f of the queues")
    return CartanType(["A", self._n - 1] if self._is_classical() else ["A", self._n - 1, 1])


def module_generators(self: UniformQueueSet) -> tuple[Queue, ...]:
    """
    The classically highest weight queues, from which the crystal operators reach all others.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: MultilineQueues([2, 1], 3, nonwrapping=True).module_generators
        (MultilineQueue([[1, 2], [1]], n=3),)
    """
    require_crystal(self, AttributeError)
    if self.is_empty():
        return ()
    kind = self._kind
    sizes = self._sizes
    if self._nonwrapping:
        return (self._wrap(row_maps.twist(collapsing.highest(sort(sizes), kind), sizes, kind)),)
    # Such a queue is a highest nonwrapping queue, uncollapsed along any recording tableau.
    tableaux = recording_tableaux(sizes, self._n, kind)
    return tuple(
        self._wrap(brackets.uncollapse(collapsing.highest(row_maps.sizes(Q), kind), Q, len(sizes), kind))
        for Q in tableaux
    )


def highest_weight_vectors(self: CrystalSet) -> tuple[Queue, ...]:
    r"""
    Return the queues on which each `e_i` is undefined. The index 0 does not count.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: [(M.content(), M.maj()) for M in MultilineQueues([2, 1], 3).highest_weight_vectors()]
        [((1, 1, 1), 1), ((2, 1, 0), 0)]
    """
    require_crystal(self)
    return self.module_generators


def lowest_weight_vectors(self: CrystalSet) -> tuple[QueueBase, ...]:
    r"""
    Return the queues on which each `f_i` is undefined. The index 0 does not count.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: [M.content() for M in MultilineQueues([2, 1], 3).lowest_weight_vectors()]
        [(1, 1, 1), (0, 1, 2)]
    """
    indices = [i for i in self.cartan_type().index_set() if i]
    return tuple(self(queue.to_lowest_weight(indices)[0]) for queue in self.module_generators)


def connected_components_generators(self: CrystalSet) -> tuple[Queue, ...]:
    """
    Return a generator of each connected component. An affine crystal has only one, unless it is empty.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: [C.cardinality() for C in MultilineQueues([2, 1], 3).connected_components()]
        [9]
    """
    require_crystal(self)
    return self.module_generators if self._is_classical() or self.is_empty() else (self.first(),)


def one_dimensional_configuration_sum(
    self: CrystalSet, q: Scalar | None = None, group_components: bool = True
) -> IndexedFreeModuleElement:
    r"""
    Return `\sum_M q^{D(M)} e^{wt(M)}` for the energy `D`, as Sage does for Kirillov--Reshetikhin crystals.

    It lies in the group algebra of the classical weight lattice. ``group_components`` changes nothing, as
    the sum is compiled either way.

    INPUT:

    - ``q`` -- a number or ring element (default: a variable `q`)
    - ``group_components`` -- accepted as in Sage, and without effect

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: P = MultilineQueues([2], 2)
        sage: P.one_dimensional_configuration_sum() == P[0].to_crystal().parent().one_dimensional_configuration_sum()
        True
    """
    require_crystal(self)
    if self._is_classical():
        raise ValueError("this set is a classical crystal, which has no energy; use character()")
    variable = QQ["q"].gen() if q is None else read_q(q)
    return by_weight(self, self._with_maj_as_energy().generating_function(q=variable))


def by_weight(self: CrystalSet, total: MPolynomial) -> IndexedFreeModuleElement:
    """Read a generating function in the group algebra of the classical weight lattice."""
    lattice = self.weight_lattice_realization().classical()
    return lattice.algebra(total.base_ring()).sum_of_terms(
        (lattice._from_dict({i: c for i, c in self._weight_of(x).items() if i}, coerce=True), value)
        for x, value in terms_in(total).items()
    )


def with_maj_as_energy(self: UniformQueueSet) -> UniformQueueSet:
    """Sage's energy of bosons that pair right is the major index of the same rows, reversed and pairing left."""
    return whole_set(self._sizes[::-1], self._n, LEFT, True) if self._kind is RIGHT else self


def weight_of(self: UniformQueueSet, content: Parts) -> dict[int, int]:
    """Return the coefficients of the fundamental weights."""
    return {i: content[i - 1] - content[i] for i in range(self._n)}


def classical(self: CrystalSet) -> CrystalSet:
    """
    Return the same queues as a classical crystal, without the index 0. A nonwrapping set is one already.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: C = MultilineQueues([2, 1], 3).classical(); C
        Multiline queues of shape [2, 1] on 3 columns, as a classical crystal
        sage: C.character()
        A2(1,1,1) + A2(2,1,0)

    .. SEEALSO:: :meth:`MultilineQueue.classical`
    """
    require_crystal(self)
    return self if self._is_classical() else self._unique(*self._data(), None, False, True)


def digraph(self: CrystalSet, subset: Iterable[Queue] | None = None, index_set: PartsLike | None = None) -> DiGraph:
    """
    Return the crystal graph. A notebook, ``plot`` and ``latex`` draw its vertices as queues.

    INPUT:

    - ``subset`` -- if given, the queues to keep as vertices
    - ``index_set`` -- if given, the indices of the operators to keep as edges

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: G = MultilineQueues([2, 1], 3, nonwrapping=True).digraph()
        sage: G.order(), G.size(), G.is_isomorphic(crystals.Tableaux("A2", shape=[2, 1]).digraph())
        (8, 8, True)

    .. SEEALSO:: :meth:`plot`
    """
    require_crystal(self)
    listed = self if subset is None else subset
    vertices = [self(queue) for queue in (listed.list() if isinstance(listed, FiniteSet) else listed)]
    indices = self.index_set() if index_set is None else checks.items(index_set, "the index set", False)
    if not set(indices) <= set(self.index_set()):
        raise ValueError(f"the index set {indices} is out of range: this crystal has {self.index_set()}")
    inside = set(vertices)
    edges = [(queue, child, i) for queue in inside for i in indices if (child := queue.f(i)) in inside]
    return CrystalGraph([vertices, edges], format="vertices_and_edges")


def plot(self: CrystalSet | InCrystal, **kwds: object) -> Graphics:
    """
    Plot the crystal graph.

    INPUT:

    - ``kwds`` -- options of Sage's ``show``, such as ``figsize``

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: MultilineQueues([2], 2).plot()
        Graphics object consisting of ... graphics primitives

    .. SEEALSO:: :meth:`digraph`
    """
    self._refuse_above("max_picture", "Draw digraph(subset=...) of a part")
    return self.digraph().plot(**kwds)


def as_latex(self: CrystalSet) -> str:
    if self._is_crystal() and self._count() <= LARGEST_GRAPH_SHOWN:
        return self.digraph()._latex_()
    return hooks.as_text(self)
