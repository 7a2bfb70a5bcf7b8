"""The interpolation PushTASEP."""

from collections.abc import Iterable, Iterator
from typing import SupportsIndex

from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.input.maps import into
from ..._core.input.signs import sign_of
from ..._core.options import refuse_above
from ..._core.types import LabelsLike, Scalar
from ..._kernels.kinds import Row
from ..._queues.rows import two_layers
from ..rates import in_one_ring, joined_rates
from ..reading import Reader
from ..solvers.solver import Solver
from ..solvers.two_layer_queues import TwoLayerQueues
from ..system import Move
from .exclusion import Exclusion, State
from .push import cascades


class InterpolationPushTASEP(Exclusion):
    r"""
    The interpolation `t`-PushTASEP of Ben Dali and Williams on a ring of ``n`` sites.

    Let `c = t^{1-n}`. Site `j` rings at the rate `\prod_{k<j} (x_k - tc) \prod_{k>j} (x_k - c)`, and makes the move of
    the :class:`PushTASEP`. Then a label `a`, at first 0, is carried over the sites `k = 1, \ldots, j - 1`. It changes
    places with the label `b` there with the probability `(1 - t) c / (x_k - tc)` if `b \geq a`, and otherwise with the
    probability `(1 - t) x_k / (x_k - tc)`. The carried label ends at site `j`.

    The law is proportional to :func:`interpolation_asep_polynomial` at `q = 1`. The methods are those of
    :class:`TASEP`.

    INPUT:

    - ``shape`` -- the labels of the particles, in any order, or a dictionary from them to their numbers; at
      least one site must stay empty
    - ``n`` -- the number of sites
    - ``t`` -- an exact number or a float with `0 < t < 1`, or symbolic
    - ``x`` -- ``n`` such numbers, each greater than `t^{1-n}`, or symbolic

    ALGORITHM: Queues with two layers in each row are summed. The sites are not alike, so every method computes the
    whole law first.

    REFERENCES: [BDW2026]_

    EXAMPLES::

        sage: from sage_mlq import InterpolationPushTASEP, interpolation_asep_polynomial
        sage: X = InterpolationPushTASEP([2, 1], 3, 1/2, [5, 6, 7])
        sage: f = lambda state: interpolation_asep_polynomial(state, 1, 1/2)(5, 6, 7)
        sage: X.probability([0, 2, 1]) == f([0, 2, 1]) / sum(map(f, X.states()))
        True

    .. SEEALSO:: :class:`PushTASEP`, :func:`interpolation_asep_polynomial`
    """

    def __init__(self, shape: LabelsLike, n: SupportsIndex, t: Scalar, x: Iterable[Scalar]) -> None:
        super().__init__(shape, n)
        if len(self._shape) == self._n:
            raise ValueError(f"the ring needs at least one hole, but all its {self._n} sites have particles")
        reader = Reader()
        rate = reader.rate(t, "the rate t")
        if sign_of(rate) == 0 or sign_of(rate - 1) in (0, 1):
            raise ValueError(f"t is {rate}, but this is a Markov chain only for 0 < t < 1")
        self._field, (self._t, *sites) = joined_rates([rate, *reader.sites(x, self._n)])
        self._x = tuple(in_one_ring(sites))
        self._c = into(self._field, self._t) ** (1 - self._n)
        for site, value in enumerate(self._x, 1):
            if sign_of(into(self._field, value) - self._c) in (-1, 0):
                raise ValueError(f"x at site {site} is {value}, but each x must be greater than t^(1 - n) = {self._c}")
        self._answer_in(reader.floats())

    def _arguments(self) -> tuple[object, ...]:
        return self._shape, self._n, self._t, self._x

    def _choose_solver(self) -> Solver:
        return TwoLayerQueues(self._system(), self._t, self._x)

    def _total_weight(self) -> RingElement:
        return TwoLayerQueues(self._system(), self._t, self._x).total_weight()

    def _description(self) -> str:
        return f"{self._title()}, with t = {self._t} and x = {checks.brief(self._x)}"

    def _carried(self, pushed: Move, end: int) -> Iterator[Move]:
        """Yield the ways to carry a label from the first place to the empty place ``end``."""
        t = self._t
        # Each entry is the move so far, the label in hand, and the place at which that was picked up.
        partial = [(pushed, pushed.target[end], 0)]
        for k in range(end):
            earlier = partial
            partial = []
            for (ring, rate, hops), label, origin in earlier:
                chance = (1 - t) * (self._c if ring[k] >= label else self._x[k]) / (self._x[k] - t * self._c)
                exchanged = Move((*ring[:k], label, *ring[k + 1 :]), rate * chance, (*hops, (label, k - origin)))
                partial += [(Move(ring, rate * (1 - chance), hops), label, origin), (exchanged, ring[k], k)]
        for (ring, rate, hops), label, origin in partial:
            yield Move((*ring[:end], label, *ring[end + 1 :]), rate, (*hops, (label, end - origin)))

    def _moves(self, state: State) -> Iterator[Move]:
        refuse_above("max_list", self._n << self._n, "moves of one state")
        t = self._field(self._t)
        for j in range(self._n):
            rate = self._field.prod([x - t * self._c for x in self._x[:j]] + [x - self._c for x in self._x[j + 1 :]])
            for pushed in cascades(state, j, t, rate):
                yield from self._carried(pushed, j)

    def queues(self, state: State) -> Iterator[tuple[tuple[Row, Row], ...]]:
        """
        Iterate over the two-layer queues whose bottom layer is a state. Their weights at `q = 1` give the law.

        INPUT:

        - ``state`` -- a list of ``n`` labels

        OUTPUT: each queue is the tuple of its rows from the bottom up, and a row is the labels of its lower layer and
        of its upper layer

        EXAMPLES::

            sage: from sage_mlq import InterpolationPushTASEP
            sage: list(InterpolationPushTASEP([1], 2, 1/2, [3, 4]).queues([0, 1]))
            [(((0, 1), (1, 0)),), (((0, 1), (0, 1)),)]

        .. SEEALSO:: :meth:`probability`
        """
        word = self._read_state(state)
        return (rows for rows in two_layers.queues(self._shape, self._n) if not rows or rows[0][0] == word)
