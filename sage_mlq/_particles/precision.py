"""
The precision at which the numerical routes work. They answer in *balls*, which are intervals that hold the true value.

A route only tries for that precision. The caller looks at the balls that come back, and asks again if one is too wide.
"""

from sage.rings.qqbar import AA
from sage.rings.real_arb import RealBall, RealBallField
from sage.structure.element import RingElement

from .._core.costs import PYTHON
from .._core.input.layers import number_in
from .._core.input.parameters import rational_value
from .._core.input.signs import algebraic_value, is_proven_zero
from .._core.input.towers import Map

# A recursion may lose this many bits before it has to run again. Those of the open line mostly lose 10 to 30.
SPARE_BITS = 40


class InfiniteBallError(ArithmeticError):
    """A route has divided by a ball that holds 0, and needs a higher precision."""


class Precision:
    def __init__(self, bits: int, meaning: Map) -> None:
        """``meaning`` takes a value of the solver's field to the real number for which it stands."""
        self.bits = bits
        self.meaning = meaning
        self.words = max(2, -(-(bits + SPARE_BITS) // 64))
        self.field = RealBallField(64 * self.words)
        # The cost of one sum or product of balls.
        self.steps = 3 * PYTHON + min(self.words, 100) * self.words // 4

    def ball(self, value: RingElement) -> RealBall:
        """Enclose an exact value."""
        if isinstance(value, (int, RealBall)):
            return self.field(value)
        if (rational := rational_value(value)) is not None:
            return self.field(rational)
        number = number_in(self.meaning(value))
        algebraic = algebraic_value(number)
        return self.field(number if algebraic is None else AA(algebraic))

    def is_zero(self, value: RingElement) -> bool:
        """Say whether a value is known to be 0. Rates such as exp(1) and exp(2) are unrelated in the solver's field."""
        return not value or (self.ball(value).contains_zero() and is_proven_zero(self.meaning(value)))

    def beside_balls(self, value: RingElement) -> RingElement:
        """Return a value in a form that can be added to a ball. A rational number stays exact."""
        if isinstance(value, (int, RealBall)):
            return value
        rational = rational_value(value)
        return self.ball(value) if rational is None else rational
