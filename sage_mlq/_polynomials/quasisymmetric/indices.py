"""The indices of our quasisymmetric functions."""

from collections.abc import Iterable
from typing import SupportsIndex

from sage.combinat.composition import Composition, Compositions


class LastingComposition(Composition):
    """
    A composition that is pickled by its parts alone.

    Sage's own also stores its hash, which is that of a string, and so is wrong in any other process.
    """

    def __init__(self, parts: Iterable[SupportsIndex]) -> None:
        super().__init__(Compositions(), parts)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (list(map(int, self)),)
