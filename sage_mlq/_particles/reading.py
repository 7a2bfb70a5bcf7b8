"""Reading the rates of a process. A float becomes the fraction that it stands for, and only its ring is kept."""

from collections.abc import Iterable, Mapping

from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from .._core.input import checks
from .._core.input.approximations import SymbolicFloats, is_exact
from .._core.input.choosing import common_ring
from .._core.input.inexact import without_floats
from .._core.input.parameters import FLOATS, rational_value, scalar
from .._core.input.signs import sign_of
from .._core.input.towers import numbers_of
from .._core.polynomials import has_characteristic_zero
from .._core.types import Scalar


class Reader:
    """Reads all the rates of one process."""

    def __init__(self) -> None:
        self.rings: list[Parent] = []  # those of the floats that were read

    def floats(self) -> Parent | None:
        """Return the ring in which the floats among the rates meet, if there were any."""
        if not self.rings:
            return None
        return common_ring(self.rings) or min(self.rings, key=lambda ring: ring.precision())

    def _without_floats(self, rate: RingElement) -> RingElement:
        if rate.parent() is SR:
            floats = SymbolicFloats(SR)
            exact = floats.centre(rate)
            self.rings += map(RealField, floats.bits)
            return exact
        numbers = numbers_of(rate.parent())
        if not isinstance(numbers, FLOATS):
            return rate
        self.rings.append(numbers)
        exact = without_floats(rate)
        number = rational_value(exact) if numbers is rate.parent() else None
        return exact if number is None else number

    def rate(self, value: object, what: str, positive: bool = False) -> RingElement:
        """Return a rate, which is exact, and is not negative if it is a real number."""
        given = scalar(value, what)
        ring = given.parent()
        if ring is SR and given.is_numeric():
            return self.rate(given.pyobject(), what, positive)
        rate = given if is_exact(given) else self._without_floats(given)
        if not is_exact(rate) or not has_characteristic_zero(ring):
            raise TypeError(
                f"{what} must be exact and of characteristic 0, or a float, such as 1/2, 0.5 or a variable, not "
                f"{given} in {ring}"
            )
        sign = sign_of(rate)
        if sign == -1:
            raise ValueError(f"{what} is {given}, but it cannot be negative")
        if positive and sign == 0:
            raise ValueError(f"{what} is 0, but it must be positive")
        return rate

    def by_label(self, values: object, what: str, plural: str, least: int) -> dict[int, RingElement]:
        """Read a dictionary with a rate for each label from ``least`` up, and sort it by the labels."""
        if not isinstance(values, Mapping):
            raise TypeError(f"the {plural} must be a dictionary from labels to {plural}, not {checks.brief(values)}")
        found = {}
        for key, value in values.items():
            label = checks.integer(key, "each label", least)
            found[label] = self.rate(value, f"the {what} of {label}")
        return {label: found[label] for label in sorted(found)}

    def sites(self, x: Iterable[Scalar], n: int) -> list[RingElement]:
        values = [self.rate(value, f"x at site {i}") for i, value in enumerate(checks.items(x, "x"), 1)]
        if len(values) != n:
            raise ValueError(f"x has length {len(values)}, but the ring has {n} sites")
        for i, value in enumerate(values, 1):
            if sign_of(value) == 0:
                raise ValueError(f"x at site {i} is 0, and its rate 1/x is infinite; each x must be positive")
        return values
