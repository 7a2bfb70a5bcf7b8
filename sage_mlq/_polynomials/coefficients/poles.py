"""A coefficient that vanishes at some values may stand before a function that has a pole there."""

from itertools import product
from typing import Any

from sage.combinat.free_module import CombinatorialFreeModule_Tensor
from sage.misc.misc_c import prod
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..bases.macdonald import MacdonaldBases
from ..nonsymmetric.bases import PolynomialBasis
from .substitution import Substitution

WITH_DENOMINATORS = ("McdP", "McdQ", "McdS")


def _ours(basis: Parent) -> Parent:
    """Return our basis of the same Macdonald functions."""
    return getattr(MacdonaldBases(basis.realization_of(), basis.q, basis.t), basis.prefix()[-1])()


def _doubtful_coefficients(basis: Parent, at_values: Parent, index: Any) -> list[RingElement]:
    """Return the coefficients of one function in a basis with no parameters, or just 1 if it surely has no pole."""
    if isinstance(basis, CombinatorialFreeModule_Tensor):
        factors = map(_doubtful_coefficients, basis._sets, at_values._sets, index)
        return list(map(prod, product(*factors)))
    if isinstance(basis, PolynomialBasis):
        if not at_values._arithmetic.has_no_pole(max(index, default=0) - min(index, default=0)):
            return list(basis[index].expand().dict().values())
    elif basis.prefix() in WITH_DENOMINATORS:
        arithmetic = _ours(at_values)._arithmetic
        if arithmetic.point.vanishing(arithmetic.family.denominator(tuple(map(int, index)))) is not None:
            return _ours(basis)[index].dual().coefficients()
    return [basis.base_ring().one()]


def require_vanishing(basis: Parent, at_values: Parent, index: Any, value: RingElement, at: Substitution) -> None:
    """Raise unless a term whose coefficient vanishes does so as a function too."""
    for coefficient in _doubtful_coefficients(basis, at_values, index):
        if not coefficient.is_one() and at(value * coefficient):
            raise ValueError(
                f"{at.exactly.given} is a pole of {basis.monomial(index)}, so its term does not vanish with its "
                "coefficient; convert to a basis without parameters first"
            )
