"""The routes that the q-Whittaker and the modified Hall-Littlewood functions share. ``mu`` is the row sizes."""

from functools import partial

from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.integers import shared_partition
from ..._core.partitions import conjugate, sort
from ..._core.polynomials import ZQ, in_basis, substituted
from ..._core.types import Expansion, Parts, PartsLike, SymmetricFunction
from ..._kernels.kinds import Kind
from . import kostka_columns, queue_sums
from .branching import Terms
from .rings import from_monomials, monomial_basis, schur_basis
from .skewing import Skewing, Vector, dominant_coefficients


def _in_schur(terms: Vector, q: RingElement) -> SymmetricFunction:
    return in_basis(schur_basis(q.parent()), substituted(terms, q).items())


def column(mu: Parts, conjugated: bool, cocharge: bool, q: RingElement) -> SymmetricFunction:
    """Return the sum of Schur functions whose coefficients are the Kostka-Foulkes polynomials of weight ``mu``."""
    if q.parent() is not ZQ or not q.is_gen():
        return in_basis(schur_basis(q.parent()), kostka_columns.column_at(mu, len(mu), conjugated, cocharge, q).items())
    terms = kostka_columns.kostka_column(mu, len(mu), conjugated, cocharge, shared_partition)
    return schur_basis(ZQ)._from_dict(terms, remove_zeros=False)


def _without_queues(mu: Parts, kind: Kind, n: int | None, q: RingElement) -> Expansion:
    if n is None:
        return column(mu, kind.fermionic, kind.bosonic, q)
    monomials = kostka_columns.bosonic_monomials if kind.bosonic else kostka_columns.fermionic_monomials
    return from_monomials(q.parent(), n, partial(monomials, mu, n, q))


def _by_collapsing(mu: Parts, kind: Kind, n: int | None, q: RingElement) -> Expansion:
    if n is None:
        return _in_schur(queue_sums.schur_terms(mu, kind), q)

    def monomials() -> Terms:
        return substituted(dominant_coefficients(queue_sums.schur_terms(mu, kind), n, Skewing().schur_by_h, len), q)

    return from_monomials(q.parent(), n, monomials)


def monomials_in_schur(terms: Vector, q: RingElement) -> SymmetricFunction:
    in_schur = schur_basis(ZQ)(in_basis(monomial_basis(ZQ), terms.items()))
    return _in_schur({tuple(nu): value for nu, value in in_schur}, q)


def expansion(
    shape: Parts, n: int | None, q: RingElement, algorithm: str | None, row_sizes: PartsLike | None, kind: Kind
) -> Expansion:
    mu = conjugate(shape)
    if algorithm is not None:
        charge = "charge" if kind.fermionic else "cocharge"
        checks.choice(algorithm, "the algorithm", ("maj", charge, "twisted", "fillings", "collapse"))
    if algorithm == "twisted":
        sizes = mu[::-1] if row_sizes is None else checks.composition(row_sizes, "the row sizes")
        if sort(sizes) != mu:
            raise ValueError(f"the row sizes {list(sizes)} do not rearrange {list(mu)}, the conjugate of the shape")
        mu = sizes
    elif row_sizes is not None:
        raise ValueError("row_sizes is only for algorithm='twisted'")
    if algorithm is None:
        return _without_queues(mu, kind, n, q)
    if algorithm == "collapse":
        return _by_collapsing(mu, kind, n, q)
    if n is None:
        return monomials_in_schur(queue_sums.monomial_terms(mu, kind, algorithm), q)
    return queue_sums.polynomial(mu, n, kind, algorithm, q)
