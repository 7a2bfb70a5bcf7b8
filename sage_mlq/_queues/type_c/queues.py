"""The set of the multiline queues of type C of one shape."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import no_type_check

from sage.combinat.root_system.cartan_type import CartanType, CartanType_abstract
from sage.structure.element import Element

from ..._core.input import checks, queue_input
from ..._core.options import refuse_above
from ..._core.partitions import conjugate, trimmed
from ..._core.types import Parts, PartsLike
from ..._kernels.kinds import FERMIONIC, Rows
from ..._sweeps.checkpoint import FormerSweep
from ..._sweeps.terms import Terms
from ..rows import collapsing
from ..rows.crystal_maps import is_crystal_element, unwrapped
from ..rows.ranking.signed_paths import SignedPaths
from ..rows.ranking.signed_rows import SignedProduct
from ..sets import crystal as crystal_sets
from ..sets.parents import SetByRows
from ..sets.projected import EQUAL, InCrystal, check_labels
from . import crystal
from .former_sweep import former_sweep
from .queue import TypeCMultilineQueue, read_sites


class TypeCMultilineQueues(SetByRows[TypeCMultilineQueue]):
    r"""
    The multiline queues of type C of a shape `\lambda` on `n` sites. Row `j` has `\lambda'_j` letters.

    This is a finite enumerated set with the methods of :class:`MultilineQueues` for counting, ranking, sampling and
    sweeping. For `n \geq 2` and no fixed content it is a crystal: of type `C_n^{(1)}`, or if nonwrapping the crystal
    `B(\lambda)` of type `C_n`. The projection of a uniformly random queue is stationary for the :class:`OpenTASEP` with
    `\alpha = \beta = 1`.

    INPUT:

    - ``shape`` -- a partition
    - ``n`` -- the number of sites; the set is empty if the shape has more parts
    - ``content`` -- if given, for each site `i`, the number of letters `i` minus the number of letters `-i`
    - ``nonwrapping`` -- whether to keep only the queues of energy 0 (default: ``False``)

    EXAMPLES::

        sage: from sage_mlq import TypeCMultilineQueues
        sage: P = TypeCMultilineQueues([2, 1], 2); P
        Multiline queues of type C of shape [2, 1] on 2 sites
        sage: P.cardinality(), sum(M.projection() == (-1, 2) for M in P)
        (20, 4)
        sage: P.shape(), P.row_sizes(), P.ncols()
        ([2, 1], (2, 1), 2)
        sage: TypeCMultilineQueues([2, 1], 2, nonwrapping=True).cardinality()
        16
        sage: TypeCMultilineQueues([2, 1], 2, content=[0, -1]).generating_function()
        (q + 2)*x1^-1
        sage: TestSuite(P).run()

    .. SEEALSO:: :class:`TypeCMultilineQueue`, :class:`OpenTASEP`
    """

    Element = TypeCMultilineQueue

    highest_weight_vectors = crystal_sets.highest_weight_vectors
    classically_highest_weight_vectors = crystal_sets.highest_weight_vectors
    lowest_weight_vectors = crystal_sets.lowest_weight_vectors
    connected_components_generators = crystal_sets.connected_components_generators
    one_dimensional_configuration_sum = crystal_sets.one_dimensional_configuration_sum
    classical = crystal_sets.classical
    digraph = crystal_sets.digraph
    plot = crystal_sets.plot
    _by_weight = crystal_sets.by_weight
    _latex_ = crystal_sets.as_latex

    @staticmethod
    def __classcall_private__(
        cls: type[TypeCMultilineQueues],
        shape: PartsLike,
        n: int,
        content: PartsLike | None = None,
        nonwrapping: bool = False,
    ) -> TypeCMultilineQueues:
        sizes = conjugate(checks.partition(shape))
        queue_input.refuse_balls(sizes)
        n = read_sites(n)
        if content is not None:
            content = trimmed(checks.signed_composition(content, "the content"))
            if len(content) > n:
                raise ValueError(f"the content has letters at site {len(content)}, which is past n = {n}")
        return cls._unique(sizes, n, content, checks.flag(nonwrapping, "nonwrapping"), False)

    @no_type_check  # Calls of the class go to __classcall_private__, whose arguments are not these.
    def __init__(self, sizes: Parts, n: int, content: Parts | None, nonwrapping: bool, classical: bool) -> None:
        self._sizes = sizes
        self._n = n
        self._restrict(content, nonwrapping, classical)
        restricted = self._is_restricted()
        self._enumerator = SignedPaths(sizes, n, content, nonwrapping) if restricted else SignedProduct(sizes, n)

    def _data(self) -> tuple[object, ...]:
        return self._sizes, self._n

    def _wrap(self, rows: Rows) -> TypeCMultilineQueue:
        queue = self.element_class.__new__(self.element_class)
        Element._set_parent(queue, self)
        queue._rows = rows
        queue._n = self._n
        return queue

    def _description_of_rows(self) -> dict[str, object]:
        plain: dict[str, object] = {
            "kind of queue": "type C",
            "list of row sizes": self._sizes,
            "number of columns": self._n,
        }
        restrictions = {"content": self._content, "nonwrapping restriction": self._nonwrapping}
        return plain | restrictions if self._is_restricted() else plain

    def _weight_of(self, content: Parts) -> dict[int, int]:
        padded = (0, *content, 0)
        return {i: padded[i] - padded[i + 1] for i in range(self._n + 1)}

    def _with_maj_as_energy(self) -> TypeCMultilineQueues:
        return self

    def _terms(self) -> Terms:
        return Terms(self._n, has_inverses=True)

    def _former_sum(self, statistic: Callable[..., object] | None) -> FormerSweep:
        return former_sweep(statistic)

    def _arguments(self) -> tuple[type, tuple[object, ...]]:
        restrictions = (self._content, self._nonwrapping) if self._is_restricted() else ()
        return TypeCMultilineQueues, (conjugate(self._sizes), self._n, *restrictions)

    def _name(self) -> str:
        start = "Nonwrapping multiline" if self._nonwrapping else "Multiline"
        text = f"{start} queues of type C of shape {checks.brief(list(self.shape()))}"
        text += f" on {self._n} site{'s' * (self._n != 1)}"
        return text if self._content is None else f"{text} with content {checks.brief(list(self._content))}"

    def __contains__(self, value: object) -> bool:
        return super().__contains__(unwrapped(value))

    def _objection(self, queue: TypeCMultilineQueue) -> str | None:
        if (queue._sizes, queue._n) != (self._sizes, self._n):
            return f"it has the row sizes {checks.brief(list(queue._sizes))} on {queue._n} sites"
        if self._content is not None and trimmed(queue.content()) != self._content:
            return "it has another content"
        return "it wraps" if self._nonwrapping and not queue.is_nonwrapping() else None

    def _element_constructor_(self, value: object) -> TypeCMultilineQueue:
        queue = unwrapped(value)
        if not isinstance(queue, TypeCMultilineQueue):
            is_crystal = is_crystal_element(queue)
            queue = TypeCMultilineQueue.from_crystal(queue) if is_crystal else TypeCMultilineQueue(queue, self._n)
        if objection := self._objection(queue):
            name = str(self)[0].lower() + str(self)[1:]
            raise ValueError(f"the queue {checks.brief(queue._rows)} is not among the {name}: {objection}")
        return self._wrap(queue._rows)

    def with_projection(self, mu: PartsLike) -> InCrystal[TypeCMultilineQueue]:
        """
        Return the lazy set of the queues whose projection is ``mu``. It is found by walking through this set.

        INPUT:

        - ``mu`` -- a list of `n` signed labels, whose absolute values rearrange the shape padded with zeros

        EXAMPLES::

            sage: from sage_mlq import OpenTASEP, TypeCMultilineQueues
            sage: P = TypeCMultilineQueues([2, 1], 2)
            sage: P.with_projection([-1, 2]).cardinality() / P.cardinality(), OpenTASEP([2, 1], 2).probability([-1, 2])
            (1/5, 1/5)
        """
        return InCrystal(self, check_labels(self, checks.signed_composition(mu, "the projection"), EQUAL), EQUAL, self)

    @cached_property
    def module_generators(self) -> tuple[TypeCMultilineQueue, ...]:
        """
        The classically highest weight queues. Taking the top row off such a queue leaves another.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([1], 2).module_generators
            (TypeCMultilineQueue([[1]], n=2),)
        """
        if self._content is not None:
            raise AttributeError("a set with a fixed content is no crystal")
        if self._nonwrapping:
            return () if self.is_empty() else (self._wrap(collapsing.highest(self._sizes, FERMIONIC)),)
        classical = range(1, self._n + 1)
        found: list[Rows] = [()]
        for size in self._sizes:
            rows = SignedProduct([size], self._n)
            refuse_above("max_list", len(found) * rows.count(), "queues")
            taller = (below + row for below in found for row in rows.iterate())
            found = [rows for rows in taller if not any(crystal.unmatched(rows, self._n, i)[0] for i in classical)]
        return tuple(map(self._wrap, found))

    def cartan_type(self) -> CartanType_abstract:
        """
        Return `C_n^{(1)}`, or `C_n` for a nonwrapping or a :meth:`classical` set.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([2, 1], 3).cartan_type()
            ['C', 3, 1]
        """
        crystal_sets.require_crystal(self)
        refuse_above("max_list", self._n, "sites", "Use e and f of the queues")
        return CartanType(["C", self._n] if self._is_classical() else ["C", self._n, 1])
