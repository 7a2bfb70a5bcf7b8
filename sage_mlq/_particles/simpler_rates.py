"""Rates in an awkward ring are solved in a field in which sums cancel cheaply, and the answers are taken back."""

from collections.abc import Iterator, Sequence

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from .._core.input.flattening import Flattening, is_flat
from .._core.input.layers import variables_of
from .._core.input.maps import RingMap, into
from .._core.input.signs import is_proven_zero
from .._core.input.symbolic import ExactField, degree_bound
from .._core.input.towers import Map

# A number field of a larger degree takes seconds to make. A rounded answer needs no normal form, and does without it.
MOST_DEGREE = 16


def rates_in(argument: object) -> Iterator[RingElement]:
    if isinstance(argument, (tuple, dict)):
        for member in argument.values() if isinstance(argument, dict) else argument:
            yield from rates_in(member)
    elif isinstance(argument, RingElement):
        yield argument


def _replaced(argument: object, images: Iterator[RingElement]) -> object:
    if isinstance(argument, dict):
        return {key: _replaced(member, images) for key, member in argument.items()}
    if isinstance(argument, tuple):
        return tuple(_replaced(member, images) for member in argument)
    return next(images) if isinstance(argument, RingElement) else argument


def _undisguised(rate: RingElement) -> RingElement:
    """The routes have cases of their own for the rates 0 and 1, which a variable that stands in would miss."""
    return next((SR(special) for special in (0, 1) if is_proven_zero(rate - special)), rate)


def _as_variables(rates: Sequence[RingElement], field: Parent) -> tuple[list[RingElement], Map]:
    """Put a variable for each irrational number, and also return the way back."""
    irrational = list(dict.fromkeys(rate for rate in rates if rate not in QQ))
    fractions = PolynomialRing(QQ, len(irrational), "rate_").fraction_field()
    variables = dict(zip(irrational, fractions.gens()))
    at_rates = RingMap(field, dict(zip(variables_of(fractions.ring()), irrational)))

    def back(given: RingElement) -> RingElement:
        value = fractions(given)
        return at_rates(value.numerator()) / at_rates(value.denominator())

    return [variables[rate] if rate in variables else QQ(rate) for rate in rates], back


def needs_simpler_rates(field: Parent) -> bool:
    return field is SR or field is AA or field is QQbar or not is_flat(field)


class SimplerRates:
    """The arguments of a process with their rates in such a field, and the way ``back`` from it."""

    back: Map

    def __init__(self, arguments: Sequence[object], field: Parent, is_rounded: bool) -> None:
        rates = [into(field, rate) for rate in rates_in(tuple(arguments))]
        is_algebraic = field is AA or field is QQbar
        if field is SR:
            rates = list(map(_undisguised, rates)) if is_rounded else rates
            exact = ExactField(rates, MOST_DEGREE if is_rounded else None)
            images = list(map(exact.element, rates))
            self.back = exact.expression
        elif is_algebraic and is_rounded and degree_bound(rates) > MOST_DEGREE:
            images, self.back = _as_variables(rates, field)
        elif is_algebraic:
            numbers, images, embedding = number_field_elements_from_algebraics(rates, minimal=True)
            self.back = lambda given: field(given if numbers is QQ else embedding(numbers(given)))
        else:
            flattening = Flattening(field)
            images = list(map(flattening.there, rates))
            self.back = flattening.back
        remaining = iter(images)
        self.arguments = [_replaced(argument, remaining) for argument in arguments]
