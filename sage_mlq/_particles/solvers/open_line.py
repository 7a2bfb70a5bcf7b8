"""
The open TASEP.

Keeping only the signs of the labels from one size up gives a process with one size of label, which has a matrix
product. So densities and currents are cheap for any shape. The solvers differ in how they get a law.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from sage.structure.element import RingElement

from ..._queues.rows import type_c
from ..._queues.rows.ranking.signed_rows import SignedProduct
from ..rates import Reciprocals
from ..sums.open_product import OpenProduct
from ..sums.type_c_law import count_projections
from .rate_matrix import solve_balance
from .solver import Law, Solver, State


def _sign(label: int) -> int:
    return (label > 0) - (label < 0)


class OpenLine(Solver):
    """The law comes from the rate matrix."""

    process: Any

    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "OpenTASEP"

    def __init__(self, process: Any) -> None:
        super().__init__(process)
        reciprocals = Reciprocals([process._alpha, process._beta])
        # The matrix product for each number of particles.
        self.product = cache(lambda count: OpenProduct(self.n, self.n - count, reciprocals))

    def law(self) -> Law:
        return solve_balance(self.process)

    def density(self, label: int, site: int) -> RingElement:
        sizes = (*self.process._sizes, 0)
        if not label:
            return 1 - sum(self.product(sizes[0]).density(sign, site) for sign in (1, -1))
        species = self.process._species_of[abs(label)]
        from_here, from_next = (
            self.product(size).density(_sign(label), site) for size in sizes[species - 1 : species + 1]
        )
        return from_here - from_next

    def current(self, label: int) -> RingElement:
        """All that crosses a bond leaves at site 1, and comes back with the other sign."""
        return _sign(label) * self.process._beta * self.density(abs(label), 1)

    def joint(self, wanted: dict[int, Any]) -> RingElement:
        if len(wanted) == 1:
            ((site, label),) = wanted.items()
            return self.density(label, site)
        cuts = {cut for label in wanted.values() for cut in (abs(label), abs(label) + 1) if cut}
        sizes = {label: sum(cut <= label for cut in cuts) for label in self.process._labels}
        if len(set(sizes.values())) == len(sizes):
            return super().joint(wanted)
        return self.merged(cuts).joint({site: _sign(label) * sizes[abs(label)] for site, label in wanted.items()})


class OpenQueues(OpenLine):
    """With both rates 1, the law counts the queues of type C, one row at a time."""

    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "OpenTASEP" and bool(process._alpha == 1 and process._beta == 1)

    def law(self) -> Law:
        counts = count_projections(self.process._sizes, self.n)
        total = self.field(sum(counts.values()))
        return ((self.labelled(state), count / total) for state, count in counts.items())

    def sample(self) -> State:
        return self.labelled(type_c.projection(SignedProduct(self.process._sizes, self.n).random(), self.n))


class OpenOneSize(OpenLine):
    """With one size of label, the matrix product gives everything."""

    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "OpenTASEP" and len(process._sizes) < 2

    def __init__(self, process: Any) -> None:
        super().__init__(process)
        self.own = self.product(len(process._shape))

    def law(self) -> Law:
        return ((state, self.probability(state)) for state in self.process._states())

    def probability(self, state: State) -> RingElement:
        return self.joint(dict(enumerate(state, 1)))

    def joint(self, wanted: dict[int, Any]) -> RingElement:
        return self.own.chance({site: _sign(label) for site, label in wanted.items()})

    def correlations(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        return lambda a, b: self.joint({i: a, j: b}) if i != j or a == b else 0

    def sample(self) -> State:
        if OpenQueues.serves(self.process):
            return OpenQueues(self.process).sample()
        if not self.own.reciprocals.is_rational:
            raise ValueError(f"sampling needs rational rates, not {self.process._alpha} and {self.process._beta}")
        return self.labelled(self.own.sample())
