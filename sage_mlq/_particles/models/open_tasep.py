"""The multispecies TASEP on a line with open boundaries."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import SupportsIndex

from sage.rings.integer import Integer

from ..._core.input import checks
from ..._core.input.parameters import read_rate, ring_of_rates
from ..._core.types import PartsLike, Scalar
from ..._kernels.kinds import Row
from ..._queues.type_c.queue import TypeCMultilineQueue
from ..._queues.type_c.queues import TypeCMultilineQueues
from ..chain import Move
from .exclusion import Exclusion, State, swaps


class OpenTASEP(Exclusion):
    r"""
    The multispecies TASEP on a line of ``n`` sites, whose labels change sign at the two ends.

    A state rearranges the labels and some zeros, with a sign on each label. A larger label swaps with a smaller one on
    its **left** at rate 1, as signed integers. A negative label at site `n` turns positive at rate `\alpha`, and a
    positive one at site 1 turns negative at rate `\beta`. With `n` labels 1, this is the classical open TASEP:
    particles enter on the right and leave on the left, and `-1` is a hole.

    The methods are those of :class:`TASEP`, and take signed labels.

    INPUT:

    - ``shape`` -- the sizes of the labels, in any order
    - ``n`` -- the number of sites
    - ``alpha``, ``beta`` -- positive rational or symbolic rates (default: 1)

    EXAMPLES::

        sage: from sage_mlq import OpenTASEP
        sage: OpenTASEP([2, 1], 2).probability([-1, 2])
        1/5
        sage: X = OpenTASEP([1, 1, 1], 3, 1/2, 1/3)
        sage: X.probability([1, -1, 1]), X.current(1)
        (15/113, 24/113)

    .. SEEALSO:: :class:`TypeCMultilineQueues`, :class:`TASEP`
    """

    _model = "OpenTASEP"

    def __init__(self, shape: PartsLike, n: SupportsIndex, alpha: Scalar = 1, beta: Scalar = 1) -> None:
        super().__init__(shape, n)
        self._alpha = read_rate(alpha, "the rate alpha", positive=True)
        self._beta = read_rate(beta, "the rate beta", positive=True)
        self._field = ring_of_rates([self._alpha, self._beta]).fraction_field()

    def _arguments(self) -> tuple[object, ...]:
        return self._shape, self._n, self._alpha, self._beta

    def _repr_(self) -> str:
        return f"{self._title()}, hopping left, with alpha = {self._alpha} and beta = {self._beta}"

    def _count(self) -> int:
        return super()._count() << len(self._shape)

    def _states(self) -> Iterable[State]:
        return sorted(state for sizes in super()._states() for state in product(*({-size, size} for size in sizes)))

    def _moves(self, state: State) -> Iterator[Move]:
        yield from swaps(state, lambda right, left: int(right > left), range(1, self._n))
        if state and state[-1] < 0:
            yield Move((*state[:-1], -state[-1]), self._alpha)
        if state and state[0] > 0:
            yield Move((-state[0], *state[1:]), self._beta)

    def _known_labels(self) -> tuple[Integer, ...]:
        return (*(-label for label in self._labels[:0:-1]), *super()._known_labels())

    def _read_state(self, state: State) -> Row:
        word = checks.signed_composition(self._sites(state), "the state")
        self._check_content([abs(label) for label in word if label])
        return word

    def queues(self, state: State) -> Iterator[TypeCMultilineQueue]:
        r"""
        Iterate over the queues of type C that project to a state. They give the law only at `\alpha = \beta = 1`.

        INPUT:

        - ``state`` -- a list of ``n`` signed labels

        EXAMPLES::

            sage: from sage_mlq import OpenTASEP
            sage: len(list(OpenTASEP([2, 1], 2).queues([-1, 2])))
            4

        .. SEEALSO:: :meth:`probability`
        """
        if self._alpha != 1 or self._beta != 1:
            raise ValueError(f"queues give the law only at alpha = beta = 1, not at {self._alpha} and {self._beta}")
        word = self._read_state(state)
        return (queue for queue in TypeCMultilineQueues(self._shape, self._n) if queue.projection() == word)
