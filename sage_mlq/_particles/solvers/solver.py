"""A solver needs to give only the law. All else follows from that here, and a solver overrides what it does faster."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any

from sage.misc.randstate import current_randstate
from sage.structure.element import RingElement

from ..._core.input.parameters import rational_value
from ..._core.polynomials import bulk
from ..._core.types import Parts
from ..sums import sampling

if TYPE_CHECKING:
    from ..process import Process

State = tuple[Any, ...]
Law = Iterable[tuple[State, RingElement]]


def rotations(state: State) -> set[State]:
    return {state[i:] + state[:i] for i in range(max(1, len(state)))}


def spread(classes: Law) -> Law:
    """Share the probability of each rotation class among its states."""
    for state, probability in classes:
        states = rotations(state)
        yield from zip(states, repeat(probability / len(states)))


class Solver:
    @staticmethod
    def serves(process: Any) -> bool:
        raise NotImplementedError

    def __init__(self, process: Process[Any]) -> None:
        self.process = process
        self.n = process._n
        self.field = process._field

    def law(self) -> Law:
        raise NotImplementedError

    @cached_property
    def stored_law(self) -> dict[State, RingElement]:
        self.process._refuse_states()
        with bulk():
            return dict(self.law())

    def labelled(self, species: Iterable[int]) -> State:
        """Put the labels in the places of their species, which may have a sign."""
        labels = self.process._labels
        signed = (*labels, *(-label for label in labels[:0:-1]))
        return tuple(map(signed.__getitem__, species))

    def merged(self, cuts: Collection[int]) -> Any:
        """Return the solver of the process that tells labels apart only by how many of ``cuts`` they reach."""
        return self.process._with_shape(sum(cut <= label for cut in cuts) for label in self.process._shape)._solver

    def probability(self, state: State) -> RingElement:
        return self.stored_law[state]

    def sample(self) -> State:
        states = sorted(self.stored_law)
        numbers: list[RingElement] = [rational_value(self.stored_law[state]) for state in states]
        if None in numbers:
            raise ValueError(f"sampling needs rational rates, and the {self.process} has others")
        return states[sampling.pick_by_fractions(numbers, current_randstate().python_random())]

    def marginal(self, sites: Parts, law: Law | None = None) -> defaultdict[State, RingElement]:
        """Return the joint law of some sites."""
        found: defaultdict[State, RingElement] = defaultdict(self.field.zero)
        with bulk():
            for state, probability in self.stored_law.items() if law is None else law:
                found[tuple(state[site - 1] for site in sites)] += probability
        return found

    def joint(self, wanted: dict[int, Any]) -> RingElement:
        return self.marginal(tuple(wanted))[tuple(wanted.values())]

    def density(self, label: int, site: int) -> RingElement:
        return self.field.sum(p for state, p in self.stored_law.items() if state[site - 1] == label)

    def correlations(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        """Return a function of two labels, which may share work between its calls."""
        marginal = self.marginal((i, j))
        return lambda a, b: marginal[a, b]

    def current(self, label: int) -> RingElement:
        """On a ring the current is the same at every bond, so it is the mean distance in unit time over n."""
        smallest, *others = self.process._known_labels()
        if label == smallest:
            return -self.field.sum(self.current(other) for other in others)
        distances = (
            probability * move.rate * length
            for state, probability in self.stored_law.items()
            for move in self.process._moves(state)
            for moved, length in move.hops
            if moved == label
        )
        return self.field.sum(distances) / self.n
