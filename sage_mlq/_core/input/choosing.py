"""The one chooser of the ring in which a call answers: for formulas, bases, operators, values and rates."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement, get_coercion_model
from sage.structure.parent import Parent

from ..notices import warn
from .layers import constants_of, is_quotient, is_rational_function_field, layers_of, names_in, variables_of
from .maps import NOT_IN_RING, NoImageError, RingMap, into, map_into
from .towers import POLYNOMIAL_RINGS, rebuilt, scalars_of


def _different(rings: Iterable[Parent]) -> list[Parent]:
    return list({id(ring): ring for ring in rings}.values())


def _repeats_a_name(common: Parent, rings: Sequence[Parent]) -> bool:
    """Say whether joining some rings has made two generators of one name."""
    repeated = [(name, count) for name, count in Counter(names_in(common)).items() if count > 1]
    return any(count > max(names_in(ring).count(name) for ring in rings) for name, count in repeated)


def _candidates(rings: Sequence[Parent], widens: bool) -> Iterator[Parent]:
    with suppress(*NOT_IN_RING, AttributeError):
        common = get_coercion_model().common_parent(ZZ, *rings)
        numbers = scalars_of(common)
        # Sage makes a cyclotomic field anew, without the user's name, and drops a number field beside fractions.
        for own in map(scalars_of, rings):
            are_fields = own is not numbers and isinstance(own, NumberField) and isinstance(numbers, NumberField)
            if are_fields and own.has_coerce_map_from(numbers) and (widens or numbers.has_coerce_map_from(own)):
                yield rebuilt(common, own, own)
        yield common
    yield from rings


def common_ring(rings: Iterable[Parent], widens: bool = False) -> Parent | None:
    """
    Return a ring that holds all of these. Sage's own answer is only a candidate, since it may not.

    If it ``widens``, it may also put a larger field of numbers under that answer.
    """
    rings = _different(rings)
    if len(rings) == 1:
        return rings[0]
    for common in _candidates(rings, widens):
        if all(map(map_into(common).holds, rings)) and not _repeats_a_name(common, rings):
            return common
    return None


def has_variable(ring: Parent, name: str) -> bool:
    return map_into(ring).variable(name) is not None


def _serves(joined: Parent, ring: Parent, name: str) -> bool:
    """Sage may put new variables under a quotient, where it cannot compute with them."""
    constants = constants_of(joined)
    is_buried = is_quotient(constants) and len(variables_of(constants)) > len(variables_of(constants_of(ring)))
    return has_variable(joined, name) and not is_buried


def _with_variable(ring: Parent, name: str) -> Parent:
    if name in names_in(ring):
        warn(
            f"{name} was left out, and is a new variable, but {ring} has an algebraic generator that prints as {name} "
            f"too. Give that another name, or pass a value for {name}"
        )
    return PolynomialRing(ring, name)


def _lies_in(ring: Parent, value: RingElement) -> bool:
    """Say whether a value needs no variables or numbers but those of a ring, whatever else its own ring has."""
    try:
        into(ring, value)
    except NoImageError:
        return False
    return map_into(ring).holds(layers_of(value.parent())[-1])


def _ring_of_inputs(what: str, rings: Sequence[Parent], values: Sequence[RingElement]) -> Parent:
    given = _different([*rings, *(value.parent() for value in values)])
    if (common := common_ring(given, widens=True)) is not None:
        return common
    if rings and (common := common_ring(rings)) is not None and all(_lies_in(common, value) for value in values):
        return common
    # Sage joins a function field with no other ring that has its variable.
    if any(map(is_rational_function_field, (layer for ring in given for layer in layers_of(ring)))):
        for field in map(field_of, filter(has_fractions, given)):
            if all(map_into(field).covers(ring) and ring.characteristic() == field.characteristic() for ring in given):
                return field
    raise TypeError(f"{what} must lie in one ring, but they are in {' and '.join(map(str, given))}")


def choose(
    what: str,
    rings: Sequence[Parent] = (),
    values: Sequence[RingElement] = (),
    left_out: Sequence[str] = (),
    usual: Sequence[Parent] = (),
) -> RingMap:
    """
    Return the map of the inputs of a call into the ring of its result. They are ``values``, and elements of ``rings``.

    That ring has a variable for each name that was ``left_out``: the user's transcendental of that name, or else a new
    one. A new one comes from the first of the ``usual`` rings that can be joined, and is otherwise adjoined. A formula
    has no ``rings`` of coefficients. It is generic in a usual ring, and so joins that even if it needs no new variable.
    """
    ring = _ring_of_inputs(what, rings, values)
    for name in left_out:
        if len({(id(own.layer), own.place) for own in variables_of(ring) if own.name == name and own.is_free}) > 1:
            raise ValueError(f"{ring} has two variables named {name}; pass the one that you mean as {name}=")
        if not has_variable(ring, name) and any(has_variable(own, name) for own in rings):
            raise TypeError(f"{what} must lie in one ring, but in {ring} the variable {name} would be algebraic")
        if not (rings and has_variable(ring, name)):
            joined = (common_ring([ring, each]) for each in usual)
            ring = next((each for each in joined if each is not None and _serves(each, ring, name)), ring)
        if not has_variable(ring, name):
            ring = _with_variable(ring, name)
    return map_into(ring)


def has_fractions(ring: Parent) -> bool:
    try:
        return field_of(ring) is not None
    except TypeError:
        return False


def has_good_fractions(ring: Parent) -> bool:
    """Sage's greatest common divisors fail over a quotient ring, and in a tower that has a Laurent layer."""
    constants = constants_of(ring)
    layers = [layer for layer in layers_of(ring) if isinstance(layer, POLYNOMIAL_RINGS)]
    is_tower_with_inverses = len(layers) > 1 and any(isinstance(each, LaurentPolynomialRing_generic) for each in layers)
    return has_fractions(ring) and not is_quotient(constants) and not is_tower_with_inverses


def field_of(ring: Parent) -> Parent:
    try:
        return ring.fraction_field()
    except (*NOT_IN_RING, AttributeError):
        message = f"the parameters must lie in one integral domain, and Sage has no field of fractions of {ring}"
        raise TypeError(message) from None
