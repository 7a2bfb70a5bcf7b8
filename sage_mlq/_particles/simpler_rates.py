"""Rates in an awkward ring are solved in a field in which sums cancel cheaply, and the answers are taken back."""

from collections.abc import Iterator, Sequence

from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from .._core.input.flattening import Flattening, is_flat
from .._core.input.maps import into
from .._core.input.symbolic import ExactField
from .._core.input.towers import Map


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


def needs_simpler_rates(field: Parent) -> bool:
    return field is SR or field is AA or field is QQbar or not is_flat(field)


class SimplerRates:
    """The arguments of a process with their rates in such a field, and the way ``back`` from it."""

    back: Map

    def __init__(self, arguments: Sequence[object], field: Parent) -> None:
        rates = [into(field, rate) for rate in rates_in(tuple(arguments))]
        if field is SR:
            exact = ExactField(rates)
            images = list(map(exact.element, rates))
            self.back = exact.expression
        elif field is AA or field is QQbar:
            numbers, images, embedding = number_field_elements_from_algebraics(rates, minimal=True)
            self.back = lambda given: field(given if numbers is QQ else embedding(numbers(given)))
        else:
            flattening = Flattening(field)
            images = list(map(flattening.there, rates))
            self.back = flattening.back
        remaining = iter(images)
        self.arguments = [_replaced(argument, remaining) for argument in arguments]
