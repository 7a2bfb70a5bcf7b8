"""The interpolation PushTASEP, by the queues with two layers in each row."""

from __future__ import annotations

from collections.abc import Sequence

from sage.structure.element import RingElement

from ..._queues.rows import two_layers
from ..rates import in_one_ring
from ..system import System
from ..weights import product_of_powers
from .solver import Law, Solver


class TwoLayerQueues(Solver):
    """The sites are not alike, and no labels are merged, so every answer comes from the whole law."""

    def __init__(self, system: System, t: RingElement, x: Sequence[RingElement]) -> None:
        super().__init__(system)
        # Sums of polynomials are much cheaper than sums of fractions.
        t, *sites = in_one_ring([t, *x])
        self.parameters = sites, t.parent().one(), t

    def law(self) -> Law:
        shape = tuple(self.particles.species_of[label] for label in self.particles.shape)
        weights, _ = two_layers.bottom_layers(shape, *self.parameters)
        total = self.field(sum(weights.values()))
        return ((self.labelled(word), self.field(weight) / total) for word, weight in weights.items())

    def total_weight(self) -> RingElement:
        """At q = 1 the sum over all queues is a product over their rows."""

        def of_row(size: int) -> RingElement:
            weights, denominator = two_layers.bottom_layers((1,) * size, *self.parameters)
            return self.field(sum(weights.values())) / denominator

        return product_of_powers(((of_row(size), count) for size, count in self.particles.rows()), self.field)
