"""Parameters with errors: intervals, balls, p-adic numbers and series. Only the errors meet inexact arithmetic."""

import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress

from sage.misc.misc_c import prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..polynomials import lowest_terms
from ..types import Key, Parts
from .approximations import Approximation, approximation_of
from .choosing import field_of
from .layers import private_name
from .maps import into, map_into
from .parameters import rational_value
from .stand_ins import StandIns, Vector, integer_terms, variables
from .towers import is_exact_ring, scalars_of


def is_lost(numbers: Approximation, number: RingElement) -> bool:
    """Say whether Sage would drop a coefficient that need not be 0. Warn of one that it keeps, but does not print."""
    if numbers.is_exact_zero(number):
        return False
    if number and numbers.may_be_zero(number):
        message = "a coefficient is an interval around 0. It is stored, but Sage will not show its term"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return not number


class Enclosures(StandIns):
    """Each inexact number in the parameters becomes its centre plus a variable, for which its error is put in last."""

    def __init__(self, given: Sequence[RingElement], ring: Parent) -> None:
        super().__init__(ring)
        self.numbers = approximation_of(scalars_of(ring))
        self.given = given
        self.values = variables(len(given))
        self.polynomials = ring.ring() if isinstance(ring, FractionField_generic) else ring
        self.count = 0 if self.polynomials is self.numbers.ring else self.polynomials.ngens()
        terms = [{powers: self._split(c) for powers, c in self._terms(value).items()} for value in given]
        self.errors = [error for each in terms for _, error in each.values()]
        stem = private_name("error_", self.numbers.exact)
        self.expanded = PolynomialRing(self.numbers.exact, self.count + len(self.errors) + 1, stem)
        gens = self.expanded.gens()
        shifts = (0 if self.numbers.is_exact_zero(error) else u for error, u in zip(self.errors, gens[self.count :]))
        self.shifted = [
            self.expanded.sum(
                (self.expanded(centre) + next(shifts)) * prod(map(pow, gens, powers))
                for powers, (centre, _) in each.items()
            )
            for each in terms
        ]

    def _split(self, number: RingElement) -> tuple[RingElement, RingElement]:
        """Return the centre and the error of a number, which is still in its own ring."""
        approximation = self.numbers
        if is_exact_ring(number.parent()) and map_into(approximation.exact).holds(number.parent()):
            return into(approximation.exact, number), approximation.ring.zero()
        inexact = into(approximation.ring, number)
        return approximation.centre(inexact), approximation.error(inexact)

    def _terms(self, value: RingElement) -> Vector:
        if map_into(self.numbers.ring).holds(value.parent()):
            # As a constant polynomial, a number that looks like 0 would lose its error.
            return {(0,) * self.count: value}
        value = into(self.ring, value)
        is_polynomial = self.polynomials is self.ring or value.denominator().is_one()
        if is_polynomial and self.polynomials.base_ring() is self.numbers.ring:
            terms = (value if self.polynomials is self.ring else value.numerator()).dict()
            terms = {tuple(powers) if hasattr(powers, "__len__") else (powers,): c for powers, c in terms.items()}
            if all(min(powers) >= 0 for powers in terms):
                return terms
        raise TypeError(f"the precision of the parameter {value} cannot be followed; pass a number or a polynomial")

    def _undetermined(self, what: str, at_centre: RingElement) -> ValueError:
        given = ", ".join(map(str, self.given))
        return ValueError(
            f"at {given}, the precision is too low to tell {what} from 0: {self.numbers.advice(at_centre)}"
        )

    def _enclosure(self, polynomial: RingElement) -> dict[Parts, tuple[RingElement, RingElement]]:
        """Return, for each monomial in the user's variables, an enclosure of its coefficient and the centre."""
        approximation = self.numbers
        sums: defaultdict[Parts, list[RingElement]] = defaultdict(list)
        centres: defaultdict[Parts, RingElement] = defaultdict(approximation.exact.zero)
        for exponents, c in self.expanded(polynomial(*self.shifted)).dict().items():
            powers = tuple(exponents)
            errors = [error**power for error, power in zip(self.errors, powers[self.count :]) if power]
            sums[powers[: self.count]].append(prod(errors, approximation.rounded(c)))
            if not errors:
                centres[powers[: self.count]] = c
        return {powers: (sum(terms[1:], terms[0]), centres[powers]) for powers, terms in sums.items()}

    def _require_visible(self, number: RingElement, at_centre: RingElement) -> None:
        if is_lost(self.numbers, number):
            raise self._undetermined("a coefficient", at_centre)

    def _value(self, polynomial: RingElement) -> RingElement:
        terms = self._enclosure(polynomial)
        for value, at_centre in terms.values() if self.count else ():
            self._require_visible(value, at_centre)
        if not self.count:
            return terms[()][0] if terms else self.ring.zero()
        gens = self.polynomials.gens()
        return self.polynomials.sum(value * prod(map(pow, gens, powers)) for powers, (value, _) in terms.items())

    def result(self, value: RingElement) -> RingElement:
        if not value.parent().is_field():
            return self.ring(self._value(value))
        above, below = integer_terms(value)
        terms = self._enclosure(below).values()
        if all(self.numbers.may_be_zero(enclosure) for enclosure, _ in terms):
            at_centre = next((centre for _, centre in terms), self.numbers.exact.zero())
            raise self._undetermined("a denominator, which vanishes at a pole,", at_centre)
        field = field_of(self.ring)
        if self.count:
            return lowest_terms(field, self._value(above), self._value(below))
        return field(self._value(above)) / field(self._value(below))

    def checked(self, terms: dict[Key, RingElement]) -> dict[Key, RingElement]:
        for value in () if self.count else terms.values():
            self._require_visible(value, self.numbers.exact.zero())
        return terms

    def results(self, terms: Mapping[Key, RingElement]) -> dict[Key, RingElement]:
        found = {key: self.result(value) for key, value in terms.items()}
        for key in () if self.count else (key for key, value in found.items() if not value and terms[key]):
            exact = terms[key]
            above = integer_terms(exact)[0] if exact.parent().is_field() else exact
            for value, at_centre in self._enclosure(above).values():
                self._require_visible(value, at_centre)
        return self.checked(found)

    def lifted(self, value: RingElement) -> RingElement | None:
        if is_exact_ring(value.parent()):
            return rational_value(value)
        with suppress(TypeError, ValueError):
            centre, error = self._split(value)
            return rational_value(centre) if self.numbers.is_exact_zero(error) else None
        return None
