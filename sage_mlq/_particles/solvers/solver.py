"""A solver needs to give only the law. All else follows from that here, and a solver overrides what it does faster."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, cast

from sage.structure.element import RingElement

from ..._core.input.parameters import rational_value
from ..._core.polynomials import bulk
from ..._core.types import Parts
from ..sums.sampling import Urn
from ..system import Site, State, System

if TYPE_CHECKING:
    from typing_extensions import Self

Law = Iterable[tuple[State, RingElement]]
# For some sites, all that each may hold.
Allowed = Mapping[int, Collection[Site]]


def rotations(state: State) -> set[State]:
    return {state[i:] + state[:i] for i in range(max(1, len(state)))}


def spread(classes: Law) -> Law:
    """Share the probability of each rotation class among its states."""
    for state, probability in classes:
        states = rotations(state)
        yield from zip(states, repeat(probability / len(states)))


def share_of(marginal: Mapping[State, RingElement], allowed: Allowed) -> Iterable[RingElement]:
    """Yield the probabilities of the allowed entries in the law of the same sites."""
    return (p for held, p in marginal.items() if all(int(a) in labels for a, labels in zip(held, allowed.values())))


class LocalSolver:
    """The questions about a few sites, which need no list of states."""

    def density(self, label: int, site: int) -> RingElement:
        raise NotImplementedError

    def correlations(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        """Return a function of two labels, which may share work between its calls."""
        raise NotImplementedError

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        raise NotImplementedError

    def among(self, allowed: Allowed) -> RingElement:
        raise NotImplementedError

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        """Return the joint law of some different sites. What cannot occur may be missing."""
        raise NotImplementedError

    def current(self, label: int) -> RingElement:
        raise NotImplementedError


class Solver(LocalSolver):
    def __init__(self, system: System) -> None:
        self.system = system
        self.particles = system.particles
        self.n = system.particles.n
        self.field = system.field

    def law(self) -> Law:
        raise NotImplementedError

    @cached_property
    def stored_law(self) -> dict[State, RingElement]:
        self.system.refuse_states()
        with bulk():
            return dict(self.law())

    def labelled(self, species: Iterable[int]) -> State:
        """Put the labels in the places of their species, which may have a sign."""
        labels = self.particles.labels
        signed = (*labels, *(-label for label in labels[:0:-1]))
        return tuple(map(signed.__getitem__, species))

    def merged(self, cuts: Collection[int]) -> Self:
        """Return the solver of the process that tells labels apart only by how many of ``cuts`` they reach."""
        ordered = sorted(cuts)
        return cast("Self", self.system.solver_for(bisect_right(ordered, label) for label in self.particles.shape))

    def probability(self, state: State) -> RingElement:
        return self.stored_law[state]

    @cached_property
    def urn(self) -> tuple[list[State], Urn]:
        states = sorted(self.stored_law)
        numbers = [rational_value(self.stored_law[state]) for state in states]
        if None in numbers:
            raise ValueError(f"sampling needs rational rates, and these lie in {self.field}")
        return states, Urn(numbers)

    def sample(self) -> State:
        states, urn = self.urn
        return states[urn.draw()]

    def summed(self, law: Law, sites: Parts) -> dict[State, RingElement]:
        found: defaultdict[State, RingElement] = defaultdict(self.field.zero)
        with bulk():
            for state, probability in law:
                found[tuple(state[site - 1] for site in sites)] += probability
        return found

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        return self.summed(self.stored_law.items(), sites)

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        return self.marginal(tuple(wanted)).get(tuple(wanted.values()), 0)

    def among(self, allowed: Allowed) -> RingElement:
        return self.field.sum(share_of(self.marginal(tuple(allowed)), allowed))

    def density(self, label: int, site: int) -> RingElement:
        return self.field.sum(p for state, p in self.stored_law.items() if state[site - 1] == label)

    def correlations(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        if i == j:
            return lambda a, b: self.density(a, i) if a == b else 0
        marginal = self.marginal((i, j))
        return lambda a, b: marginal.get((a, b), 0)

    def current(self, label: int) -> RingElement:
        """On a ring the current is the same at every bond, so it is the mean distance in unit time over n."""
        smallest, *others = self.system.known_labels
        if label == smallest:
            return -self.field.sum(self.current(other) for other in others)
        distances = (
            probability * move.rate * length
            for state, probability in self.stored_law.items()
            for move in self.system.moves(state)
            for moved, length in move.hops
            if moved == label
        )
        return self.field.sum(distances) / self.n
