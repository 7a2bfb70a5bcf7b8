"""Kostka-Foulkes polynomials, singly and in columns, and the expansions in n variables that start from them."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from sage.combinat.partition import Partition
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost, Route, afford, answer, most_words
from ..._core.input.parameters import rational_value
from ..._core.options import refuse_above
from ..._core.partitions import conjugate, count_arrangements, dominates, flattest, trimmed, weighted_size
from ..._core.polynomials import (
    ZQ,
    bulk,
    from_coefficients,
    refuse_monomials,
    require_headroom,
    substituted,
    with_headroom,
    words_at,
)
from ..._core.types import Parts
from ..._kernels.kostka.jing import Column, OverBudget, count_terms
from ..._queues.rows.ranking.products import binomial
from .skewing import Skewing, Vector, determinant_products, dominant_coefficients, kostka_by_determinant

SMALLER = "Ask kostka_foulkes for single coefficients, or use a few variables"

# As many steps of Jing's operator as can be planned in a fraction of a second.
TRIAL_STEPS = 10**6
# One polynomial alone costs about as much as this many in a column, where they share their work.
ALONE = 200


def refuse_terms(mu: Parts, rows: int, each: int) -> None:
    terms = count_terms(mu, rows, most_words() // each)
    afford(words=terms * each, advice=SMALLER, at_least=True)


def refuse_degree(mu: Parts) -> None:
    refuse_above("max_list", sum(mu), "cells", "Use smaller partitions")
    words = weighted_size(mu) * (1 + sum(mu) * len(mu).bit_length() // 128)
    afford(words=words, advice="Use smaller partitions")


def _column(mu: Parts, rows: int, conjugated: bool) -> Column:
    refuse_degree(mu)
    refuse_terms(mu, rows, max(weighted_size(mu) + 1, sum(mu) * conjugated))
    return Column(mu, rows)


def kostka_column(
    mu: Parts, rows: int, conjugated: bool, cocharge: bool, key: Callable[[Parts], Parts | Partition] = tuple
) -> dict[Parts | Partition, Polynomial]:
    """Return K(shape, mu) for the shapes in at most ``rows`` rows, by charge or cocharge."""
    column = _column(mu, rows, conjugated)
    with bulk():
        return column.expansion(conjugated, cocharge, key, ZQ.element_class, ZQ, require_headroom)


def shape_at_zero(mu: Parts, cocharge: bool) -> Parts:
    """Return the one shape whose polynomial has a constant term, which is 1."""
    return trimmed([sum(mu)]) if cocharge else mu


def column_at(mu: Parts, rows: int, conjugated: bool, cocharge: bool, q: RingElement) -> Vector:
    """As :func:`kostka_column`, at a value of q. At 0, 1 and -1 no polynomial is made."""
    number = rational_value(q)
    if number == 0:
        refuse_degree(mu)
        shape = shape_at_zero(mu, cocharge)
        return {conjugate(shape) if conjugated else shape: q.parent().one()} if len(shape) <= rows else {}
    if number not in (1, -1):
        return substituted(kostka_column(mu, rows, conjugated, cocharge), q)
    ring = q.parent()
    with bulk():
        sums = _column(mu, rows, conjugated).at_sign(conjugated, cocharge, int(number))
        return {shape: ring(value) for shape, value in with_headroom(sums.items(), 1024)}


def fermionic_monomials(mu: Parts, n: int, q: RingElement) -> Vector:
    """Return the coefficients of the q-Whittaker polynomial with these row sizes at the sorted exponents."""
    if not mu or mu[0] > n:
        return {} if mu else {(): q.parent().one()}
    flat = flattest(sum(mu), n)
    refuse_monomials(max(count_arrangements(alpha, n) for alpha in (flat, conjugate(mu))), at_least=True)
    degree = weighted_size(mu) - weighted_size(conjugate(flat))
    # A rational number takes the place of the variable from the start, unless a q-integer would vanish.
    number = rational_value(q)
    skewing = Skewing() if number is None or number == -1 else Skewing(number)
    # The rows of one ball alone spread over the columns in this many ways, up to order.
    refuse_terms((1,) * mu.count(1), n, degree + 1 if number is None else words_at(number, degree))
    found = dominant_coefficients({mu: skewing.one}, n, skewing.by_e, lambda parts: parts[0] if parts else 0)
    if skewing.one.parent() is ZQ:
        return substituted(found, q)
    return {alpha: q.parent()(value) for alpha, value in found.items()}


def bosonic_monomials(mu: Parts, n: int, q: RingElement, cocharge: bool = True) -> Vector:
    refuse_monomials(binomial(n + sum(mu) - 1, sum(mu)))
    if rational_value(q) is None:
        start = kostka_column(mu, n, False, cocharge)
        return substituted(dominant_coefficients(start, n, Skewing().schur_by_h, len), q)
    return dominant_coefficients(column_at(mu, n, False, cocharge, q), n, Skewing().schur_by_h, len)


def kostka(shape: Parts, mu: Parts) -> Polynomial:
    """
    Use Jing's operator unless its plan outgrows the estimated cost of a determinant.

    These two are no list of routes, since only planning the operator tells what it costs. The determinant wins when
    the parts of ``mu`` are small and many, since few partitions fit inside it.
    """
    if not dominates(shape, mu):
        return ZQ.zero()
    refuse_degree(mu)
    degree = weighted_size(mu) + 1
    words = degree * (1 + sum(mu) // 32)
    products = determinant_products(shape, mu)
    # Both costs are rough steps. They choose the route and cannot change the value.
    determinant = 2**62 if products is None else products * (8000 + 30 * words)
    budget = min(2**62, determinant // (60 + words // 2))
    most = most_words() // degree
    too_wide = count_terms(mu[1:], len(shape), min(most, 10**7)) > most
    try:
        column = Column(mu, len(shape), shape, min(budget, TRIAL_STEPS) if too_wide else budget)
    except OverBudget:
        if too_wide:
            advice = "Fewer rows in lam or smaller parts in mu are cheaper, as is a larger max_coefficients"
            afford(steps=determinant, advice=advice)
        return kostka_by_determinant(shape, mu)
    return from_coefficients(column.coefficients(0, False))


class Multiples(NamedTuple):
    """A sum of multiples of K(shape, mu), over shapes that dominate ``mu``."""

    counts: Mapping[Parts, int]
    mu: Parts

    def rows(self) -> int:
        return max(map(len, self.counts))

    def cost(self, polynomials: int) -> Cost:
        return Cost(steps=PYTHON * polynomials * (weighted_size(self.mu) + 1))


def _one_by_one(wanted: Multiples) -> Polynomial:
    return ZQ.sum(count * kostka(shape, wanted.mu) for shape, count in wanted.counts.items())


def _from_column(wanted: Multiples) -> Polynomial:
    column = kostka_column(wanted.mu, wanted.rows(), False, False)
    return ZQ.sum(count * column[shape] for shape, count in wanted.counts.items())


ROUTES: list[Route[Multiples, Polynomial]] = [
    Route(
        "the whole column",
        lambda wanted: True,
        lambda wanted: wanted.cost(count_terms(wanted.mu, wanted.rows(), ALONE * len(wanted.counts))),
        _from_column,
    ),
    Route("one by one", lambda wanted: True, lambda wanted: wanted.cost(ALONE * len(wanted.counts)), _one_by_one),
]


def kostka_sum(shapes: Mapping[Parts, int], mu: Parts) -> Polynomial:
    wanted = Multiples({shape: count for shape, count in shapes.items() if dominates(shape, mu)}, mu)
    return answer(ROUTES, wanted) if len(wanted.counts) > 1 else _one_by_one(wanted)
