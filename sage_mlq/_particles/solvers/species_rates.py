"""The TASEP with a rate for each label, by weighted queues."""

from __future__ import annotations

from collections.abc import Sequence

from sage.arith.functions import lcm
from sage.structure.element import RingElement

from ..rates import Reciprocals
from ..sums import species_rates
from ..system import System
from .rate_matrix import RotatingRateMatrix
from .solver import Law, spread


class WeightedQueues(RotatingRateMatrix):
    """Labels with different rates cannot be merged, so all but the densities costs the whole law."""

    def __init__(self, system: System, rates: Sequence[RingElement]) -> None:
        super().__init__(system)
        self.reciprocals = Reciprocals(rates)
        values = self.reciprocals.values
        # Every queue has equally many empty cells, so a common factor changes no probability.
        self.factor = lcm([value.denominator() for value in values]) if self.reciprocals.is_rational else 1
        self.scaled = [int(self.factor * value) for value in values] if self.reciprocals.is_rational else values

    def law(self) -> Law:
        weights = species_rates.weights(self.particles.sizes, self.n, self.scaled)
        total = sum(weights.values())
        quotient = self.reciprocals.quotient
        return spread((self.labelled(word), quotient(weight, total)) for word, weight in weights.items())

    def total_weight(self) -> RingElement:
        total = sum(species_rates.weights(self.particles.sizes, self.n, self.scaled).values())
        return self.reciprocals.quotient(total, self.factor ** sum(self.n - size for size in self.particles.sizes))
