"""
Cutting a vector over the user's field into pieces that the engine can take.

A piece is homogeneous, and its coefficients are integer polynomials in q and t over factored denominators. Whatever
else the coefficients hold, such as other variables or irrational numbers, goes into a factor in front.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from sage.misc.misc_c import prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ..._core.input.inexact import Vector
from ..._core.input.parameters import rational_value
from ..._core.polynomials import QT, ZQT, add_multiple
from ..._core.types import Parts
from ..._engine.factors import Denominator, factored
from ..._engine.points import Point


class Fraction(NamedTuple):
    above: MPolynomial  # in ZZ[q, t]
    below: Denominator


class Piece(NamedTuple):
    size: int
    terms: dict[Parts, Fraction]


def _by_other_variables(polynomial: RingElement, point: Point) -> dict[Parts, MPolynomial]:
    """Return the coefficient in QQ[q, t] of each monomial in the variables that are neither."""
    if polynomial.parent() in (QT, ZQT) and (point.q, point.t) == point.ring.gens():
        return {(0, 0): QT(polynomial)}
    gens = point.ring.gens()
    q_place = gens.index(point.q) if point.q in gens else None
    t_place = gens.index(point.t) if point.t in gens and point.t != point.q else None
    found: defaultdict[Parts, dict[Parts, RingElement]] = defaultdict(dict)
    for exponents, coefficient in polynomial.dict().items():
        powers = tuple(exponents) if hasattr(exponents, "__len__") else (exponents,)
        others = tuple(0 if place in (q_place, t_place) else power for place, power in enumerate(powers))
        found[others][tuple(0 if place is None else powers[place] for place in (q_place, t_place))] = coefficient
    return {others: QT(terms) for others, terms in found.items()}


def _is_rational_function(field: RingElement) -> bool:
    if not isinstance(field, FractionField_generic):
        return False
    ring = field.ring()
    return isinstance(ring, (PolynomialRing_commutative, MPolynomialRing_base)) and ring.base_ring() in (ZZ, QQ)


def _summands(value: RingElement, point: Point) -> Iterator[tuple[RingElement, Fraction]]:
    """Write a coefficient as a sum of factors in front times fractions."""
    one = point.ring.one()
    if (number := rational_value(value)) is not None:
        yield one, Fraction(ZQT(number.numerator()), Denominator(int(number.denominator())))
        return
    if not _is_rational_function(point.ring):
        yield value, Fraction(ZQT.one(), Denominator())
        return
    (others, below), *more = _by_other_variables(value.denominator(), point).items()
    front = one
    if more or any(others):
        front = one / value.denominator()
        below = QT.one()
    for others, above in _by_other_variables(value.numerator(), point).items():
        whole = above.denominator() * below.denominator()
        factor = front * prod(map(pow, point.ring.gens(), others)) if any(others) else front
        denominator = factored(ZQT(below * below.denominator())).times(Denominator(int(above.denominator())))
        yield factor, Fraction(ZQT(above * whole), denominator)


def pieces(vector: Vector, point: Point) -> list[tuple[RingElement, Piece]]:
    """Return pairs of a factor and a piece, whose products sum to the vector."""
    # Elements of some fields have no hash, or none that agrees with equality.
    found: list[tuple[RingElement, Piece]] = []
    for shape, value in vector.items():
        for front, fraction in _summands(point.ring(value), point):
            same = (
                piece for factor, piece in found if piece.size == sum(shape) and (factor is front or factor == front)
            )
            if (piece := next(same, None)) is None:
                piece = Piece(sum(shape), {})
                found.append((front, piece))
            piece.terms[shape] = fraction
    return found


def by_pieces(linear: Callable[..., Vector], point: Point, *vectors: Vector) -> Vector:
    """Extend a map on pieces, which is linear in each, to vectors."""
    total: Vector = {}
    for chosen in product(*(pieces(vector, point) for vector in vectors)):
        front = prod([factor for factor, _ in chosen])
        found = linear(*(piece for _, piece in chosen))
        if front.is_one() and total.keys().isdisjoint(found):
            total.update(found)
        else:
            add_multiple(total, found.items(), front)
    return {shape: value for shape, value in total.items() if value}
