"""
The key and atom expansions at t = 0, by collapsing.

The projection of a queue depends only on its recording tableau and the projection of its collapse. So one queue
stands for all that share both: the one whose collapse is stacks of balls on row 1, as high as its projection.

In a few variables there are far more tableaux than monomials, and the polynomial itself is expanded instead.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, pairwise
from math import comb, prod
from typing import NamedTuple, cast

from sage.combinat.tableau import SemistandardTableau
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.integer import Integer

from ..._core.costs import Cost, Route, cheapest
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
# The steps for one tableau, or for one monomial.
EACH = 10**5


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


Indices = Callable[[_Fibre], Iterator[Parts]]


def _least_queues(mu: Parts) -> int:
    """Count the queues of the sorted shape, or of as many of its rows as make the number hopeless."""
    return prod(comb(len(mu), size) ** min(count, 10**4) for size, count in Counter(conjugate(sort(mu))).items())


def _terms(mu: Parts, indices: Indices) -> Iterator[tuple[Parts, Rows, Rows]]:
    # By Weyl's formula, at most (|mu| + 1)^C(n, 2) queues share a recording tableau.
    least = _least_queues(mu) >> sum(mu).bit_length() * comb(len(mu), 2)
    refuse_above("max_list", least, "recording tableaux", "Use smaller parts", at_least=True)
    if indices is _Fibre.atoms:
        refuse_above("max_serial", count_arrangements(sort(mu), len(mu)), "projections", "Use fewer parts")
    for tableau in recording_tableaux(conjugate(sort(mu)), len(mu), FERMIONIC):
        fibre = _Fibre(mu, tableau)
        yield from ((nu, fibre.rows(nu), tableau) for nu in indices(fibre))


def _witnesses(given: PartsLike, indices: Indices) -> Witnesses:
    mu = checks.composition(given, "mu")
    found = Witnesses()
    for nu, rows, tableau in _terms(mu, indices):
        found.setdefault(integers(nu), []).append(
            (cast(MultilineQueue, make(rows, len(mu), FERMIONIC, False)), sage_tableau(tableau))
        )
    return found


class Question(NamedTuple):
    """The polynomial of ``mu`` at t = 0, in the basis of ``cls`` at q = t = 0, whose ``indices`` a fibre gives."""

    mu: Parts
    cls: type[PolynomialBasis]
    indices: Indices

    def monomials(self) -> int:
        return int(binomial(sum(self.mu) + len(self.mu) - 1, sum(self.mu)))


def _by_polynomials(asked: Question) -> Terms:
    ring = x_ring(ZQ, len(asked.mu))
    return plain_terms(asked.cls(ring, 0, 0)(asked.cls(ring, ZQ.gen(), 0)[asked.mu]))


def _by_tableaux(asked: Question) -> Terms:
    charges: defaultdict[Parts, Counter[int]] = defaultdict(Counter)
    for nu, rows, _ in _terms(asked.mu, asked.indices):
        charges[nu][labelling.maj(rows, FERMIONIC)] += 1
    return {nu: ZQ(dict(counts)) for nu, counts in charges.items()}


ROUTES: list[Route[Question, Terms]] = [
    Route(
        "tableaux",
        lambda asked: True,
        # A rough guess: each tableau stands for as many queues as there are monomials.
        lambda asked: Cost(EACH * _least_queues(asked.mu) // max(1, asked.monomials())),
        _by_tableaux,
    ),
    Route(
        "polynomials",
        lambda asked: asked.monomials() < MOST_MONOMIALS,
        lambda asked: Cost(EACH * asked.monomials()),
        _by_polynomials,
    ),
]


def _expansion(
    given: PartsLike, q: Scalar | None, cls: type[PolynomialBasis], indices: Indices
) -> IndexedFreeModuleElement:
    mu = checks.composition(given, "mu")
    variable = read_q(q)
    basis = cls(x_ring(variable.parent(), len(mu)), 0, 0)
    if variable.is_zero():
        return basis[mu]
    # Full columns multiply each key by one monomial.
    full = min(mu, default=0)
    asked = Question(tuple(part - full for part in mu), cls, indices)
    # The guess is far too high in many variables, so it refuses nothing. Each route counts its own work.
    values = substituted(cheapest(ROUTES, asked)[0].run(asked), variable)
    return basis._from_dict({integers(part + full for part in nu): value for nu, value in values.items()})


@interruptible
@any_parameters
def key_expansion(mu: PartsLike, q: Scalar | None = None) -> IndexedFreeModuleElement:
    r"""
    Return `E_\mu(x; q, 0)` in the key polynomials, which are :class:`NonsymmetricMacdonaldBasis` at `q = t = 0`.

    The coefficients refine the Kostka--Foulkes polynomials, and :func:`key_expansion_queues` lists what they count.

    ALGORITHM: One queue is built for each recording tableau. In few variables, the polynomial is converted instead.

    INPUT:

    - ``mu`` -- a weak composition; there is one variable for each entry, zeros included
    - ``q`` -- a number or ring element, whose parent holds the coefficients (default: the variable of ``ZZ['q']``)

    REFERENCES: [AG2021]_; for collapsing, [MV2024]_, Theorems 4.11 and 4.22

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
