"""Putting values into the coefficients of a function."""

from collections.abc import Mapping
from functools import cache
from math import prod
from typing import Any

from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.sf.sf import SymmetricFunctions
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from ..._core.input.checks import brief
from ..._core.input.inexact import Centres, stand_ins, without_floats
from ..._core.input.parameters import common_ring, field_of, scalar, variable_of
from ..._core.input.symbolic import ExactField
from ..._core.input.towers import POLYNOMIAL_RINGS, class_of, is_exact_ring, scalars_of
from ..._core.interrupts import interruptible
from ..._core.polynomials import balanced_sum, from_terms, terms_in
from ..._core.types import Scalar
from ..bases.basis import Basis
from ..nonsymmetric.bases import PolynomialBasis
from ..symmetric.rings import classical_over


def _names(ring: Parent) -> list[str]:
    if scalars_of(ring) is ring:
        return []
    inner = ring.ring() if isinstance(ring, FractionField_generic) else ring
    return [*inner.variable_names(), *_names(inner.base_ring())]


def _at_fractions(polynomial: MPolynomial, images: list[RingElement], field: FractionField_generic) -> RingElement:
    """Sum over one denominator, since each sum of fractions would take a greatest common divisor."""
    ring = field.ring()
    whole = polynomial.denominator()
    ends = [(image.numerator(), image.denominator(), top) for image, top in zip(images, polynomial.degrees())]

    @cache
    def power(variable: int, exponent: int) -> RingElement:
        above, below, top = ends[variable]
        return above**exponent * below ** (top - exponent)

    terms = (
        prod(map(power, range(len(images)), exponents), start=ring(ZZ(whole * coefficient)))
        for exponents, coefficient in polynomial.dict().items()
    )
    return field(balanced_sum(terms, ring.zero())) / field(whole * prod(below**top for _, below, top in ends))


class _Substitution:
    """It works without floats, and rounds once."""

    def __init__(self, source: Parent, values: Mapping[str, RingElement], coefficients: list[RingElement]) -> None:
        names = _names(source)
        for name in values.keys() - set(names) if scalars_of(source) is not SR else ():
            raise ValueError(f"the coefficients lie in {source}, in which {name} is no variable that can take a value")
        rings = [value.parent() for value in values.values()]
        ring = common_ring([source, *rings])
        if ring is not source and values.keys() >= set(names):
            ring = common_ring([scalars_of(source), *rings])
        if ring is None:
            raise TypeError(f"the values and the coefficients, which lie in {source}, have no ring in common")
        has_inverses = source.is_field() or "Laurent" in type(source).__name__
        self.ring = field_of(ring) if has_inverses and ring is not source else ring
        exact = None if is_exact_ring(self.ring) else stand_ins(list(values.values()), self.ring, coefficients)
        self.centres = exact if isinstance(exact, Centres) else None
        self.exact = self.ring if self.centres is None else self.centres.exact
        self.values = dict(
            zip(values, map(self.exact, values.values()) if self.centres is None else self.centres.centres)
        )
        self.given = ", ".join(f"{name} = {value}" for name, value in values.items())

    def _quotient(self, above: RingElement, below: RingElement) -> RingElement:
        divisor = self._exactly(below)
        if divisor.is_zero() or (hasattr(divisor, "contains_zero") and divisor.contains_zero()):
            factors = [below] if below.parent() is SR else [factor for factor, _ in below.factor()]
            cause = next((factor for factor in factors if self._exactly(factor).is_zero()), below)
            raise ValueError(f"{self.given} is a pole: the factor {cause} of a denominator vanishes")
        return self._exactly(above) / divisor

    def _exactly(self, value: RingElement) -> RingElement:
        ring = value.parent()
        if isinstance(ring, FractionField_generic):
            return self._quotient(value.numerator(), value.denominator())
        if ring is SR:
            return value.subs({SR.var(name): SR(own) for name, own in self.values.items()})
        if not isinstance(ring, POLYNOMIAL_RINGS):
            return self.exact(value)
        images: list[RingElement] = [
            self.values[name] if name in self.values else variable_of(self.exact, name)
            for name in ring.variable_names()
        ]
        is_rational = isinstance(ring, MPolynomialRing_base) and ring.base_ring() in (ZZ, QQ)
        if is_rational and value and isinstance(self.exact, FractionField_generic):
            return _at_fractions(value, images, self.exact)
        total = self.exact.zero()
        for exponents, coefficient in value.dict().items():
            powers = list(exponents) if hasattr(exponents, "__len__") else [exponents]
            for name, image, power in zip(ring.variable_names(), images, powers):
                if power < 0 and image.is_zero():
                    raise ValueError(f"{self.given} is a pole: the factor {name} of a denominator vanishes")
            total += self._coefficient(coefficient) * self.exact.prod(map(pow, images, powers))
        return total

    def _coefficient(self, value: RingElement) -> RingElement:
        if value.parent() is not SR:
            return self._exactly(value)
        field = ExactField([value])
        reduced = field.element(value)
        if not field.others:
            return value
        return self._quotient(field.expression(reduced.numerator()), field.expression(reduced.denominator()))

    def __call__(self, value: RingElement) -> RingElement:
        if self.centres is None:
            return self.ring(self._coefficient(value))
        return self.ring(self.centres.rounded(self.exact(self._coefficient(without_floats(value)))))


def _symmetric_basis(basis: Parent, at: _Substitution) -> Parent:
    Sym = SymmetricFunctions(at.ring)
    if isinstance(basis, Basis):
        return basis._class()._over(Sym, *(at(basis.base_ring()(value)) for value in basis._parameters))
    if hasattr(basis, "macdonald_family"):
        return getattr(Sym.macdonald(at(basis.q), at(basis.t)), basis.prefix().removeprefix("Mcd"))()
    if hasattr(basis, "hall_littlewood_family"):
        return getattr(Sym.hall_littlewood(at(basis.t)), basis.prefix().removeprefix("HL"))()
    if (classical := classical_over(basis, at.ring)) is None:
        raise ValueError(f"the functions of {basis} may depend on the values too; convert to a classical basis first")
    return classical


def _basis_at(basis: Parent, at: _Substitution) -> Parent:
    if isinstance(basis, SymmetricFunctionAlgebra_generic):
        return _symmetric_basis(basis, at)
    if isinstance(basis, PolynomialBasis):
        return basis._at(at.ring, at(basis.q), at(basis.t))
    if hasattr(basis, "t") or hasattr(basis, "q"):
        raise ValueError(f"the functions of {basis} may depend on the values too; convert to a classical basis first")
    if at.ring is basis.base_ring():
        return basis
    if not hasattr(basis, "realization_of"):
        return basis.change_ring(at.ring)
    return getattr(class_of(basis.realization_of())(at.ring), basis.prefix())()


@interruptible
def specialized(f: Element, **values: Scalar) -> Element:
    """
    Put values into the coefficients of ``f``, all at once, and stay in its basis.

    If the basis has `q` or `t` as its parameters, they take the values too. So converting to another basis before or
    after gives the same function. The ring of the coefficients stays, if it holds the values.

    INPUT:

    - ``f`` -- a symmetric or a quasisymmetric function, an element of a nonsymmetric basis, a polynomial in ``x0``,
      ``x1``, ..., or one coefficient
    - ``values`` -- numbers or ring elements, by the names of the variables

    EXAMPLES::

        sage: from sage_mlq import macdonald_P, modified_macdonald, specialized
        sage: specialized(modified_macdonald([2, 1]), t=1)
        q*s[1, 1, 1] + (q+1)*s[2, 1] + s[3]
        sage: specialized(macdonald_P([2]), q=2, t=1/2)
        Traceback (most recent call last):
        ...
        ValueError: q = 2, t = 1/2 is a pole: the factor q*t - 1 of a denominator vanishes
    """
    given = {name: scalar(value, name) for name, value in values.items()}
    ring = parent(f)
    function: Any = f
    if isinstance(ring, CombinatorialFreeModule):
        terms = function.monomial_coefficients()
        at = _Substitution(ring.base_ring(), given, list(terms.values()))
        return _basis_at(ring, at)._from_dict({index: at(value) for index, value in terms.items()})
    if isinstance(ring, POLYNOMIAL_RINGS) and given.keys().isdisjoint(ring.variable_names()) and ring.ngens():
        terms = terms_in(function)
        at = _Substitution(ring.base_ring(), given, list(terms.values()))
        return from_terms(ring.change_ring(at.ring), {powers: at.ring(at(value)) for powers, value in terms.items()})
    try:
        constant = scalar(f, "f")
    except TypeError:
        raise TypeError(f"f must be an element of a basis, a polynomial or a scalar, not {brief(f)}") from None
    return (
        _Substitution(constant.parent(), given, [constant])(constant)
        if _names(constant.parent()) or ring is SR
        else constant
    )
