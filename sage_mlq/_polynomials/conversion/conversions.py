"""Changes of basis and products on the engine. Each is one circuit, through the Schur functions."""

from collections import defaultdict
from functools import partial
from math import comb, isqrt
from typing import NamedTuple

from sage.rings.polynomial.multi_polynomial import MPolynomial

from ..._core.input.inexact import Vector
from ..._core.options import refuse_above
from ..._core.partitions import ceiling_of, sort
from ..._core.polynomials import QT, ZQT
from ..._core.types import Parts
from ..._engine import plans
from ..._engine.factors import Denominator, least_common_multiple, terms_of
from ..._engine.grids import least_area
from ..._engine.plans import SMALLER, TERM_WORDS, Bounds, planning
from ..._engine.points import Point
from ..._engine.values import values
from ..._kernels.modular.circuits import Plan
from ..symmetric.branching import shapes_under
from .families import CLASSICAL, Degree, Family, Registers
from .pieces import Fraction, Piece, by_pieces

SCHUR = CLASSICAL["schur"]

# A guess is taken modulo primes of this many bits, and tried only if its coefficients have far fewer.
GUESSED_BITS = 110


class Function(NamedTuple):
    """A homogeneous function in a circuit: Schur coefficients that are polynomials, over one denominator."""

    degree: Degree
    schur: Registers
    below: Denominator
    ceiling: list[int]  # bounds the partial sums of each shape in it
    bounds: Bounds  # whose size is a bound on the Hall norm where |q| = |t| = 1


def norm(polynomial: MPolynomial) -> int:
    return int(sum(map(abs, polynomial.coefficients())))


def refuse_size(size: int) -> None:
    """A circuit has about one sum for each pair of partitions whose sizes add up to the degree."""
    plans.refuse_cells(size)
    counts = [1] + [0] * min(size, 200)
    for part in range(1, len(counts)):
        for total in range(part, len(counts)):
            counts[total] += counts[total - part]
    pairs = sum(a * b for a, b in zip(counts, reversed(counts)))
    refuse_above("max_coefficients", 200 * pairs, "words for the recursion", "Use a lower degree")


def _denominators(family: Family, piece: Piece) -> dict[Parts, Denominator]:
    return {shape: fraction.below.times(family.denominator(shape)) for shape, fraction in piece.terms.items()}


def _degrees(family: Family, piece: Piece, multiplier: Denominator) -> tuple[int, int]:
    """Bound the orders of growth, in q and in t, of a piece times a polynomial."""
    terms = [
        (piece.terms[shape].above.degrees(), multiplier.degrees(), family.degrees(shape), below.degrees())
        for shape, below in _denominators(family, piece).items()
    ]

    def growth(i: int) -> int:
        orders = (above[i] + factor[i] + own[i] - below[i] for above, factor, own, below in terms)
        return int(max(0, *orders))

    return growth(0), growth(1)


def _in_circuit(
    plan: Plan, family: Family, piece: Piece, factors: Registers, below: Denominator, size: int
) -> Function:
    degree = Degree(plan, piece.size)
    ceiling = ceiling_of(piece.terms, piece.size) if family.is_triangular else [piece.size]
    given = {shape: plan.polynomial(terms_of(fraction.above)) for shape, fraction in piece.terms.items()}
    schur = family.to_schur(degree, degree.scaled(given, factors.__getitem__), shapes_under(ceiling, piece.size))
    q_degree, t_degree = _degrees(family, piece, below)
    return Function(degree, schur, below, ceiling, Bounds(q_degree, t_degree, size))


def function_of(plan: Plan, family: Family, piece: Piece) -> Function:
    """Bring the terms of a piece to their least common denominator, and sum them."""
    refuse_size(piece.size)
    denominators = _denominators(family, piece)
    common = least_common_multiple(denominators.values())
    cofactors = {shape: common.over(below) for shape, below in denominators.items()}
    size = sum(norm(piece.terms[shape].above) * cofactor.norm() for shape, cofactor in cofactors.items())
    factors = {shape: plans.product(plan, cofactor) for shape, cofactor in cofactors.items()}
    return _in_circuit(plan, family, piece, factors, common, size * family.norm(piece.size))


def coefficients(function: Function, target: Family, point: Point) -> Vector:
    size = function.degree.size
    for factor, _ in target.obstacles(size).powers:
        if point.factor(factor).is_zero():
            raise ValueError(
                f"at q = {point.q}, t = {point.t} the functions {target.name} of degree {size} are no basis, "
                f"since {factor.at(*ZQT.gens())} vanishes"
            )
    shapes = shapes_under(function.ceiling if target.is_triangular else [size], size)
    bounds = Bounds(
        function.bounds.q_degree + max(target.dual_degrees(shape)[0] for shape in shapes),
        function.bounds.t_degree + max(target.dual_degrees(shape)[1] for shape in shapes),
        function.bounds.size * target.dual_norm(size),
    )
    plans.refuse_degree(max(bounds[:2]))
    refuse_above(
        "max_coefficients", len(shapes) * TERM_WORDS * least_area(bounds, point), "words of coefficients", SMALLER
    )
    found = target.from_schur(function.degree, function.schur, shapes)
    shapes = [shape for shape in shapes if found.get(shape)]
    denominators = [function.below.times(target.dual_denominator(shape)) for shape in shapes]
    return dict(
        zip(shapes, values(function.degree.plan, [found[shape] for shape in shapes], bounds, point, denominators))
    )


def _converted(source: Family, target: Family, point: Point, piece: Piece) -> Vector:
    with planning(piece.size) as plan:
        return coefficients(function_of(plan, source, piece), target, point)


def _guess(family: Family, piece: Piece, constant: Denominator) -> Piece | None:
    """Sum a piece as if its Schur coefficients were polynomials over a constant. Nothing proves this yet."""
    with planning(piece.size) as plan:
        multiplier = plans.product(plan, constant)
        factors = {
            shape: plan.times(multiplier, plans.product(plan, below, inverted=True))
            for shape, below in _denominators(family, piece).items()
        }
        function = _in_circuit(plan, family, piece, factors, constant, 1 << GUESSED_BITS)
        found = values(plan, list(function.schur.values()), function.bounds, Point(*ZQT.gens()))
    if not any(found) or max(map(norm, found)) >> GUESSED_BITS - 10:
        return None
    return Piece(piece.size, {shape: Fraction(above, constant) for shape, above in zip(function.schur, found) if above})


def simplified(family: Family, piece: Piece, point: Point) -> tuple[Family, Piece]:
    """
    Return the same function as a sum of Schur functions, if that has no denominators and is much cheaper.

    Many terms in a Macdonald basis have a huge common denominator, which often cancels altogether. So the sum is
    guessed, and the guess is proven by converting it back.
    """
    common = least_common_multiple(_denominators(family, piece).values())
    constant = Denominator(common.constant)
    areas = [least_area(Bounds(*_degrees(family, piece, below), 1), point) for below in (common, constant)]
    if len(piece.terms) < 2 or point.rationals != (None, None) or areas[0] < 4 * areas[1] + 2000:
        return family, piece
    refuse_size(piece.size)
    if any(point.factor(factor).is_zero() for factor, _ in family.obstacles(piece.size).powers):
        return family, piece
    if (guess := _guess(family, piece, constant)) is not None:
        generic = Point(*QT.fraction_field().gens())
        back = {shape: value for shape, value in _converted(SCHUR, family, generic, guess).items() if value}
        if back.keys() == piece.terms.keys() and all(
            back[shape].numerator() * generic.product(below) == QT(above) * back[shape].denominator()
            for shape, (above, below) in piece.terms.items()
        ):
            return SCHUR, guess
    return family, piece


def convert(source: Family, target: Family, point: Point, vector: Vector) -> Vector:
    def converted(piece: Piece) -> Vector:
        family, simpler = simplified(source, piece, point)
        return _converted(family, target, point, simpler)

    return by_pieces(converted, point, vector)


def power_sum_product(plan: Plan, left: Registers, right: Registers) -> Registers:
    terms: defaultdict[Parts, list[tuple[int, int]]] = defaultdict(list)
    for first, a in left.items():
        for second, b in right.items():
            terms[sort(first + second)].append((a, b))
    return {shape: plan.dot(pairs) for shape, pairs in terms.items()}


def product_norm(left: int, right: int) -> int:
    """Bound the norm of a product of two functions of norm 1 and these degrees."""
    return isqrt(comb(left + right, left)) + 1


def _product(family: Family, point: Point, *pieces: Piece) -> Vector:
    size = sum(piece.size for piece in pieces)
    refuse_size(size)
    with planning(size) as plan:
        left, right = (function_of(plan, *simplified(family, piece, point)) for piece in pieces)
        length = max(len(left.ceiling), len(right.ceiling))
        ceilings = [[*f.ceiling, *[f.degree.size] * (length - len(f.ceiling))] for f in (left, right)]
        ceiling = [a + b for a, b in zip(*ceilings)]
        degree = Degree(plan, size)
        power_sums = power_sum_product(
            plan, left.degree.to_power_sums(left.schur), right.degree.to_power_sums(right.schur)
        )
        bounds = Bounds(
            left.bounds.q_degree + right.bounds.q_degree,
            left.bounds.t_degree + right.bounds.t_degree,
            left.bounds.size * right.bounds.size * product_norm(left.degree.size, right.degree.size),
        )
        schur = degree.from_power_sums(power_sums, shapes_under(ceiling, size))
        return coefficients(Function(degree, schur, left.below.times(right.below), ceiling, bounds), family, point)


def multiply(family: Family, point: Point, left: Vector, right: Vector) -> Vector:
    for scalar, other in ((left, right), (right, left)):
        if scalar.keys() <= {()}:
            return {shape: value * factor for factor in scalar.values() for shape, value in other.items()}
    return by_pieces(partial(_product, family, point), point, left, right)
