"""The set of paired queues."""

from __future__ import annotations

from collections.abc import Iterator

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input import checks
from ..._core.partitions import conjugate
from ..._core.types import PartsLike
from ..._sweeps.views import View
from ..single.classes import MultilineQueue
from ..single.paired import PairedMultilineQueue
from .parents import MultilineQueues


class PairedMultilineQueues(UniqueRepresentation, View[PairedMultilineQueue]):
    """
    The multiline queues of a shape with all their pairings at general `t`.

    Counting and ranking walk through this set.

    INPUT:

    - ``shape`` -- a partition
    - ``n`` -- the number of columns

    EXAMPLES::

        sage: from sage_mlq import PairedMultilineQueues, macdonald_P
        sage: P = PairedMultilineQueues([2, 1], 3)
        sage: P.cardinality(), sum(x.monomial() for x in P) == macdonald_P([2, 1], 3)
        (12, True)

    .. SEEALSO:: :class:`PairedMultilineQueue`, :func:`macdonald_P`
    """

    @staticmethod
    def __classcall_private__(cls: type[PairedMultilineQueues], shape: PartsLike, n: int) -> PairedMultilineQueues:
        return UniqueRepresentation.__classcall__(cls, MultilineQueues(checks.partition(shape), n))

    def __init__(self, queues: MultilineQueues) -> None:
        self._source = queues
        Parent.__init__(self, facade=True, category=FiniteEnumeratedSets())

    def _elements(self, source: Iterator[MultilineQueue]) -> Iterator[PairedMultilineQueue]:
        return (paired for queue in source for paired in queue.all_pairings())

    def _description(self) -> dict[str, object]:
        return {**self._source._description(), "view": "pairings"}

    def _width(self) -> int | None:
        return self._source._width()

    def _is_paired(self) -> bool:
        return True

    def __contains__(self, value: object) -> bool:
        return isinstance(value, PairedMultilineQueue) and value.queue() in self._source

    def _repr_(self) -> str:
        return f"Paired {str(self._source).lower()}"

    def __reduce__(self) -> tuple[object, ...]:
        return PairedMultilineQueues, (conjugate(self._source._sizes), self._source._n)
