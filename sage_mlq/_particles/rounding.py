"""Bringing exact values and balls into a ring of floats, each to within one unit of its last place."""

from collections.abc import Callable, Sequence
from sys import float_info

from sage.rings import abc
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RBF, RealBall
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField, RealNumber
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from .._core.input.approximations import REAL_FLOATS, SymbolicFloats, approximation_of
from .._core.input.layers import number_in
from .._core.input.parameters import rational_value
from .._core.input.signs import algebraic_value, sign_of
from .._core.input.towers import Map, mapped, numbers_of, rebuilt
from .._core.options import TooLargeError
from .precision import InfiniteBallError

# A ball that holds 0, and is this many bits narrower than the floats could show, is taken to need an exact answer.
BITS_OF_A_ZERO = 4096


def _has_real_numbers(field: Parent, rates: Sequence[RingElement]) -> bool:
    """Say whether the numbers in all answers are real, given that some rate has no sign."""
    numbers = numbers_of(field)
    if numbers is SR:
        return all(sign_of(rate) is not None or SR(rate).variables() for rate in rates)
    if numbers in (QQ, ZZ, AA, QQbar):
        return numbers is not QQbar
    if hasattr(numbers.one(), "to_cyclotomic_field"):
        return False
    generator = algebraic_value(numbers.gen())
    if generator is None:
        raise TypeError(
            f"the elements of {numbers} cannot be rounded to floats; use exact rates alone, variables of a polynomial "
            "ring, or a number field with an embedding"
        )
    return generator.imag().is_zero()


def _fits_a_double(number: RingElement) -> bool:
    return all(float_info.min <= float(abs(part)) <= float_info.max for part in (number.real(), number.imag()) if part)


class Rounding:
    """For a process whose exact ``rates`` lie in ``field``, and which is to answer in ``floats``."""

    def __init__(self, floats: Parent, field: Parent, rates: Sequence[RingElement]) -> None:
        self.bits = int(floats.precision())
        # Only then can a route work in balls.
        self.has_real_rates = all(sign_of(rate) is not None for rate in rates)
        is_real = self.has_real_rates or _has_real_numbers(field, rates)
        self.floats = ComplexField(self.bits) if isinstance(floats, REAL_FLOATS) and not is_real else floats
        self.nearest = RealField(self.bits)
        self.reals = floats if isinstance(floats, abc.RealField) else self.nearest
        # A probability may be far too small for a machine float. These floats have the same digits and a wide exponent.
        self.wide = {RDF: self.nearest, CDF: ComplexField(self.bits)}.get(self.floats, self.floats)
        self.approximation = approximation_of(self.wide)
        self.symbolic = SymbolicFloats(SR)
        self.symbolic.bits.append(self.bits)
        self.field = field
        self.is_symbolic = field is SR and any(SR(rate).variables() for rate in rates)

    def _of_ball(self, ball: RealBall) -> RealNumber:
        if self.reals is not self.nearest:
            # Rounding in one direction may already be off by a whole unit, so it leaves no room for the radius.
            lower, upper = map(self.reals, ball.endpoints())
            if lower == upper:
                return lower
        return self.nearest(ball.mid())

    def _wide_number(self, value: RingElement) -> RingElement:
        if isinstance(value, RealBall):
            return self.wide(self._of_ball(value))
        if value.parent() is AA or value.parent() is QQbar:
            # Asking whether it is rational would make the field of all its roots.
            return self.approximation.rounded(value)
        if (rational := rational_value(value)) is not None:
            return self.wide(self.reals(rational))
        if value.parent() is not SR:
            return self.approximation.rounded(algebraic_value(number_in(value)))
        found = self.symbolic.rounded(value)
        return found if found.variables() else self.wide(found.pyobject())

    def _number(self, value: RingElement) -> RingElement:
        number = self._wide_number(value)
        if self.floats is self.wide or number.parent() is SR:
            return number
        if not _fits_a_double(number):
            raise FloatingPointError
        return self.floats(number)

    def _in_one_ring(self, values: Sequence[RingElement], ring: Parent) -> tuple[list[RingElement], Parent]:
        def rounded(floats: Parent, number: Map) -> tuple[list[RingElement], Parent]:
            target = rebuilt(ring, floats, number)
            return [mapped(value, number, target) for value in values], target

        try:
            return rounded(self.floats, self._number)
        except FloatingPointError:
            return rounded(self.wide, self._wide_number)

    def __call__(self, value: RingElement) -> RingElement:
        """Round a narrow ball, an exact number, or each number in a polynomial or a fraction."""
        return self._in_one_ring([value], value.parent())[0][0]

    def together(self, values: Sequence[RingElement]) -> tuple[list[RingElement], Parent]:
        """Round some elements of the field, and return them with a ring that holds them all."""
        found, ring = self._in_one_ring(values, self.field)
        return found, SR if self.is_symbolic else ring

    def _more_bits(self, balls: Sequence[RealBall], bits: int) -> int | None:
        """Guess the precision that these wide balls need, or return ``None`` for an exact answer."""
        around_zero = [ball for ball in balls if not ball.accuracy() > 0]
        if any(ball.rad() < self.nearest(1) >> BITS_OF_A_ZERO + 2 * self.bits for ball in around_zero):
            return None
        # A divisor that still holds 0 may be 0, at rates with a relation that cannot be proved.
        if bits > BITS_OF_A_ZERO + 2 * self.bits and not all(ball.is_finite() for ball in balls):
            return None
        if around_zero:
            return 3 * bits
        wanted = bits + self.bits + 5 - min(ball.accuracy() for ball in balls)
        # Round up, so that later questions come to the same precisions and find their tables.
        unit = 1 << wanted.bit_length() - 3
        return -(-wanted // unit) * unit

    def narrow(self, ask: Callable[[int | None], Sequence[RingElement]]) -> Sequence[RingElement]:
        """Ask at rising precisions, and at last for exact values, until each value is exact or is a narrow ball."""
        bits = self.bits + 4 if self.has_real_rates else None
        wide: list[RealBall] = []
        while True:
            try:
                values = ask(bits)
            except InfiniteBallError:
                values = [RBF("nan")]
            except TooLargeError as error:
                if radii := [ball.above_abs().upper() for ball in wide if ball.contains_zero() and ball.is_finite()]:
                    bound = RealField(10, rnd="RNDU")(min(radii))
                    raise TooLargeError(f"a value is within {bound} of 0, and may be 0. To decide, {error}") from None
                raise
            # Then the radius is a quarter of a unit in the last place at most, and rounding adds half a unit.
            wide = [value for value in values if isinstance(value, RealBall) and value.accuracy() < self.bits + 3]
            if not wide or bits is None:
                return values
            bits = self._more_bits(wide, bits)
