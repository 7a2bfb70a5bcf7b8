"""The indices of the nonsymmetric bases."""

from collections.abc import Iterator, Sized
from itertools import count, product
from typing import TypeGuard

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input import checks
from ..._core.input.checks import brief
from ..._core.integers import integers
from ..._core.partitions import vectors
from ..._core.types import PartsLike


def is_index(value: object) -> TypeGuard[PartsLike]:
    """Tell a sequence of any type, such as a ``Composition``, from a polynomial, which may have a length too."""
    return isinstance(value, Sized) and not isinstance(value, (RingElement, IndexedFreeModuleElement, Parent, str))


class WeakCompositions(UniqueRepresentation, Parent):
    """The tuples of ``n`` natural numbers."""

    _read = staticmethod(checks.composition)

    def __init__(self, n: int) -> None:
        self._n = n
        Parent.__init__(self, facade=True, category=InfiniteEnumeratedSets() if n else FiniteEnumeratedSets())

    def _repr_(self) -> str:
        return f"Weak compositions of length {self._n}"

    def __call__(self, value: object) -> tuple[Integer, ...]:
        if hasattr(value, "to_ambient"):
            # The weight of an element of a crystal iterates over pairs.
            value = value.to_ambient().to_vector()
        mu = self._read(value if isinstance(value, (Sized, Iterator)) else [value], "the index")
        if len(mu) != self._n:
            raise ValueError(f"the index {brief(list(mu))} has length {len(mu)}, but the ring has {self._n} variables")
        return integers(mu)

    def _an_element_(self) -> tuple[Integer, ...]:
        return integers(range(self._n))

    def is_parent_of(self, element: object) -> bool:
        return element in self

    def __contains__(self, value: object) -> bool:
        return isinstance(value, tuple) and len(value) == self._n and all(part in ZZ and part >= 0 for part in value)

    def __iter__(self) -> Iterator[tuple[Integer, ...]]:
        return (integers(mu) for size in (count() if self._n else [0]) for mu in vectors([size] * self._n, size))


class IntegerTuples(WeakCompositions):
    """The tuples of ``n`` integers."""

    _read = staticmethod(checks.signed_composition)

    def _repr_(self) -> str:
        return f"Tuples of {self._n} integers"

    def __contains__(self, value: object) -> bool:
        return isinstance(value, tuple) and len(value) == self._n and all(part in ZZ for part in value)

    def __iter__(self) -> Iterator[tuple[Integer, ...]]:
        for size in count():
            for mu in vectors([size] * self._n, size):
                yield from map(integers, product(*(sorted({part, -part}) for part in mu)))
