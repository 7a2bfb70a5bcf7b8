"""Putting values into coefficients: the ring of the results, and the map into it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from ..._core.input.choosing import choose, common_ring, field_of, has_fractions, has_variable
from ..._core.input.inexact import Centres, stand_ins, without_floats
from ..._core.input.layers import (
    Variable,
    is_made_of_variables,
    is_series_ring,
    layers_of,
    variables_of,
)
from ..._core.input.maps import NOT_IN_RING, NoImageError, RingMap, into
from ..._core.input.symbolic import ExactField
from ..._core.input.towers import SERIES_RINGS, is_exact_ring
from ..._core.polynomials import is_field, raised


class _AtValues(RingMap):
    """It knows the variables by their names, since the coefficients may have left their own ring with their floats."""

    def __init__(self, target: Parent, values: Mapping[str, RingElement], given: str) -> None:
        super().__init__(target)
        self.values = values
        self.given = given

    def image(self, variable: Variable) -> RingElement | None:
        if self._has_value(variable):
            return self.values[variable.name]
        return self.variable(variable.name) if self._is_covered(variable) else super().image(variable)

    def _is_covered(self, variable: Variable) -> bool:
        """A value may lie in a quotient of the ring of a variable, which is to stay a variable all the same."""
        return variable.is_free and variable._replace(is_free=False) in variables_of(self.target)

    def _has_value(self, variable: Variable) -> bool:
        return variable.is_free and variable.name in self.values

    def moves(self, ring: Parent) -> bool:
        is_moved = (self._has_value(own) or self._is_covered(own) for own in variables_of(ring))
        return layers_of(ring)[-1] is SR or any(is_moved)

    def pole(self, denominator: RingElement) -> Exception:
        cause = denominator
        with suppress(*NOT_IN_RING, AttributeError):
            factors = [] if denominator.parent() is SR else [factor for factor, _ in denominator.factor()]
            cause = next((factor for factor in factors if self(factor).is_zero()), denominator)
        return ValueError(f"{self.given} is a pole: the factor {cause} of a denominator vanishes")

    def _in_symbols(self, value: RingElement) -> RingElement:
        return into(self.target, value.subs({SR.var(name): into(SR, own) for name, own in self.values.items()}))

    def _expression(self, value: RingElement) -> RingElement:
        field = ExactField([value])
        if not field.others:
            return into(self.target, value)
        reduced = field.element(value)
        below = field.expression(reduced.denominator())
        if (divisor := self._in_symbols(below)).is_zero():
            raise self.pole(below)
        return self._in_symbols(field.expression(reduced.numerator())) / divisor

    def _keeps_order(self, coefficients: Parent) -> bool:
        """Say whether no coefficient can go to a series of negative order, as 1/t does at t = z."""
        if not isinstance(self.target, SERIES_RINGS):
            return True
        layers = layers_of(coefficients)
        has_inverses = any(is_field(layer) or "Laurent" in type(layer).__name__ for layer in layers[:-1])
        symbols = self.values.values() if layers[-1] is SR else ()
        images = filter(None, [*map(self.image, variables_of(coefficients)), *symbols])
        if has_inverses or layers[-1] is SR:
            return all(image.valuation() == 0 for image in images)
        return all(image.valuation() >= 0 for image in images)

    def _series(self, value: RingElement) -> RingElement:
        """The unknown terms stay unknown, so they need images that are small."""
        ring = value.parent()
        images: list[RingElement] = list(map(self.image, variables_of(ring)[: ring.ngens()]))
        if hasattr(value, "polynomial") and ring.ngens() > 1:
            known = self(value.polynomial())
        else:
            terms = list(zip(value.exponents(), value.coefficients()))
            if any(power < 0 for power, _ in terms):
                self._require_nonzero(images[0], ring.gen())
            known = self.target.sum(self(c) * into(self.target, raised(images[0], power)) for power, c in terms)
        moving = [image for image in images if image or not _is_exact(image)]
        if _is_exact(value):
            return known
        is_small = isinstance(self.target, SERIES_RINGS) and all(image.valuation() > 0 for image in moving)
        if not ((is_small if moving else value.prec() > 0) and self._keeps_order(ring.base_ring())):
            raise ValueError(f"at {self.given}, the unknown terms of {value} cannot be left out")
        if not moving:
            return known
        valuations = [image.valuation() for image in moving]
        return known.add_bigoh(value.prec() * (min if value.prec() >= 0 else max)(valuations))

    def _other_layer(self, value: RingElement) -> RingElement:
        ring = value.parent()
        if ring is SR:
            return self._expression(value)
        if isinstance(ring, SERIES_RINGS):
            return self._series(value)
        raise ValueError(f"the values {self.given} cannot be put into an element of {ring}")


def _is_exact(value: RingElement) -> bool:
    return not is_series_ring(value.parent()) or value.prec() not in QQ


def _ring_for(source: Parent, values: Mapping[str, RingElement]) -> Parent:
    """It is the ring that a formula gives: the variables that get no value are parameters that were left out."""
    layers = layers_of(source)
    names = [variable.name for variable in variables_of(source) if variable.is_free]
    for name in values if layers[-1] is not SR else ():
        if name not in names:
            raise ValueError(f"the coefficients lie in {source}, in which {name} is no variable that can take a value")
        if names.count(name) > 1:
            raise ValueError(f"the coefficients lie in {source}, which has two variables named {name}")
    rings = [value.parent() for value in values.values()]
    joined = common_ring([source, *rings])
    constants = next(layer for layer in layers if not (is_made_of_variables(layer) or is_series_ring(layer)))
    own = names[: len(names) - sum(variable.is_free for variable in variables_of(constants))]
    left_out = [name for name in reversed(own) if name not in values]
    if joined is source or (joined is not None and left_out and all(has_variable(joined, name) for name in left_out)):
        return joined
    if constants is QQ and (common_ring([QQ, *rings]) is None or (left_out and is_field(source))):
        # A fraction is one of integers, and so has a value in a field of any characteristic.
        constants = ZZ
    return choose("the values and the coefficients", [constants, *rings], left_out=left_out).target


class Substitution:
    """The ``results`` of some coefficients, and their ``ring``. It works without floats, and rounds once."""

    def __init__(self, source: Parent, values: Mapping[str, RingElement], coefficients: Sequence[RingElement]) -> None:
        self.values = values
        ring = _ring_for(source, values)
        has_inverses = is_field(source) or "Laurent" in type(source).__name__
        if has_inverses and ring is not source and has_fractions(ring):
            ring = field_of(ring)
        try:
            self._run(ring, coefficients)
        except NoImageError:
            self._run(field_of(ring), coefficients)

    def _run(self, ring: Parent, coefficients: Sequence[RingElement]) -> None:
        self.ring = ring
        exact = None if is_exact_ring(ring) else stand_ins(list(self.values.values()), ring, coefficients)
        self.centres = exact if isinstance(exact, Centres) else None
        target = ring if self.centres is None else self.centres.exact
        images = [into(ring, value) for value in self.values.values()] if self.centres is None else self.centres.centres
        given = ", ".join(f"{name} = {value}" for name, value in self.values.items())
        self.exactly = _AtValues(target, dict(zip(self.values, images)), given)
        self.results = list(map(self, coefficients))

    def __call__(self, value: RingElement) -> RingElement:
        if self.centres is None:
            return self.exactly(value)
        return into(self.ring, self.centres.rounded(self.exactly(without_floats(value))))
