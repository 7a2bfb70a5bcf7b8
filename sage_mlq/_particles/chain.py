"""What every finite Markov chain here has: states, moves, weights and samples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement

from .._core.input import checks
from .._core.interrupts import interruptible
from .._core.options import refuse_above
from .._core.progress import counted
from . import arrays
from .model import Model
from .system import Move
from .weights import as_polynomials, coprime

State = TypeVar("State")


class Chain(Model, Generic[State]):
    def _count(self) -> int:
        raise NotImplementedError

    def _states(self) -> Iterable[State]:
        raise NotImplementedError

    def _moves(self, state: State) -> Iterator[Move]:
        raise NotImplementedError

    def _refuse_states(self) -> None:
        refuse_above("max_list", self._count(), "states")

    def _read_state(self, state: State) -> State:
        """Check a state, and return it with plain integers."""
        raise NotImplementedError

    def _checked(self, state: State) -> State:
        """Check a state, and return it as :meth:`states` does."""
        return self._read_state(state)

    def _probability(self, state: State) -> RingElement:
        """Return the answer for the user."""
        raise NotImplementedError

    def _law(self) -> dict[State, RingElement]:
        raise NotImplementedError

    def _total_weight(self) -> RingElement | None:
        """Return the sum over all queues, or ``None`` if there are no queues."""
        return None

    def _reduced_total(self) -> RingElement:
        return sum(self._weights(True).values())

    def _sample(self) -> State:
        raise NotImplementedError

    def _size_of_state(self) -> int:
        raise NotImplementedError

    def _array_shape(self) -> tuple[int, ...]:
        raise NotImplementedError

    def _as_array(self, state: State) -> arrays.Array:
        raise NotImplementedError

    def _transitions(self, state: State) -> dict[State, RingElement]:
        rates: dict[State, RingElement] = {}
        for target, rate, _ in self._exact._moves(state):
            rates[target] = rates.get(target, 0) + rate
        return {target: rate for target, rate in rates.items() if rate and target != state}

    def _test_stationary(self, **options: object) -> None:
        """Check that the law sums to 1 and balances the moves, unless there are too many states for a quick test."""
        tester = self._tester(**options)
        if self._count() > (1000 if self._field is QQ else 200):
            return
        law = self._exact._law()
        tester.assertEqual(set(law), set(self._states()))
        tester.assertEqual(sum(law.values()), 1)
        flow = dict.fromkeys(law, 0)
        for state, probability in law.items():
            for target, rate in self._transitions(state).items():
                flow[state] -= probability * rate
                flow[target] += probability * rate
        tester.assertFalse(any(flow.values()), "the law is not stationary")

    def _polynomials(self, values: list[RingElement]) -> list[RingElement]:
        return list(map(self._rounded, as_polynomials(list(map(self._meaning, values)), self._field)))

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
        entries = {}
        for state, i in place.items():
            if rates := self._transitions(state):
                entries.update({(i, place[target]): self._meaning(rate) for target, rate in rates.items()})
                entries[i, i] = self._meaning(-sum(rates.values()))
        ring = self._field
        if self._rounding is not None:
            rounded, ring = self._rounding.together(list(entries.values()))
            entries = dict(zip(entries, rounded))
        return matrix(ring, len(place), len(place), entries, sparse=True)

    @interruptible
    def transitions(self, state: State) -> dict[State, RingElement]:
        """
        Return the states that one move reaches from ``state``, each with its rate. No other state is listed.

        INPUT:

        - ``state`` -- a state, as in :meth:`states`

        EXAMPLES::

            sage: from sage_mlq import ASEP
            sage: ASEP([2, 1], 3, 1/2).transitions([2, 1, 0])
            {(0, 1, 2): 1, (1, 2, 0): 1/2, (2, 0, 1): 1/2}

        .. SEEALSO:: :meth:`rate_matrix`
        """
        return {target: self._answer(rate) for target, rate in self._transitions(self._checked(state)).items()}

    @interruptible
    def stationary_distribution(self) -> dict[State, RingElement]:
        """
        Return the stationary law, as a new dictionary from states to probabilities.

        Where queues give the law, it is computed one row at a time, without listing them or solving a linear system.

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: X = TASEP([2, 1], 3)
            sage: law = X.stationary_distribution()
            sage: law[2, 1, 0], law[1, 2, 0]
            (2/9, 1/9)
            sage: vector(law[state] for state in X.states()) * X.rate_matrix()
            (0, 0, 0, 0, 0, 0)

        .. SEEALSO:: :meth:`probability`, :meth:`~sage_mlq.TASEP.joint_probability`
        """
        law = self._exact._law()
        return law if self._exact is self else {state: self._answer(value) for state, value in law.items()}

    @interruptible
    def probability(self, state: State) -> RingElement:
        """
        Return the stationary probability of one state, without the whole law where the model allows that.

        INPUT:

        - ``state`` -- a list with one entry for each site, as in :meth:`states`; for ringing paths, a queue or its rows

        EXAMPLES::

            sage: from sage_mlq import TASEP, RingingPaths
            sage: TASEP([2, 1], 3).probability([2, 1, 0]), RingingPaths([2, 1], 3).probability([[1, 2], [3]])
            (2/9, 1/9)
            sage: TASEP([2, 1], 3).probability([2, 2, 0])
            Traceback (most recent call last):
            ...
            ValueError: the state has the wrong content: its labels are [2, 2], not [2, 1]

        .. SEEALSO:: :meth:`stationary_distribution`, :meth:`~sage_mlq.TASEP.joint_probability`
        """
        return self._probability(self._read_state(state))

    @interruptible
    def weights(self, reduced: bool = False) -> dict[State, RingElement]:
        """
        Return the stationary law without its normalization, as a dictionary from states to weights.

        The weight of a state is the sum over its queues, for the shape as it was given. With a rate for each label,
        the queues have one row for each label. A process that has no queues gives the reduced weights.

        INPUT:

        - ``reduced`` -- whether to scale the weights to polynomials, or at rational rates to integers, that have no
          common factor (default: ``False``)

        EXAMPLES::

            sage: from sage_mlq import ASEP, TASEP
            sage: TASEP([2, 1], 3).weights()[2, 1, 0]
            2
            sage: X = ASEP([2, 1], 3, polygen(ZZ, "t"))
            sage: X.weights()[2, 1, 0], X.weights(reduced=True)[2, 1, 0]
            ((t + 2)/(t + 1), t + 2)

        .. SEEALSO:: :meth:`partition_function`, :meth:`stationary_distribution`
        """
        weights = self._weights(checks.flag(reduced, "reduced"))
        return dict(zip(weights, self._polynomials(list(weights.values()))))

    def _weights(self, reduced: bool) -> dict[State, RingElement]:
        law = self._exact._law()
        total = None if reduced else self._exact._total_weight()
        if total is not None:
            return {state: total * probability for state, probability in law.items()}
        return dict(zip(law, coprime(list(law.values()), self._exact._field)))

    @interruptible
    def partition_function(self, reduced: bool = False) -> RingElement:
        """
        Return the sum of the :meth:`weights`. Where it is a product over the rows of a queue, no state is listed.

        INPUT:

        - ``reduced`` -- whether to sum the reduced weights (default: ``False``)

        EXAMPLES::

            sage: from sage_mlq import TAZRP, PushTASEP
            sage: TAZRP([3, 1, 1], 3, [1, 2, 3], 1/2).partition_function()
            4887
            sage: R.<a, b, c> = ZZ[]
            sage: factor(PushTASEP([2, 1], 3, 0, [a, b, c]).partition_function())
            (a + b + c) * (a*b + a*c + b*c)

        .. SEEALSO:: :meth:`weights`
        """
        return self._partition_function(checks.flag(reduced, "reduced"))

    def _partition_function(self, reduced: bool) -> RingElement:
        total = None if reduced else self._exact._total_weight()
        return self._polynomials([self._exact._reduced_total() if total is None else total])[0]

    @interruptible
    def random_state(self, array: bool = False) -> State | arrays.Array:
        """
        Return an exact sample of the stationary law. It needs rational rates or floats.

        The sample obeys ``set_random_seed``.

        INPUT:

        - ``array`` -- whether to return a NumPy array of machine integers (default: ``False``). It has the label of
          each site. For a :class:`TAZRP` it has a row for each site, which counts each label, from the smallest up.
          For ringing paths it counts the balls in each row and column, from the bottom row up

        EXAMPLES::

            sage: from sage_mlq import TASEP, RingingPaths
            sage: sorted(TASEP([3, 1, 1], 5).random_state())
            [0, 0, 1, 1, 3]
            sage: RingingPaths([2, 1], 3).random_state().shape()
            [2, 1]
            sage: TASEP([1, 1], 2).random_state(array=True)
            array([1, 1])

        .. SEEALSO:: :meth:`random_states`
        """
        return self._random_arrays(1)[0] if checks.flag(array, "array") else self._one_sample()

    def _one_sample(self) -> State:
        refuse_above("max_list", self._size_of_state(), "sites")
        return self._exact._sample()

    @interruptible
    def random_states(self, count: int, array: bool = False) -> list[State] | arrays.Array:
        """
        Return a list of independent exact samples. They share the tables that the first one needs.

        INPUT:

        - ``count`` -- the number of samples
        - ``array`` -- whether to return one NumPy array, whose first axis runs over the samples (default: ``False``)

        EXAMPLES::

            sage: from sage_mlq import TAZRP
            sage: samples = TAZRP({2: 50, 1: 50}, 100, t=1/2).random_states(20)
            sage: len(samples), len(samples[0])
            (20, 100)
            sage: TAZRP({2: 50, 1: 50}, 100, t=0.5).random_states(20, array=True).shape
            (20, 100, 2)

        .. SEEALSO:: :meth:`random_state`
        """
        count = checks.integer(count, "the number of samples", 0)
        refuse_above("max_list", count * max(1, self._size_of_state()), "sites in all samples", "Draw them in batches")
        return self._random_arrays(count) if checks.flag(array, "array") else list(self._samples(count))

    def _samples(self, count: int) -> Iterator[State]:
        return (self._one_sample() for _ in counted(range(count), count * self._size_of_state() > 10**4))

    def _random_arrays(self, count: int) -> arrays.Array:
        return arrays.stacked(count, self._array_shape(), map(self._as_array, self._samples(count)))
