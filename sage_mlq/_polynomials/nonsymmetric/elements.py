"""The elements of the nonsymmetric bases, and the operators that they share with Sage's key polynomials."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.polynomials import plain_terms
from ..._core.types import PartsLike
from .hecke import demazure, divided_difference, summed
from .letters import LettersLike, read_letters
from .recursion import Terms

if TYPE_CHECKING:
    from .bases import PolynomialBasis


def _demazure(basis: PolynomialBasis, i: int, vector: Terms, atom: bool) -> Terms:
    if basis._arithmetic.point.t:
        return basis._arithmetic.by_monomials(lambda _, monomials: demazure(i, atom, monomials), vector)
    image = basis._arithmetic.by_rule(lambda action, own: action.generator(i, own), vector)
    return image if atom else summed((1, image), (1, vector))


def _divided_difference(basis: PolynomialBasis, i: int, vector: Terms) -> Terms:
    return basis._arithmetic.by_monomials(lambda _, monomials: divided_difference(i, monomials), vector)


def _along(
    element: PolynomialBasisElement,
    word: LettersLike,
    step: Callable[[PolynomialBasis, int, Terms], Terms],
) -> IndexedFreeModuleElement:
    """Apply an operator for each letter of a word."""
    basis = element.parent()
    letters = read_letters(word, "the number of the operator", basis._ring.ngens())

    def linear(vector: Terms) -> Terms:
        for i in letters:
            vector = step(basis, i, vector)
        return vector

    return basis._element(basis._apply(linear, plain_terms(element)))


class PolynomialBasisElement(IndexedFreeModuleElement):
    def _mul_(self, other: IndexedFreeModuleElement) -> IndexedFreeModuleElement:
        return self.parent().product(self, other)

    def _polynomial_(self, R: Parent) -> MPolynomial:
        """Sage's generic polynomial rings ask for this, and do not look for a coercion."""
        return R(self.expand())

    def __getitem__(self, mu: PartsLike) -> RingElement:
        return super().__getitem__(self.parent()._indices(mu))

    def coefficient(self, m: PartsLike) -> RingElement:
        """
        Return the coefficient at an index.

        INPUT:

        - ``m`` -- a weak composition with one entry for each variable

        EXAMPLES::

            sage: from sage_mlq import key_expansion
            sage: key_expansion([0, 2, 1]).coefficient([1, 1, 1])
            q
        """
        return self[m]

    def expand(self) -> MPolynomial:
        """
        Return this element as a polynomial.

        EXAMPLES::

            sage: from sage_mlq import key_expansion
            sage: key_expansion([0, 2]).expand()
            x0^2 + (q + 1)*x0*x1 + x1^2
        """
        return self.parent()._to_polynomial(self)

    to_polynomial = expand

    def pi(self, w: LettersLike) -> IndexedFreeModuleElement:
        r"""
        Apply the Demazure operators `\pi_i = \partial_i x_i`.

        INPUT:

        - ``w`` -- a number `i` from 1, a list of them whose first acts first, or a permutation for its ``reduced_word``

        EXAMPLES::

            sage: from sage_mlq import NonsymmetricMacdonaldBasis
            sage: key = NonsymmetricMacdonaldBasis(PolynomialRing(ZZ, 3, 'x'), 0, 0)
            sage: key[3, 2, 1].pi([2, 1])
            key[1, 3, 2]
        """
        return _along(self, w, partial(_demazure, atom=False))

    isobaric_divided_difference = pi

    def pibar(self, w: LettersLike) -> IndexedFreeModuleElement:
        r"""
        Apply the operators `\pi_i - 1`.

        INPUT:

        - ``w`` -- a number `i` from 1, a list of them whose first acts first, or a permutation for its ``reduced_word``

        EXAMPLES::

            sage: from sage_mlq import NonsymmetricMacdonaldBasis
            sage: key = NonsymmetricMacdonaldBasis(PolynomialRing(ZZ, 3, 'x'), 0, 0)
            sage: key[2, 3, 1].pibar(2)
            key[2, 1, 3] - key[2, 3, 1]
        """
        return _along(self, w, partial(_demazure, atom=True))

    def divided_difference(self, w: LettersLike) -> IndexedFreeModuleElement:
        r"""
        Apply the operators `\partial_i f = (f - s_i f) / (x_i - x_{i+1})`.

        INPUT:

        - ``w`` -- a number `i` from 1, a list of them whose first acts first, or a permutation for its ``reduced_word``

        EXAMPLES::

            sage: from sage_mlq import NonsymmetricMacdonaldBasis
            sage: key = NonsymmetricMacdonaldBasis(PolynomialRing(ZZ, 3, 'x'), 0, 0)
            sage: key[3, 2, 1].divided_difference(2)
            key[3, 1, 1]
        """
        return _along(self, w, _divided_difference)
