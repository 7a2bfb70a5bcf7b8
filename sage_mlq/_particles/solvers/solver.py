"""A solver needs to give only the law. All else follows from that here, and a solver overrides what it does faster."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from itertools import repeat
from typing import TYPE_CHECKING, cast

from sage.structure.element import RingElement

from ..._core.input.parameters import rational_value
from ..._core.polynomials import bulk
from ..._core.progress import counted
from ..._core.types import Parts
from ..precision import Precision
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


class LocalSolver:
    """The questions about a few sites, which need no list of states."""

    # With a precision, the numerical routes apply too, and any answer may be a ball.
    precision: Precision | None = None

    def working_at(self, precision: Precision | None) -> Self:
        """Give a new solver its precision."""
        self.precision = precision
        return self

    def beside_balls(self, value: RingElement) -> RingElement:
        """Return a value in a form that can be added to any answer of this solver."""
        return value if self.precision is None else self.precision.beside_balls(value)

    def density(self, label: int, site: int) -> RingElement:
        raise NotImplementedError

    def profile(self, label: int, sites: range) -> list[RingElement]:
        return [self.density(label, site) for site in counted(sites, len(sites) > 50)]

    def correlations(self, pairs: Sequence[tuple[int, int]], i: int, j: int) -> list[RingElement]:
        """Return the correlation of each of these pairs of labels, which are one or all."""
        if i == j:
            return [self.density(a, i) if a == b else 0 for a, b in pairs]
        if len(pairs) == 1:
            return [self.joint(dict(zip((i, j), pairs[0])))]
        table = self.marginal((min(i, j), max(i, j)))
        return [table.get((a, b) if i < j else (b, a), 0) for a, b in pairs]

    def covariances(self, pairs: Sequence[tuple[int, int]], i: int, j: int) -> list[RingElement]:
        """Return the correlations less the products of the densities."""
        density = cache(lambda label, site: self.beside_balls(self.density(label, site)))
        values = map(self.beside_balls, self.correlations(pairs, i, j))
        return [value - density(a, i) * density(b, j) for (a, b), value in zip(pairs, values)]

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        return self.among({site: (held,) for site, held in wanted.items()})

    def among(self, allowed: Allowed) -> RingElement:
        raise NotImplementedError

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        """Return the joint law of some sites, which increase. What cannot occur may be missing."""
        raise NotImplementedError

    def current(self, label: int) -> RingElement:
        raise NotImplementedError


class Solver(LocalSolver):
    # Whether the partition function is a product of sums over rows, which can be taken in balls.
    sums_rows = False

    def __init__(self, system: System) -> None:
        self.system = system
        self.particles = system.particles
        self.n = system.particles.n
        self.field = system.field
        self.known = system.known
        self._solver_for = lru_cache(maxsize=16)(self._new_merged)

    def _new_merged(self, cuts: Parts) -> Solver:
        shape = (bisect_right(cuts, label) for label in self.particles.shape)
        return self.system.solver_for(shape).working_at(self.precision)

    def law(self) -> Law:
        raise NotImplementedError

    @cached_property
    def stored_law(self) -> dict[State, RingElement]:
        self.system.refuse_states()
        with bulk():
            return dict(self.law())

    def labelled(self, species: Iterable[int]) -> State:
        """Replace the number of each species by its label, and keep its sign."""
        labels = self.particles.labels
        signed = (*labels, *(-label for label in labels[:0:-1]))
        return tuple(map(signed.__getitem__, species))

    def merged(self, cuts: Parts) -> Self:
        """Return the solver of the process whose labels count how many of the increasing ``cuts`` ours reach."""
        return self if cuts == self.particles.labels[1:] else cast("Self", self._solver_for(cuts))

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

    def marginal_of_law(self, sites: Parts) -> Mapping[State, RingElement]:
        return self.summed(self.stored_law.items(), sites)

    def shares_of_law(self, events: Sequence[Allowed]) -> list[RingElement]:
        """Return the probability of each event, by a sum over all states."""
        sites = tuple(sorted({site for allowed in events for site in allowed}))
        table = self.marginal_of_law(sites)
        tests = ([(sites.index(site), labels) for site, labels in allowed.items()] for allowed in events)
        return [self.field.sum(p for held, p in table.items() if all(held[k] in own for k, own in t)) for t in tests]

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        return self.marginal_of_law(sites)

    def among(self, allowed: Allowed) -> RingElement:
        return self.shares_of_law([allowed])[0]

    def density(self, label: int, site: int) -> RingElement:
        return self.field.sum(p for state, p in self.stored_law.items() if state[site - 1] == label)

    def current(self, label: int) -> RingElement:
        """On a ring the current is the same at every bond, so it is the mean distance in unit time over n."""
        smallest, *others = self.known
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
