"""The Markov chains of ringing paths on multiline queues."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import ClassVar

from sage.misc.misc_c import prod
from sage.misc.prandom import randint
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.input import checks, queue_input
from .._core.interrupts import interruptible
from .._core.options import refuse_sites
from .._core.partitions import conjugate
from .._core.types import LabelsLike, RowsLike, Scalar, Site
from .._queues.sets.parents import queue_set
from .._queues.single.classes import Queue
from . import arrays
from .chain import Chain
from .models.push import PushTASEP
from .models.tasep import TASEP
from .models.tazrp import TAZRP
from .process import Process
from .rates import Rates
from .sums.random_rows import RandomRows
from .sums.sampling import Urn
from .system import Move


class Ringing(Chain[Queue]):
    """A bell rings at each column at the rate of that site in a process, and a queue weighs x^M."""

    _name: ClassVar[str]
    _method: ClassVar[str]

    def __init__(self, process: TASEP | PushTASEP | TAZRP) -> None:
        self._process = process
        self._rates = process._rates
        self._field = process._field
        queue_input.refuse_balls([sum(process._shape)])
        self._queues = queue_set(conjugate(process._shape), process._n, self._rates.kind)
        self._answer_in(process._floats)

    def _answer_in(self, floats: Parent | None) -> None:
        super()._answer_in(floats)
        self._process._answer_in(floats)

    def _arguments(self) -> tuple[object, ...]:
        rates = () if self._rates.x is None else (self._rates.x,)
        return self._process._shape, self._process._n, *rates

    def _description(self) -> str:
        rates = "" if self._rates.x is None else f", at {self._rates.in_words()}"
        return f"{self._name} on {str(self._queues).lower()}{rates}"

    def _total_of(self, rates: Rates) -> RingElement:
        totals = rates.row_totals(len(self._process._shape))
        return prod([totals[size] for size in self._queues._sizes])

    @cached_property
    def _total(self) -> Callable[[Rates], RingElement]:
        return lru_cache(maxsize=2)(self._total_of)

    def _share(self, state: Queue, rates: Rates) -> RingElement:
        return rates.quotient(prod(map(rates.row_weight, state._rows)), self._total(rates))

    def _probability(self, state: Queue) -> RingElement:
        return self._process._one_answer(lambda solver: self._share(state, solver.sums))

    def _partition_function(self, reduced: bool) -> RingElement:
        return super()._partition_function(True) if reduced else self._process._partition_function(False)

    def _count(self) -> int:
        return self._queues._count()

    def _states(self) -> Iterable[Queue]:
        return iter(self._queues)

    def _moves(self, state: Queue) -> Iterator[Move]:
        refuse_sites(state._n)
        return (Move(getattr(state, self._method)(j), 1 / self._rates.given(j)) for j in range(1, state._n + 1))

    def _read_state(self, state: Queue) -> Queue:
        return self._queues(state)

    def _law(self) -> dict[Queue, RingElement]:
        return {queue: self._share(queue, self._rates) for queue in self.states()}

    def _total_weight(self) -> RingElement:
        return self._process._total_weight()

    @cached_property
    def _random_rows(self) -> RandomRows:
        return RandomRows(self._rates, len(self._process._shape))

    def _sample(self) -> Queue:
        return self._queues._wrap(tuple(self._random_rows.draw(self._queues._sizes)))

    def _size_of_state(self) -> int:
        return sum(self._process._shape)

    def _array_shape(self) -> tuple[int, ...]:
        return len(self._queues._sizes), self._process._n

    def _as_array(self, state: Queue) -> arrays.Array:
        return arrays.of_counts(state._rows, self._process._n, lambda column: column - 1)

    def projection(self) -> Process[Site]:
        """
        Return the process that the projections of the queues follow.

        EXAMPLES::

            sage: from sage_mlq import RingingPaths
            sage: RingingPaths([2, 1], 3).projection()
            TASEP of [2, 1] on 3 sites, hopping left
        """
        return self._process

    @interruptible
    def trajectory(self, rings: int, start: Queue | RowsLike | None = None) -> Iterator[Queue]:
        """
        Iterate over ``start``, by default a random queue, and the queue after each of ``rings`` random rings.

        INPUT:

        - ``rings`` -- how many bells ring
        - ``start`` -- a queue, or its rows

        EXAMPLES::

            sage: from sage_mlq import RingingPaths
            sage: len(list(RingingPaths([2, 1], 3).trajectory(10)))
            11

        .. SEEALSO:: :meth:`random_state`
        """
        rings = checks.integer(rings, "the number of rings", 0)
        first = self._one_sample() if start is None else self._queues(start)
        self._rates.require_rational()
        n = self._rates.n
        urn = None if self._rates.is_uniform else Urn(1 / QQ(self._rates.scaled(site)) for site in range(1, n + 1))

        def ring(queue: Queue, _: int) -> Queue:
            if not n:
                return queue
            column = 1 + urn.draw() if urn else randint(1, n)
            return getattr(queue, self._method)(column)

        return accumulate(range(rings), ring, initial=first)


class RingingPaths(Ringing):
    """
    The chain on multiline queues in which a bell rings at each column at rate 1.

    A ring acts as :meth:`~sage_mlq.MultilineQueue.ring` describes, and balls hop **left**. The uniform law
    is stationary, and the projection of the queue makes the move of the :class:`TASEP` at that column.

    INPUT:

    - ``shape`` -- the labels of the particles of the projection, in any order, or a dictionary of their numbers
    - ``n`` -- the number of columns

    REFERENCES: [FM2007]_

    EXAMPLES::

        sage: from sage_mlq import RingingPaths
        sage: X = RingingPaths([2, 1], 3); X
        Ringing paths on multiline queues of shape [2, 1] on 3 columns
        sage: sum(X.rate_matrix().rows()).is_zero()
        True

    .. SEEALSO:: :class:`PushRingingPaths`, :class:`BosonicRingingPaths`
    """

    _name = "Ringing paths"
    _method = "ring"

    def __init__(self, shape: LabelsLike, n: int) -> None:
        super().__init__(TASEP(shape, n))


class PushRingingPaths(Ringing):
    """
    The chain on multiline queues in which a pushing bell rings at column `j` at rate `1/x_j`.

    A ring acts as :meth:`~sage_mlq.MultilineQueue.push_ring`. The weights `x^M` are stationary, and the projection
    follows the :class:`PushTASEP` at `t = 0`. The methods are those of :class:`RingingPaths`.

    INPUT:

    - ``shape`` -- the labels of the particles of the projection, in any order, or a dictionary of their numbers
    - ``n`` -- the number of columns
    - ``x`` -- a list of ``n`` positive numbers `x_j`, exact or floats (default: all 1)

    EXAMPLES::

        sage: from sage_mlq import PushRingingPaths
        sage: PushRingingPaths([2, 1], 3, [1, 2, 3]).probability([[1, 2], [3]])
        1/11

    .. SEEALSO:: :class:`RingingPaths`, :class:`BosonicRingingPaths`
    """

    _name = "Pushing ringing paths"
    _method = "push_ring"

    def __init__(self, shape: LabelsLike, n: int, x: Iterable[Scalar] | None = None) -> None:
        super().__init__(PushTASEP(shape, n, 0, x))


class BosonicRingingPaths(Ringing):
    """
    The chain on left-pairing bosonic queues in which a bell rings at column `j` at rate `1/x_j`.

    A ring acts as :meth:`~sage_mlq.BosonicMultilineQueue.ring`. The weights `x^D` are stationary, and the projection
    follows the :class:`TAZRP` at `t = 0`. The methods are those of :class:`RingingPaths`.

    INPUT:

    - ``shape`` -- the labels of the particles of the projection, in any order, or a dictionary of their numbers
    - ``n`` -- the number of columns
    - ``x`` -- a list of ``n`` positive numbers `x_j`, exact or floats (default: all 1)

    EXAMPLES::

        sage: from sage_mlq import BosonicRingingPaths
        sage: BosonicRingingPaths([2, 1], 2).projection()
        TAZRP of [2, 1] on 2 sites, hopping right at rate 1

    .. SEEALSO:: :class:`RingingPaths`, :class:`PushRingingPaths`
    """

    _name = "Ringing paths"
    _method = "ring"

    def __init__(self, shape: LabelsLike, n: int, x: Iterable[Scalar] | None = None) -> None:
        super().__init__(TAZRP(shape, n, x))
