"""
The exact twin of a basis over floats.

Sage's own methods pass through other bases, and would cancel in floats on the way. So over floats each of them runs on
the same basis over an exact ring, and only its result is rounded.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from inspect import isfunction
from typing import Any

from sage.combinat.free_module import CombinatorialFreeModule_Tensor
from sage.combinat.sf.sf import SymmetricFunctions
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic, SymmetricFunctionAlgebra_generic_Element
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix, RingElement, parent
from sage.structure.parent import Parent

from ..._core.input.inexact import Centres, without_floats
from ..._core.input.maps import map_into
from ..._core.input.towers import is_exact_ring, numbers_of
from ..._core.interrupts import in_place_of
from ..._core.types import SymmetricFunction
from ..symmetric.rings import classical_over

# The methods of a basis that compute. All methods of an element count as such.
METHODS = [
    "Eulerian",
    "abreu_nigro_g",
    "antipode_by_coercion",
    "c1",
    "c2",
    "carlitz_shareshian_wachs",
    "coproduct_by_coercion",
    "from_polynomial",
    "gessel_reutenauer",
    "higher_lie_character",
    "lehrer_solomon",
    "product_by_coercion",
    "scalar_qt_basis",
    "skew_schur",
    "transition_matrix",
    "whitney_homology_character",
]


class Twin:
    def __init__(self, rounded_basis: Parent, centres: Centres, parameters: list[RingElement]) -> None:
        self.rounded_basis = rounded_basis
        self.centres = centres
        self.basis = rounded_basis._class()._over(SymmetricFunctions(centres.exact), *parameters)

    def _exact_ring(self, ring: Parent) -> Parent:
        is_ours = ring is self.centres.ring or (is_exact_ring(ring) and map_into(self.centres.exact).holds(ring))
        return self.centres.exact if is_ours else without_floats(ring.one()).parent()

    def _exact_basis(self, basis: Parent) -> Parent | None:
        if (twin := getattr(basis, "_twin", None)) is not None:
            return twin.basis
        return classical_over(basis, self._exact_ring(basis.base_ring()))

    def lifted(self, value: Any) -> Any:
        """Return an argument without its floats."""
        if isinstance(value, SymmetricFunctionAlgebra_generic):
            return self._exact_basis(value) or value
        if isinstance(value, SymmetricFunctionAlgebra_generic_Element):
            basis = self._exact_basis(value.parent())
            if basis is None:
                return self.lifted(value.parent().realization_of().schur()(value))
            return basis._from_dict({shape: self._lifted_scalar(c) for shape, c in value}, coerce=True)
        is_scalar = isinstance(value, float) or (isinstance(value, RingElement) and not hasattr(value, "support"))
        return self._lifted_scalar(value) if is_scalar and parent(value) is not ZZ else value

    def _lifted_scalar(self, value: RingElement | float) -> RingElement:
        own = self.centres.ring(value) if isinstance(value, float) else value
        return self.centres.lifted(own) if map_into(self.centres.ring).holds(own.parent()) else without_floats(own)

    def _rounded_basis(self, basis: Parent) -> Parent:
        if isinstance(basis, CombinatorialFreeModule_Tensor):
            first, *others = map(self._rounded_basis, basis._sets)
            return first.tensor(*others)
        if basis is self.basis:
            return self.rounded_basis
        is_ours = basis.base_ring() is self.centres.exact
        ring = self.centres.ring if is_ours else self.centres.rounded(basis.base_ring().one()).parent()
        return classical_over(basis, ring) or basis.change_ring(ring)

    def rounded(self, value: Any) -> Any:
        """Return a result over the floats."""
        if isinstance(parent(value), (SymmetricFunctionAlgebra_generic, CombinatorialFreeModule_Tensor)):
            terms = {index: self.centres.rounded(c) for index, c in value}
            return self._rounded_basis(value.parent())._from_dict(terms, coerce=True)
        if isinstance(value, Matrix):
            return matrix([[self.centres.rounded(entry) for entry in row] for row in value])
        is_exact_work = isinstance(value, RingElement) and numbers_of(value.parent()) is numbers_of(self.centres.exact)
        return self.centres.rounded(value) if is_exact_work else value

    def call(self, method: Callable[..., object], *arguments: object, **keywords: object) -> Any:
        exact_keywords = {name: self.lifted(value) for name, value in keywords.items()}
        return self.rounded(method(*map(self.lifted, arguments), **exact_keywords))


def _on_the_twin(name: str, method: Callable[..., object]) -> Callable[..., object]:
    def exactly(self: SymmetricFunction, *arguments: object, **keywords: object) -> object:
        twin = self.parent()._twin
        return twin.call(getattr(twin.lifted(self), name), *arguments, **keywords)

    return in_place_of(method, exactly) if isfunction(method) else exactly


@cache
def rounding_class(element_class: type) -> type:
    """Return the class whose methods run on the twin."""
    own = (cls for cls in element_class.__mro__ if issubclass(cls, SymmetricFunctionAlgebra_generic_Element))
    names = {name for cls in own for name, member in vars(cls).items() if isfunction(member) and name[0] != "_"}
    methods = {name: _on_the_twin(name, getattr(element_class, name)) for name in names | {"__call__", "__pow__"}}
    return type(element_class.__name__, (element_class,), methods)
