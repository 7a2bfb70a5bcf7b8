"""The multispecies PushTASEP."""

from collections.abc import Iterable, Iterator
from typing import SupportsIndex

from sage.structure.element import RingElement

from ..._core.types import LabelsLike, Scalar
from ..._kernels.kinds import FERMIONIC
from ..._queues.single.classes import Queue
from ..._queues.single.paired import PairedMultilineQueue
from ..rates import Rates
from ..solvers.exclusion_ring import PushRing
from ..solvers.solver import Solver
from ..system import Move
from .exclusion import Exclusion, State


def cascades(state: State, start: int, t: RingElement, rate: RingElement) -> Iterator[Move]:
    """Yield the ends of the cascades that begin when the particle at the place ``start`` leaves, at this rate."""
    n = len(state)
    hole = min(state)
    if state[start] == hole:
        yield Move(state, rate)
        return
    pending = [(Move((*state[:start], hole, *state[start + 1 :]), rate), state[start], start)]
    while pending:
        (ring, rate, hops), label, site = pending.pop()
        smaller = [i % n for i in range(site + 1, site + n) if i % n != start and ring[i % n] < label]
        total = sum(t**k for k in range(len(smaller)))
        for k, target in enumerate(smaller if t else smaller[:1]):
            landed = (*ring[:target], label, *ring[target + 1 :])
            move = Move(landed, rate * t**k / total, (*hops, (label, (target - site) % n)))
            if ring[target] == hole:
                yield move
            else:
                pending.append((move, ring[target], target))


class PushTASEP(Exclusion):
    r"""
    The multispecies `t`-PushTASEP of Ayyer, Martin and Williams on a ring of ``n`` sites.

    Site `j` rings at rate `1/x_j`, and its particle leaves. Of the `m` other sites with a smaller label, counted to the
    **right**, it takes the `k`-th with probability `t^{k-1} / (1 + \cdots + t^{m-1})`. The label that it displaces goes
    on likewise, until a hole is filled. On a full ring the smallest label acts as the hole.

    The law is proportional to :func:`asep_polynomial` at `q = 1`. The methods are those of :class:`TASEP`.

    INPUT:

    - ``shape`` -- the labels of the particles, positive integers in any order, or a dictionary of their numbers
    - ``n`` -- the number of sites
    - ``t`` -- a rate that is not negative: exact, symbolic or a :doc:`float </decimals>` (default: 0)
    - ``x`` -- a list of ``n`` positive numbers `x_j`, exact or floats (default: all 1)

    ALGORITHM: Paired queues are summed with the weights `x`. See :doc:`/routes`.

    REFERENCES: [AMW2024]_

    EXAMPLES::

        sage: from sage_mlq import PushTASEP
        sage: X = PushTASEP([2, 1], 3, 1/2, [1, 2, 3])
        sage: X.probability([2, 1, 0]), X.density(2, site=3)
        (1/11, 1/2)

    .. SEEALSO:: :class:`TASEP`, :class:`ASEP`, :class:`TAZRP`, :class:`OpenTASEP`
    """

    def __init__(self, shape: LabelsLike, n: SupportsIndex, t: Scalar = 0, x: Iterable[Scalar] | None = None) -> None:
        super().__init__(shape, n)
        self._rates = Rates(self._n, FERMIONIC, t, x)
        self._field = self._rates.field
        self._answer_in(self._rates.floats)

    def _arguments(self) -> tuple[object, ...]:
        return self._shape, self._n, self._rates.t, self._rates.x

    def _choose_solver(self) -> Solver:
        return PushRing(self._system(), self._rates)

    def _total_weight(self) -> RingElement:
        return self._rates.total_weight(self._particles.rows())

    def _description(self) -> str:
        return f"{self._title()}, pushing right at {self._rates.in_words()}{self._rates.t_in_words()}"

    def _moves(self, state: State) -> Iterator[Move]:
        t = self._field(self._rates.t)
        for start in range(self._n):
            yield from cascades(state, start, t, self._field.one() / self._rates.given(start + 1))

    def queues(self, state: State) -> Iterator[Queue] | Iterator[PairedMultilineQueue]:
        """
        Iterate over the queues with these bottom labels, which are paired queues unless `t = 0`.

        Their monomials at `q = 1` give the law.

        INPUT:

        - ``state`` -- a list with the label of each site, 0 if it is empty

        EXAMPLES::

            sage: from sage_mlq import PushTASEP
            sage: list(PushTASEP([2, 1], 3).queues([1, 2, 0]))
            [MultilineQueue([[1, 2], [2]], n=3)]

        .. SEEALSO:: :meth:`probability`
        """
        return self._paired(state) if self._rates.t else self._projecting(state)
