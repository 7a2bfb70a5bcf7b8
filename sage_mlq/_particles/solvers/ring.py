"""
What the solvers by the queues of a ring share.

The labels from any one up move as a single species. So a quantity of one label is a difference of two that belong to
such thresholds, for which the methods that end in ``from`` stand.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import cast

from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost, Route, answer
from ..._core.types import Parts
from ..._kernels.particles.sampling import Skips, random_pairing
from ..._queues.rows import ferrari_martin
from ..ball_rates import BallRates
from ..precision import Precision
from ..rates import Rates
from ..sums import tasep_law
from ..sums.random_rows import RandomRows
from ..sums.row_by_row import RowByRow
from ..sums.sampling import generator
from ..system import System
from .solver import Law, Solver, State, spread


class RingQueues(Solver):
    def __init__(self, system: System, rates: Rates) -> None:
        super().__init__(system)
        self.rates = rates
        self.sizes = self.particles.sizes
        self.labels = self.particles.labels
        # Whether every queue has the same weight, as in the TASEP.
        self.counts_queues = rates.kind.fermionic and rates.is_uniform and not rates.a

    @cached_property
    def sums(self) -> Rates:
        """The rates for the sums that take polynomial time. They are in balls where exact weights would be long."""
        return self.rates if self.precision is None else answer(NUMBER_ROUTES, self)

    @cached_property
    def ball_rates(self) -> BallRates:
        return BallRates(self.rates, cast(Precision, self.precision))

    def words_of_weights(self) -> int:
        return self.rates.words(len(self.particles.shape)) if self.rates.is_rational else 10**6

    def state_of(self, line: Iterable[tuple[int, int]]) -> State:
        """Return the state with these pairs (site, species)."""
        return ferrari_martin.by_site(((site, self.labels[species]) for site, species in line), self.n, self.rates.kind)

    def at_least(self, label: int) -> int:
        """Count the particles whose label is at least this one."""
        species = bisect_left(self.labels, label, 1)
        return self.sizes[species - 1] if species < len(self.labels) else 0

    def next_label(self, label: int) -> int:
        """Return the next larger label, or one that no particle reaches."""
        species = self.particles.species_of[label] + 1
        return int(self.labels[species]) if species < len(self.labels) else label + 1

    def law(self) -> Law:
        return answer(LAW_ROUTES, self)

    def law_by_counting(self) -> Law:
        return spread((self.labelled(word), self.field(p)) for word, p in tasep_law.classes(self.sizes, self.n))

    def law_by_rows(self) -> Law:
        law = ((self.state_of(line), probability) for line, probability in RowByRow(self.sizes, self.rates).law())
        return spread(law) if self.rates.is_uniform else law

    def marginal_of_law(self, sites: Parts) -> Mapping[State, RingElement]:
        """These laws can be large, so none is stored."""
        self.system.refuse_states()
        return self.summed(self.law(), sites)

    def profile(self, label: int, sites: range) -> list[RingElement]:
        if self.rates.is_uniform and sites:
            return [self.density(label, 1)] * len(sites)
        return super().profile(label, sites)

    @cached_property
    def random_rows(self) -> RandomRows:
        return RandomRows(self.rates, len(self.particles.shape))

    def sample(self) -> State:
        rows = self.random_rows.draw(self.sizes[::-1])
        skips = Skips(self.rates.a, self.rates.b, generator().getrandbits)
        return self.state_of(random_pairing(rows, len(self.sizes), self.rates.kind.bosonic, skips))

    def current_from(self, label: int) -> RingElement:
        raise NotImplementedError

    def current(self, label: int) -> RingElement:
        return self.current_from(label) - self.current_from(self.next_label(label))


LAW_ROUTES: list[Route[RingQueues, Law]] = [
    Route(
        "count queues", lambda s: s.counts_queues, lambda s: tasep_law.cost(s.sizes, s.n), RingQueues.law_by_counting
    ),
    Route(
        "row by row", lambda s: not s.counts_queues, lambda s: RowByRow(s.sizes, s.rates).cost(), RingQueues.law_by_rows
    ),
]

# The costs are those of a thousand products.
NUMBER_ROUTES: list[Route[RingQueues, Rates]] = [
    Route(
        "exact weights", lambda _: True, lambda s: Cost(1000 * (PYTHON + 200 * s.words_of_weights())), lambda s: s.rates
    ),
    Route(
        "weights in balls",
        lambda _: True,
        lambda s: Cost(1000 * cast(Precision, s.precision).steps),
        lambda s: s.ball_rates,
    ),
]
