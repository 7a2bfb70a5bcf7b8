"""What every Markov chain here has: states, and a rate matrix built from its moves alone."""

from collections.abc import Iterable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from .._core.interrupts import interruptible
from .._core.options import refuse_above

State = TypeVar("State")


class Move(NamedTuple):
    target: Any
    rate: RingElement
    # For each particle that moves, its label and how many bonds it crosses in the direction of hopping.
    hops: tuple[tuple[int, int], ...] = ()


class Chain(SageObject, Generic[State]):
    _field: Parent = QQ

    def _arguments(self) -> tuple[object, ...]:
        """Return arguments of the constructor that give this chain."""
        raise NotImplementedError

    def _count(self) -> int:
        raise NotImplementedError

    def _states(self) -> Iterable[State]:
        raise NotImplementedError

    def _moves(self, state: State) -> Iterator[Move]:
        raise NotImplementedError

    def _refuse_states(self) -> None:
        refuse_above("max_list", self._count(), "states")

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._arguments()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chain) and type(self) is type(other) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash(self._arguments())

    @interruptible
    def number_of_states(self) -> Integer:
        """
        Return the number of states, without listing them.

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP(range(20, 0, -1), 20).number_of_states()
            2432902008176640000

        .. SEEALSO:: :meth:`states`, :meth:`rate_matrix`
        """
        return Integer(self._count())

    @interruptible
    def states(self) -> list[State]:
        """
        Return the states, in the order of the rows and columns of :meth:`rate_matrix`.

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP([2, 1], 3).states()
            [(0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0)]

        .. SEEALSO:: :meth:`number_of_states`, :meth:`rate_matrix`
        """
        self._refuse_states()
        return list(self._states())

    @interruptible
    def rate_matrix(self) -> Matrix:
        """
        Return the sparse generator: entry `(i, j)` is the rate from state `i` to state `j`, and rows sum to 0.

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP([1], 3).rate_matrix()
            [-1  1  0]
            [ 0 -1  1]
            [ 1  0 -1]

        .. SEEALSO:: :meth:`states`, :meth:`number_of_states`
        """
        place = {state: i for i, state in enumerate(self.states())}
        entries: dict[tuple[int, int], Any] = {}
        for state, i in place.items():
            for target, rate, _ in self._moves(state):
                for j, change in ((place[target], rate), (i, -rate)):
                    entries[i, j] = entries.get((i, j), 0) + change
        return matrix(self._field, len(place), len(place), {at: v for at, v in entries.items() if v}, sparse=True)
