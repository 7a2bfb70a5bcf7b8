"""The fractions of a tower, as those of one ring of polynomials. Only there are Sage's fractions fast and reduced."""

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_field
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .layers import constants_of, own_variables, private_name, variables_of
from .maps import RingMap, into


def _is_number_field_as_quotient(ring: Parent) -> bool:
    return isinstance(ring, PolynomialQuotientRing_field) and ring.base_ring() is QQ


def is_flat(field: Parent) -> bool:
    """Say whether flattening a field would change nothing."""
    constants = constants_of(field)
    has_one_layer = isinstance(field, FractionField_generic) and field.base_ring() is constants
    return not own_variables(field) or (has_one_layer and not _is_number_field_as_quotient(constants))


class Flattening:
    """The ``flat`` field of a tower, with the map ``there`` and the map ``back``."""

    def __init__(self, field: Parent) -> None:
        self.field = field
        variables = own_variables(field)
        constants = numbers = constants_of(field)
        to_numbers = to_constants = None
        if _is_number_field_as_quotient(constants):
            numbers = constants.number_field()
            to_numbers = constants, lambda value: numbers(value.list())
            to_constants = numbers, lambda value: constants(value.list())
        names = [private_name(f"{variable.name}_{place}", field) for place, variable in enumerate(variables)]
        self.flat = PolynomialRing(numbers, names).fraction_field()
        images = [into(field, variable.layer.gen(variable.place)) for variable in variables]
        self._there = RingMap(self.flat, dict(zip(variables, self.flat.gens())), to_numbers)
        self._back = RingMap(field, dict(zip(variables_of(self.flat), images)), to_constants)

    def there(self, value: RingElement) -> RingElement:
        return self._there(into(self.field, value))

    def back(self, value: RingElement | int) -> RingElement:
        return self._back(self.flat(value))
