"""Rates in an awkward ring are solved in a field in which sums cancel cheaply, and the answers are taken back."""

from collections.abc import Iterator, Sequence

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from .._core.input.layers import constants_of, own_variables, private_name, variables_of
from .._core.input.maps import RingMap, into
from .._core.input.symbolic import ExactField
from .._core.input.towers import Map


def _rates_in(argument: object) -> Iterator[RingElement]:
    if isinstance(argument, (tuple, dict)):
        for member in argument.values() if isinstance(argument, dict) else argument:
            yield from _rates_in(member)
    elif isinstance(argument, RingElement):
        yield argument


def _replaced(argument: object, images: Iterator[RingElement]) -> object:
    if isinstance(argument, dict):
        return {key: _replaced(member, images) for key, member in argument.items()}
    if isinstance(argument, tuple):
        return tuple(_replaced(member, images) for member in argument)
    return next(images) if isinstance(argument, RingElement) else argument


def needs_stand_in(field: Parent) -> bool:
    """Sage's fractions are fast and reduced only if all their variables lie in one layer."""
    is_flat = isinstance(field, FractionField_generic) and field.base_ring() is constants_of(field)
    return field is SR or field is AA or field is QQbar or (bool(own_variables(field)) and not is_flat)


def _flattened(field: Parent) -> tuple[Map, Map]:
    """Return the way to the fractions that have all variables of a tower in one layer, and the way back."""
    variables = own_variables(field)
    names = [private_name(f"{variable.name}_{place}", field) for place, variable in enumerate(variables)]
    flat = PolynomialRing(constants_of(field), names).fraction_field()
    images = [into(field, variable.layer.gen(variable.place)) for variable in variables]
    back = RingMap(field, dict(zip(variables_of(flat), images)))
    return RingMap(flat, dict(zip(variables, flat.gens()))), lambda value: back(flat(value))


class StandIn:
    """The arguments of a process with their rates in such a field, and the way ``back`` from it."""

    back: Map

    def __init__(self, arguments: Sequence[object], field: Parent) -> None:
        rates = [into(field, rate) for rate in _rates_in(tuple(arguments))]
        if field is SR:
            exact = ExactField(rates)
            images = list(map(exact.element, rates))
            self.back = exact.expression
        elif field is AA or field is QQbar:
            numbers, images, embedding = number_field_elements_from_algebraics(rates, minimal=True)
            self.back = lambda given: field(given if numbers is QQ else embedding(numbers(given)))
        else:
            there, self.back = _flattened(field)
            images = list(map(there, rates))
        remaining = iter(images)
        self.arguments = [_replaced(argument, remaining) for argument in arguments]
