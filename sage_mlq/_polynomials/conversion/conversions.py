"""
Changes of basis on the engine. Each is one circuit, which expands in the Schur functions and then in the target.

The glossary in ``doc/code.rst`` explains the terms of this folder, such as piece, family and register.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..._core.costs import afford
from ..._core.input.stand_ins import Vector
from ..._core.partitions import ceiling_of, conjugate, conjugates
from ..._core.polynomials import QT, ZQT, nonzero
from ..._core.types import Parts
from ..._engine import plans
from ..._engine.charts import Plane
from ..._engine.factors import TERM_WORDS, Denominator, expanded, least_common_multiple, polynomial_of, terms_of
from ..._engine.grids import least_area
from ..._engine.plans import SMALLER, Bounds, planning
from ..._engine.points import Point
from ..._engine.values import Certificate, values
from ..._kernels.modular.circuits import Plan
from ..symmetric.branching import shapes_under
from .families import CLASSICAL, Degree, Family, Ht, Registers
from .pieces import Fraction, Piece, rebuild, split

SCHUR = CLASSICAL["schur"]

# ``_guess`` works modulo a number of this many bits, and gives up unless each coefficient has 10 bits fewer.
GUESSED_BITS = 110
FEW_SHAPES = 30


class SchurSum(NamedTuple):
    """A homogeneous function in a circuit: Schur coefficients that are polynomials, over one denominator."""

    degree: Degree
    schur: Registers
    below: Denominator
    ceiling: list[int]  # in each shape that occurs, the first k + 1 parts add up to at most ceiling[k]
    bounds: Bounds  # of the numerator; their ``size`` bounds its Hall norm where |q| = |t| = 1
    is_symmetric: bool = False  # whether the polynomials are symmetric in q and t


class NoBasisError(ValueError):
    """The functions of a family are no basis at the given parameters."""


def require_basis(family: Family, size: int, point: Point) -> None:
    if not isinstance(point.chart, Plane) and (factor := point.vanishing(family.obstacles(size))) is not None:
        raise NoBasisError(
            f"at q = {point.q}, t = {point.t} the functions {family.name} of degree {size} are no basis, "
            f"since {factor} vanishes"
        )


def refuse_size(size: int) -> None:
    """Refuse a degree whose circuit would not fit. It has a sum for each pair of partitions of this total size."""
    plans.refuse_cells(size)
    counts = [1] + [0] * min(size, 200)
    for part in range(1, len(counts)):
        for total in range(part, len(counts)):
            counts[total] += counts[total - part]
    pairs = sum(a * b for a, b in zip(counts, reversed(counts)))
    afford(words=200 * pairs, advice="Use a lower degree")


def _denominators(family: Family, piece: Piece) -> dict[Parts, Denominator]:
    return {shape: fraction.below.times(family.denominator(shape)) for shape, fraction in piece.terms.items()}


def _degrees(family: Family, piece: Piece, multiplier: Denominator) -> tuple[int, int]:
    """Bound the degrees in q and t of a piece times a polynomial. The degrees of a denominator count as negative."""
    terms = [
        (piece.terms[shape].degrees(), multiplier.degrees(), family.degrees(shape), below.degrees())
        for shape, below in _denominators(family, piece).items()
    ]

    def growth(i: int) -> int:
        orders = (above[i] + factor[i] + own[i] - below[i] for above, factor, own, below in terms)
        return int(max(0, *orders))

    return growth(0), growth(1)


class FamilySum(NamedTuple):
    """A piece in a circuit: polynomial coefficients of the integral functions of a family, over one denominator."""

    terms: Registers
    below: Denominator
    bounds: Bounds  # as in a SchurSum


def _weighted(plan: Plan, family: Family, piece: Piece, factors: Registers, below: Denominator, size: int) -> FamilySum:
    """Put a piece over the denominator ``below``, for which each numerator is multiplied by its factor."""
    terms = {shape: plan.times(factors[shape], plan.polynomial(above)) for shape, (above, _) in piece.terms.items()}
    return FamilySum(terms, below, Bounds(*_degrees(family, piece, below), size))


def cofactors(family: Family, piece: Piece) -> tuple[Denominator, dict[Parts, Denominator]]:
    """Return the least common denominator of a piece, and its quotient by the denominator of each term."""
    denominators = _denominators(family, piece)
    common = least_common_multiple(denominators.values())
    return common, {shape: common.over(below) for shape, below in denominators.items()}


def family_sum(plan: Plan, family: Family, piece: Piece) -> FamilySum:
    common, lacking = cofactors(family, piece)
    size = sum(piece.terms[shape].norm() * cofactor.norm() for shape, cofactor in lacking.items())
    factors = {shape: plans.product(plan, cofactor) for shape, cofactor in lacking.items()}
    return _weighted(plan, family, piece, factors, common, size * family.norm(piece.size))


def _in_schur(plan: Plan, family: Family, piece: Piece, total: FamilySum) -> SchurSum:
    degree = Degree(plan, piece.size)
    ceiling = ceiling_of(piece.terms, piece.size) if family.is_triangular else [piece.size]
    schur = family.to_schur(degree, total.terms, shapes_under(ceiling, piece.size))
    is_symmetric = family in CLASSICAL.values() and piece.is_symmetric()
    return SchurSum(degree, schur, total.below, ceiling, total.bounds, is_symmetric)


def schur_sum(plan: Plan, family: Family, piece: Piece) -> SchurSum:
    refuse_size(piece.size)
    return _in_schur(plan, family, piece, family_sum(plan, family, piece))


def dual_bounds(bounds: Bounds, target: Family, shapes: Sequence[Parts], point: Point) -> Bounds:
    """Bound the scalar products of a function with the duals of these shapes. Raise if they would not fit in memory."""
    degrees = [target.dual_degrees(shape) for shape in shapes]
    found = Bounds(
        bounds.q_degree + max(a for a, _ in degrees),
        bounds.t_degree + max(b for _, b in degrees),
        bounds.size * target.dual_norm(sum(shapes[0])),
    )
    plans.refuse_degree(max(found[:2]))
    # A few coefficients may be far below their bounds, which the engine finds out.
    if len(shapes) > FEW_SHAPES:
        afford(words=len(shapes) * TERM_WORDS * least_area(found, point), advice=SMALLER)
    return found


def _mirror(target: Family, shapes: list[Parts]) -> list[int] | None:
    """Return the permutation, if any, by which exchanging q and t acts on the coefficients of an invariant function."""
    if target in CLASSICAL.values():
        return list(range(len(shapes)))
    places = {conjugate(shape): place for place, shape in enumerate(shapes)}
    return [places[shape] for shape in shapes] if isinstance(target, Ht) and places.keys() == set(shapes) else None


def _vanishing_part(denominator: Denominator, point: Point) -> Denominator:
    """Return the powers of q - 1, q + 1, t - 1 and t + 1 that vanish at the point."""
    linear = (pair for pair in denominator.powers if pair[0].q_degree + pair[0].t_degree == 1)
    return Denominator(1, tuple(pair for pair in linear if point.vanishes(pair[0])))


def from_duals(
    plan: Plan,
    products: Registers,
    below: Denominator,
    bounds: Bounds,
    target: Family,
    point: Point,
    mirror: Sequence[int] | None = None,
    certificate: Certificate | None = None,
) -> Vector:
    """
    Run a circuit that has the scalar products of a function, times ``below``, with the duals of a basis.

    If the function has no pole at two numbers, its coefficients have none. So the factors that vanish there divide the
    products, and the circuit takes them out, which spares the engine a whole grid.
    """
    outputs = list(products.values())
    duals = [target.dual_denominator(shape) for shape in products]
    if None not in point.rationals and point.vanishing(below) is None:
        gone = [_vanishing_part(dual, point) for dual in duals]
        if most := max((sum(own.degrees()) for own in gone), default=0):
            outputs = [plan.times(each, plans.product(plan, own, inverted=True)) for each, own in zip(outputs, gone)]
            duals = [dual.over(own) for dual, own in zip(duals, gone)]
            # A coefficient of each quotient is a partial sum of those of the dividend, with signs.
            bounds = bounds._replace(size=bounds.size * (1 + max(bounds[:2])) ** most)
            mirror = None
    denominators = [below.times(dual) for dual in duals]
    return dict(
        zip(products, values(plan, outputs, bounds, point, denominators, mirror=mirror, certificate=certificate))
    )


def coefficients(function: SchurSum, target: Family, point: Point, certificate: Certificate | None = None) -> Vector:
    """Finish the circuit of a function, run it, and return the coefficients in ``target`` at the point."""
    size = function.degree.size
    require_basis(target, size, point)
    shapes = shapes_under(function.ceiling if target.is_triangular else [size], size)
    bounds = dual_bounds(function.bounds, target, shapes, point)
    found = target.from_schur(function.degree, function.schur, shapes)
    found = {shape: found[shape] for shape in shapes if found.get(shape)}
    mirror = _mirror(target, list(found)) if function.is_symmetric else None
    return from_duals(function.degree.plan, found, function.below, bounds, target, point, mirror, certificate)


def _guess(family: Family, piece: Piece, constant: Denominator) -> Piece | None:
    """Interpolate the Schur coefficients as if their only denominator were ``constant``. The caller must check them."""
    with planning(piece.size) as plan:
        multiplier = plans.product(plan, constant)
        factors = {
            shape: plan.times(multiplier, plans.product(plan, below, inverted=True))
            for shape, below in _denominators(family, piece).items()
        }
        function = _in_schur(plan, family, piece, _weighted(plan, family, piece, factors, constant, 1 << GUESSED_BITS))
        found = values(plan, list(function.schur.values()), function.bounds, Point(*ZQT.gens()))
    terms = {shape: Fraction(tuple(terms_of(above)), constant) for shape, above in zip(function.schur, found) if above}
    if not terms or max(fraction.norm() for fraction in terms.values()) >> GUESSED_BITS - 10:
        return None
    return Piece(piece.size, terms)


def simplified(family: Family, piece: Piece, point: Point) -> tuple[Family, Piece]:
    """
    Return the same function as a sum of Schur functions, if that has no denominators and is much cheaper.

    A long sum in a Macdonald basis has a huge common denominator, which often cancels in the Schur expansion. So we
    assume that it does, and prove the result by converting it back. Otherwise the piece is returned as it is.
    """
    if family is SCHUR or len(piece.terms) < 2 or point.rationals != (None, None):
        return family, piece
    common = least_common_multiple(_denominators(family, piece).values())
    constant = Denominator(common.constant)
    areas = [least_area(Bounds(*_degrees(family, piece, below), 1), point) for below in (common, constant)]
    if areas[0] < 4 * areas[1] + 2000 or point.vanishing(family.obstacles(piece.size)) is not None:
        return family, piece
    refuse_size(piece.size)
    if (guess := _guess(family, piece, constant)) is not None:
        generic = Point(*QT.fraction_field().gens())
        back = nonzero(run_conversion(SCHUR, family, generic, guess))
        if back.keys() == piece.terms.keys() and all(
            back[shape].numerator() * expanded(below) == polynomial_of(above) * back[shape].denominator()
            for shape, (above, below) in piece.terms.items()
        ):
            return SCHUR, guess
    return family, piece


def run_conversion(source: Family, target: Family, point: Point, piece: Piece, omega: bool = False) -> Vector:
    with planning(piece.size, point) as plan:
        function = schur_sum(plan, *simplified(source, piece, point))
        if omega:
            function = function._replace(schur=conjugates(function.schur), ceiling=[piece.size])
        return coefficients(function, target, point)


def convert(source: Family, target: Family, point: Point, vector: Vector, omega: bool = False) -> Vector:
    """Write a vector of one family in another. With ``omega``, apply that involution on the way."""
    pieces = split(vector, point)
    return rebuild((front, run_conversion(source, target, point, piece, omega)) for front, piece in pieces)
