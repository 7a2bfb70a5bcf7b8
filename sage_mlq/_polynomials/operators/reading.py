"""The parameters of an operator, which have to share a ring with the coefficients on which it acts."""

from collections.abc import Sequence

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.input.inexact import stand_ins
from ..._core.input.parameters import common_ring, field_of, scalar, variable_beside, variable_of
from ..._core.types import Scalar
from ..._engine.points import Point


class Parameters:
    """
    One that is not given is the variable of its name in the ring of the coefficients, which may gain it.

    Unless the operator ``has_both``, the ring gains no other variable.
    """

    def __init__(
        self,
        base_rings: Sequence[Parent],
        coefficients: Sequence[RingElement],
        q: Scalar | None,
        t: Scalar | None,
        has_both: bool = True,
    ) -> None:
        given = {name: scalar(value, name) for name, value in (("q", q), ("t", t)) if value is not None}
        rings = [*base_rings, *(value.parent() for value in given.values())]
        if (ring := common_ring(rings)) is None:
            raise TypeError(
                f"the coefficients, q and t must lie in one ring, but they are in {' and '.join(map(str, rings))}"
            )
        for name in [name for name in "qt" if name not in given]:
            variable = variable_of(ring, name)
            if variable is None:
                variable = variable_beside(ring, name) if has_both else PolynomialRing(ring, name).gen()
            given[name] = variable
            ring = variable.parent()
        self.ring = ring
        self.field = field_of(ring)
        self.exact = stand_ins([given["q"], given["t"]], ring, coefficients)
        self.point = Point.in_field((ring(given["q"]), ring(given["t"])), self.exact)
