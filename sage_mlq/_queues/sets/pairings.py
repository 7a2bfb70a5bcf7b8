"""The set of paired queues, and its subsets by bottom labels."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from sage.misc.randstate import current_randstate
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input import checks
from ..._core.partitions import conjugate, count_arrangements
from ..._core.types import Parts, PartsLike
from ..._kernels.kinds import Rows
from ..._sweeps.terms import Terms
from ..._sweeps.views import View
from ..rows.ranking.bottoms import OneWord, WordsAtMost
from ..rows.ranking.products import binomial
from ..rows.ranking.strands import Strands, StrandsAbove
from ..single import basics
from ..single.classes import MultilineQueue
from ..single.making import is_queue
from ..single.paired import PairedMultilineQueue, from_strands
from .parents import MultilineQueues, QueueSet
from .projected import AT_MOST, EQUAL, READS, Built, ByBottomLabels, Condition, read_labels


def _random_above(strands: Strands, columns: Iterable[int], labels: Parts) -> PairedMultilineQueue:
    return from_strands(strands.random_above(zip(columns, labels)), strands.n)


def _random_columns(strands: Strands) -> list[int]:
    return current_randstate().python_random().sample(range(1, strands.n + 1), len(strands.shape))


class PairedMultilineQueues(UniqueRepresentation, View[PairedMultilineQueue]):
    r"""
    The multiline queues of a shape with all their pairings at general `t`.

    Without restrictions, the cardinality and a random element come from a product formula. With them, and for ranks,
    the set is walked.

    INPUT:

    - ``shape`` -- a partition
    - ``n`` -- the number of columns
    - ``content`` -- if given, the number of balls in each column
    - ``nonwrapping`` -- whether to keep only the queues in which no pairing wraps (default: ``False``)

    ALGORITHM: With `m_\ell` parts equal to `\ell`, the number of queues above any one arrangement of the labels in
    row 1 is `\prod_{r \geq 2} \prod_{\ell \geq r} \sum_i \binom{m_\ell}{i} \binom{n - \lambda'_{r-1}}{i} i!`. Here `i`
    strands of label `\ell` change their column between the rows `r - 1` and `r`.

    EXAMPLES::

        sage: from sage_mlq import PairedMultilineQueues, macdonald_P
        sage: P = PairedMultilineQueues([2, 1], 3)
        sage: P.cardinality(), P.generating_function() == macdonald_P([2, 1], 3)
        (12, True)
        sage: PairedMultilineQueues([4, 3, 2, 1], 6).cardinality()
        777600
        sage: PairedMultilineQueues([2, 1], 3, content=[1, 1, 1]).cardinality()
        6

    .. SEEALSO:: :class:`PairedMultilineQueue`, :func:`macdonald_P`
    """

    _source: QueueSet

    options = MultilineQueues.options
    shape = basics.shape
    row_sizes = basics.row_sizes
    ncols = basics.ncols

    @staticmethod
    def __classcall_private__(
        cls: type[PairedMultilineQueues],
        shape: PartsLike,
        n: int,
        content: PartsLike | None = None,
        nonwrapping: bool = False,
    ) -> PairedMultilineQueues:
        # If some pairing of the balls does not wrap, then neither does that of the nearest balls.
        return UniqueRepresentation.__classcall__(
            cls, MultilineQueues(checks.partition(shape), n, content, nonwrapping)
        )

    @property
    def _sizes(self) -> Parts:
        return self._source._sizes

    @property
    def _n(self) -> int:
        return self._source._n

    @cached_property
    def _strands(self) -> Strands:
        return Strands(conjugate(self._sizes), self._n)

    def _is_restricted(self) -> bool:
        return self._source._is_restricted()

    def _is_kept(self, paired: PairedMultilineQueue) -> bool:
        return not self._source._nonwrapping or paired.is_nonwrapping()

    def _elements(self, source: Iterator[MultilineQueue]) -> Iterator[PairedMultilineQueue]:
        return filter(self._is_kept, (paired for queue in source for paired in queue.all_pairings()))

    def _count(self, most: int | None = None) -> int:
        if self._is_restricted():
            return super()._count(most)
        bottoms = count_arrangements(self._strands.shape, self._n)
        return bottoms and bottoms * self._strands.each

    def _random(self) -> PairedMultilineQueue:
        if self._is_restricted():
            return super()._random()
        return _random_above(self._strands, _random_columns(self._strands), self._strands.shape)

    def _description(self) -> dict[str, object]:
        return {**self._source._description(), "view": "pairings"}

    def _terms(self) -> Terms:
        return self._source._terms()._replace(has_weights=True)

    def _convert(self, value: Any) -> PairedMultilineQueue:
        if isinstance(value, PairedMultilineQueue):
            return value
        # Naming the number of columns would move a queue that has another number into this set.
        return PairedMultilineQueue(value, None if is_queue(value) else self._n)

    def __contains__(self, value: object) -> bool:
        if not isinstance(value, (PairedMultilineQueue, list, tuple)):
            return False
        try:
            paired = self._convert(value)
        except (TypeError, ValueError):
            return False
        return paired.queue() in self._source and self._is_kept(paired)

    def _repr_(self) -> str:
        return f"Paired {str(self._source).lower()}"

    def __reduce__(self) -> tuple[object, ...]:
        restrictions = (self._source._content, self._source._nonwrapping) if self._is_restricted() else ()
        return PairedMultilineQueues, (conjugate(self._sizes), self._n, *restrictions)

    def _subset(self, given: PartsLike, condition: Condition) -> PairingsByLabels:
        mu = read_labels(self, given, condition)
        if self._is_restricted() or len(mu) > self._n:
            return PairingsByLabels(self, mu, condition, facade=True)
        return (PairingsByWord if condition is READS else BuiltPairings)(self, mu, condition, facade=True)

    def with_projection(self, mu: PartsLike) -> PairingsByLabels:
        r"""
        Return the lazy set of the paired queues whose bottom labels are ``mu``.

        They sum to the :func:`~sage_mlq.asep_polynomial` `f_\mu`, and this is its definition.

        INPUT:

        - ``mu`` -- a list of `n` labels, which rearranges the shape padded with zeros

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueues, asep_polynomial
            sage: queues = PairedMultilineQueues([2, 1], 3).with_projection([1, 0, 2])
            sage: queues.cardinality(), queues.generating_function() == asep_polynomial([1, 0, 2])
            (2, True)

        .. SEEALSO:: :meth:`with_projection_at_most`, :meth:`with_bottom_word`
        """
        return self._subset(mu, EQUAL)

    def with_projection_at_most(self, mu: PartsLike) -> PairingsByLabels:
        """
        Return the lazy set of the paired queues whose bottom labels are at most ``mu``.

        The order is that of :meth:`MultilineQueues.with_projection_at_most`. They sum to
        :func:`~sage_mlq.nonsymmetric_macdonald` only at `t = 0`.

        INPUT:

        - ``mu`` -- a list of `n` labels, which rearranges the shape padded with zeros

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueues
            sage: sorted({P.projection() for P in PairedMultilineQueues([2, 1], 3).with_projection_at_most([2, 0, 1])})
            [(2, 0, 1), (2, 1, 0)]

        .. SEEALSO:: :meth:`with_projection`
        """
        return self._subset(mu, AT_MOST)

    def with_bottom_word(self, gamma: PartsLike) -> PairingsByLabels:
        """
        Return the lazy set of the paired queues whose bottom labels read ``gamma``, once the empty sites are left out.

        They sum to :func:`~sage_mlq.quasisymmetric_macdonald`.

        INPUT:

        - ``gamma`` -- a rearrangement of the shape

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueues, quasisymmetric_macdonald
            sage: queues = PairedMultilineQueues([2, 1], 3).with_bottom_word([1, 2])
            sage: queues.generating_function() == quasisymmetric_macdonald([1, 2], 3)
            True
        """
        return self._subset(gamma, READS)


class PairingsByLabels(ByBottomLabels[PairedMultilineQueue]):
    _source: PairedMultilineQueues

    def _description(self) -> dict[str, object]:
        return {**self._source._description(), self._condition.view: self._mu}


class PairingsByWord(PairingsByLabels):
    """Stored checkpoints rely on the order of the whole set, so only counting and sampling go by formula."""

    def _count(self, most: int | None = None) -> int:
        return binomial(self._n, len(self._mu)) * self._source._strands.each

    def is_empty(self) -> bool:
        """Sage's own test would look for the first element."""
        return not self._count()

    def _random(self) -> PairedMultilineQueue:
        return _random_above(self._source._strands, sorted(_random_columns(self._source._strands)), self._mu)


class BuiltPairings(Built[PairedMultilineQueue], PairingsByLabels):
    _source: PairedMultilineQueues

    @cached_property
    def _enumerator(self) -> StrandsAbove:  # type: ignore[override]
        bottoms = OneWord(self._mu) if self._condition is EQUAL else WordsAtMost(self._mu)
        return StrandsAbove(self._source._strands.shape, self._n, bottoms)

    def _wrap(self, plain: Rows) -> PairedMultilineQueue:
        return from_strands(plain, self._n)

    def _plain(self, member: PairedMultilineQueue) -> Rows:
        return member._strands
