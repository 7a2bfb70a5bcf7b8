"""Conversion between the nonsymmetric bases and Sage's own key and atom polynomials."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.structure.parent import Parent

from ..._core.input.checks import brief
from ..._core.input.maps import into
from ..._core.partitions import trimmed
from .elements import PolynomialBasisElement

if TYPE_CHECKING:
    from .bases import PolynomialBasis


def classes() -> tuple[type[Parent], ...]:
    """Return Sage's key and atom bases, as far as this Sage has them."""
    try:
        module = import_module("sage.combinat.key_polynomial")
    except ImportError:
        return ()
    return tuple(
        getattr(module, name) for name in ("KeyPolynomialBasis", "AtomPolynomialBasis") if hasattr(module, name)
    )


def _to_sage(other: Parent, element: object) -> IndexedFreeModuleElement:
    """Sage's key and atom bases call this on a value that they do not know, in place of raising."""
    if not isinstance(element, PolynomialBasisElement):
        raise TypeError(f"do not know how to make {brief(element)} an element of {other}")
    alike = element.parent()._keys_or_atoms(isinstance(other, classes()[0]))
    length = getattr(other, "_k", None)
    total = other.zero()
    for mu, value in alike(element):
        index = list(trimmed(mu))
        if length is not None and len(index) > length:
            raise ValueError(f"{brief(element)} has more variables than the {length} of {other}")
        total += into(other.base_ring(), value) * other[index + [0] * ((length or 0) - len(index))]
    return total


def accept_our_elements() -> None:
    """Sage has a key basis for each ring, so no conversion can be registered ahead. This is its hook for that."""
    for cls in classes():
        cls._coerce_end = _to_sage


def _coerces_by_name(basis: PolynomialBasis, other: Parent) -> bool:
    """Say whether Sage's coercion to its keys moves a variable to another place. The way back must undo that."""
    if getattr(other, "_k", None) is None:
        return False
    ours, theirs = basis._ring.variable_names(), other.polynomial_ring().variable_names()
    return set(ours) <= set(theirs) and ours != theirs[: len(ours)]


def from_sage(basis: PolynomialBasis, element: IndexedFreeModuleElement) -> IndexedFreeModuleElement:
    n = basis._ring.ngens()
    if _coerces_by_name(basis, element.parent()):
        return basis(into(basis._ring, element.expand()))
    alike = basis._keys_or_atoms(isinstance(element.parent(), classes()[0]))
    indices = [(trimmed(mu), value) for mu, value in element]
    if any(len(mu) > n for mu, _ in indices):
        raise ValueError(f"{element} has more variables than the {n} of this ring")
    base = basis.base_ring()
    return basis(alike.sum(into(base, value) * alike[mu + (0,) * (n - len(mu))] for mu, value in indices))
