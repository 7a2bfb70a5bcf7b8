"""The set of the multiline queues of type C of one shape."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import cached_property, partial
from operator import methodcaller
from typing import SupportsIndex, no_type_check

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.combinat.partition import Partition
from sage.combinat.root_system.cartan_type import CartanType, CartanType_abstract
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input import checks, reading
from ..._core.input.parameters import read_q
from ..._core.integers import integers, sage_partition
from ..._core.options import options, refuse_above
from ..._core.partitions import conjugate
from ..._core.polynomials import over_monomial
from ..._core.types import Parts, PartsLike, PathName, Scalar
from ..._kernels.kinds import Rows
from ..._sweeps.finite_set import FiniteSet
from ..._sweeps.sweeping import sum_of_counts
from ..pictures import hooks
from ..rows import row_maps
from ..rows.crystal_maps import is_crystal_element
from ..rows.ranking.signed_rows import SignedProduct
from ..sets.crystal import AFFINE
from . import crystal
from .queue import TypeCMultilineQueue, read_rows, read_sites


def _term(
    statistic: Callable[[TypeCMultilineQueue], SupportsIndex], queue: TypeCMultilineQueue
) -> Counter[tuple[Parts, int]]:
    value = checks.integer(statistic(queue), "the value of the statistic")
    return Counter({(tuple(map(int, queue.content())), value): 1})


def _joined(total: Counter[tuple[Parts, int]], more: Counter[tuple[Parts, int]]) -> Counter[tuple[Parts, int]]:
    total.update(more)
    return total


class TypeCMultilineQueues(UniqueRepresentation, FiniteSet[TypeCMultilineQueue]):
    r"""
    The multiline queues of type C of a shape `\lambda` on `n` sites. Row `j` has `\lambda'_j` letters.

    This is a finite enumerated set with the methods of :class:`MultilineQueues` for counting, ranking, sampling and
    sweeping. For `n \geq 2` it is a crystal of type `C_n^{(1)}`. The projection of a uniformly random queue is
    stationary for the :class:`OpenTASEP` with `\alpha = \beta = 1`.

    INPUT:

    - ``shape`` -- a partition
    - ``n`` -- the number of sites; the set is empty if the shape has more parts

    EXAMPLES::

        sage: from sage_mlq import TypeCMultilineQueues
        sage: P = TypeCMultilineQueues([2, 1], 2); P
        Multiline queues of type C of shape [2, 1] on 2 sites
        sage: P.cardinality(), sum(M.projection() == (-1, 2) for M in P)
        (20, 4)
        sage: TestSuite(P).run()

    .. SEEALSO:: :class:`TypeCMultilineQueue`, :class:`OpenTASEP`
    """

    Element = TypeCMultilineQueue
    options = options
    _sizes: Parts
    _n: int
    _enumerator: SignedProduct
    _latex_ = hooks.as_text

    @staticmethod
    def __classcall_private__(cls: type[TypeCMultilineQueues], shape: PartsLike, n: int) -> TypeCMultilineQueues:
        sizes = conjugate(checks.partition(shape))
        reading.refuse_balls(sizes)
        return UniqueRepresentation.__classcall__(cls, sizes, read_sites(n))

    @no_type_check  # Calls of the class go to __classcall_private__, whose arguments are not these.
    def __init__(self, sizes: Parts, n: int) -> None:
        self._sizes = sizes
        self._n = n
        self._enumerator = SignedProduct(sizes, n)
        Parent.__init__(self, category=AFFINE if n >= 2 else FiniteEnumeratedSets())

    def _wrap(self, rows: Rows) -> TypeCMultilineQueue:
        queue = self.element_class.__new__(self.element_class)
        Element._set_parent(queue, self)
        queue._rows = rows
        queue._n = self._n
        return queue

    def _iterate(self, start: int) -> Iterator[TypeCMultilineQueue]:
        return map(self._wrap, self._enumerator.iterate(start))

    def _count(self, most: int | None = None) -> int:
        return self._enumerator.count()

    def _rank(self, element: object) -> int:
        return self._enumerator.rank(self(element)._rows)

    def _random(self) -> TypeCMultilineQueue:
        return self._wrap(self._enumerator.random())

    def _description(self) -> dict[str, object]:
        """Name this set in a checkpoint. These keys are part of that format."""
        return {"kind of queue": "type C", "list of row sizes": self._sizes, "number of columns": self._n}

    def __reduce__(self) -> tuple[object, ...]:
        return TypeCMultilineQueues, (conjugate(self._sizes), self._n)

    def _repr_(self) -> str:
        shape = checks.brief(list(self.shape()))
        return f"Multiline queues of type C of shape {shape} on {self._n} site{'s' * (self._n != 1)}"

    def __contains__(self, value: object) -> bool:
        try:
            return isinstance(value, (TypeCMultilineQueue, list, tuple)) and bool(self(value))
        except (TypeError, ValueError):
            return False

    def __call__(self, value: object) -> TypeCMultilineQueue:
        return self._element_constructor_(value)

    def _element_constructor_(self, value: object) -> TypeCMultilineQueue:
        if isinstance(value, TypeCMultilineQueue):
            rows, n = value._key()
        else:
            rows, n = read_rows(*(crystal.from_crystal(value) if is_crystal_element(value) else (value, self._n)))
        if (row_maps.sizes(rows), n) != (self._sizes, self._n):
            raise ValueError(f"the queue {checks.brief(rows)} on {n} sites is not among the {str(self).lower()}")
        return self._wrap(rows)

    @cached_property
    def module_generators(self) -> tuple[TypeCMultilineQueue, ...]:
        """
        The classically highest weight queues. Taking the top row off such a queue leaves another.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([1], 2).module_generators
            (TypeCMultilineQueue([[1]], n=2),)
        """
        found: list[Rows] = [()]
        for size in self._sizes:
            rows = SignedProduct([size], self._n)
            refuse_above("max_list", len(found) * rows.count(), "queues")
            taller = (below + row for below in found for row in rows.iterate())
            found = [
                rows
                for rows in taller
                if not any(crystal.unmatched(rows, self._n, i)[0] for i in range(1, self._n + 1))
            ]
        return tuple(map(self._wrap, found))

    def cartan_type(self) -> CartanType_abstract:
        """
        Return `C_n^{(1)}`.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([2, 1], 3).cartan_type()
            ['C', 3, 1]
        """
        if self._n < 2:
            raise ValueError("only a set with n >= 2 is a crystal")
        refuse_above("max_list", self._n, "nodes of the Dynkin diagram", "Use e and f of the queues")
        return CartanType(["C", self._n, 1])

    def shape(self) -> Partition:
        """
        Return the shape of the queues.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([2, 1, 1], 3).shape()
            [2, 1, 1]
        """
        return sage_partition(conjugate(self._sizes))

    def row_sizes(self) -> tuple[Integer, ...]:
        """
        Return the number of letters in each row, from the bottom up.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([2, 1, 1], 3).row_sizes()
            (3, 1)
        """
        return integers(self._sizes)

    def ncols(self) -> Integer:
        """
        Return the number of sites.

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([2, 1], 3).ncols()
            3
        """
        return Integer(self._n)

    def generating_function(
        self,
        statistic: Callable[[TypeCMultilineQueue], SupportsIndex] | None = None,
        q: Scalar | None = None,
        *,
        workers: int | None = None,
        executor: Executor | None = None,
        checkpoint: PathName | None = None,
        checkpoint_key: str | None = None,
        progress: bool | None = None,
    ) -> MPolynomial:
        r"""
        Return the Laurent polynomial `\sum_M q^{statistic(M)} x^{content(M)}`, by default for the energy.

        INPUT:

        - ``statistic`` -- a function from queues to integers
        - ``q`` -- a number or ring element (default: the variable of ``ZZ['q']``)
        - ``workers``, ``executor``, ``checkpoint``, ``checkpoint_key``, ``progress`` -- as in
          :meth:`~sage_mlq.MultilineQueues.find_counterexample`

        EXAMPLES::

            sage: from sage_mlq import TypeCMultilineQueues
            sage: TypeCMultilineQueues([2], 1).generating_function(q=2)
            x^2 + 3 + x^-2
        """
        variable = None if q is None else read_q(q)
        statistic = methodcaller("energy") if statistic is None else checks.function(statistic, "the statistic")
        counts = self.map_reduce(
            partial(_term, statistic),
            _joined,
            workers=workers,
            executor=executor,
            checkpoint=checkpoint,
            checkpoint_key=checkpoint_key,
            progress=progress,
        )
        # No letter occurs more often than there are rows.
        lacking = len(self._sizes)
        shifted = {
            (tuple(power + lacking for power in content), value): count
            for (content, value), count in (counts or {}).items()
        }
        return over_monomial(sum_of_counts(shifted, self._n, variable), lacking)
