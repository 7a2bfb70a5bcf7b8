"""Reading a word of operators. Its first letter acts first, as in the methods of Sage's key polynomials."""

from collections.abc import Iterable
from typing import SupportsIndex, TypeAlias

from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.types import PartsLike

# A number, a sequence of numbers, or a permutation.
LettersLike: TypeAlias = PartsLike | SupportsIndex


def read_letters(word: LettersLike, what: str, n: int) -> list[int]:
    """Return the numbers of some operators on ``n`` variables, in the order in which they act."""
    if hasattr(word, "reduced_word"):
        given = word.reduced_word()
    elif isinstance(word, Iterable) and not isinstance(word, (RingElement, str)):
        given = checks.items(word, "a word of operators", ordered=False)
    else:
        given = [word]
    return [checks.integer(i, what, 1, n - 1) for i in given]
