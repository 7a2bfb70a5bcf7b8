"""
Matrices with three diagonals, and the vectors and linear forms on which they act.

A recursion that is written with these runs exactly, in Sage's balls, or in the compiled balls of a kernel. The entries
after the last of a vector are 0, and so an empty diagonal is 0.
"""

from collections.abc import Iterable, Sequence
from operator import add, mul
from typing import Any, NamedTuple, TypeAlias

from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement

from ..._core.costs import PYTHON
from ..._kernels.particles import balls
from ..precision import InfiniteBallError, Precision

# A list, or the kernel's ``Balls``. Only the arithmetic that made a vector looks into it.
Vector: TypeAlias = Any
# The numbers within a radius of a middle, times a power of 2: (middle, radius, exponent).
PlainBall = tuple[int, int, int]


class Band(NamedTuple):
    """Entry i of each diagonal says what v_i gives to v_(i-1), to v_i and to v_(i+1)."""

    lower: Vector
    same: Vector
    upper: Vector


def plain(ball: RealBall) -> PlainBall:
    if not ball.is_finite():
        raise InfiniteBallError
    sign, middle, exponent = map(int, ball.mid().sign_mantissa_exponent())
    _, radius, of_radius = map(int, ball.rad().sign_mantissa_exponent())
    if not radius or not middle:
        return sign * middle, radius, exponent if middle else of_radius
    if of_radius > exponent:
        return sign * middle >> of_radius - exponent, radius + 1, of_radius
    return sign * middle, (radius >> exponent - of_radius) + 1, exponent


class Bands:
    """The arithmetic of lists, whose entries may lie in any ring."""

    def vector(self, values: Iterable[RingElement]) -> Vector:
        return list(values)

    def band(self, *diagonals: Iterable[RingElement]) -> Band:
        return Band(*map(self.vector, diagonals))

    def plus(self, first: Vector, second: Vector) -> Vector:
        return [*map(add, first, second), *first[len(second) :], *second[len(first) :]]

    def dot(self, first: Vector, second: Vector) -> RingElement:
        return sum(map(mul, first, second))

    def _terms(self, diagonals: Sequence[Iterable[RingElement]], size: int) -> Vector:
        """Add up the terms that come from the entry before, from the same one, and from the one after."""
        before, same, after = map(list, diagonals)
        found = self.plus(self.plus(same, after), [0, *before] if before else [])
        return found[:size] + [0] * (size - len(found))

    def forward(self, weights: Vector, band: Band) -> Vector:
        """Apply a matrix to a vector."""
        terms = map(mul, weights, band.upper), map(mul, weights, band.same), map(mul, weights[1:], band.lower[1:])
        return self._terms(terms, len(weights) + bool(band.upper))

    def backward(self, values: Vector, band: Band, size: int) -> Vector:
        """Return the first ``size`` values of a linear form after a matrix."""
        terms = map(mul, values, band.lower[1:]), map(mul, values, band.same), map(mul, values[1:], band.upper)
        return self._terms(terms, size)


class BallBands(Bands):
    """The arithmetic of lists of Sage's balls."""

    def __init__(self, precision: Precision) -> None:
        self.field = precision.field
        # The cost of a product and a sum, and the size of an entry.
        self.steps = 2 * precision.steps
        self.words = 10 + precision.words

    def vector(self, values: Iterable[RingElement]) -> Vector:
        return list(map(self.field, values))

    def dot(self, first: Vector, second: Vector) -> RealBall:
        return self.field(super().dot(first, second))

    def plain_dot(self, first: Vector, second: Vector) -> PlainBall:
        return plain(self.dot(first, second))


class CompiledBands(BallBands):
    """The same in the kernel, which has one precision and is twenty times as fast."""

    def __init__(self, precision: Precision) -> None:
        super().__init__(precision)
        self.steps = PYTHON // 4
        self.words = 4

    def vector(self, values: Iterable[RingElement]) -> Vector:
        values = list(values)
        # Many diagonals repeat one entry.
        distinct = {id(value): value for value in values}
        converted = {key: plain(self.field(value)) for key, value in distinct.items()}
        return balls.Balls(converted[id(value)] for value in values)

    def dot(self, first: Vector, second: Vector) -> RealBall:
        middle, radius, exponent = balls.dot(first, second)
        return self.field(middle).add_error(self.field(radius)) << exponent

    plus = staticmethod(balls.plus)
    forward = staticmethod(balls.forward)
    backward = staticmethod(balls.backward)
    plain_dot = staticmethod(balls.dot)


def bands_at(precision: Precision) -> BallBands:
    return CompiledBands(precision) if precision.words == 2 else BallBands(precision)
