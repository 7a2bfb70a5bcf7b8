"""The interpolation PushTASEP, by the queues with two layers in each row."""

from __future__ import annotations

from typing import Any

from ..._core.input.parameters import ring_of_rates
from ..._queues.rows import two_layers
from .solver import Law, Solver


class TwoLayerQueues(Solver):
    """The sites are not alike, and no labels are merged, so every answer comes from the whole law."""

    process: Any

    @staticmethod
    def serves(process: Any) -> bool:
        return process._model == "InterpolationPushTASEP"

    def law(self) -> Law:
        process = self.process
        shape = tuple(process._species_of[label] for label in process._shape)
        # Sums of polynomials are much cheaper than sums of fractions.
        ring = ring_of_rates([process._t, *process._x])
        weights, _ = two_layers.bottom_layers(shape, list(map(ring, process._x)), ring.one(), ring(process._t))
        total = self.field(sum(weights.values()))
        return ((self.labelled(word), self.field(weight) / total) for word, weight in weights.items())
