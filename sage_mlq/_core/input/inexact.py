"""
Parameters that are not exact. The formulas cancel so much that they must never run on these.

So exact values stand in for them, and the results are brought back to the user's ring. For floats these are the
centres, and each result is rounded once. For numbers with errors they are variables, and each result is expanded
about the centres, so that only the errors meet inexact arithmetic.
"""

import inspect
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import product
from typing import Any, TypeVar

from sage.combinat.sf.sf import SymmetricFunctions
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic_Element
from sage.misc.misc_c import prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..interrupts import Arguments, Result, in_place_of
from ..polynomials import ZQ, ZQT, lowest_terms
from ..types import Parts
from .approximations import Kind, is_exact, kind_of, mapped, rebuilt, scalars_of
from .parameters import field_of, read_pair, scalar

Key = TypeVar("Key", bound=Hashable)
Vector = dict[Parts, RingElement]


class StandIns:
    """``values`` stand in for one or two parameters of the inexact ``ring``."""

    values: Sequence[RingElement]

    def __init__(self, ring: Parent, kind: Kind) -> None:
        self.ring = ring
        self.kind = kind

    def ring_of_vectors(self) -> Parent:
        """Return the ring of the coefficients that :meth:`apply` passes on."""
        return self.values[0].parent()

    def result_ring(self, exact: Parent) -> Parent:
        """Return the user's ring for results that the stand-ins give in ``exact``."""
        raise NotImplementedError

    def result(self, value: RingElement) -> RingElement:
        raise NotImplementedError

    def results(self, terms: Mapping[Key, RingElement]) -> dict[Key, RingElement]:
        return {key: self.result(value) for key, value in terms.items()}

    def apply(self, linear: Callable[..., Mapping[Key, RingElement]], *vectors: Vector) -> dict[Key, RingElement]:
        """Apply a map that works with the stand-ins, and is linear in each of its vectors, to the user's vectors."""
        raise NotImplementedError


class Centres(StandIns):
    def __init__(self, given: Sequence[RingElement], kind: Kind) -> None:
        super().__init__(given[0].parent(), kind)
        self.exact = rebuilt(self.ring, kind.exact)
        self.values = [self._centre(value) for value in given]

    def _centre(self, value: RingElement) -> RingElement:
        return mapped(value, self.kind.centre, self.exact)

    def result_ring(self, exact: Parent) -> Parent:
        return rebuilt(exact, self.kind.ring)

    def result(self, value: RingElement) -> RingElement:
        return mapped(value, self.kind.rounded, self.result_ring(value.parent()))

    def apply(self, linear: Callable[..., Mapping[Key, RingElement]], *vectors: Vector) -> dict[Key, RingElement]:
        centres = [{index: self._centre(value) for index, value in vector.items()} for vector in vectors]
        return self.results(linear(*centres))


class Enclosures(StandIns):
    """Each inexact number in the parameters becomes its centre plus a variable, for which its error is put in last."""

    def __init__(self, given: Sequence[RingElement], kind: Kind) -> None:
        super().__init__(given[0].parent(), kind)
        self.given = given
        self.values = ZQ.gens() if len(given) == 1 else ZQT.gens()
        self.polynomials = self.ring.ring() if isinstance(self.ring, FractionField_generic) else self.ring
        self.count = 0 if self.polynomials is kind.ring else self.polynomials.ngens()
        terms = [self._terms(value) for value in given]
        self.errors = [kind.error(c) for each in terms for c in each.values()]
        self.expanded = PolynomialRing(kind.exact, self.count + len(self.errors) + 1, "error_")
        variables = self.expanded.gens()
        shifts = (0 if kind.is_exact_zero(error) else u for error, u in zip(self.errors, variables[self.count :]))
        self.shifted = [
            self.expanded.sum(
                (self.expanded(kind.centre(c)) + next(shifts)) * prod(map(pow, variables, powers))
                for powers, c in each.items()
            )
            for each in terms
        ]

    def _terms(self, value: RingElement) -> Vector:
        if not self.count:
            return {(): value}
        is_polynomial = self.polynomials is self.ring or value.denominator().is_one()
        if is_polynomial and self.polynomials.base_ring() is self.kind.ring:
            terms = (value if self.polynomials is self.ring else value.numerator()).dict()
            terms = {tuple(powers) if hasattr(powers, "__len__") else (powers,): c for powers, c in terms.items()}
            if all(min(powers) >= 0 for powers in terms):
                return terms
        raise TypeError(f"the precision of the parameter {value} cannot be followed; pass a number or a polynomial")

    def _undetermined(self, what: str, at_centre: RingElement) -> ValueError:
        given = ", ".join(map(str, self.given))
        return ValueError(f"at {given}, the precision is too low to tell {what} from 0: {self.kind.advice(at_centre)}")

    def _enclosure(self, polynomial: RingElement) -> dict[Parts, tuple[RingElement, RingElement]]:
        """Return, for each monomial in the user's variables, an enclosure of its coefficient and the centre."""
        kind = self.kind
        sums: defaultdict[Parts, list[RingElement]] = defaultdict(list)
        centres: defaultdict[Parts, RingElement] = defaultdict(kind.exact.zero)
        for exponents, c in self.expanded(polynomial(*self.shifted)).dict().items():
            powers = tuple(exponents)
            errors = [error**power for error, power in zip(self.errors, powers[self.count :]) if power]
            sums[powers[: self.count]].append(prod(errors, kind.rounded(c)))
            if not errors:
                centres[powers[: self.count]] = c
        return {powers: (sum(terms[1:], terms[0]), centres[powers]) for powers, terms in sums.items()}

    def _value(self, polynomial: RingElement, is_term: bool) -> RingElement:
        terms = self._enclosure(polynomial)
        for value, at_centre in terms.values():
            # Sage would drop such a coefficient, as if it were known to be 0.
            if (is_term or self.count) and not value and not self.kind.is_exact_zero(value):
                raise self._undetermined("a coefficient", at_centre)
        if not self.count:
            return terms[()][0] if terms else self.ring.zero()
        variables = self.polynomials.gens()
        return self.polynomials.sum(value * prod(map(pow, variables, powers)) for powers, (value, _) in terms.items())

    def ring_of_vectors(self) -> Parent:
        return self.values[0].parent().fraction_field()

    def result_ring(self, exact: Parent) -> Parent:
        return field_of(self.ring) if exact.is_field() else self.ring

    def result(self, value: RingElement, is_term: bool = False) -> RingElement:
        if not value.parent().is_field():
            return self.ring(self._value(value, is_term))
        above, below = integer_terms(value)
        terms = self._enclosure(below).values()
        if all(self.kind.may_be_zero(enclosure) for enclosure, _ in terms):
            at_centre = next((centre for _, centre in terms), self.kind.exact.zero())
            raise self._undetermined("a denominator, which vanishes at a pole,", at_centre)
        field = field_of(self.ring)
        if self.count:
            return lowest_terms(field, self._value(above, is_term), self._value(below, is_term))
        return field(self._value(above, is_term)) / field(self._value(below, is_term))

    def results(self, terms: Mapping[Key, RingElement]) -> dict[Key, RingElement]:
        return {key: self.result(value, is_term=True) for key, value in terms.items()}

    def apply(self, linear: Callable[..., Mapping[Key, RingElement]], *vectors: Vector) -> dict[Key, RingElement]:
        one = self.ring_of_vectors().one()
        total: dict[Key, RingElement] = {}
        for terms in product(*(vector.items() for vector in vectors)):
            factor = prod([value for _, value in terms])
            for key, value in self.results(linear(*({index: one} for index, _ in terms))).items():
                total[key] = total[key] + factor * value if key in total else factor * value
        return total


def integer_terms(fraction: RingElement) -> tuple[RingElement, RingElement]:
    """Return the numerator and denominator of a fraction in q, or in q and t, with integer coefficients."""
    ring = ZQ if fraction.parent().ngens() == 1 else ZQT
    above = fraction.numerator()
    below = fraction.denominator()
    whole = above.denominator() * below.denominator()
    return ring(whole * above), ring(whole * below)


def stand_ins(given: Sequence[RingElement]) -> StandIns | None:
    """Return what stands in for parameters of one ring, or ``None`` if they are exact."""
    if all(map(is_exact, given)):
        return None
    kind = kind_of(scalars_of(given[0].parent()))
    return Enclosures(given, kind) if kind.has_errors else Centres(given, kind)


def _function_over(exact: StandIns, function: Any) -> Any:
    """Bring back a polynomial in x, or an element of a basis."""
    parent = function.parent()
    ring = exact.result_ring(parent.base_ring())
    if isinstance(function, SymmetricFunctionAlgebra_generic_Element):
        basis = getattr(SymmetricFunctions(ring), parent.prefix())()
    elif hasattr(parent, "_over"):
        basis = parent._over(ring)
    else:
        terms = exact.results(function.dict())
        return parent.change_ring(ring)(terms if parent.ngens() else sum(terms.values()))
    return basis._from_dict(exact.results(function.monomial_coefficients()))


def _with_stand_ins(
    function: Callable[Arguments, Result], bring_back: Callable[[StandIns, Any], Result]
) -> Callable[Arguments, Result]:
    signature = inspect.signature(function)
    places = {name: place for place, name in enumerate(signature.parameters) if name in ("q", "t")}

    def exactly(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        given = {name: arguments[i] if i < len(arguments) else keywords.get(name) for name, i in places.items()}
        read = [scalar(value, name) for name, value in given.items() if value is not None]
        if all(map(is_exact, read)):
            return function(*arguments, **keywords)
        exact = stand_ins(read_pair(given["q"], given["t"]) if len(places) == 2 else read)
        bound = signature.bind(*arguments, **keywords)
        if exact is None:
            raise TypeError(f"the parameters {read} have no inexact ring in common")
        bound.arguments.update(zip(places, exact.values))
        return bring_back(exact, function(*bound.args, **bound.kwargs))

    return in_place_of(function, exactly)


def any_parameters(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let a function that gives a polynomial or a symmetric function take inexact values of its ``q`` and ``t``."""
    return _with_stand_ins(function, _function_over)


def _scalars_over(exact: StandIns, found: Any) -> Any:
    return tuple(map(exact.result, found)) if isinstance(found, tuple) else exact.result(found)


def any_parameters_of_scalar(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The same for a function that gives one coefficient, or a tuple of them."""
    return _with_stand_ins(function, _scalars_over)
