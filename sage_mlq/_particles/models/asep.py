"""The multispecies ASEP."""

from collections.abc import Iterator

from sage.structure.element import RingElement

from ..._core.types import LabelsLike, Scalar
from ..._kernels.kinds import FERMIONIC
from ..._queues.single.paired import PairedMultilineQueue
from ..rates import Rates
from ..solvers.exclusion_ring import ExclusionRing
from ..solvers.solver import Solver
from ..system import Move
from .exclusion import Exclusion, State, swaps


class ASEP(Exclusion):
    """
    The multispecies asymmetric simple exclusion process (ASEP) on a ring of ``n`` sites.

    A larger label swaps with a smaller one on its **left** at rate 1, and on its **right** at rate ``t``. The methods
    are those of :class:`TASEP`, which is the case `t = 0`.

    INPUT:

    - ``shape`` -- the labels of the particles, positive integers in any order, or a dictionary of their numbers
    - ``n`` -- the number of sites
    - ``t`` -- a rate that is not negative: exact, symbolic or a :doc:`float </decimals>`

    ALGORITHM: Paired queues are summed, and a few sites have a matrix product. See :doc:`/routes`.

    REFERENCES: [Mar2020]_; [PEM2009]_; [Pah2023]_

    EXAMPLES::

        sage: from sage_mlq import ASEP
        sage: ASEP([2, 1], 3, 1/2).probability([2, 1, 0])
        5/27
        sage: t = polygen(QQ, "t")
        sage: ASEP([2, 1], 3, t).probability([2, 1, 0]) == (t + 2) / (9 * (t + 1))
        True

    .. SEEALSO:: :class:`TASEP`, :class:`PushTASEP`, :class:`TAZRP`, :class:`OpenTASEP`
    """

    def __init__(self, shape: LabelsLike, n: int, t: Scalar) -> None:
        super().__init__(shape, n)
        self._rates = Rates(self._n, FERMIONIC, t, None)
        self._field = self._rates.field
        self._answer_in(self._rates.floats)

    def _moves(self, state: State) -> Iterator[Move]:
        return swaps(state, lambda right, left: 1 if right > left else self._rates.t, range(self._n))

    def _arguments(self) -> tuple[object, ...]:
        return self._shape, self._n, self._rates.t

    def _choose_solver(self) -> Solver:
        return ExclusionRing(self._system(), self._rates)

    def _total_weight(self) -> RingElement:
        return self._rates.total_weight(self._particles.rows())

    def _description(self) -> str:
        return f"{self._title()}, hopping left at rate 1 and right at rate {self._rates.t}"

    def queues(self, state: State) -> Iterator[PairedMultilineQueue]:
        """
        Iterate over the paired queues with these bottom labels. Their weights at `q = 1` give the law.

        INPUT:

        - ``state`` -- a list with the label of each site, 0 if it is empty

        EXAMPLES::

            sage: from sage_mlq import ASEP
            sage: sum(P.weight(1, 1/2) for P in ASEP([2, 1], 3, 1/2).queues([2, 1, 0])) / 9
            5/27

        .. SEEALSO:: :meth:`probability`
        """
        return self._paired(state)
