"""
The key and atom expansions at t = 0, by collapsing.

The projection of a queue depends only on its recording tableau and the projection of its collapse. So one queue
stands for all that share both: the one whose collapse is stacks of balls on row 1, as high as its projection.

In a few variables there are far more tableaux than monomials, and the polynomial itself is expanded instead.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, pairwise
from math import prod
from typing import cast

from sage.combinat.tableau import SemistandardTableau
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.integer import Integer

from ..._core.input import checks
from ..._core.input.inexact import any_parameters
from ..._core.input.parameters import read_q
from ..._core.integers import integers, sage_tableau
from ..._core.interrupts import interruptible
from ..._core.options import refuse_above
from ..._core.partitions import conjugate, count_arrangements, is_at_most, sort
from ..._core.polynomials import ZQ, plain_terms, substituted, x_ring
from ..._core.types import Parts, PartsLike, Scalar
from ..._kernels.kinds import FERMIONIC, Rows
from ..._kernels.queues import brackets, labelling
from ..._queues.rows import ferrari_martin, row_maps
from ..._queues.rows.ranking.by_columns import recording_tableaux
from ..._queues.rows.ranking.products import binomial
from ..._queues.single.classes import MultilineQueue
from ..._queues.single.making import make
from .bases import ASEPBasis, NonsymmetricMacdonaldBasis, PolynomialBasis
from .recursion import Terms

Witnesses = dict[tuple[Integer, ...], list[tuple[MultilineQueue, SemistandardTableau]]]

MOST_MONOMIALS = 10**5


class _Fibre:
    """The queues with one recording tableau whose projection is at most ``mu``."""

    def __init__(self, mu: Parts, tableau: Rows) -> None:
        self.mu = mu
        self.tableau = tableau
        self.height = max(mu, default=0)
        self.least = (conjugate(row_maps.sizes(tableau)) + (0,) * len(mu))[: len(mu)]

    def rows(self, nu: Parts) -> Rows:
        stacks = tuple(tuple(c for c, part in enumerate(nu, 1) if part > r) for r in range(len(self.tableau)))
        return brackets.uncollapse(stacks, self.tableau, self.height, FERMIONIC)

    def projection(self, nu: Parts) -> Parts:
        return ferrari_martin.projection(self.rows(nu), len(nu), FERMIONIC)

    def holds(self, nu: Parts) -> bool:
        return is_at_most(self.projection(nu), self.mu)

    def _raised(self, nu: Parts, places: Iterable[tuple[int, int]]) -> Iterator[Parts]:
        swapped = ((*nu[:i], nu[j], *nu[i + 1 : j], nu[i], *nu[j + 1 :]) for i, j in places if nu[i] > nu[j])
        return filter(self.holds, swapped)

    def keys(self) -> Iterator[Parts]:
        """The collapses have the projections up to a greatest one, to which any chain of swaps leads."""
        nu = self.least
        if self.holds(nu):
            while higher := next(self._raised(nu, combinations(range(len(nu)), 2)), None):
                nu = higher
            yield nu

    def atoms(self) -> Iterator[Parts]:
        level = {self.least} if self.holds(self.least) else set()
        while level:
            yield from (nu for nu in sorted(level) if self.projection(nu) == self.mu)
            level = {higher for nu in level for higher in self._raised(nu, pairwise(range(len(nu))))}


def _terms(mu: Parts, indices: Callable[[_Fibre], Iterator[Parts]]) -> Iterator[tuple[Parts, Rows, Rows]]:
    if indices is _Fibre.atoms:
        refuse_above("max_serial", count_arrangements(sort(mu), len(mu)), "projections", "Use fewer parts")
    for tableau in recording_tableaux(conjugate(sort(mu)), len(mu), FERMIONIC):
        fibre = _Fibre(mu, tableau)
        yield from ((nu, fibre.rows(nu), tableau) for nu in indices(fibre))


def _witnesses(given: PartsLike, indices: Callable[[_Fibre], Iterator[Parts]]) -> Witnesses:
    mu = checks.composition(given, "mu")
    found = Witnesses()
    for nu, rows, tableau in _terms(mu, indices):
        found.setdefault(integers(nu), []).append(
            (cast(MultilineQueue, make(rows, len(mu), FERMIONIC, False)), sage_tableau(tableau))
        )
    return found


def _has_few_monomials(mu: Parts) -> bool:
    """Say whether the polynomial is cheaper than the tableaux, of which there are about queues / monomials."""
    n = len(mu)
    monomials = binomial(sum(mu) + n - 1, n - 1)
    return monomials < MOST_MONOMIALS and monomials**2 < prod(binomial(n, size) for size in conjugate(sort(mu)))


def _by_polynomials(mu: Parts, cls: type[PolynomialBasis]) -> Terms:
    ring = x_ring(ZQ, len(mu))
    return plain_terms(cls(ring, 0, 0)(cls(ring, ZQ.gen(), 0)[mu]))


def _by_tableaux(mu: Parts, indices: Callable[[_Fibre], Iterator[Parts]]) -> Terms:
    charges: defaultdict[Parts, Counter[int]] = defaultdict(Counter)
    for nu, rows, _ in _terms(mu, indices):
        charges[nu][labelling.maj(rows, FERMIONIC)] += 1
    return {nu: ZQ(dict(counts)) for nu, counts in charges.items()}


def _expansion(
    given: PartsLike, q: Scalar | None, cls: type[PolynomialBasis], indices: Callable[[_Fibre], Iterator[Parts]]
) -> IndexedFreeModuleElement:
    mu = checks.composition(given, "mu")
    variable = read_q(q)
    basis = cls(x_ring(variable.parent(), len(mu)), 0, 0)
    # Full columns multiply each key by one monomial.
    full = min(mu, default=0)
    rest = tuple(part - full for part in mu)
    terms = _by_polynomials(rest, cls) if _has_few_monomials(rest) else _by_tableaux(rest, indices)
    values = substituted(terms, variable)
    return basis._from_dict({integers(part + full for part in nu): value for nu, value in values.items()})


@interruptible
@any_parameters
def key_expansion(mu: PartsLike, q: Scalar | None = None) -> IndexedFreeModuleElement:
    r"""
    Return `E_\mu(x; q, 0)` in the key polynomials, which are :class:`NonsymmetricMacdonaldBasis` at `q = t = 0`.

    The coefficients refine the Kostka--Foulkes polynomials, and :func:`key_expansion_queues` lists what they count.

    INPUT:

    - ``mu`` -- a weak composition; there is one variable for each entry, zeros included
    - ``q`` -- a number or ring element, whose parent holds the coefficients (default: the variable of ``ZZ['q']``)

    EXAMPLES::

        sage: from sage_mlq import key_expansion
        sage: key_expansion([0, 2, 1])
        key[0, 2, 1] + q*key[1, 1, 1]

    .. SEEALSO:: :func:`atom_expansion`, :func:`key_expansion_queues`, :func:`atom_expansion_queues`
    """
    return _expansion(mu, q, NonsymmetricMacdonaldBasis, _Fibre.keys)


@interruptible
@any_parameters
def atom_expansion(mu: PartsLike, q: Scalar | None = None) -> IndexedFreeModuleElement:
    r"""
    Return `f_\mu(x; q, 0)` in the Demazure atoms, which are :class:`ASEPBasis` at `q = t = 0`.

    INPUT:

    - ``mu`` -- a weak composition; there is one variable for each entry, zeros included
    - ``q`` -- a number or ring element, whose parent holds the coefficients (default: the variable of ``ZZ['q']``)

    EXAMPLES::

        sage: from sage_mlq import atom_expansion
        sage: atom_expansion([2, 1, 0])
        q*atom[1, 1, 1] + atom[2, 1, 0]

    .. SEEALSO:: :func:`key_expansion`, :func:`key_expansion_queues`, :func:`atom_expansion_queues`
    """
    return _expansion(mu, q, ASEPBasis, _Fibre.atoms)


def key_expansion_queues(mu: PartsLike) -> Witnesses:
    r"""
    Return, for each index `\nu` of :func:`key_expansion`, the pairs `(M, Q)` that its coefficient counts.

    The queue `M` has content `\nu` and the recording tableau `Q`, and counts with `q^{maj(M)} = q^{charge(Q)}`. The
    queues with this tableau and a projection at most `\mu` collapse onto the nonwrapping ones with a projection at
    most `\nu`.

    INPUT:

    - ``mu`` -- a weak composition; there is one variable for each entry, zeros included

    OUTPUT: a dictionary from compositions to lists of pairs of a queue and a tableau

    EXAMPLES::

        sage: from sage_mlq import key_expansion_queues
        sage: key_expansion_queues([0, 2, 1])[1, 1, 1]
        [(MultilineQueue([[1, 2], [3]], n=3), [[1, 1, 2]])]

    .. SEEALSO:: :func:`key_expansion`, :func:`atom_expansion`, :func:`atom_expansion_queues`
    """
    return _witnesses(mu, _Fibre.keys)


def atom_expansion_queues(mu: PartsLike) -> Witnesses:
    r"""
    Return the pairs that :func:`atom_expansion` counts, as :func:`key_expansion_queues` does for keys.

    Here the projections are equal to `\mu` and to `\nu`.

    INPUT:

    - ``mu`` -- a weak composition; there is one variable for each entry, zeros included

    OUTPUT: a dictionary from compositions to lists of pairs of a queue and a tableau

    EXAMPLES::

        sage: from sage_mlq import atom_expansion_queues
        sage: atom_expansion_queues([2, 1, 0])[2, 1, 0]
        [(MultilineQueue([[1, 2], [1]], n=3), [[1, 1], [2]])]

    .. SEEALSO:: :func:`key_expansion`, :func:`atom_expansion`, :func:`key_expansion_queues`
    """
    return _witnesses(mu, _Fibre.atoms)
