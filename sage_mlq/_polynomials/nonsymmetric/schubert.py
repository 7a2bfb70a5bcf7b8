"""The monomials of an element of Sage's ring of Schubert polynomials."""

from itertools import pairwise

from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.integer_ring import ZZ
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..._core.input.checks import brief
from ..._core.input.maps import into
from ..._core.partitions import trimmed
from ..._core.types import Parts
from .hecke import divided_difference, summed
from .recursion import Terms


def is_schubert_polynomial(value: object) -> bool:
    """Importing Sage's Schubert polynomials would load Symmetrica."""
    return type(parent(value)).__module__ == "sage.combinat.schubert_polynomial"


def _of_code(code: Parts) -> Terms:
    """Climb to a permutation whose Lehmer code decreases, which gives a monomial, and divide differences back down."""
    word = []
    while i := next((i for i, (a, b) in enumerate(pairwise(code), 1) if a < b), 0):
        code = (*code[: i - 1], code[i] + 1, code[i - 1], *code[i + 1 :])
        word.append(i)
    monomials = {code: ZZ.one()}
    for i in reversed(word):
        monomials = divided_difference(i, monomials)
    return monomials


def schubert_monomials(element: IndexedFreeModuleElement, n: int, ring: Parent) -> Terms:
    """Return the terms in ``n`` variables, with their coefficients in ``ring``."""
    multiples = []
    for permutation, value in element:
        code = trimmed(map(int, permutation.to_lehmer_code()))
        if len(code) > n:
            raise ValueError(f"{brief(element)} has more variables than the {n} of this ring")
        multiples.append((into(ring, value), _of_code(code + (0,) * (n - len(code)))))
    return summed(*multiples)
